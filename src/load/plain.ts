/** Turns what a script exports into plain data. */
import { isFields, isRegExp, mapFields, serialisable } from '../values/json.ts'
import { limits } from '../values/limits.ts'
import { mark, type Origin, originOf, Refusal } from './origins.ts'

/**
 * A copy that remembers where it was written. Class instances become plain objects and dates become text,
 * so the copy means the same after a trip through JSON. Functions stay.
 */
export function plain<Value>(whole: Value, fallback: Origin): Value {
  let count = 0
  const visit = (written: unknown, depth: number, around: Origin): unknown => {
    if (typeof written !== 'object' || written === null || isRegExp(written)) return written
    const origin = originOf(written)
    const value = serialisable(written)
    if (depth > limits.nesting) {
      throw new Refusal(around, `This nests more than ${limits.nesting} deep.`, 'Look for a value that holds itself.')
    }
    const child = (item: unknown): unknown => {
      if (++count > limits.values)
        throw new Refusal(fallback, `This holds more than ${limits.values} values.`, 'Generate the data with list().')
      return visit(item, depth + 1, origin ?? around)
    }
    return mark(
      Array.isArray(value) ? Array.from(value, child) : isFields(value) ? mapFields(value, child) : value,
      origin,
    )
  }
  return visit(whole, 0, fallback) as Value
}
