/** JSON values. Keys such as `__proto__` are plain data, so reads and writes go through `own` and `put`. */

export type Fields = Record<string, unknown>
export type FieldPath = readonly (string | number)[]

export function isFields(value: unknown): value is Fields {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

export const isText = (value: unknown): value is string => typeof value === 'string'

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

/** JSON in which a BigInt is its digits. */
export function stringify(value: unknown): string {
  try {
    return JSON.stringify(value)
  } catch {
    // Node 20 has no `JSON.rawJSON`.
    const mark = `bigint ${Math.random()} `
    const text = JSON.stringify(value, (_, item: unknown) => (typeof item === 'bigint' ? mark + item : item))
    return text.replace(new RegExp(`"${mark}(-?\\d+)"`, 'g'), '$1')
  }
}

export function copy<Value>(value: Value): Value {
  return value === undefined ? value : JSON.parse(stringify(value))
}

/** JSON with sorted keys: equal values give equal text. */
export function canonical(value: unknown): string {
  return JSON.stringify(value, (_, item: unknown) =>
    isFields(item)
      ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1)))
      : typeof item === 'bigint'
        ? Number(item)
        : item,
  )
}

export function nestsDeeperThan(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false
  return levels === 0 || Object.values(value).some((item) => nestsDeeperThan(item, levels - 1))
}

export function typeName(value: unknown): string {
  if (value == null) return value === null ? 'null' : 'nothing'
  return Array.isArray(value) ? 'a list' : typeof value === 'object' ? 'an object' : `a ${typeof value}`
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
