import type { Mock } from '../mock/types.ts'
import { runningIn } from '../runtime/page/running.ts'
import { listOf } from '../values/json.ts'
import { followDocs, frameIfOwn } from './docs.ts'
import { checkInternals } from './internals.ts'
import type { EntenteParameters } from './parameters.ts'
import { prepareMock, requirePage } from './prepare.ts'
import { GLOBAL, type StoryContext } from './preview.ts'

export type { EntenteParameters }

/** What a play function's context holds beyond Storybook's own. */
export interface EntenteContext {
  mock: Mock
}

// biome-ignore lint/suspicious/noExplicitAny: each renderer has a context of its own, and this fits them all
type AnyContext = any

let isCompleted = false

/** A decorator for the preview. The Vite plugin adds the rest of the annotations beside it. */
export function withEntente<Result>(story: () => Result, context: AnyContext): Result {
  checkInternals(context, isCompleted)
  prepareMock(context)
  return story()
}

async function load(context: AnyContext): Promise<Record<string, never>> {
  await prepareMock(context)
  await requirePage().ready
  return {}
}

let projectParameters: EntenteParameters | undefined

function enhance(context: AnyContext): Record<string, never> {
  frameIfOwn(context as StoryContext, projectParameters)
  return {}
}

const inBrowser = typeof window !== 'undefined'
const scenarios = (inBrowser && runningIn(window)?.mock.scenarios()) || []

const annotations = {
  decorators: [withEntente],
  loaders: [load],
  argsEnhancers: [enhance],
  globalTypes: {
    [GLOBAL]: {
      description: 'Entente scenario',
      toolbar: {
        title: 'Scenario',
        icon: 'transfer' as const,
        dynamicTitle: true,
        items: [
          { value: '', title: 'Scenario: as the story' },
          ...scenarios.map(({ name, builtIn }) => ({
            value: name,
            title: name,
            right: builtIn ? 'built-in' : undefined,
          })),
        ],
      },
    },
  },
}

export default annotations

type Composed = Partial<typeof annotations> & { parameters?: StoryContext['parameters'] }

/**
 * The plugin passes the project's annotations through this. So the decorator alone is enough, and a preview
 * that spreads ours may have loaders of its own.
 */
function complete(project: Composed): Composed {
  isCompleted = true
  projectParameters = project.parameters?.entente
  const hooks: unknown[] = [project.decorators, project.loaders, project.argsEnhancers].flat()
  if (![withEntente, load, enhance].some((hook) => hooks.includes(hook))) return project
  return Object.assign(project, {
    loaders: [...new Set([load, ...listOf(project.loaders)])],
    argsEnhancers: [...new Set([enhance, ...listOf(project.argsEnhancers)])],
    globalTypes: { ...annotations.globalTypes, ...project.globalTypes },
  })
}

if (inBrowser) {
  Reflect.set(window, Symbol.for('entente.storybook'), complete)
  followDocs()
}
