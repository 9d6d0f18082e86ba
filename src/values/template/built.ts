/** What a function returns may hold a caller's text, so it is no template. Only matchers that code built are run. */
import { isFields, mapFields, serialisable } from '../json.ts'
import { BUILT } from '../matchers/define.ts'
import { uncarried } from '../uncarried.ts'

/** Throws for a part that JSON cannot hold. */
export function mapBuilt(written: unknown, change: (matcher: object, at: string) => unknown, at = ''): unknown {
  const value = serialisable(written)
  if (Array.isArray(value)) return value.map((item, index) => mapBuilt(item, change, `${at}.${index}`))
  if (!isFields(value)) return value
  const lost = uncarried(value)
  if (lost) throw new Error(`JSON cannot hold the ${lost} in ${at.replace(/^(?=\.|$)/, 'body')}`)
  if (BUILT in value) return change(value, at)
  return mapFields(value, (item, key) => mapBuilt(item, change, `${at}.${key}`))
}
