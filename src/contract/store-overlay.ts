/** Lays the keys that a person wrote for a store over those that were inferred from a description or a schema. */
import { type Fields, isFields, listOf } from '../values/json.ts'

const MAPS = ['fields', 'derived', 'defaults']
const LISTS = ['hidden', 'unique', 'nested']

/** Maps and lists of names add to the inferred ones, and any other key takes the place of its own. */
export function overStore(inferred: Fields, written: Fields): Fields {
  const store: Fields = { ...inferred, ...written, name: inferred.name }
  for (const key of MAPS) if (isFields(written[key])) store[key] = { ...(inferred[key] as Fields), ...written[key] }
  for (const key of LISTS)
    if (written[key]) store[key] = [...new Set([...listOf(written[key]), ...listOf(inferred[key])])]
  // A field is either stored or derived, so the written one ends the other.
  for (const [key, other] of [
    ['fields', 'derived'],
    ['derived', 'fields'],
  ] as const) {
    const kept = Object.entries(store[other] ?? {}).filter(([name]) => !Object.hasOwn(written[key] ?? {}, name))
    if (isFields(store[other]) && !written[other]) store[other] = Object.fromEntries(kept)
  }
  return store
}
