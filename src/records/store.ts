/** One store as users' code sees it. */
import { type Difference, differs } from '../values/difference.ts'
import { canonical, copy, type Fields, isFields, isNumber, isText, listOf, own, show } from '../values/json.ts'
import type { Stores } from './stores.ts'

export type RecordId = string | number | bigint

/** A collection of records. What it returns are copies: change a record with `update`. */
export interface Store<Item = Record<string, unknown>> {
  /** Generates the id and the store's fields where they are missing. */
  add(record?: Partial<Item>): Item
  /** By id, by fields that must be equal, or by a predicate. */
  find(which: RecordId | Partial<Item> | ((record: Item) => boolean)): Item | undefined
  list(which?: Partial<Item> | ((record: Item) => boolean)): Item[]
  /** Gives the changed record, or undefined when there is none with that id. */
  update(id: RecordId, changes: Partial<Item>): Item | undefined
  remove(id: RecordId): boolean
  /** Back to the records that the contract gives. */
  reset(): void
}

function predicate(which: unknown = {}): (record: Fields) => boolean {
  if (typeof which === 'function') return (record) => which(copy(record))
  const wanted = Object.entries(isFields(which) ? which : {})
  return (record) => wanted.every(([key, value]) => canonical(own(record, key)) === canonical(value))
}

const isId = (value: unknown): value is RecordId => isText(value) || isNumber(value)

export function storeOf(stores: Stores, name: string): Store<Fields> {
  const all = (): Fields[] => stores.table(name).rows.map(({ record }) => record)
  return {
    add(record = {}) {
      const model = stores.model(name)
      const id = own(record, model.key)
      if (id != null && !isId(id))
        throw new Error(`The ${model.key} of a record must be a number or text, not ${show(id)}.`)
      return copy(stores.insert(model, copy(record), { completion: 'generated', origin: 'created' }))
    },
    find: (which) => copy(isId(which) ? stores.table(name).get(which) : which && all().find(predicate(which))),
    list: (which) => copy(all().filter(predicate(which))),
    update(id, changes) {
      const model = stores.model(name)
      const record = stores.table(model).get(id)
      const changed = { ...record, ...changes, [model.key]: own(record, model.key) }
      return record && copy(stores.replace(model, changed, Object.keys(changes ?? {})))
    },
    remove(id) {
      const record = stores.table(name).get(id)
      if (record) stores.remove(stores.model(name), [record])
      return !!record
    },
    reset: () => stores.resetStore(name),
  }
}

/** How some fields of a record differ from what its store accepts. A reference must name a record. */
export function checkFields(stores: Stores, name: string, fields: Fields): Difference[] {
  const model = stores.model(name)
  return Object.entries(fields).flatMap(([field, value]) => {
    const wrong = model.checkField(field, value, [])
    const target = model.relations.find((relation) => relation.field === field)?.target
    const unknown = target && !wrong.length ? listOf(value).filter((id) => !stores.table(target).row(id)) : []
    return [...wrong, ...unknown.flatMap((id) => differs([field], `the id of a record of ${target?.name}`, id))]
  })
}

/** The records that were written to a store and do not fit its model, as may be after an edit of the contract. */
export function misfitsOf(stores: Stores, name: string): { id: string; differences: Difference[] }[] {
  if (!stores.changesOf(name)) return []
  const [model, table] = [stores.model(name), stores.table(name)]
  return listOf(stores.changesOf(name)?.written).flatMap(({ record }) => {
    const differences = model.check(record)
    return differences.length ? { id: table.idOf(record), differences } : []
  })
}
