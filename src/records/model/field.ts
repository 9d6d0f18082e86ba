/** One field of a store's records. */
import type { Fields } from '../../values/json.ts'
import type { StoreRef } from '../definition.ts'

export type OnRemove = 'keep' | 'cascade' | 'restrict'

/** A field that holds the key of another record, or a list of keys. */
export interface Reference {
  field: string
  to: StoreRef
  many: boolean
  /** The name under which a view embeds that record. */
  as?: string
  /** The fields that the embedded record shows. */
  only?: string[]
  onRemove: OnRemove
}

export interface Field {
  name: string
  /** A template of the values that the field accepts. */
  type: unknown
  /** The template from which a value is generated. A field of a schema has none, and is generated with its record. */
  generator?: unknown
  /** The schema of a field that the store's schema declares. */
  schema?: Fields
  required: boolean
  nullable: boolean
  /** Only the written records show it, so it may also be null or missing. */
  inferred?: boolean
  /** The first value that those records have, which a record gets that lacks it. */
  example?: unknown
  /** The store sets it, and ignores what a request sends for it. */
  readOnly?: boolean
  hidden?: boolean
  /** The field's value where a create is sent none. */
  default?: unknown
  reference?: Reference
  /** When the store sets it to the present time. */
  timestamp?: 'create' | 'update'
}
