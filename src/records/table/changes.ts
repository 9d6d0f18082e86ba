/** What was written to a store, apart from its first records. It can be saved, and laid over other first records. */
import { canonical, type Fields, own, put } from '../../values/json.ts'
import type { Origin } from './row-index.ts'
import { REMOVED_KEPT } from './table.ts'

export interface WrittenRecord {
  record: Fields
  origin: Origin
  /** For one of the first records: the fields that were changed. */
  changed?: string[]
}

export interface TableChanges {
  /** The store does not start with its first records. */
  cleared?: boolean
  /** The counter of its ids. */
  next: number
  /** The fields that its model had. The records gain those that it has got since. */
  fields: string[]
  written: WrittenRecord[]
  /** The ids of the first records that were removed. */
  removed: string[]
  /** The latest records that were removed, of any origin. */
  lastRemoved: Fields[]
}

/** Whether the store has other records than its first. */
export const hasWrites = ({ cleared, written, removed }: TableChanges): boolean =>
  !!cleared || written.length > 0 || removed.length > 0

/** Changes that give a store its first records, and still keep it from giving an id twice or generating one that is `gone`. */
export function withoutWrites({ next, fields }: TableChanges, gone: Fields[]): TableChanges | undefined {
  const lastRemoved = gone.slice(-REMOVED_KEPT)
  return gone.length ? { next, fields, written: [], removed: [], lastRemoved } : undefined
}

export function changedFields(before: Fields, after: Fields): string[] {
  const differs = (name: string): boolean =>
    own(before, name) !== own(after, name) && canonical(own(before, name)) !== canonical(own(after, name))
  return [...new Set([...Object.keys(before), ...Object.keys(after)])].filter(differs)
}

/** A copy of `record` with these fields as `source` has them. One that `source` lacks goes. */
export function withFieldsOf(record: Fields, source: Fields, names: readonly string[]): Fields {
  const result = { ...record }
  for (const name of names) {
    if (own(source, name) === undefined) delete result[name]
    else put(result, name, source[name])
  }
  return result
}
