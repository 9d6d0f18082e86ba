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

type Names = string | readonly string[]

/** Fields or placeholders, each with what it must be. Of a list, any one is enough. */
type Conditions = Record<string, unknown> | readonly Record<string, unknown>[]

interface Selection {
  /** The fields that each record shows. By default all that are not hidden. */
  only?: Names
  omit?: Names
}

/** A derived field of the records of a store that refer to this one. `by` names the reference, where more than one leads here. */
type OfChildren = { by?: string; where?: Conditions }

export type DerivedField =
  | ({ list: string; sort?: string } & OfChildren & Selection)
  | ({ count: string } & OfChildren)
  | ({ exists: string } & OfChildren)
  | ({ sum: `${string}.${string}`; times?: string } & OfChildren)
  | { field: string }

interface RecordOptions {
  name: string
  fields?: Record<string, FieldTemplate>
  /** How many records to generate. */
  count?: number
  records?: readonly object[] | string
  /** An optional field that one of `records` lacks stays absent, and is not generated. */
  exact?: boolean
  /** Fields that no answer shows. `where` can still use them. */
  hidden?: string | readonly string[]
  /** Fields whose value no two records share. An inner list is one key of several fields. */
  unique?: string | readonly Names[]
  /** The field by which a record is found. @default 'id' */
  primaryKey?: string
  /** What a create gives a field that it was not sent. */
  defaults?: Record<string, unknown>
  /** Fields that are never stored, and are worked out whenever they are read. */
  derived?: Record<string, DerivedField>
}

export interface StoreOptions extends RecordOptions {
  /** The JSON Schema of a record. `fields` win over it. */
  schema?: Schema | string
  /** A write leaves out a value that its field cannot hold, and replaces a taken id, where it would fail. */
  loose?: boolean
  /** Embedded references and derived lists for which a write may send whole records, which are saved with it. */
  nested?: string | readonly string[]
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

export interface ActionKeys extends Selection {
  /** The name under which later steps and the response find its result. */
  as?: string
  /** The step runs only when this value is given and not false. */
  if?: unknown
  /** Where the step would fail as `missing` or `conflict`, it does nothing. */
  optional?: boolean
  /** An update or a removal takes every record that `where` finds. */
  all?: boolean
  /** A list gives the different values of this field, in place of records. */
  distinct?: string
  /** An object, such as `{:query}`, whose keys filter the list as those of a resource do. */
  filter?: unknown
  /** Parents and children to embed, by names that the request may choose. */
  embed?: Names
  /** The fields that a record must have. For one record, by default `{ id: '{:params.id}' }`. */
  where?: Conditions
  /** The fields that the record must have, or else the request is forbidden. */
  allow?: Conditions
  /** A record that must exist first. It is bound to `{:parent}`. */
  parent?: Parent | readonly Parent[]
  search?: { text: unknown; in?: Names }
  /** Such as `-createdAt,title`. */
  sort?: FirstGiven
  /** The direction of `sort`: `asc` or `desc`. */
  order?: FirstGiven
  page?: FirstGiven
  /** @default 1 */
  firstPage?: 0 | 1
  offset?: FirstGiven
  /** The place before which the page ends, counted from 0. */
  end?: FirstGiven
  /** A cursor, as `{:next}` gives it. */
  after?: FirstGiven
  limit?: FirstGiven
  /** The fields that the request sends. By default its body. */
  from?: unknown
  /** Fields that the backend sets, whatever the request sends. */
  set?: Record<string, unknown>
  /** An update drops the fields that were not sent. */
  replace?: boolean
  /** An update merges the objects that were sent into those of the record. */
  merge?: boolean
  /** For fields that hold a list, the items that an update adds to it. */
  add?: Record<string, unknown>
  /** For fields that hold a list, the items that an update takes from it. */
  drop?: Record<string, unknown>
  /** Generates a record that was never seen, so that any id works. For a list, how many. */
  generate?: boolean | number | string
}

type Parent = { read: string; where: Conditions; generate?: boolean }

/** A setting. Of a list, the first that is given counts. */
type FirstGiven = string | number | readonly (string | number)[]

export type ActionStep = ActionKeys &
  ({ list: string } | { read: string } | { create: string } | { update: string } | { remove: string })

/** What an agreement does to the stores. Steps run in order, and if one fails, none has written. */
export type Action = ActionStep | readonly ActionStep[]

/** Who may ask. It adds to the `auth` of the namespace. */
export type Auth =
  | boolean
  | 'optional'
  | {
      store?: string
      cookie?: string
      header?: string
      scheme?: string
      /** The key of `localStorage` under which the app keeps its token. */
      storage?: string
      allow?: Conditions
      optional?: boolean
      /** Until the app signs out, a request with no token of the mock's is the first user's. */
      lenient?: boolean
      /** Further places in which a request may have its token. */
      places?: readonly TokenPlace[]
      /** The fields of a user against which `Authorization: Basic` is held. */
      basic?: BasicFields
      /** A credential that the mock did not give, such as an API key, is the first user's. */
      anyToken?: boolean
      /** A success signs the app out. By default that is so for a path such as `/logout`, or a cleared cookie. */
      signsOut?: boolean
    }

/** The place of a token, which is one of these. `field` is a field of the request's body. */
export type TokenPlace = { header?: string; cookie?: string; query?: string; field?: string }

export type BasicFields = { name: string; password: string }
