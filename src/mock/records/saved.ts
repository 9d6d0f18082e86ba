/** Records as plain data, and changes played onto them: for those who keep a copy of a session's stores. */
import { withCurrentKey } from '../../contract/store.ts'
import { type Fields, isFields, listOf, own } from '../../values/json.ts'
import type { StoreChange, Stores } from '../stores.ts'
import { Table } from './table.ts'

export function savedTables(stores: Stores, names: Iterable<string>): Fields {
  return Object.fromEntries(
    [...names].map((name) => {
      const { rows, next, removed } = stores.table(name)
      return [name, { print: stores.fingerprint(name), next, records: rows, removed }]
    }),
  )
}

/** These in place of all that the stores hold. Those of a store that was rewritten are left out. Gives the others' names. */
export function loadSaved(stores: Stores, saved: unknown): string[] {
  stores.reset()
  return Object.entries(isFields(saved) ? saved : {}).flatMap(([name, one]) => {
    if (own(one, 'print') !== stores.fingerprint(name)) return []
    const recordsAt = (key: string): Fields[] =>
      listOf(own(one, key))
        .filter(isFields)
        .map((record) => withCurrentKey(stores.index.get(name) ?? {}, record))
    stores.load(name, new Table(recordsAt('records'), Number(own(one, 'next')) || 1, recordsAt('removed')))
    return name
  })
}

/** Makes a change that was made to another copy. A new record whose id is taken here gets another. */
export function replay(stores: Stores, { name, id, record, changes, added }: StoreChange): void {
  if (id === undefined) return void stores.load(name)
  const table = stores.table(name)
  const theirs = table.get(id)
  if (!record) table.delete(id)
  else if (changes) theirs && table.set({ ...theirs, ...changes, id: theirs.id })
  else if (added || !theirs) stores.insert(name, theirs ? { ...record, id: undefined } : record, true)
  else table.set(record)
}
