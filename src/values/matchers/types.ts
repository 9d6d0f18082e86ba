import type { MockRequest } from '../../contract/types.ts'

declare const makes: unique symbol

/** Both checks a value and makes one. `Value` is the type that it makes. */
export interface Matcher<Value = unknown> {
  readonly $is: string
  readonly [makes]?: Value
  readonly [key: string]: unknown
}

export interface Bounds {
  gt?: number
  gte?: number
  lt?: number
  lte?: number
}

export interface DateOptions {
  /** With the tokens YYYY, MM, DD, HH, mm, ss, SSS and Z. By default ISO 8601. */
  format?: string
  type?: 'past' | 'future' | 'between'
  from?: string | Date
  to?: string | Date
}

export type TextType = 'word' | 'words' | 'sentence' | 'paragraphs'

/** The keys of all matchers together, as the engine reads them. */
export interface MatcherData extends Bounds, Omit<DateOptions, 'type'> {
  $is: string
  type?: string
  pattern?: string
  flags?: string
  partial?: boolean
  values?: unknown[]
  of?: unknown
  min?: number
  max?: number
  path?: string
  fn?: (context: { req: MockRequest }) => unknown
  stub?: unknown
  test?: unknown
}

export function isMatcher(value: unknown): value is MatcherData {
  return typeof value === 'object' && value !== null && Object.hasOwn(value, '$is')
}

/** Marks a matcher that code built. In what a function returns, an unmarked `$is` may be a caller's text. */
export const BUILT: unique symbol = Symbol.for('entente.matcher')
