/** Holds a part of a request against its pattern, and collects what the placeholders stand for. */
import { bindSteps } from '../agreed.ts'
import type { Difference } from '../difference.ts'
import { type FieldPath, type Fields, put } from '../json.ts'
import { lookUp } from './placeholder.ts'
import type { Scope } from './scope.ts'
import type { Check, Template } from './template.ts'

/** `text` says that the values came as text. Placeholders are bound in `bound`. */
export function bind(
  pattern: Template,
  whole: unknown,
  root: FieldPath,
  scope: Scope,
  text = false,
  bound: Fields = {},
): Difference[] {
  const assign: Check['bind'] = ({ names }, value, parent) => {
    const name = names.join()
    bindSteps(bound, name, parent, whole)
    if (value !== undefined && lookUp(bound, name) !== value) put(bound, name, value)
  }
  return pattern.check(whole, root, { mode: 'request', scope, text, bind: assign })
}
