/** Holds a part of a request against its pattern, and collects what the placeholders stand for. */

import type { Difference } from '../../contract/model.ts'
import { kit } from '../../kits/registry.ts'
import { differs, inWords } from '../difference.ts'
import { type FieldPath, type Fields, isFields, own, put, serialisable } from '../json.ts'
import { isMatcher } from '../matchers/types.ts'
import { hasPlaceholder, isSlice, lookUp, type Placeholder, parseText } from './placeholder.ts'
import type { Scope } from './scope.ts'

/** As in agreed, 2 equals "2" and null equals nothing. Beyond it, true equals "true". */
function looselyEqual(expected: unknown, actual: unknown): boolean {
  if (isFields(actual) || (Array.isArray(actual) && actual.some((item) => item && typeof item === 'object')))
    return false
  // biome-ignore lint/suspicious/noDoubleEquals: the format compares loosely
  return expected == actual || (typeof expected === 'boolean' && actual === String(expected))
}

/** The texts between the literal parts. Each is as short as it can be, which needs no backtracking. */
export function captures(parts: (string | Placeholder)[], text: string): [Placeholder, string][] | undefined {
  const found: [Placeholder, string][] = []
  let open: Placeholder | undefined
  let from = 0
  for (const [index, part] of parts.entries()) {
    if (typeof part !== 'string') {
      if (open) found.push([open, ''])
      open = part
      continue
    }
    const last = index === parts.length - 1
    const at = !open ? from : last ? text.length - part.length : text.indexOf(part, from)
    if (at < from || !text.startsWith(part, at)) return undefined
    if (open) found.push([open, text.slice(from, at)])
    open = undefined
    from = at + part.length
  }
  return open ? [...found, [open, text.slice(from)]] : found
}

/** `text` says that the values came as text. Placeholders are bound in `bound`. */
export function bind(
  pattern: unknown,
  whole: unknown,
  root: FieldPath,
  scope: Scope,
  text = false,
  bound: Fields = {},
): Difference[] {
  const assign = ({ names }: Placeholder, value: unknown, parent: unknown): void => {
    const name = names.join()
    // In agreed, `{:leg.from}` also binds `leg` and `from`, each found beside the value or at the top.
    for (const step of name.includes('.') ? name.split('.') : []) {
      const near = (Array.isArray(parent) ? undefined : own(parent, step)) ?? own(whole, step)
      if (near !== undefined) put(bound, step, near)
    }
    if (value !== undefined && lookUp(bound, name) !== value) put(bound, name, value)
  }

  const visitText = (expected: string, actual: unknown, path: FieldPath, parent: unknown): Difference[] => {
    const parts = parseText(expected)
    const lone = parts.length === 1 ? (parts[0] as Placeholder) : undefined
    if (lone && isSlice(lone)) {
      assign(lone, Array.isArray(parent) ? parent.slice(path.at(-1) as number) : actual, parent)
      return []
    }
    const scalar = actual != null && typeof actual !== 'object'
    const found = lone ? actual !== undefined && [[lone, actual] as const] : scalar && captures(parts, String(actual))
    if (!found) return differs(path, inWords(expected), actual)
    for (const [placeholder, value] of found) assign(placeholder, value, parent)
    return []
  }

  const visit = (written: unknown, actual: unknown, path: FieldPath, parent?: unknown): Difference[] => {
    const expected = serialisable(written)
    if (hasPlaceholder(expected)) return visitText(expected, actual, path, parent)
    if (typeof expected !== 'object' || expected === null) {
      return looselyEqual(expected, actual) ? [] : differs(path, inWords(expected), actual)
    }
    if (isMatcher(expected)) {
      const { judgeMatcher, misfits } = kit('full')
      return judgeMatcher(expected, actual, path, {
        scope,
        text,
        inner: visit,
        like: (example, value, at) => misfits(example, value, at, { scope, text }),
      })
    }
    const isList = Array.isArray(expected)
    const holder = isList && text && typeof actual === 'string' ? [actual] : actual
    const keys = isList ? [...expected.keys()] : Object.keys(expected)
    if (!holder || (keys.length && typeof holder !== 'object')) {
      return differs(path, isList ? 'a list' : 'an object', actual)
    }
    return keys.flatMap((key) => visit((expected as Fields)[key], own(holder, key), [...path, key], holder))
  }

  return visit(pattern, whole, root)
}
