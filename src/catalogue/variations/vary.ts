/** The built-in scenarios that change a body as far as its contract allows: `empty`, `long` and `sparse`. */

import type { FieldPath } from '../../values/json.ts'
import { canonical, own, put } from '../../values/json.ts'
import { library } from '../../values/lazy.ts'
import { long } from './long.ts'
import type { Constraints } from './place.ts'
import { Place } from './place.ts'
import { empty, sparse } from './shrink.ts'

const VARIATIONS = { empty, long, sparse }
export type VariationName = keyof typeof VARIATIONS

const ROUNDS = 8

/** Puts back what was at `path`. A row that was added has no original, so its list ends before it. */
function restore(changed: unknown, original: unknown, [key, ...rest]: FieldPath): unknown {
  if (key === undefined || typeof changed !== 'object' || changed === null) return original
  if (Array.isArray(changed) && Array.isArray(original) && Number(key) >= original.length)
    return changed.slice(0, Number(key))
  const holder = Array.isArray(changed) ? [...changed] : { ...changed }
  put(holder, key, restore(own(changed, key), own(original, key), rest))
  return holder
}

export function vary(name: VariationName, body: unknown, constraints: Constraints): unknown {
  if (ArrayBuffer.isView(body)) return body
  const { schema } = constraints
  let changed = VARIATIONS[name](body, new Place(constraints))
  if (schema === undefined) return changed
  // Keywords such as `oneOf` and `dependentRequired` tie fields together: the validator has the last word.
  const { validate } = library('schema')
  const already = new Set(validate(schema, body, '').map(({ field }) => field))
  for (let round = 0; round < ROUNDS; round++) {
    const breaches = validate(schema, changed, '').filter(({ field }) => !already.has(field))
    if (!breaches.length) return changed
    const before = canonical(changed)
    const deepest = Math.max(...breaches.map(({ path }) => path.length))
    for (const { path } of breaches) if (path.length === deepest) changed = restore(changed, body, path)
    if (canonical(changed) === before)
      for (const { path } of breaches) changed = restore(changed, body, path.slice(0, -1))
  }
  return body
}
