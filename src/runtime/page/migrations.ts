/**
 * All that turns what an earlier release saved or linked into today's form. Version 1 saved whole tables under one
 * key. Its stores, parent keys and ids may have other names today.
 */
import type { Catalogue } from '../../catalogue/catalogue.ts'
import { migrateRecord } from '../../contract/former-keys.ts'
import type { Model } from '../../records/model/model.ts'
import type { Stores } from '../../records/stores.ts'
import type { TableChanges, WrittenRecord } from '../../records/table/changes.ts'
import { canonical, type Fields, isFields, isText, listOf, own } from '../../values/json.ts'

/**
 * The version of the saved format of choices, records and the panel's view. A change of format raises it, and gets a
 * migration here.
 */
export const VERSION = 2

/** Choices and the panel's view have only gained keys since version 1. */
export function readable(saved: unknown): Fields {
  return isFields(saved) && (saved.version === VERSION || saved.version === 1) ? saved : {}
}

/** Pins or edits by today's ids. A nested resource's id had a misspelt key, as in `GET /movies/:movyId/reviews`. */
export function withPresentIds<Value>(
  byId: Record<string, Value> | undefined,
  catalogue: Catalogue,
): Record<string, Value> {
  const withoutKeys = (id: string): string => id.replace(/\/:\w+Id(?=\/)/g, '/:')
  const presentId = (id: string): string =>
    (catalogue.find(id) ?? catalogue.all.find((one) => withoutKeys(one.id) === withoutKeys(id)))?.id ?? id
  return Object.fromEntries(Object.entries(byId ?? {}).map(([id, value]) => [presentId(id), value]))
}

/** A table of version 1, with today's name for each of its fields that has another. */
interface FormerTable {
  saved: unknown
  renamed: Fields
  /** The table was the whole store, and not a part such as `/users/me`. */
  isWhole: boolean
}

/** By today's names. A former name may be another store's present name, so `formerly` goes first. */
function formerTables(saved: Fields, stores: Stores): Map<string, FormerTable[]> {
  const tables = new Map<string, FormerTable[]>()
  const claimed = new Set<string>()
  for (const [name, { definition }] of stores.models.byName) {
    const found = listOf(definition.formerly).flatMap((former, at): FormerTable[] => {
      const { name: before, fields = {} } = isText(former) ? { name: former } : former
      claimed.add(before)
      return isFields(own(saved, before)) ? [{ saved: saved[before], renamed: fields, isWhole: !at }] : []
    })
    if (found.length) tables.set(name, found)
  }
  for (const [name, table] of Object.entries(saved))
    if (!claimed.has(name) && isFields(table))
      tables.set(name, [...(tables.get(name) ?? []), { saved: table, renamed: {}, isWhole: true }])
  return tables
}

const recordsIn = (table: unknown, key: string): Fields[] => listOf(own(table, key)).filter(isFields)

type RecordsOf = (store: Model) => Fields[]

/** A field that is renamed to `shopId.slug` held the slug of the record that `shopId` now refers to. */
function presentRecord(
  { _nested, ...record }: Fields,
  { renamed }: FormerTable,
  model: Model,
  recordsOf: RecordsOf,
): Fields {
  for (const [former, present] of Object.entries(renamed)) {
    if (!Object.hasOwn(record, former)) continue
    const [field, by] = String(present).split('.') as [string, string?]
    const target = by ? model.relations.find((one) => one.field === field)?.target : undefined
    const referred = target && recordsOf(target).find((one) => String(one[by as string]) === String(record[former]))
    record[field] = referred ? referred[target.key] : record[former]
    if (field !== former) delete record[former]
  }
  const { parent } = model.definition
  return parent ? migrateRecord(record, parent.store.name, parent.field) : record
}

function changesOf(tables: FormerTable[], model: Model, recordsOf: RecordsOf): TableChanges {
  const byId = new Map<string, Fields>()
  const written = tables.flatMap((table) =>
    recordsIn(table.saved, 'records').flatMap((saved): WrittenRecord[] => {
      const record = presentRecord(saved, table, model, recordsOf)
      const rival = byId.get(String(record[model.key]))
      if (rival && canonical(rival) === canonical(record)) return []
      // Two tables that are one today may each have given this id.
      if (rival) delete record[model.key]
      else byId.set(String(record[model.key]), record)
      // `_nested` counted the children that a parent was still to be given, and was 0 for one that the app had made.
      return [{ record, origin: saved._nested ? 'generated' : 'created' }]
    }),
  )
  return {
    cleared: tables.some(({ isWhole }) => isWhole),
    next: Math.max(...tables.map(({ saved }) => Number(own(saved, 'next')) || 1)),
    // So a record gains each field that it must have today.
    fields: [...model.fields.values()].filter(({ required }) => !required).map(({ name }) => name),
    written,
    removed: [],
    lastRemoved: tables.flatMap((table) =>
      recordsIn(table.saved, 'removed').map((one) => presentRecord(one, table, model, recordsOf)),
    ),
  }
}

/** The value of the key `stores` of version 1, as changes by the name of their store. */
export function migrateTables(saved: unknown, stores: Stores): Map<string, TableChanges> {
  const tables = formerTables(isFields(saved) ? saved : {}, stores)
  const recordsOf: RecordsOf = ({ name }) =>
    tables.get(name)?.flatMap((table) => recordsIn(table.saved, 'records')) ??
    stores.table(name).rows.map(({ record }) => record)
  return new Map([...tables].map(([name, former]) => [name, changesOf(former, stores.model(name), recordsOf)]))
}
