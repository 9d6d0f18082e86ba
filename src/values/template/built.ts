/** What a function returns may hold a caller's text, so it is no template. Only matchers that code built are run. */
import { isFields, mapFields, serialisable } from '../json.ts'
import { BUILT } from '../matchers/define.ts'

export function mapBuilt(written: unknown, change: (matcher: object, at: string) => unknown, at = ''): unknown {
  // A Buffer has a `toJSON` too, but a body of bytes stays bytes.
  const value = !at && ArrayBuffer.isView(written) ? written : serialisable(written)
  if (Array.isArray(value)) return value.map((item, index) => mapBuilt(item, change, `${at}.${index}`))
  if (!isFields(value) || ArrayBuffer.isView(value) || value instanceof ReadableStream) return value
  if (BUILT in value) return change(value, at)
  return mapFields(value, (item, key) => mapBuilt(item, change, `${at}.${key}`))
}
