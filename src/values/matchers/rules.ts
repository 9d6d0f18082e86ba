import type { Difference } from '../../contract/model.ts'
import { differs, inWords } from '../difference.ts'
import { fromText } from '../from-text.ts'
import type { FieldPath } from '../json.ts'
import { arithmetic, evalContext, jsonpath } from './computed.ts'
import { date } from './dates.ts'
import { anyOf, like, list, notAnyOf, optional, value } from './nested.ts'
import { float, integer } from './numbers.ts'
import type { Judge, Rule } from './rule.ts'
import { address, email, name, phone, regex, text, uuid4 } from './texts.ts'
import type { MatcherData } from './types.ts'

let table: Record<string, Rule> | undefined

/** By the value of `$is`. Built on first use, because nested rules import this file in turn. */
export function rules(): Record<string, Rule> {
  table ??= {
    ...{ integer, float, date, regex, text, name, email, phone, address, uuid4 },
    boolean: { keys: [], type: 'boolean', make: (_, { random }) => random() < 0.5, describe: () => 'true or false' },
    ...{ anyOf, notAnyOf, like, list, optional, jsonpath, evalContext, value },
    sum: arithmetic((a, b) => a + b),
    subtract: arithmetic((a, b) => a - b),
    multiply: arithmetic((a, b) => a * b),
    divide: arithmetic((a, b) => a / b),
  }
  return table
}

export function isKnown({ $is }: MatcherData): boolean {
  return typeof $is === 'string' && Object.hasOwn(rules(), $is)
}

export function ruleOf(matcher: MatcherData): Rule {
  if (!isKnown(matcher)) throw new Error(`${JSON.stringify(matcher.$is)} is no matcher`)
  return rules()[matcher.$is] as Rule
}

export function judgeMatcher(matcher: MatcherData, actual: unknown, path: FieldPath, judge: Judge): Difference[] {
  const rule = ruleOf(matcher)
  if (rule.judge) return rule.judge(matcher, actual, path, judge)
  const value = judge.text ? fromText(actual, rule.type) : actual
  const fits = typeof value === rule.type && (judge.typesOnly || (rule.accepts?.(matcher, value as never) ?? true))
  return fits ? [] : differs(path, judge.typesOnly ? `a ${rule.type}` : inWords(matcher), actual)
}
