/** The records of one store. What a list needs of them is worked out once, and kept until the next write. */
import { asText, type Fields, own } from '../../values/json.ts'

const REMOVED_KEPT = 1000

export class Table {
  /** Ids count up and are never used again. */
  next: number
  /** The latest that were removed, so that `generate` does not bring them back and a cursor outlasts its record. */
  readonly removed: Fields[]
  readonly #byId: Map<string, Fields>
  readonly #values = new Map<string, Set<string>>()
  #views: { rows?: Fields[]; ids?: unknown[]; keys?: Set<string>; positions?: Map<Fields, number> } = {}

  constructor(records: Fields[] = [], next = 1, removed: Fields[] = []) {
    this.#byId = new Map(records.map((record) => [String(record.id), record]))
    this.next = next
    this.removed = removed
  }

  /** In the order in which they came. Never change what this gives. */
  get rows(): Fields[] {
    return (this.#views.rows ??= [...this.#byId.values()])
  }

  get ids(): unknown[] {
    return (this.#views.ids ??= this.rows.map(({ id }) => id))
  }

  get(id: unknown): Fields | undefined {
    return this.#byId.get(String(id))
  }

  positionOf(record: Fields): number {
    return (this.#views.positions ??= new Map(this.rows.map((row, at) => [row, at]))).get(record) ?? -1
  }

  /** Whether any record has a field of this name. */
  hasField(key: string): boolean {
    return (this.#views.keys ??= new Set(this.rows.flatMap(Object.keys))).has(key)
  }

  /** Whether any record has this value in this field. */
  hasValue(key: string, value: unknown): boolean {
    if (!this.#values.has(key)) this.#values.set(key, new Set(this.rows.map((row) => asText(own(row, key)))))
    return value != null && !!this.#values.get(key)?.has(asText(value))
  }

  set(record: Fields): void {
    if (this.get(record.id)) this.#values.clear()
    for (const [key, values] of this.#values) values.add(asText(own(record, key)))
    this.#byId.set(String(record.id), record)
    this.#views = {}
  }

  delete(id: unknown): boolean {
    const record = this.get(id)
    if (!record) return false
    if (this.removed.push(record) > REMOVED_KEPT) this.removed.shift()
    this.#byId.delete(String(id))
    this.#values.clear()
    this.#views = {}
    return true
  }
}
