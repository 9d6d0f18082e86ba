/** Holds a value against the fields and types of a template. */

import type { Difference } from '../../contract/model.ts'
import { differs } from '../difference.ts'
import { fromText } from '../from-text.ts'
import { type FieldPath, isFields, own, serialisable, typeName } from '../json.ts'
import type { Judge } from '../matchers/rule.ts'
import { judgeMatcher } from '../matchers/rules.ts'
import { isMatcher } from '../matchers/types.ts'
import { OPERATIONS } from './operations.ts'
import { isSlice, lonePlaceholder, lookUp, stepsOf } from './placeholder.ts'
import { UNKNOWN } from './scope.ts'

export interface ShapeOptions extends Pick<Judge, 'scope' | 'text' | 'typesOnly' | 'sides'> {
  /** A field that the template lacks is a difference. */
  closed?: boolean
  /** The names that a request binds from text. Their values may be text, whatever their examples are. */
  fromText?: Set<string>
}

export const NO_SUCH_FIELD = 'no such field'

/** The examples that a template stands for: a placeholder gives way to its value. */
function examplesOf(written: unknown, options: ShapeOptions): unknown[] {
  const template = serialisable(written)
  const placeholder = lonePlaceholder(template)
  if (!placeholder) return [template]
  const { operation, names } = placeholder
  const [name = ''] = names
  if (operation) {
    const builtIn = Object.hasOwn(OPERATIONS, operation) && !own(options.scope.funcs, operation)
    return [!builtIn ? UNKNOWN : operation === 'randomString' ? '' : 0]
  }
  const example = names.length === 1 ? lookUp(options.scope.values, name) : undefined
  if (example == null || lonePlaceholder(example)) return [UNKNOWN]
  return options.fromText?.has(stepsOf(name)[0] as string) ? [example, ''] : [example]
}

/** The same for examples that differ only in their values, so that a list of 1,000 rows counts as a few. */
function outlineOf(example: unknown): string {
  return JSON.stringify(example, (_, value: unknown) => {
    if (isMatcher(value)) return JSON.stringify(value)
    return typeof value === 'object' || lonePlaceholder(value) ? value : typeof value
  })
}

/** `templates` are alternatives, such as the items of an example list. Their fields are pooled. */
function visit(templates: unknown[], given: unknown, path: FieldPath, options: ShapeOptions): Difference[] {
  const examples = [...new Set(templates.flatMap((template) => examplesOf(template, options)))]
  const actual = serialisable(given)
  if (actual === UNKNOWN || (actual === undefined && examples.includes(undefined))) return []
  const present = examples.filter((example) => example !== undefined)
  // An example that is only ever null says nothing of the type.
  const open = present.includes(UNKNOWN) || present.every((example) => example === null)
  if (open) return actual === undefined ? differs(path, 'a value', actual) : []

  const inner: Judge['inner'] = (template, value, at) => visit([template], value, at, options)
  const results: Difference[][] = []
  for (const matcher of present.filter(isMatcher)) {
    const found = judgeMatcher(matcher, actual, path, { ...options, inner, like: inner })
    if (!found.length) return []
    results.push(found)
  }
  const literals = present.filter((example) => !isMatcher(example))
  const readAs = (example: unknown): unknown => (options.text ? fromText(actual, typeof example) : actual)
  const alike = literals.filter((example) => typeName(example) === typeName(readAs(example)))
  if (!alike.length) return results[0] ?? differs(path, [...new Set(literals.map(typeName))].join(' or '), actual)

  if (Array.isArray(actual)) {
    const items = (alike as unknown[][]).flat().flatMap((item) => {
      return isSlice(lonePlaceholder(item)) ? examplesOf(item, options).flat() : [item]
    })
    const kinds = [...new Map(items.map((item) => [outlineOf(item), item])).values()]
    return actual.flatMap((item, at) => visit(kinds, item, [...path, at], options))
  }
  if (!isFields(actual)) return []
  const known = new Set((alike as object[]).flatMap(Object.keys))
  const extra = options.closed && known.size ? Object.keys(actual).filter((key) => !known.has(key)) : []
  return [
    ...[...known].flatMap((key) =>
      visit(
        alike.map((example) => own(example, key)),
        own(actual, key),
        [...path, key],
        options,
      ),
    ),
    ...extra.flatMap((key) => (actual[key] === undefined ? [] : differs([...path, key], NO_SUCH_FIELD, actual[key]))),
  ]
}

export function misfits(template: unknown, actual: unknown, path: FieldPath, options: ShapeOptions): Difference[] {
  return visit([template], actual, path, options)
}
