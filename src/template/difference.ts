import { type FieldPath, show, showPath } from '../contract/json.ts'
import type { Difference } from '../contract/model.ts'
import { ruleOf } from './matchers/rules.ts'
import { isMatcher } from './matchers/types.ts'
import { lonePlaceholder } from './placeholder.ts'

export function differs(path: FieldPath, expected: string, actual: unknown): Difference[] {
  return [{ field: showPath(path), expected, actual: show(actual) }]
}

/** What a template asks for, in words. */
export function inWords(template: unknown): string {
  if (isMatcher(template)) return ruleOf(template).describe?.(template) ?? 'a value'
  return lonePlaceholder(template) ? 'a value' : show(template)
}

/** Reads a number or a boolean from its text. Anything else comes back as it is. */
export function fromText(actual: unknown, type: string | undefined): unknown {
  if (typeof actual !== 'string') return actual
  if (type === 'number' && /^-?(\d+(\.\d+)?|\.\d+)(e[+-]?\d+)?$/i.test(actual)) return Number(actual)
  return type === 'boolean' && (actual === 'true' || actual === 'false') ? actual === 'true' : actual
}
