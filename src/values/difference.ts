import type { Difference } from '../contract/model.ts'
import { kit } from '../kits/registry.ts'
import { type FieldPath, show, showPath } from './json.ts'
import { isMatcher } from './matchers/types.ts'
import { lonePlaceholder } from './template/placeholder.ts'

export function differs(path: FieldPath, expected: string, actual: unknown): Difference[] {
  return [{ field: showPath(path), expected, actual: show(actual) }]
}

/** What a template asks for, in words. */
export function inWords(template: unknown): string {
  if (isMatcher(template)) return kit('full').ruleOf(template).describe?.(template) ?? 'a value'
  return lonePlaceholder(template) ? 'a value' : show(template)
}
