import type { Model } from '../../../records/model/model.ts'
import type { Difference } from '../../../values/difference.ts'
import { type Fields, showPath } from '../../../values/json.ts'
import type { Place } from '../../api/places.ts'
import { identityOf } from '../../backend/ledger.ts'
import type { Page, Pages } from '../../backend/pages.ts'
import type { Checklist, Finding } from '../checklist.ts'

/** A list as its checks find it. */
export interface Listing {
  list: Checklist
  pages: Pages
  model: Model
  /** The list's first page, as long as it may be, and the records of that. */
  wide: Page
  records: Fields[]
}

export interface ListFinding extends Finding {
  /** The parameter that had no effect at all. */
  ignored?: Place
}

export const TOO_FEW: Finding = { skipped: 'The list has too few different records to show it.' }

export const keysOf = (model: Model, records: Fields[] = []): string[] =>
  records.map((record) => String(identityOf(model, record) ?? JSON.stringify(Object.values(record).map(String))))

export const isSamePage = (model: Model, a: Page, b: Page): boolean =>
  keysOf(model, a.records).join() === keysOf(model, b.records).join() && a.total === b.total

/** A difference in the list as a whole. */
export function inList({ exchange }: Page, expected: string, actual: string): Difference[] {
  return [{ field: showPath(['body', ...(exchange.operation.layout.subject ?? [])]), expected, actual }]
}
