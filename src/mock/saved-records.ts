/** What was written to stores, as plain data: for those who keep a copy of a session's records. */

import { migrateRecord } from '../contract/former-keys.ts'
import type { Stores } from '../records/stores.ts'
import type { TableChanges } from '../records/table/changes.ts'
import { type Fields, isFields, listOf } from '../values/json.ts'

/** By name. A store that has just its first records is undefined. */
export function savedTables(stores: Stores, names: Iterable<string>): Fields {
  return Object.fromEntries([...names].map((name) => [name, stores.changesOf(name)]))
}

/** Version 1 saved all the records of a store. */
function ofWholeTable(stores: Stores, name: string, { next, records, removed }: Fields): TableChanges {
  const { definition, fields } = stores.model(name)
  const { parent } = definition
  const migrated = (list: unknown): Fields[] =>
    listOf(list)
      .filter(isFields)
      .map(({ _nested, ...record }) => (parent ? migrateRecord(record, parent.store.name, parent.field) : record))
  const written = migrated(records).map((record) => ({ record, origin: 'created' as const }))
  return {
    cleared: true,
    next: Number(next) || 1,
    fields: [...fields.keys()],
    written,
    removed: [],
    lastRemoved: migrated(removed),
  }
}

/** These changes in place of all that was written to the stores. Gives the names of the stores that have some. */
export function loadSaved(stores: Stores, saved: unknown): string[] {
  stores.reset()
  return Object.entries(isFields(saved) ? saved : {}).flatMap(([name, changes]) => {
    if (!isFields(changes)) return []
    stores.restore(
      name,
      'print' in changes ? ofWholeTable(stores, name, changes) : (changes as unknown as TableChanges),
    )
    return name
  })
}
