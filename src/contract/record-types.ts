/** The part of the contract format that is about records: stores, resources, actions and sign-in. */
import type { Matcher } from '../values/matchers/define.ts'
import type { Schema } from '../values/schema/structure.ts'

export type FieldType =
  | 'string'
  | 'integer'
  | 'float'
  | 'number'
  | 'boolean'
  | 'datetime'
  | 'date'
  | 'text'
  | 'name'
  | 'email'
  | 'phone'
  | 'address'
  | 'uuid4'

export type FieldTemplate = FieldType | Matcher | readonly FieldTemplate[] | { [name: string]: FieldTemplate }

/** One fixed answer of a resource in the explicit form. */
export interface ResourceAnswer {
  /** None means the collection, and `"*"` any record. */
  id?: string | number
  request?: Record<string, unknown>
  response?: Record<string, unknown>
}

interface RecordOptions {
  name: string
  fields?: Record<string, FieldTemplate>
  /** How many records to generate. */
  count?: number
  records?: readonly object[] | string
  /** Fields that no answer shows. `where` can still use them. */
  hidden?: string | readonly string[]
  /** Fields whose value no two records share. */
  unique?: string | readonly string[]
}

export interface StoreOptions extends RecordOptions {
  /** Records are generated from it. */
  schema?: Schema | string
}

export interface ResourceOptions
  extends RecordOptions,
    Partial<Record<'get' | 'post' | 'put' | 'patch' | 'delete' | 'head', readonly ResourceAnswer[]>> {
  /** The actions that it offers. By default all five. */
  only?: readonly ('list' | 'read' | 'create' | 'update' | 'remove')[]
  /** On a nested resource: the field that names its parent, such as `postId`. */
  key?: string
  /** Collections below each record. */
  resource?: ResourceOptions | string | readonly (ResourceOptions | string)[]
  /** On a nested resource in the explicit form: the parent's id, or `"*"`. */
  id?: string | number
}

export interface ActionKeys {
  /** The fields that a record must have. For one record, by default `{ id: '{:params.id}' }`. */
  where?: Record<string, unknown>
  /** The fields that the record must have, or else the request is forbidden. */
  allow?: Record<string, unknown>
  /** A record that must exist first. It is bound to `{:parent}`. */
  parent?: Parent | readonly Parent[]
  search?: { text: unknown; in: string | readonly string[] }
  /** Such as `-createdAt,title`. */
  sort?: FirstGiven
  /** The direction of `sort`: `asc` or `desc`. */
  order?: FirstGiven
  page?: FirstGiven
  /** @default 1 */
  firstPage?: 0 | 1
  offset?: FirstGiven
  /** A cursor, as `{:next}` gives it. */
  after?: FirstGiven
  limit?: FirstGiven
  /** The fields that the request sends. By default its body. */
  from?: unknown
  /** Fields that the backend sets, whatever the request sends. */
  set?: Record<string, unknown>
  /** An update drops the fields that were not sent. */
  replace?: boolean
  /** Generates a record that was never seen, so that any id works. For a list, how many. */
  generate?: boolean | number | string
}

type Parent = { read: string; where: Record<string, unknown> }

/** Of a list, the first that is given counts. */
type FirstGiven = string | number | readonly (string | number)[]

/** What an agreement does to the store that it names. */
export type Action = ActionKeys &
  ({ list: string } | { read: string } | { create: string } | { update: string } | { remove: string })

/** Who may ask. It adds to the `auth` of the namespace. */
export type Auth =
  | boolean
  | 'optional'
  | {
      store?: string
      cookie?: string
      header?: string
      scheme?: string
      allow?: Record<string, unknown>
      optional?: boolean
    }
