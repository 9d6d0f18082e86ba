/**
 * The saved form of the records. An index has a revision for each store that was written to, and each such store has a
 * key of its own. So a request reads only the index, however large another store is.
 */
import type { TableChanges } from '../../records/table/changes.ts'
import { readable } from '../../runtime/page/migrations.ts'
import { type Fields, isFields, isText, listOf, own } from '../../values/json.ts'
import type { Database, Transaction } from './storage.ts'

export interface Index {
  /** Changes with each write. */
  revision?: unknown
  /** The last of the dev server's events that is saved. */
  applied: number
  revisions: Map<string, unknown>
  /** The whole tables that version 1 kept under the index's key. */
  former?: Fields
}

export const tableKey = (key: string, name: string): string => `${key}:${name}`

export async function readIndex({ get }: Transaction, key: string): Promise<Index> {
  const { version, revision, applied, revisions, stores } = readable(await get(key))
  return {
    revision,
    applied: Number(applied) || 0,
    revisions: new Map(Object.entries(isFields(revisions) ? revisions : {})),
    former: version === 1 && isFields(stores) ? stores : undefined,
  }
}

/** Keeps of what is saved only what has the right type. */
export async function readTable({ get }: Transaction, key: string, name: string): Promise<TableChanges | undefined> {
  const saved = await get(tableKey(key, name))
  if (!isFields(saved)) return undefined
  const isWritten = (one: unknown): boolean => isFields(own(one, 'record')) && Array.isArray(own(one, 'changed') ?? [])
  return {
    cleared: saved.cleared === true,
    next: Number(saved.next) || 1,
    fields: listOf(saved.fields).filter(isText),
    written: listOf(saved.written).filter(isWritten) as TableChanges['written'],
    removed: listOf(saved.removed).filter(isText),
    lastRemoved: listOf(saved.lastRemoved).filter(isFields),
  }
}

export async function copyTables(key: string, from: Database, to: Transaction): Promise<void> {
  await from('readonly', async (source) => {
    const { revisions } = await readIndex(source, key)
    for (const one of [key, ...[...revisions.keys()].map((name) => tableKey(key, name))])
      to.put(one, await source.get(one))
  })
}
