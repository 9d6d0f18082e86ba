/** The order of records. */
import { asText, isNumber, isText } from '../../values/json.ts'

/** With no `field`, it is the order in which the records came. */
export interface SortKey {
  field?: string
  descending: boolean
}

let collator: Intl.Collator | undefined

/** Many APIs send a price as a text, to keep its digits. */
const asNumber = (value: unknown): unknown =>
  isText(value) && /^-?\d{1,15}(\.\d+)?$/.test(value) ? Number(value) : value

/** Numbers come before texts, and a missing value last. */
export function compare(left: unknown, right: unknown): number {
  if (left === right) return 0
  const [a, b] = [asNumber(left), asNumber(right)]
  if (a == null || b == null) return Number(a == null) - Number(b == null)
  if (isNumber(a) && isNumber(b)) return a < b ? -1 : Number(a > b)
  if (isNumber(a) || isNumber(b)) return isNumber(a) ? -1 : 1
  return (collator ??= new Intl.Collator('en')).compare(asText(a), asText(b))
}

const DIRECTION = /^(asc|desc)(ending)?$/i

/**
 * Reads `-createdAt,title`, and the forms `title,desc`, `title:desc` and `title desc`. `order` has one direction for
 * all the fields, or one for each.
 */
export function parseSort(sort = '', order = ''): SortKey[] {
  const directions = order.split(',').map((word) => /^\s*desc/i.test(word))
  const keys: SortKey[] = []
  for (const part of sort.split(',').map((text) => text.trim())) {
    const [, name = '', direction] = /^[-+]?(.*?)(?:(?:^|[:\s])(asc|desc)(?:ending)?)?$/is.exec(part) ?? []
    const last = keys.at(-1)
    if (last && DIRECTION.test(part)) last.descending = /^d/i.test(part)
    else if (part) {
      const isDescending = name && direction ? /^d/i.test(direction) : (directions[keys.length] ?? directions.at(-1))
      keys.push({ field: name || part, descending: part[0] === '-' || !!isDescending })
    }
  }
  return keys.length || !directions[0] ? keys : [{ descending: true }]
}

/** A record's place in an order: its value for each key, and its position among all records, which settles ties. */
export interface Rank {
  values: unknown[]
  position: number
}

export function compareRanks(keys: readonly SortKey[], a: Rank, b: Rank): number {
  for (const [at, { field, descending }] of keys.entries()) {
    const result = field === undefined ? a.position - b.position : compare(a.values[at], b.values[at])
    if (result) return descending ? -result : result
  }
  return a.position - b.position
}

/** The first place at which `isAfter` holds. It must hold for all the items from there on. */
export function firstWhere<Item>(items: readonly Item[], isAfter: (item: Item) => boolean): number {
  let [low, high] = [0, items.length]
  while (low < high) {
    const middle = (low + high) >>> 1
    if (isAfter(items[middle] as Item)) high = middle
    else low = middle + 1
  }
  return low
}
