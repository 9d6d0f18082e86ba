/** JSON values. Keys such as `__proto__` are plain data, so reads and writes go through `own` and `put`. */

export type Fields = Record<string, unknown>
export type FieldPath = readonly (string | number)[]

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

export const isText = (value: unknown): value is string => typeof value === 'string'

/**
 * A whole number is a BigInt where a Number would change its digits, and only there. So equal numbers are `===`, and
 * `String` gives the digits of either.
 */
export const isNumber = (value: unknown): value is number | bigint =>
  typeof value === 'number' || typeof value === 'bigint'

export const isInteger = (value: unknown): value is number | bigint =>
  typeof value === 'bigint' || Number.isInteger(value)

export function integerOf(digits: string | bigint): number | bigint {
  const exact = BigInt(digits)
  const number = Number(exact)
  return String(number) === String(exact) ? number : exact
}

/** For arithmetic and bounds, in which the last digits of a long integer do not count. */
export const rounded = (value: unknown): unknown => (typeof value === 'bigint' ? Number(value) : value)

export function isRegExp(value: unknown): value is RegExp {
  return Object.prototype.toString.call(value) === '[object RegExp]'
}

export function own(holder: unknown, key: string | number): unknown {
  return holder != null && Object.hasOwn(holder, key) ? (holder as Fields)[key] : undefined
}

export function put(holder: object, key: string | number, value: unknown): void {
  if (key !== '__proto__') (holder as Fields)[key] = value
  else Object.defineProperty(holder, key, { value, enumerable: true, writable: true, configurable: true })
}

export function mapFields<In, Out>(
  fields: Record<string, In>,
  change: (value: In, key: string) => Out,
): Record<string, Out> {
  const result: Record<string, Out> = {}
  for (const key of Object.keys(fields)) put(result, key, change(fields[key] as In, key))
  return result
}

export function lowerKeys<Value>(fields: Record<string, Value> = {}): Record<string, Value> {
  return Object.fromEntries(Object.entries(fields).map(([key, value]) => [key.toLowerCase(), value]))
}

export function listOf<Item>(value: Item | readonly Item[] | undefined | null): Item[] {
  return value == null ? [] : Array.isArray(value) ? value : [value as Item]
}

/** What `JSON.stringify` would see: a Date becomes its text. */
export function serialisable(value: unknown): unknown {
  return isFields(value) && typeof value.toJSON === 'function' ? value.toJSON() : value
}

/** Stands before the digits of a long integer while they are text. Node 20 has no `JSON.rawJSON` and no source text. */
const MARK = `integer-${String(Math.random()).slice(2)}:`
const MARKED = new RegExp(`"${MARK}(-?\\d+)"`, 'g')
const marked = (item: unknown): unknown => (typeof item === 'bigint' ? MARK + item : item)

let keepsDigits = false

/** JSON in which a BigInt is its digits. */
export function stringify(value: unknown, indent?: number): string {
  const before = keepsDigits
  keepsDigits = true
  try {
    return JSON.stringify(value, null, indent)
  } catch {
    return JSON.stringify(value, (_, item) => marked(item), indent).replace(MARKED, '$1')
  } finally {
    keepsDigits = before
  }
}

/** For a writer that knows no BigInt, such as YAML's or JSON5's. */
export function withDigits(value: unknown, write: (value: unknown) => string): string {
  const visit = (item: unknown): unknown =>
    Array.isArray(item) ? item.map(visit) : isFields(item) ? mapFields(item, visit) : marked(item)
  return write(visit(value)).replace(new RegExp(`['"]?${MARK}(-?\\d+)['"]?`, 'g'), '$1')
}

function toJSON(this: object): unknown {
  return keepsDigits ? this : JSON.parse(stringify(this))
}

/** For what users get and may log: their `JSON.stringify` then rounds a long integer, where it would throw. */
export const loggable = <Value extends object>(value: Value): Value =>
  Object.defineProperty(value, 'toJSON', { value: toJSON })

const MAY_BE_LONG = /(?:^|[:,[])\s*-?\d{16}/
const TEXT_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.e+-]*/gi

/** `JSON.parse`, except that a long integer keeps its digits. */
export function parseJson(text: string): unknown {
  const value: unknown = JSON.parse(text)
  if (!MAY_BE_LONG.test(text)) return value
  const quoted = text.replace(TEXT_OR_NUMBER, (token) => (/^-?\d{16,400}$/.test(token) ? `"${MARK}${token}"` : token))
  return JSON.parse(quoted, (_, item) =>
    isText(item) && item.startsWith(MARK) ? integerOf(item.slice(MARK.length)) : item,
  )
}

/** Undefined for a text that is no JSON. */
export function tryJson(text: string): unknown {
  try {
    return parseJson(text)
  } catch {
    return undefined
  }
}

export function copy<Value>(value: Value): Value {
  return value === undefined ? value : (parseJson(stringify(value)) as Value)
}

/** JSON with sorted keys: equal values give equal text. */
export function canonical(value: unknown): string {
  const sorted = (fields: Fields): Fields =>
    Object.fromEntries(Object.entries(fields).sort(([a], [b]) => (a < b ? -1 : 1)))
  const text = JSON.stringify(value, (_, item: unknown) => (isFields(item) ? sorted(item) : marked(item)))
  return text?.replace(MARKED, '$1')
}

export function nestsDeeperThan(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false
  return levels === 0 || Object.values(value).some((item) => nestsDeeperThan(item, levels - 1))
}

export function typeName(value: unknown): string {
  if (value == null) return value === null ? 'null' : 'nothing'
  return Array.isArray(value) ? 'a list' : typeof value === 'object' ? 'an object' : `a ${typeof rounded(value)}`
}

/** A value as it is quoted in a message. */
export function show(value: unknown): string {
  const text = value === undefined || typeof value === 'function' ? typeName(value) : (stringify(value) ?? '?')
  return text.length > 120 ? `${text.slice(0, 119)}…` : text
}

/** `['lines', 0, 'sku']` as `lines[0].sku`. */
export function showPath(path: FieldPath): string {
  return path.map((key, at) => (typeof key === 'number' ? `[${key}]` : at ? `.${key}` : key)).join('')
}

/** A value as it stands inside a text, a header or a query. */
export function asText(value: unknown): string {
  if (Array.isArray(value)) return value.map(asText).join()
  return isFields(value) ? stringify(value) : String(value)
}

/** Visits a value and everything in it. */
export function walk(value: unknown, visit: (value: unknown, path: FieldPath) => void, path: FieldPath = []): void {
  visit(value, path)
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return
  for (const [key, item] of Array.isArray(value) ? value.entries() : Object.entries(value))
    walk(item, visit, [...path, key])
}
