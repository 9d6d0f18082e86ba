/** A table that knows what has been written to it since it had its first records. */
import type { Fields } from '../../values/json.ts'
import type { Model } from '../model/model.ts'
import { changedFields, type TableChanges, type WrittenRecord, withFieldsOf } from './changes.ts'
import type { Origin } from './row-index.ts'
import { Table, type Undo } from './table.ts'

/** Gives a record the fields that `isNew` names. */
type Upgrade = (record: Fields, isNew: (field: string) => boolean) => Fields

export class WrittenTable {
  readonly model: Model
  readonly table: Table
  readonly #isCleared: boolean
  /** Each id that was written to, with the first record that had it. */
  readonly #originals = new Map<string, Fields | undefined>()

  /** With no first records, it stays without them when the contract gives others. */
  constructor(model: Model, firstRecords?: Table) {
    this.model = model
    this.table = firstRecords ?? new Table(model.key)
    this.#isCleared = !firstRecords
  }

  #touch(id: string): void {
    if (!this.#originals.has(id)) this.#originals.set(id, this.table.get(id))
  }

  wasWritten(id: string): boolean {
    return this.#originals.has(id)
  }

  /** `origin` is for a record that is new. */
  set(record: Fields, origin: Origin): Undo {
    this.#touch(this.table.idOf(record))
    return this.table.set(record, origin)
  }

  /** Sets these fields as `source` has them, if the table still has that record. */
  change(source: Fields, fields: readonly string[]): void {
    const record = this.table.get(this.table.idOf(source))
    if (record) this.set(withFieldsOf(record, source, fields), 'created')
  }

  delete(id: string): Undo {
    const row = this.table.row(id)
    this.#touch(id)
    return row ? this.table.delete(row) : () => {}
  }

  /** Undefined when it has just its first records. */
  changes(): TableChanges | undefined {
    const { table } = this
    const rows = [...this.#originals.keys()]
      .flatMap((id) => table.row(id) ?? [])
      .sort((a, b) => a.position - b.position)
    const written = rows.flatMap(({ record, origin }): WrittenRecord[] => {
      const original = origin === 'first' && this.#originals.get(table.idOf(record))
      const changed = original ? changedFields(original, record) : undefined
      return changed?.length === 0 ? [] : [{ record, origin, ...(changed && { changed }) }]
    })
    const removed = [...this.#originals].flatMap(([id, first]) =>
      first && table.row(id)?.origin !== 'first' ? id : [],
    )
    const lastRemoved = table.removed.map(({ record }) => record)
    if (!this.#isCleared && !written.length && !removed.length && !lastRemoved.length) return undefined
    const fields = [...this.model.fields.keys()]
    return { ...(this.#isCleared && { cleared: true }), next: table.next, fields, written, removed, lastRemoved }
  }

  /** A record that a person made wins over a first record that has since got its id. */
  apply({ next, fields, written, removed, lastRemoved }: TableChanges, upgrade: Upgrade): void {
    const { table, model } = this
    const isNew = (name: string): boolean => !fields.includes(name)
    const hasGrown = [...model.fields.keys()].some(isNew)
    const made = written.filter(({ changed }) => !changed).map(({ record }) => table.idOf(record))
    for (const id of [...removed, ...made]) this.delete(id)
    const places = new Map(table.removed.map(({ record, position }) => [table.idOf(record), position]))
    const rows = lastRemoved.map((record) => ({
      record,
      position: places.get(table.idOf(record)) ?? -1,
      origin: 'created' as const,
    }))
    table.removed.splice(0, Infinity, ...rows)
    table.next = Math.max(table.next, next)
    const whole = written.filter(({ record, changed }) => !changed || !table.row(table.idOf(record)))
    for (const { record, changed } of written) if (changed) this.change(record, changed)
    // All are in the table before any gains a field, which may refer to one of them.
    const kept = whole.map(
      ({ record, origin }) => ({ record, origin: origin === 'first' ? 'created' : origin }) as const,
    )
    for (const { record, origin } of kept) if (record[model.key] != null) this.set(record, origin)
    for (const { record, origin } of kept)
      if (hasGrown || record[model.key] == null) this.set(upgrade(record, isNew), origin)
  }
}
