/**
 * A cursor names the last record that the client has. In a sorted list it also holds that record's place in the order,
 * so the next page starts there even if the record has been changed since.
 */
import { differs } from '../../values/difference.ts'
import { stringify, tryJson } from '../../values/json.ts'
import { BadQuery } from '../failure.ts'
import type { Model } from '../model/model.ts'
import { isHiddenPath } from '../model/path.ts'
import { compareRanks, firstWhere, type SortKey } from '../table/order.ts'
import type { Row } from '../table/row-index.ts'
import type { Query } from './query.ts'

/** Only of letters, digits, `-`, `_` and `.`, so that a client need not escape it. */
const encode = (text: string): string =>
  btoa(String.fromCharCode(...new TextEncoder().encode(text)))
    .replace(/=+$/, '')
    .replaceAll('+', '-')
    .replaceAll('/', '_')

function decode(text: string): unknown {
  try {
    const bytes = atob(text.replaceAll('-', '+').replaceAll('_', '/'))
    return tryJson(new TextDecoder().decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0))))
  } catch {
    return undefined
  }
}

/** Longer values would not fit in an address. */
const LONGEST = 1000

export function cursorOf(query: Query, model: Model, order: readonly SortKey[], row: Row): string {
  const id = String(row.record[model.key])
  const fields = order.flatMap(({ field }) => field ?? [])
  if (fields.every((field) => field === model.key) || fields.some((field) => isHiddenPath(model, field))) return id
  const values = stringify(query.ranker(model, order)(row).values)
  return values.length > LONGEST ? id : `${id}.${encode(values)}`
}

export function startAfter(
  query: Query,
  model: Model,
  order: readonly SortKey[],
  rows: readonly Row[],
  cursor: string,
): number {
  const table = query.table(model)
  const rowOf = (id: string): Row | undefined =>
    table.row(id) ?? table.removed.findLast(({ record }) => table.idOf(record) === id)
  const [, id = '', encoded = ''] = (!rowOf(cursor) && /^(.*)\.([\w-]+)$/s.exec(cursor)) || ['', cursor]
  const row = rowOf(id)
  if (!rows.length) return 0
  if (!row) throw new BadQuery(differs(['after'], 'a cursor that this list gave', cursor))
  const rankOf = query.ranker(model, order)
  const values = decode(encoded)
  const last = Array.isArray(values) ? { values, position: row.position } : rankOf(row)
  return firstWhere(rows, (other) => compareRanks(order, rankOf(other), last) > 0)
}
