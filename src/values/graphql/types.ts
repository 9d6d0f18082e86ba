/** What the engine and the GraphQL library hand each other. Nothing here needs the `graphql` package. */

import type { Fields } from '../json.ts'
import type { RequestRecords } from '../record-access.ts'

/** GraphQL as text, as the text of a file, or parsed, as `gql` gives it. */
export type GraphqlText = string | { name: string; body: string } | { kind: string; definitions: readonly unknown[] }

/** The parts of a list are read as one, so a fragment or a type can have a file of its own. */
export type GraphqlSource = GraphqlText | readonly GraphqlText[]

/** SDL, or the result of an introspection query. */
export type GraphqlSchema = GraphqlSource | { __schema: unknown } | { data: { __schema: unknown } }

/** An item of a result's `errors`. */
export interface GraphqlError {
  message: string
  locations?: readonly { line: number; column: number }[]
  extensions?: Fields
}

export interface InferredStores {
  /** Each has the keys of a store in a contract. */
  stores: Fields[]
  /** The name of the one that holds the users. */
  users?: string
}

export interface Generating {
  variables: Fields
  /** Parts of `data`. What is not selected is dropped, and what they lack is generated. */
  known?: Fields
  records: RequestRecords
  /** An id that was never seen names no record, and some operations need a user. */
  enforce?: boolean
  /** Nothing that it writes is kept. */
  isTrial?: boolean
  /** Lists get as many rows as the scenario `long` asks for, which only a trial may add. */
  pads?: boolean
  /** The id of the new record that a subscription's event shows. */
  eventId: number
  /** The scenario that decides how long lists and texts are. */
  size?: 'empty' | 'long'
  /** The contract's value for a name such as `User.name` or `DateTime`, if it has one. */
  written(name: string, seed: string): unknown
}
