/** A whole number with more digits than a JavaScript number holds. The loader writes one for each such literal. */

import { differs } from '../difference.ts'
import { fromText } from '../from-text.ts'
import { integerOf, isFields, isNumber, mapFields } from '../json.ts'
import { defineMatcher, type Matcher } from './define.ts'

/** This matcher is not public: a contract writes the number itself, or a BigInt. */
export const bigint: (digits: string) => Matcher<number> = defineMatcher<{ digits: string }>('bigint', {
  keys: { digits: { about: 'The number, as text.', schema: { type: 'string', pattern: '^-?\\d+$' }, required: true } },
  isInner: true,
  fromArguments: (digits: string) => ({ digits }),
  problem: ({ digits }) => (/^-?\d+$/.test(digits) ? undefined : 'Give it "digits", as text.'),
  traits: () => ({ type: 'number', computed: true }),
  make: ({ digits }) => integerOf(digits),
  check({ digits }, { actual, path, how: { mode, text } }) {
    const fits =
      mode === 'shape'
        ? isNumber(text ? fromText(actual, 'number') : actual)
        : (isNumber(actual) || text || mode === 'request') && String(actual) === digits
    return fits ? [] : differs(path, mode === 'shape' ? 'a number' : digits, actual)
  },
  expected: ({ digits }) => digits,
  describe: () => ({ type: 'integer' }),
})

/** For data that is no template, such as a store's records: the numbers in place of these matchers. */
export function withIntegers(data: unknown): unknown {
  if (Array.isArray(data)) return data.map(withIntegers)
  if (!isFields(data)) return data
  return data.$is === 'bigint' && /^-?\d+$/.test(String(data.digits))
    ? integerOf(String(data.digits))
    : mapFields(data, withIntegers)
}
