/** Reads an agreement's `action` into steps. */
import { type Step, VERBS, type Verb } from '../records/steps/step.ts'
import { type FieldPath, type Fields, listOf } from '../values/json.ts'
import { below, type Report } from '../values/report.ts'
import { action as ACTION, parent as PARENT, search as SEARCH } from './keys/actions.ts'
import { checkKeys } from './keys/section.ts'
import { namesOf } from './overlay.ts'

const OF_EVERY_STEP = ['parent', 'as', 'if', 'optional', 'only', 'omit', 'embed', 'generate']

/** The keys that each verb reads, beside those of every step. */
const KEYS_OF: Record<Verb, string[]> = {
  list: [
    'where',
    'filter',
    'search',
    'sort',
    'order',
    'page',
    'firstPage',
    'offset',
    'end',
    'after',
    'limit',
    'distinct',
  ],
  read: ['where', 'allow', 'set'],
  create: ['from', 'set', 'allow'],
  update: ['where', 'allow', 'all', 'from', 'set', 'replace', 'merge', 'add', 'drop'],
  remove: ['where', 'allow', 'all', 'set'],
}

/** The parts of the request that an action's placeholders can read. */
export const REQUEST_PARTS: string[] = ['params', 'query', 'headers', 'cookies', 'body']

const RESERVED = [
  ...REQUEST_PARTS,
  ...['user', 'token', 'record', 'records', 'location', 'error', 'differences'],
  ...['total', 'page', 'pages', 'limit', 'offset', 'next'],
]

function readParents(written: unknown, at: FieldPath, ofStep: unknown, report: Report): Step[] {
  return listOf(written as Fields[]).flatMap((one, index): Step[] => {
    const path = Array.isArray(written) ? [...at, index] : at
    const { read, where, generate = ofStep } = checkKeys(one, PARENT, below(report, ...path))
    if (read && where)
      return [
        {
          verb: 'read',
          store: read as string,
          where: where as Fields,
          as: 'parent',
          isParent: true,
          generate,
          at: path,
        },
      ]
    report(path, 'A parent needs "read" and "where".', "Write { read: posts, where: { id: '{:params.postId}' } }")
    return []
  })
}

/** Gives the step after those that find its parents. `report` takes paths within the agreement. */
function readStep(written: Fields, at: FieldPath, report: Report): Step[] | undefined {
  const here = below(report, ...at)
  const { parent, ...kept } = checkKeys(written, ACTION, here)
  const [verb, second] = VERBS.filter((name) => written[name] != null)
  if (!verb || second) {
    const message = second ? `The action has both "${verb}" and "${second}".` : 'The action does not say what it does.'
    const steps = second ? ' For both, write a list of steps.' : ''
    return void here(listOf(second), message, `Give it one of ${VERBS.join(', ')}, with the name of a store.${steps}`)
  }
  const { [verb]: store, ...keys } = kept
  const known = [...KEYS_OF[verb], ...OF_EVERY_STEP]
  for (const key of Object.keys(keys).filter((name) => !known.includes(name)))
    here([key], `A "${verb}" action has no "${key}".`, `It takes ${known.join(', ')}.`)
  if (RESERVED.includes(keys.as as string))
    here(['as'], `The name "${keys.as}" is taken by the placeholder {:${keys.as}}.`, 'Choose another name.')
  if (store === undefined) return undefined
  const search = keys.search ? checkKeys(keys.search as Fields, SEARCH, below(here, 'search')) : undefined
  const names = (value: unknown): string[] | undefined => (value === undefined ? undefined : namesOf(value))
  const step: Step = {
    ...keys,
    verb,
    store: store as string,
    at,
    only: names(keys.only),
    omit: names(keys.omit),
    search: search && { text: search.text, in: names(search.in) },
  }
  return [...readParents(parent, [...at, 'parent'], !!keys.generate, report), step]
}

/** `report` takes paths within the agreement. */
export function readAction(written: Fields | Fields[], report: Report): Step[] | undefined {
  const steps = listOf<Fields>(written).map((one, at) =>
    readStep(one, Array.isArray(written) ? ['action', at] : ['action'], report),
  )
  return steps.every((step) => step !== undefined) ? steps.flat() : undefined
}
