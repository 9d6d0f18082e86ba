/** What a source says of a store. It is the same whether a person wrote it, or it was inferred from a description. */
import type { Fields } from '../values/json.ts'
import type { Schema } from '../values/schema/structure.ts'

/** Fields or placeholders, each with what it must be. Of a list, any one is enough. */
export type Conditions = Fields | Fields[]

export const DERIVED_KINDS = ['list', 'count', 'exists', 'sum', 'field'] as const

/** A field that is worked out from other records whenever it is read. */
export interface DerivedDefinition {
  kind: (typeof DERIVED_KINDS)[number]
  /** A store's name. For `sum` it is followed by a dot and a field, and for `field` it is a name with dots. */
  of: string
  /** The reference of that store which leads here. */
  by?: string
  where?: Conditions
  sort?: string
  only?: string[]
  omit?: string[]
  /** For `sum`: a second field, by which each value is multiplied. */
  times?: string
}

export interface StoreDefinition {
  name: string
  primaryKey: string
  /** Templates. They win over the properties of `schema`. */
  fields: Fields
  schema?: Schema
  records?: Fields[]
  /** An optional field that one of `records` lacks is not generated. */
  exact?: boolean
  count: number
  hidden: string[]
  /** Each key is a list of fields. */
  unique: string[][]
  defaults: Fields
  derived: Record<string, DerivedDefinition>
  /** A write never fails for a value that its field cannot hold. */
  loose?: boolean
  /** Embedded references and derived lists for which a write may send whole records. */
  nested?: string[]
  /** The names under which a browser may have saved its records, each with the fields that were renamed since. */
  formerly?: (string | { name: string; fields?: Fields })[]
  /** Tells it from an earlier store of the same name. It then goes by this path. */
  path?: string
  /** A reference that it has without declaring one. */
  parent?: { store: StoreDefinition; field: string }
}

/** A store's name, or its definition where two stores may have one name. */
export type StoreRef = string | StoreDefinition
