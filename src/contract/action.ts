/** Reads an agreement's `action`, and the `auth` of an agreement or a namespace. */
import { type Fields, isFields, listOf } from '../values/json.ts'
import { below, type Report } from '../values/report.ts'
import { checkKeys } from './keys/section.ts'
import { action as ACTION, auth as AUTH, parent as PARENT, search as SEARCH } from './keys/stores.ts'
import { namesOf } from './layer.ts'
import { ACTIONS, type ActionModel, type AuthModel, type Surroundings, type Verb } from './model.ts'

/** The keys that each verb reads, beside `parent`. */
const KEYS_OF: Record<Verb, string[]> = {
  list: ['where', 'search', 'sort', 'order', 'page', 'firstPage', 'offset', 'after', 'limit', 'generate'],
  read: ['where', 'allow', 'set', 'generate'],
  create: ['from', 'set'],
  update: ['where', 'allow', 'from', 'set', 'replace', 'generate'],
  remove: ['where', 'allow', 'set', 'generate'],
}

const BY_ID: Fields = { id: '{:params.id}' }

function readParents(written: unknown, report: Report): ActionModel['parents'] {
  return listOf(written as Fields[]).flatMap((one, at) => {
    const here = Array.isArray(written) ? below(report, at) : report
    const { read, where } = checkKeys(one, PARENT, here)
    if (read && where) return { store: read as string, where: where as Fields }
    here([], 'A parent needs "read" and "where".', "Write { read: posts, where: { id: '{:params.postId}' } }")
    return []
  })
}

export function readAction(written: Fields, report: Report): ActionModel | undefined {
  const { parent, ...kept } = checkKeys(written, ACTION, report)
  const [verb, second] = ACTIONS.filter((name) => written[name] != null)
  if (!verb || second) {
    const message = second ? `The action has both "${verb}" and "${second}".` : 'The action does not say what it does.'
    return void report(listOf(second), message, `Give it one of ${ACTIONS.join(', ')}, with the name of a store.`)
  }
  const { [verb]: store, ...keys } = kept
  for (const key of Object.keys(keys).filter((name) => !KEYS_OF[verb].includes(name)))
    report([key], `A "${verb}" action has no "${key}".`, `It takes ${KEYS_OF[verb].join(', ')} and parent.`)
  if (store === undefined) return undefined
  const search = keys.search ? checkKeys(keys.search as Fields, SEARCH, below(report, 'search')) : undefined
  return {
    ...keys,
    verb,
    store: store as string,
    where: (keys.where as Fields) ?? (verb === 'list' || verb === 'create' ? {} : BY_ID),
    parents: readParents(parent, below(report, 'parent')),
    search: search && { text: search.text, in: namesOf(search.in) },
  }
}

/** What is written adds to the `auth` of the namespace around it. */
export function readAuth(written: unknown, { auth: outer, at }: Surroundings, report: Report): AuthModel | undefined {
  if (written === undefined) return outer
  if (written === false) return outer && { ...outer, need: 'none' }
  const { optional = written === 'optional', ...keys } = isFields(written)
    ? checkKeys(written, AUTH, report)
    : ({} as Fields)
  const { store, cookie, header, scheme, allow } = { ...outer, ...keys } as Partial<AuthModel>
  if (!store) {
    const remedy = 'Write auth: { store: users, cookie: session } here, or on the namespace.'
    return void report([], '"auth" does not say which store has the users.', remedy)
  }
  const carriers = { cookie, header: header?.toLowerCase() ?? (cookie ? undefined : 'authorization') }
  return {
    store,
    ...carriers,
    scheme,
    allow,
    need: optional ? 'optional' : 'required',
    at: outer && !keys.store ? outer.at : [...at, 'auth'],
  }
}
