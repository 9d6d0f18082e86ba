/** What was written to stores, as plain data: for those who keep a copy of a session's records. */

import type { Stores } from '../records/stores.ts'
import type { TableChanges } from '../records/table/changes.ts'
import { type Fields, isFields } from '../values/json.ts'

/** By name. A store that has just its first records is undefined. */
export function savedTables(stores: Stores, names: Iterable<string>): Fields {
  return Object.fromEntries([...names].map((name) => [name, stores.changesOf(name)]))
}

/** These changes in place of all that was written to the stores. */
export function loadSaved(stores: Stores, saved: unknown): void {
  stores.reset()
  for (const [name, changes] of Object.entries(isFields(saved) ? saved : {}))
    if (isFields(changes)) stores.restore(name, changes as unknown as TableChanges)
}
