import type { Wire } from '../browser/wire.ts'
import { FILE_MARK } from '../values/schema/ref.ts'

export function toWire(entries: unknown[]): { wire: Wire; functions: object[] } {
  const functions = new Map<unknown, number>()
  const schemas = new Map<unknown, number>()
  const defs = new Set<unknown>()
  const reference = ($is: string, list: Map<unknown, number>, value: unknown): object => {
    if (!list.has(value)) list.set(value, list.size)
    return { $is, at: list.get(value) }
  }
  const text = JSON.stringify(entries, function (this: unknown, key, value) {
    if (key === '$defs') defs.add(value)
    if (typeof value === 'function') return reference('function', functions, value)
    return key.startsWith(FILE_MARK) && defs.has(this) ? reference('schema', schemas, value) : value
  })
  const wire = {
    entries: text,
    schemas: functions.size || schemas.size ? JSON.stringify([...schemas.keys()]) : undefined,
  }
  return { wire, functions: [...functions.keys()] as object[] }
}
