import { own, put } from '../values/json.ts'

/** Keys stay as they are written, `ids[0]` too. A repeated key gives a list. */
export function parseQuery(search: string): Record<string, string | string[]> {
  const query: Record<string, string | string[]> = {}
  if (!search) return query
  for (const [key, value] of new URLSearchParams(search)) {
    const earlier = own(query, key)
    if (Array.isArray(earlier)) earlier.push(value)
    else put(query, key, earlier === undefined ? value : [earlier, value])
  }
  return query
}
