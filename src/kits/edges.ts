import { long } from '../catalogue/variations/long.ts'
import { Place } from '../catalogue/variations/place.ts'
import { empty, sparse } from '../catalogue/variations/shrink.ts'
import { canonical, type FieldPath, own, put } from '../values/json.ts'
import { install, kit } from './registry.ts'

const EDGES = { empty, long, sparse }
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

install('edges', (edge, body, constraints) => {
  if (ArrayBuffer.isView(body)) return body
  const { schema } = constraints
  let changed = EDGES[edge](body, new Place(constraints))
  if (schema === undefined) return changed
  // Keywords such as `oneOf` and `dependentRequired` tie fields together: the validator has the last word.
  const { validate } = kit('schema')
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
})
