/** The places of a request from which an action takes its values. */
import type { AgreementModel } from '../../contract/model.ts'
import { type Input, withValue } from '../../examples/inputs.ts'
import { type FieldPath, type Fields, own } from '../../values/json.ts'
import { lonePlaceholder } from '../../values/template/placeholder.ts'
import { placeholdersIn } from '../../values/template/search.ts'

export interface Place {
  part: 'params' | 'query' | 'headers' | 'body' | 'variables'
  path: FieldPath
  /** The name that the request's own pattern binds there. */
  placeholder?: string
}

/** What the run puts into an agreement's example request. */
export interface RequestParts {
  /** For the path's parameters and the patterns' placeholders. */
  values: Fields
  query?: Fields
  headers?: Record<string, string>
  body?: unknown
  variables?: Fields
}

const PARTS = ['params', 'query', 'headers', 'body', 'variables'] as const

/** Undefined unless `written` is one placeholder that the request fills. */
export function placeOf(written: unknown, { request }: AgreementModel): Place | undefined {
  const placeholder = lonePlaceholder(written)
  if (!placeholder || !['', 'parseInt'].includes(placeholder.operation)) return undefined
  const name = placeholder.names[0] as string
  const [root = '', ...path] = name.split('.')
  if (request.path.keys.includes(name)) return { part: 'params', path: [name] }
  const part = PARTS.find((one) => one === root)
  const isOneName = part === 'query' && request.parameters?.some((one) => one.name === path.join('.'))
  if (part) return { part, path: isOneName ? [path.join('.')] : path }
  const patterns = { query: request.query, headers: request.headers, body: request.body }
  const bound = placeholdersIn(patterns).find(({ names }) => names[0] === root)?.path
  if (!bound) return undefined
  return { part: bound[0] as Place['part'], path: [...bound.slice(1), ...path], placeholder: name }
}

export const placeOfInput = ({ name }: Input, agreement: AgreementModel): Place | undefined =>
  placeOf(`{:${name}}`, agreement)

/** As a request spells it: `page[size]` for a nested key of the query. */
export function nameOf({ part, path: [first = '', ...rest] }: Place): string {
  return part === 'query' ? first + rest.map((key) => `[${key}]`).join('') : String(rest.at(-1) ?? first)
}

export const valueAt = (holder: unknown, path: FieldPath): unknown => path.reduce(own, holder)

export function withPlace(parts: RequestParts, place: Place, value: unknown): RequestParts {
  const { part, path, placeholder } = place
  const name = part === 'params' ? nameOf(place) : placeholder
  const values = name ? { ...parts.values, [name]: value } : parts.values
  if (part === 'params') return { ...parts, values }
  if (part === 'body' || part === 'variables') return { ...parts, values, [part]: withValue(parts[part], path, value) }
  return { ...parts, values, [part]: { ...parts[part], [nameOf(place)]: part === 'query' ? value : String(value) } }
}
