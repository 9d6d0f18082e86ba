import type { Difference } from '../../contract/model.ts'
import type { FieldPath } from '../json.ts'
import type { Random } from '../random.ts'
import type { Scope } from '../template/scope.ts'
import type { MatcherData } from './types.ts'

export interface Maker {
  scope: Scope
  random: Random
  /** Renders a template that the matcher holds. Another `key` gives other data. */
  inner(template: unknown, key?: string | number): unknown
}

/** One way to hold a value against a template: as a request, as a shape, or as an exact answer. */
export interface Judge {
  scope: Scope
  /** The values are text, as in a query, so numbers and booleans are read from it. */
  text?: boolean
  /** Bounds, patterns and formats do not count. */
  typesOnly?: boolean
  /** Which sides of a `value` matcher count. By default the stub. */
  sides?: ('stub' | 'test')[]
  inner(template: unknown, actual: unknown, path: FieldPath): Difference[]
  /** Compares fields and types alone. */
  like(template: unknown, actual: unknown, path: FieldPath): Difference[]
}

/** All that is known of one kind of matcher. It has either `type` and `accepts`, or `judge`. */
export interface Rule {
  /** The keys that it may have beside `$is`. */
  keys: string[]
  /** What to do about keys that cannot work. */
  problem?(matcher: MatcherData): string | undefined
  make(matcher: MatcherData, maker: Maker): unknown
  type?: 'string' | 'number' | 'boolean'
  accepts?(matcher: MatcherData, value: never): boolean
  /** What it accepts, in words. */
  describe?(matcher: MatcherData): string
  judge?(matcher: MatcherData, actual: unknown, path: FieldPath, judge: Judge): Difference[]
}
