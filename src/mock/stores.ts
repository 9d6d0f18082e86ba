/** The stores of one session: their records, which are made when first asked for, and the methods that users call. */
import { matcherIn, StoreIndex } from '../catalogue/store-index.ts'
import { withCurrentKey } from '../contract/store.ts'
import type { Store } from '../contract/store-types.ts'
import { asText, canonical, copy, type Fields, isFields, own, show } from '../values/json.ts'
import { hash } from '../values/random.ts'
import { render } from '../values/template/compile.ts'
import { emptyRequest, requestScope } from '../values/template/scope.ts'
import { firstIds, firstRecords, insert, type Making } from './records/generate.ts'
import { Table } from './records/table.ts'

/** `id` is undefined when the whole store went back to its first records. */
export type StoreChange = { name: string; id?: string; added?: boolean; changes?: Fields; record?: Fields }

export interface OwnStore extends Store<Fields> {
  /** Sets a record as a whole, in its place. */
  replace(record: Fields): Fields
  /** Adds a record as one that has been there all along. */
  discover(record: Fields): Fields
}

function predicate(which: unknown = {}): (record: Fields) => boolean {
  if (typeof which === 'function') return (record) => which(copy(record))
  const wanted = Object.entries(isFields(which) ? which : {})
  return (record) => wanted.every(([key, value]) => canonical(own(record, key)) === canonical(value))
}

export class Stores {
  seed: number | string = 0
  index: StoreIndex = new StoreIndex([])
  readonly #prints = new Map<string, number>()
  readonly #tables = new Map<string, Table>()
  readonly #firstIds = new Map<string, unknown[]>()
  readonly #onChange: (change: StoreChange) => void
  readonly #clock: () => number
  #stamp = { clock: 0, given: 0 }

  constructor(onChange: (change: StoreChange) => void, clock: () => number = () => Date.now()) {
    this.#clock = clock
    this.#onChange = onChange
  }

  /** A store keeps its records while it is written the same. */
  define(index: StoreIndex, seed: number | string): void {
    if (index === this.index && seed === this.seed) return
    const before = [...this.#tables.keys()].map((name) => [name, this.fingerprint(name)] as const)
    this.seed = seed
    this.index = index
    this.#prints.clear()
    this.#firstIds.clear()
    for (const [name, print] of before) if (print !== this.fingerprint(name)) this.#tables.delete(name)
  }

  /** Changes when the store's first records would. Saved records hold it, so its recipe must never change. */
  fingerprint(name: string): number {
    if (!this.#prints.has(name)) {
      const model = this.index.get(name)
      const { fields, records } = model?.former ?? model ?? {}
      const parts = [fields, model?.count, records, fields && String(this.seed)]
      // The definitions that a schema shares with others can run to megabytes.
      const schema = isFields(model?.schema) ? [{ ...model.schema, $defs: undefined }] : []
      this.#prints.set(name, hash(JSON.stringify([...parts, ...schema])))
    }
    return this.#prints.get(name) as number
  }

  names(): string[] {
    return [...new Set([...this.index.byName.keys(), ...this.#tables.keys()])]
  }

  /** With no table, the store goes back to its first records. */
  load(name: string, table?: Table): void {
    if (table) this.#tables.set(name, table)
    else this.#tables.delete(name)
  }

  /** These records in place of the store's own. The first records of other stores then refer to these. */
  startWith(name: string, records: readonly Fields[]): void {
    this.load(name, new Table())
    for (const record of records) this.store(name).add(record)
    this.#firstIds.set(name, this.table(name).ids)
  }

  table(name: string): Table {
    const known = this.#tables.get(name)
    if (known) return known
    const making = this.#making(name)
    const parent = making.model?.parent
    const idsOf = (other: string): unknown[] => {
      if (!this.#firstIds.has(other)) this.#firstIds.set(other, firstIds(this.#making(other)))
      return this.#firstIds.get(other) as unknown[]
    }
    const table = firstRecords({ ...making, idsOf }, parent && this.table(this.index.nameOf(parent.store)).ids)
    this.#tables.set(name, table)
    return table
  }

  #making(name: string): Making {
    return { model: this.index.get(name), seed: this.seed, name }
  }

  /** The time of a write. No two are the same, so that sorting by one gives the order of the writes. */
  #now(): number {
    const clock = this.#clock()
    const given = clock < this.#stamp.clock ? clock : Math.max(clock, this.#stamp.given + 1)
    this.#stamp = { clock, given }
    return given
  }

  /** Adds a record without telling anyone. */
  insert(name: string, record: Fields, isWritten?: boolean, isNew?: boolean): Fields {
    const making = { ...this.#making(name), now: this.#now(), isNew, idsOf: (other: string) => this.table(other).ids }
    return insert(this.table(name), making, making.model ? withCurrentKey(making.model, record) : record, isWritten)
  }

  /** The unique fields in which `record` has another record's value. */
  clashes(name: string, record: Fields, before?: Fields): string[] {
    const table = this.table(name)
    const changes = (key: string): boolean => !before || asText(own(before, key)) !== asText(own(record, key))
    return (this.index.get(name)?.unique ?? []).filter((key) => changes(key) && table.hasValue(key, own(record, key)))
  }

  /** New values for the fields that note the time of the latest change. */
  #stamps(name: string): Fields {
    const fields = Object.entries(this.index.get(name)?.fields ?? {})
    const stamped = fields.filter(([, field]) => matcherIn(field, 'now')?.on === 'update')
    if (!stamped.length) return {}
    return render(Object.fromEntries(stamped), { ...requestScope(emptyRequest()), now: this.#now() }) as Fields
  }

  store(name: string): OwnStore {
    const table = (): Table => this.table(name)
    const unique = (record: Fields, before?: Fields): Fields => {
      const [key] = this.clashes(name, record, before)
      if (key) throw new Error(`The store "${name}" has a record with the ${key} ${show(record[key])} already.`)
      return record
    }
    const written = (record: Fields, how?: Partial<StoreChange>): Fields => {
      this.#onChange({ name, id: String(record.id), record, ...how })
      return copy(record)
    }
    const set = (record: Fields, how?: Partial<StoreChange>): Fields => {
      table().set(unique(record, table().get(record.id)))
      return written(record, how)
    }
    return {
      add: (record = {}) => written(this.insert(name, unique(record), false, true), { added: record.id == null }),
      discover: (record) => written(this.insert(name, unique(record)), { added: record.id == null }),
      find: (which) =>
        copy(
          typeof which === 'string' || typeof which === 'number'
            ? table().get(which)
            : which && table().rows.find(predicate(which)),
        ),
      list: (which) => copy(table().rows.filter(predicate(which))),
      update: (id, given) => {
        const record = table().get(id)
        const changes = { ...this.#stamps(name), ...given }
        return record && set(copy({ ...record, ...changes, id: record.id }), { changes: copy(changes) })
      },
      replace: (record) => set(copy({ ...record, ...this.#stamps(name) })),
      remove: (id) => {
        const found = table().delete(id)
        if (found) this.#onChange({ name, id: String(id) })
        return found
      },
      reset: () => {
        this.#tables.delete(name)
        this.#onChange({ name })
      },
    }
  }

  reset(): void {
    this.#tables.clear()
    this.#firstIds.clear()
  }
}
