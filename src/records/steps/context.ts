/** What a step works with. */
import type { Fields } from '../../values/json.ts'
import type { Model } from '../model/model.ts'
import type { View } from '../model/view.ts'
import type { Query } from '../query/query.ts'
import type { Stores } from '../stores.ts'

/** How the client sent its fields: as values, as a form's texts, or as one of the two kinds of patch. */
export type BodyFormat = 'json' | 'form' | 'merge-patch' | 'json-patch'

export interface Context {
  stores: Stores
  query: Query
  format: BodyFormat
  /** Changes the rows of the last list before they are paged, as the scenarios `empty` and `long` do. */
  vary?(shown: unknown[], view: View): unknown[]
  /** Takes each key of a `filter` that the list did nothing with. */
  ignored: string[]
}

/** What a step has found or written. */
export interface Result {
  model: Model
  view: View
  /** As they are stored. */
  records: Fields[]
  /** In place of the records, where a list gives something else. */
  values?: unknown[]
  /** What a list binds beside its records. */
  paging?: Fields
}
