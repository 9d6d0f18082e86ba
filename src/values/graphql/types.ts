/** What the engine and the GraphQL library hand each other. Nothing here needs the `graphql` package. */
import type { Fields } from '../json.ts'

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

/** What a mock has learnt of its generated objects, so that each stays the same from one operation to the next. */
export class GraphqlMemory {
  /** The fields that arguments have given to an object, by its key. */
  readonly fields: Map<string, Fields> = new Map()
  /** The number of each object that has been shown, by its type and a field that names it. */
  readonly numbers: Map<string, number> = new Map()
  /** How many objects mutations have created. */
  created = 0
  readonly seed: number | string

  constructor(seed: number | string) {
    this.seed = seed
  }
}

export interface Generating {
  variables: Fields
  /** Parts of `data`. What is not selected is dropped, and what they lack is generated. */
  known?: Fields
  memory: GraphqlMemory
  /** The scenario that decides how long lists and texts are. */
  size?: 'empty' | 'long'
  /** The contract's value for a name such as `User.name` or `DateTime`, if it has one. */
  written(name: string, seed: string): unknown
}
