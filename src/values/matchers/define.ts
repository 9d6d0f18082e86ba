/**
 * One definition says all that is known of a matcher. The engine, the lint, `schema.json`, `entente types` and
 * `entente docs` read it, and its builder comes from it.
 */
import type { Difference } from '../difference.ts'
import type { FieldPath, Fields } from '../json.ts'
import type { Random } from '../random.ts'
import type { Scope } from '../template/scope.ts'
import type { Check, Reading, Template, Traits } from '../template/template.ts'

declare const makes: unique symbol

/** Both checks a value and makes one. `Value` is the type that it makes. */
export interface Matcher<Value = unknown> {
  readonly $is: string
  readonly [makes]?: Value
  readonly [key: string]: unknown
}

/** The type of the data that a template gives. */
export type Made<Written> =
  Written extends Matcher<infer Value>
    ? Value
    : Written extends { toJSON(): infer Json }
      ? Json
      : Written extends object
        ? { -readonly [Key in keyof Written]: Made<Written[Key]> }
        : Written

/** A matcher as a contract writes it. */
export type MatcherData = Fields & { $is: string }

export function isMatcher(value: unknown): value is MatcherData {
  return typeof value === 'object' && value !== null && Object.hasOwn(value, '$is')
}

/** Marks a matcher that code built. In what a function returns, an unmarked `$is` may be a caller's text. */
export const BUILT: unique symbol = Symbol.for('entente.matcher')

export interface MatcherKey {
  /** What an editor shows. */
  about: string
  /** The schema of the key's value. A key that holds templates needs none. */
  schema?: Fields
  /** The definition's functions get these compiled. */
  holds?: 'template' | 'templates'
  required?: boolean
}

export interface Maker {
  scope: Scope
  random: Random
  /** Makes a template that the matcher holds. Another `key` gives other data. */
  inner(template: Template, key?: string | number): unknown
}

export interface Subject {
  actual: unknown
  path: FieldPath
  how: Check
  /** The matcher's own node. */
  self: Template
}

export interface MatcherDefinition<Options> {
  /** The keys that it may have beside `$is`. */
  keys: { [Key in keyof Options]-?: MatcherKey }
  /** No data file can hold it. */
  needsCode?: boolean
  /** Only the loader writes it, so `schema.json` does not offer it. */
  isInner?: boolean
  /** The matcher's keys from the arguments of its builder. By default they are the first argument. */
  fromArguments?(...given: never[]): object | undefined
  /** What to do about keys that cannot work. The functions below are asked only when there is no such problem. */
  problem?(options: Options): string | undefined
  traits(options: Options): Traits
  make(options: Options, maker: Maker): unknown
  /** Judges a value that has the `type` of the traits. Without it, any such value fits. */
  accepts?(options: Options, value: never): boolean
  /** In place of `accepts`, for values of more than one type. */
  check?(options: Options, subject: Subject): Difference[]
  /** What it accepts, in words. */
  expected?(options: Options): string
  /** What it accepts, as JSON Schema. */
  describe(options: Options, reading: Reading): Fields
}

const DEFINITION = Symbol('definition')

/** Gives the builder. The type of the constant that takes it says what its arguments are. */
export function defineMatcher<Options = object>(
  $is: string,
  definition: MatcherDefinition<Options>,
): (...given: unknown[]) => Matcher<never> {
  const { keys, fromArguments = (first: object) => (Object.keys(keys).length ? first : undefined) } = definition
  const builder = (...given: unknown[]): Matcher<never> =>
    Object.defineProperty({ $is, ...fromArguments(...(given as [never])) }, BUILT, { value: true })
  return Object.assign(builder, { [DEFINITION]: [$is, definition] })
}

/** The definitions behind a module of builders, by the value of `$is`. */
export function definitionsOf(builders: object): Map<string, MatcherDefinition<Fields>> {
  return new Map(Object.values(builders).map((builder) => builder[DEFINITION]))
}

/** The parts of a definition whose one key is a list of templates. `anyOf('a', 'b')` is `anyOf(['a', 'b'])`. */
export function takesValues(
  about: string,
): Pick<MatcherDefinition<{ values: Template[] }>, 'keys' | 'fromArguments' | 'problem'> {
  return {
    keys: { values: { about, holds: 'templates', required: true } },
    fromArguments: (...values: unknown[]) => ({
      values: values.length === 1 && Array.isArray(values[0]) ? values[0] : values,
    }),
    problem: ({ values }) => (Array.isArray(values) && values.length ? undefined : 'Give it a list of "values".'),
  }
}
