/** Holds a value against a template strictly: literals are equal and matchers accept. Extra fields are fine. */

import type { Difference } from '../contract/model.ts'
import { differs } from '../values/difference.ts'
import { type FieldPath, isFields, own, serialisable, show } from '../values/json.ts'
import { judgeMatcher } from '../values/matchers/rules.ts'
import { isMatcher } from '../values/matchers/types.ts'
import { captures } from '../values/template/bind.ts'
import { hasPlaceholder, isSlice, lonePlaceholder, parseText } from '../values/template/placeholder.ts'
import { misfits, type ShapeOptions } from '../values/template/shape.ts'

export function mismatches(template: unknown, whole: unknown, root: FieldPath, options: ShapeOptions): Difference[] {
  const like = (example: unknown, actual: unknown, path: FieldPath): Difference[] =>
    misfits(example, actual, path, options)

  const visitList = (expected: unknown[], actual: unknown[], path: FieldPath): Difference[] => {
    // From a slice on, the length is open and the items need only the slice's shape.
    const open = expected.findIndex((item) => isSlice(lonePlaceholder(item)))
    const fixed = open < 0 ? expected : expected.slice(0, open)
    const found = fixed.slice(0, actual.length).flatMap((item, at) => visit(item, actual[at], [...path, at]))
    if (open < 0 ? actual.length !== fixed.length : actual.length < fixed.length) {
      const wanted = `a list of ${open < 0 ? '' : 'at least '}${fixed.length}`
      return [
        ...differs(path, wanted, actual).map((one) => ({ ...one, actual: `a list of ${actual.length}` })),
        ...found,
      ]
    }
    return open < 0
      ? found
      : [...found, ...like(expected, actual, path).filter(({ field }) => !found.some((one) => one.field === field))]
  }

  const visit = (written: unknown, actual: unknown, path: FieldPath): Difference[] => {
    const expected = serialisable(written)
    if (expected === undefined) return []
    if (isMatcher(expected)) return judgeMatcher(expected, actual, path, { ...options, inner: visit, like })
    if (lonePlaceholder(expected)) return like(expected, actual, path)
    if (hasPlaceholder(expected)) {
      return typeof actual === 'string' && captures(parseText(expected), actual)
        ? []
        : differs(path, show(expected), actual)
    }
    if (Array.isArray(expected))
      return Array.isArray(actual) ? visitList(expected, actual, path) : differs(path, 'a list', actual)
    if (!isFields(expected))
      return expected === actual || (options.text && String(expected) === actual)
        ? []
        : differs(path, show(expected), actual)
    if (!isFields(actual)) return differs(path, 'an object', actual)
    return Object.keys(expected).flatMap((key) => visit(expected[key], own(actual, key), [...path, key]))
  }

  return visit(template, whole, root)
}
