declare global {
  /**
   * The file that `entente types` writes fills this in, with `agreements` (by id), `scenarios` (a union)
   * and `stores` (records by name). While it is empty, any name is allowed.
   */
  interface EntenteRegistry {}
}

export type BuiltInScenario = 'slow' | 'loading' | 'error' | 'offline' | 'empty' | 'long' | 'sparse' | 'live'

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
