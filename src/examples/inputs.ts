/** What an action reads from a request, and which field of which store each part stands for. */
import { matcherIn, type StoreIndex } from '../catalogue/store-index.ts'
import type { AgreementModel, StoreModel } from '../contract/model.ts'
import { type Fields, isFields, listOf } from '../values/json.ts'
import { lonePlaceholder } from '../values/template/placeholder.ts'

export interface Input {
  /** As a placeholder names it: `params.slug`, `query.tag`, `body.user.email`, or a name that the request binds. */
  name: string
  /** `key` finds a record or a parent, `filter` narrows a list, `sent` is written, and `setting` sorts or pages. */
  role: 'key' | 'filter' | 'sent' | 'setting'
  store: StoreModel
  /** For a setting, its key in the action. */
  field: string
}

const SETTINGS = ['sort', 'order', 'page', 'offset', 'after', 'limit'] as const

/** The fields that a client may send. The others are the backend's to set. */
function sendable({ fields }: StoreModel, set: Fields = {}): string[] {
  return Object.keys(fields).filter((key) => key !== 'id' && !Object.hasOwn(set, key) && !matcherIn(fields[key], 'now'))
}

export function inputsOf({ action, request }: AgreementModel, index: StoreIndex): Input[] {
  const store = action && index.get(action.store)
  if (!store) return []
  const inputs: Input[] = []
  const add = (role: Input['role'], field: string, written: unknown, owner = store): void => {
    const placeholder = lonePlaceholder(written)
    const [given] = placeholder && ['', 'parseInt'].includes(placeholder.operation) ? placeholder.names : []
    if (!given || /^(user|parent)(\.|$)/.test(given)) return
    const name = request.path.keys.includes(given) ? `params.${given}` : given
    inputs.push({ name, field, store: owner, role: name.startsWith('params.') ? 'key' : role })
  }
  for (const parent of action.parents)
    for (const [field, written] of Object.entries(parent.where)) add('key', field, written, index.get(parent.store))
  for (const [field, written] of Object.entries(action.where))
    add(action.verb === 'list' ? 'filter' : 'key', field, written)
  for (const [field, written] of Object.entries(action.set ?? {})) add('sent', field, written)
  for (const field of SETTINGS) for (const written of listOf(action[field])) add('setting', field, written)
  add('setting', 'search', action.search?.text)
  if (action.verb !== 'create' && action.verb !== 'update') return inputs

  if (isFields(action.from)) for (const [field, written] of Object.entries(action.from)) add('sent', field, written)
  else {
    const source = lonePlaceholder(action.from)?.names[0] ?? 'body'
    for (const field of sendable(store, action.set))
      inputs.push({ name: `${source}.${field}`, role: 'sent', store, field })
  }
  return inputs
}

/** The steps of an input within the request's body. Undefined for one that is elsewhere. */
export function bodyPath({ name, field }: Input): string[] | undefined {
  if (!name.startsWith('body.')) return undefined
  // A field's own name may have a dot.
  return name.endsWith(`.${field}`)
    ? [
        ...name
          .slice(0, -field.length - 1)
          .split('.')
          .slice(1),
        field,
      ]
    : name.split('.').slice(1)
}

/** A copy of `holder` with a value at a path. */
export function withValue(holder: unknown, [key, ...rest]: string[], value: unknown): unknown {
  if (key === undefined) return value
  const fields = isFields(holder) ? holder : {}
  return { ...fields, [key]: withValue(Object.hasOwn(fields, key) ? fields[key] : undefined, rest, value) }
}
