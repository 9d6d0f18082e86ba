/** Searches what a script exports. */
import type { FieldPath } from '../../values/json.ts'

/** Every value with the way to it, the nearest first. An object that is met again is not entered again. */
export function valuesIn(exports: unknown): [unknown, FieldPath][] {
  const seen = new Set<unknown>()
  const queue: [unknown, FieldPath][] = [[exports, []]]
  for (const [value, path] of queue) {
    if (typeof value !== 'object' || value === null || seen.has(value) || ArrayBuffer.isView(value)) continue
    seen.add(value)
    for (const [key, item] of Object.entries(value)) queue.push([item, [...path, key]])
  }
  return queue
}
