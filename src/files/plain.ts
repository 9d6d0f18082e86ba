/** Turns what a script exports into plain data. */
import { isFields, mapFields, serialisable } from '../values/json.ts'
import { limits } from '../values/limits.ts'
import { bigint } from '../values/matchers/long-integer.ts'
import { uncarried } from '../values/uncarried.ts'
import { exactly } from './long-integers.ts'
import { mark, type Origin, originOf, Refusal } from './origins.ts'

/**
 * A copy that remembers where it was written. Class instances become plain objects and dates become text,
 * so the copy means the same after a trip through JSON. Functions stay, and so does what JSON cannot hold,
 * for the checks to name. In a template, long integers keep their digits.
 */
export function plain<Value>(whole: Value, fallback: Origin, isTemplate = false): Value {
  let count = 0
  const visit = (written: unknown, depth: number, around: Origin): unknown => {
    if (typeof written === 'bigint') return bigint(String(written))
    if (typeof written !== 'object' || written === null) return written
    const origin = originOf(written)
    const value = serialisable(written)
    if (uncarried(value)) return value
    if (depth > limits.nesting) {
      throw new Refusal(around, `This nests more than ${limits.nesting} deep.`, 'Look for a value that holds itself.')
    }
    const child = (item: unknown, key: string | number): unknown => {
      if (++count > limits.values)
        throw new Refusal(fallback, `This holds more than ${limits.values} values.`, 'Generate the data with list().')
      return visit(isTemplate ? exactly(written, key, item) : item, depth + 1, origin ?? around)
    }
    return mark(
      Array.isArray(value) ? Array.from(value, child) : isFields(value) ? mapFields(value, child) : value,
      origin,
    )
  }
  return visit(whole, 0, fallback) as Value
}
