/** The scenarios `empty` and `sparse`: the fewest rows, and the fewest fields. */
import { isFields, mapFields } from '../../values/json.ts'
import type { Place } from './place.ts'

export function empty(value: unknown, place: Place): unknown {
  if (place.isComputed) return value
  if (Array.isArray(value)) {
    return value.slice(0, place.size(value).least).map((item, at) => empty(item, place.child(value, at)))
  }
  return isFields(value) ? mapFields(value, (item, key) => empty(item, place.child(value, key))) : value
}

export function sparse(value: unknown, place: Place): unknown {
  if (place.isComputed) return value
  if (Array.isArray(value)) return value.map((item, at) => sparse(item, place.child(value, at)))
  if (!isFields(value)) return value
  const kept = Object.fromEntries(Object.entries(value).filter(([key]) => !place.mayLack(value, key)))
  return mapFields(kept, (item, key) => {
    const child = place.child(value, key)
    return child.isNullable ? null : sparse(item, child)
  })
}
