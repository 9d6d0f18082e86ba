/** The stores as a generator sees them, which knows no model. `records/access.ts` implements it. */
import type { Fields } from './json.ts'

/** How a record leads to others, under a name. */
export interface Link {
  name: string
  /** The store of the other records. */
  store: string
  /** The field that holds the key, or the list of keys. */
  field: string
  holdsMany: boolean
  /** The other records have that field, and so there may be many. */
  isInverse: boolean
}

export interface RecordAccess {
  keyOf(store: string): string
  all(store: string): Fields[]
  get(store: string, id: unknown): Fields | undefined
  /** The latest records that were removed. */
  removed(store: string): Fields[]
  /** Whether it was made because the app asked for it. */
  isGenerated(store: string, record: Fields): boolean
  links(store: string): Link[]
  /** A stored or derived field, or what a link leads to. Undefined for a hidden one. */
  read(store: string, record: Fields, name: string): unknown
  /** A `generated` record gets all its fields, and a `created` one those that it must have. */
  insert(store: string, fields: Fields, origin: 'created' | 'generated'): Fields
  update(store: string, record: Fields, changes: Fields): Fields
  remove(store: string, record: Fields): void
  /** If `work` throws, its writes are undone. */
  transaction<Result>(work: () => Result): Result
  /** Runs work whose writes are always undone. */
  trial<Result>(work: () => Result): Result
}

/** The records for one request. */
export interface RequestRecords {
  access: RecordAccess
  seed: number | string
  /** Undefined when nobody is signed in. */
  user?: Fields
  tokenOf(id: unknown): string
}
