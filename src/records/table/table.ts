/** The records of one store, with the indexes that queries have asked for. */
import { type Fields, own } from '../../values/json.ts'
import type { SortKey } from './order.ts'
import { type Origin, type Row, RowIndex } from './row-index.ts'

export const REMOVED_KEPT = 1000
/** A client chooses what to filter and sort by, and each index costs memory and time at each write. */
const MOST_INDEXES = 24
/** A larger id does not move the counter, which must keep room to count in. */
const LARGEST_COUNTED = 2 ** 52

export type Undo = () => void

export class Table {
  /** The name of the field by which a record is found. */
  readonly key: string
  /** Ids count up from here, and are never given twice. */
  next = 1
  /** The latest that were removed, so that `generate` does not bring them back and a cursor outlasts its record. */
  readonly removed: Row[] = []
  readonly #byId = new Map<string, Row>()
  readonly #all = new RowIndex([], [], [])
  /** The one that was used longest ago comes first. */
  readonly #indexes = new Map<string, RowIndex>()
  /** For each field, how many records have it. */
  #fieldCounts?: Map<string, number>
  #positions = 0

  constructor(key: string) {
    this.key = key
  }

  get size(): number {
    return this.#byId.size
  }

  /** In the order in which they came. */
  get rows(): readonly Row[] {
    return this.#all.get([])
  }

  row(id: unknown): Row | undefined {
    return this.#byId.get(String(id))
  }

  get(id: unknown): Fields | undefined {
    return this.row(id)?.record
  }

  idOf(record: Fields): string {
    return String(own(record, this.key))
  }

  /** The rows whose `fields` have the values `texts`, in order. Never keep or change the list. */
  find(fields: readonly string[], texts: readonly string[], order: readonly SortKey[] = []): readonly Row[] {
    if (!fields.length && !order.length) return this.rows
    const name = fields.length === 1 && !order.length ? ` ${fields[0]}` : JSON.stringify([fields, order])
    const index = this.#indexes.get(name) ?? new RowIndex(fields, order, this.rows)
    this.#indexes.delete(name)
    this.#indexes.set(name, index)
    if (this.#indexes.size > MOST_INDEXES) this.#indexes.delete(this.#indexes.keys().next().value as string)
    return index.get(texts)
  }

  /** Whether any record has a field of this name. */
  hasField(name: string): boolean {
    if (!this.#fieldCounts) {
      this.#fieldCounts = new Map()
      for (const { record } of this.rows) this.#countFields(record, 1)
    }
    return this.#fieldCounts.has(name)
  }

  #countFields(record: Fields, change: 1 | -1): void {
    const counts = this.#fieldCounts
    for (const name of counts ? Object.keys(record) : []) {
      const count = (counts?.get(name) ?? 0) + change
      if (count) counts?.set(name, count)
      else counts?.delete(name)
    }
  }

  /** Keeps the counter above an id that a record has. */
  reserve(id: unknown): void {
    if (Number.isInteger(id) && Number(id) < LARGEST_COUNTED) this.next = Math.max(this.next, Number(id) + 1)
  }

  #attach(row: Row): void {
    this.#byId.set(this.idOf(row.record), row)
    this.#all.add(row)
    for (const index of this.#indexes.values()) index.add(row)
    this.#countFields(row.record, 1)
  }

  #detach(row: Row): void {
    this.#byId.delete(this.idOf(row.record))
    this.#all.delete(row)
    for (const index of this.#indexes.values()) index.delete(row)
    this.#countFields(row.record, -1)
  }

  /** Adds a record, or puts it in the place of the one with its id. */
  set(record: Fields, origin: Origin): Undo {
    const known = this.row(own(record, this.key))
    if (!known) {
      const row = { record, position: this.#positions++, origin }
      this.reserve(own(record, this.key))
      this.#attach(row)
      return () => this.#detach(row)
    }
    const before = known.record
    const affected = [...this.#indexes.values()].filter((index) => index.isAffected(before, record))
    for (const index of affected) index.delete(known)
    known.record = record
    for (const index of affected) index.add(known)
    this.#countFields(before, -1)
    this.#countFields(record, 1)
    return () => this.set(before, origin)
  }

  delete(row: Row): Undo {
    this.#detach(row)
    const forgotten = this.removed.push(row) > REMOVED_KEPT ? this.removed.splice(0, 1) : []
    return () => {
      this.removed.pop()
      this.removed.unshift(...forgotten)
      this.#attach(row)
    }
  }
}
