import type { Report } from '../../contract/fault.ts'
import { isRegExp, serialisable, show } from '../json.ts'
import { limits } from '../limits.ts'
import { isKnown, ruleOf, rules } from '../matchers/rules.ts'
import { isMatcher } from '../matchers/types.ts'
import { suggest } from '../suggest.ts'

/** Reports matchers that cannot work, and values that JSON cannot hold. True when there are none. */
export function checkTemplate(template: unknown, report: Report): boolean {
  const path: (string | number)[] = []
  let sound = true
  const fail = (message: string, remedy: string, at = path): void => {
    sound = false
    report([...at], message, remedy)
  }
  /** False once the nesting is too deep, which ends the walk. */
  const visit = (written: unknown): boolean => {
    const value = serialisable(written)
    if (typeof value === 'bigint') fail(`JSON cannot hold the BigInt ${value}.`, 'Write a number or a text.')
    if (isRegExp(value))
      fail(`JSON cannot hold the RegExp ${value}.`, `Write regex(${value}), which is for the whole text.`)
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return true
    if (path.length >= limits.nesting) {
      fail(`This nests more than ${limits.nesting} deep.`, 'Look for a value that holds itself.', [])
      return false
    }
    const soundBefore = sound
    sound = true
    for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
      path.push(key)
      if (!visit((value as Record<string, unknown>)[key])) return false
      path.pop()
    }
    if (isMatcher(value) && !isKnown(value)) {
      fail(`${show(value.$is)} is no matcher.`, suggest(value.$is, Object.keys(rules())), [...path, '$is'])
    } else if (sound && isMatcher(value)) {
      const remedy = ruleOf(value).problem?.(value)
      if (remedy) fail(`This "${value.$is}" matcher cannot make a value: ${show(value)}`, remedy)
    }
    sound &&= soundBefore
    return true
  }
  visit(template)
  return sound
}
