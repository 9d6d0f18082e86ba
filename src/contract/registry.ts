import type { Matcher } from '../values/matchers/define.ts'

declare global {
  /**
   * The file that `entente types` writes fills this in, with `agreements` (by id), `scenarios` (a union)
   * and `stores` (records by name). While it is empty, any name is allowed.
   */
  interface EntenteRegistry {}
}

export type BuiltInScenario =
  'slow' | 'loading' | 'error' | 'offline' | 'empty' | 'long' | 'sparse' | 'live' | 'interrupted'

export type AgreementId = EntenteRegistry extends { agreements: infer All } ? keyof All & string : string

export type ScenarioName =
  BuiltInScenario | (EntenteRegistry extends { scenarios: infer Names extends string } ? Names : string & {})

export type StoreName = EntenteRegistry extends { stores: infer All } ? keyof All & string : string

// biome-ignore lint/suspicious/noExplicitAny: without generated types, the caller knows the fields
type AnyRecord = Record<string, any>

export type StoreRecord<Name> = EntenteRegistry extends { stores: infer All }
  ? Name extends keyof All
    ? All[Name]
    : AnyRecord
  : AnyRecord

/** One part of what the generated file says of an agreement, or `Otherwise` when there is no such file. */
type PartOf<Id, Part extends string, Otherwise> = EntenteRegistry extends { agreements: infer All }
  ? Id extends keyof All
    ? All[Id] extends Record<Part, infer Found>
      ? Found
      : Otherwise
    : Otherwise
  : Otherwise

/** The scenarios that one agreement can be pinned to. */
export type ScenarioOf<Id> = BuiltInScenario | PartOf<Id, 'scenarios', ScenarioName>

type Placeholder = `${string}{${string}:${string}}${string}`

type Builders = typeof import('../values/matchers/index.ts')
type KeysOf<Given> = Given extends RegExp | readonly unknown[] | Matcher
  ? never
  : Given extends object
    ? keyof Given
    : never
/** The matchers' keys: those that builders take in an object, and those that they take by position. */
type MatcherKeyName =
  | { [Name in keyof Builders]: KeysOf<Parameters<Builders[Name]>[number]> }[keyof Builders]
  | 'of'
  | 'min'
  | 'max'
  | 'values'
  | 'pattern'
  | 'flags'
  | 'path'
  | 'fn'
  | 'to'

/** `Matcher` allows any key, and in a union that would let a misspelt field through. */
type ClosedMatcher = { $is: string } & { [Key in MatcherKeyName]?: unknown }

type Patch<Value> = unknown extends Value
  ? unknown
  :
      | ClosedMatcher
      | Placeholder
      | (Value extends readonly (infer Item)[]
          ? readonly Patch<Item>[]
          : Value extends object
            ? { [Key in keyof Value]?: Patch<Value[Key]> }
            : Value)

/** The keys of an override that are typed by its agreement. As at run time, only a checked 2xx answer must fit. */
export interface Fitting<Id, Status, Unchecked> {
  status?: Status
  unchecked?: Unchecked
  patch?: [`${Status & (string | number)}`, Unchecked] extends [`2${string}`, false]
    ? Patch<PartOf<Id, 'response', unknown>>
    : unknown
}
