/** The rows of a table, grouped by the values of some fields and sorted within each group. Each write updates it. */
import { append } from '../../values/groups.ts'
import { asText, type Fields, own } from '../../values/json.ts'
import { compare, firstWhere, type SortKey } from './order.ts'

/** `first` is one that the store started with, `generated` was made for an id that the app asked for. */
export type Origin = 'first' | 'created' | 'generated'

/** A record with what the table knows of it beyond its fields. */
export interface Row {
  /** The record is never changed. A write puts another in its place. */
  record: Fields
  /** Counts up in the order in which the records came. */
  readonly position: number
  readonly origin: Origin
}

const NO_ROWS: readonly Row[] = []

/** The texts by which a value is found: its own, or those of a list's items. */
export const textsOf = (value: unknown): string[] =>
  Array.isArray(value) ? [...new Set(value.map(asText))] : [asText(value ?? null)]

const groupKey = (texts: readonly string[]): string =>
  texts.length === 1 ? (texts[0] as string) : JSON.stringify(texts)

export class RowIndex {
  readonly #fields: readonly string[]
  readonly #order: readonly SortKey[]
  readonly #groups = new Map<string, Row[]>()

  /** Of several `fields`, only the first may hold a list. */
  constructor(fields: readonly string[], order: readonly SortKey[], rows: readonly Row[]) {
    this.#fields = fields
    this.#order = order
    for (const row of rows) for (const key of this.#keysOf(row.record)) append(this.#groups, key, row)
    if (order.length) for (const group of this.#groups.values()) group.sort((a, b) => this.#compare(a, b))
  }

  #keysOf(record: Fields): string[] {
    const [first, ...others] = this.#fields
    if (first === undefined) return [groupKey([])]
    const rest = others.map((name) => asText(own(record, name) ?? null))
    return textsOf(own(record, first)).map((text) => groupKey([text, ...rest]))
  }

  #compare(a: Row, b: Row): number {
    for (const { field, descending } of this.#order) {
      const result = field === undefined ? a.position - b.position : compare(own(a.record, field), own(b.record, field))
      if (result) return descending ? -result : result
    }
    return a.position - b.position
  }

  /** The rows whose fields have these values. The list changes with the next write. */
  get(texts: readonly string[]): readonly Row[] {
    return this.#groups.get(groupKey(texts)) ?? NO_ROWS
  }

  /** Whether a row moves within the index when its record changes so. */
  isAffected(before: Fields, after: Fields): boolean {
    const changes = (name?: string): boolean => name !== undefined && own(before, name) !== own(after, name)
    return this.#fields.some(changes) || this.#order.some(({ field }) => changes(field))
  }

  add(row: Row): void {
    for (const key of this.#keysOf(row.record)) {
      const group = this.#groups.get(key)
      const isAfter = (other: Row): boolean => this.#compare(other, row) > 0
      if (group && isAfter(group.at(-1) as Row)) group.splice(firstWhere(group, isAfter), 0, row)
      else append(this.#groups, key, row)
    }
  }

  delete(row: Row): void {
    for (const key of this.#keysOf(row.record)) {
      const group = this.#groups.get(key) as Row[]
      const at = firstWhere(group, (other) => this.#compare(other, row) >= 0)
      if (group.length === 1) this.#groups.delete(key)
      else group.splice(at, 1)
    }
  }
}
