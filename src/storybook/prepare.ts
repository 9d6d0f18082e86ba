/** Puts the page's mock in the state that a story asks for. */
import { GATE, type Gate } from '../runtime/page/gate.ts'
import { type RunningMock, runningIn } from '../runtime/page/running.ts'
import { toolbarOfDocs } from './docs.ts'
import { addContracts, choose } from './parameters.ts'
import { GLOBAL, type StoryContext, storybookIn } from './preview.ts'

let prepared: { mounting: unknown; toolbar: unknown; done?: Promise<void> } | undefined
/** The toolbar's choice with which each story was last mounted. */
const mounted = new WeakMap<object, unknown>()

export function requirePage(): RunningMock {
  const page = runningIn(window)
  if (page) return page
  throw new Error(
    "Entente is not running. Add entente() from 'entente/vite' to the plugins of the Vite config that Storybook uses.",
  )
}

/** A framework keeps a component through a mere render, and that one would not fetch again. */
function remountWhenFinished({ id }: StoryContext): void {
  const channel = storybookIn(window).__STORYBOOK_ADDONS_CHANNEL__
  const remount = ({ storyId }: { storyId?: string }): void => {
    if (storyId !== id) return
    channel?.off('storyFinished', remount)
    setTimeout(() => channel?.emit('forceRemount', { storyId }))
  }
  channel?.on('storyFinished', remount)
}

function set(
  page: RunningMock,
  { parameters: { entente = {} } }: StoryContext,
  toolbar: string | undefined,
): Promise<void> | undefined {
  const { session, mock } = page
  mock.reset()
  addContracts(mock, entente)
  if (!session.downloading) return void choose(page, entente, toolbar)
  const release = (Reflect.get(window, GATE) as Gate).hold()
  return session.downloading.then(() => choose(page, entente, toolbar)).finally(release)
}

/** A change of args runs the hooks again, and must leave the mock as it is. */
export function prepareMock(context: StoryContext): Promise<void> | undefined {
  const page = requirePage()
  for (const holder of [context, context.context ?? {}]) Object.assign(holder, { mock: page.mock })
  const toolbar = (toolbarOfDocs() || context.globals[GLOBAL] || undefined) as string | undefined
  const { abortSignal } = context
  if (abortSignal && mounted.has(abortSignal) && mounted.get(abortSignal) !== toolbar) remountWhenFinished(context)
  if (abortSignal) mounted.set(abortSignal, toolbar)
  // The inline stories of a Docs page share one mock.
  const docsPage = context.viewMode === 'docs' && storybookIn(window).__STORYBOOK_PREVIEW__?.currentSelection?.storyId
  const mounting = docsPage || abortSignal || context.id
  if (prepared?.mounting !== mounting || prepared.toolbar !== toolbar) {
    prepared = undefined
    prepared = { mounting, toolbar, done: set(page, context, toolbar) }
  }
  return prepared.done
}
