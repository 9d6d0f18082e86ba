/** A filter and a search give the records that they should, and no others. */

import { type Difference, differs } from '../../../values/difference.ts'
import { asText, type Fields, isNumber, isText, listOf, own, show } from '../../../values/json.ts'
import { lookUp } from '../../../values/template/placeholder.ts'
import { meets } from '../../api/conditions.ts'
import { type Filter, fixedConditionsOf } from '../../api/list.ts'
import { nameOf, type Place } from '../../api/places.ts'
import { isSameRecord } from '../../backend/ledger.ts'
import type { Page } from '../../backend/pages.ts'
import { judge } from '../answer.ts'
import type { Checklist, Finding } from '../checklist.ts'
import { isKept } from '../kept.ts'
import { inList, isSamePage, keysOf, type ListFinding, type Listing, TOO_FEW } from './listing.ts'
import { compareCount } from './paging.ts'

/** A page with fewer records than this is taken to have all that match. */
const SHORT = 10
/** A search may go through an index, which takes a moment to learn of a new record. */
const INDEXING_MS = 2500

const lower = (value: unknown): string => asText(value).toLowerCase()

export function passes({ test }: Filter, held: unknown, wanted: unknown, isLoose: boolean): boolean {
  const order = (value: unknown): number => (isNumber(value) ? Number(value) : Date.parse(String(value)))
  return listOf(held).some((value) => {
    if (test === 'least') return order(value) >= order(wanted)
    if (test === 'most') return order(value) <= order(wanted)
    return test === 'contains' || (isLoose && isText(value))
      ? lower(value).includes(lower(wanted))
      : lower(value) === lower(wanted)
  })
}

/** `wanted` are records that the page must have, and `fits` says whether one may be on it. */
function compareFound(
  { model, wide }: Listing,
  page: Page,
  place: Place,
  wanted: Fields[],
  fits: (record: Fields) => boolean,
  what: string,
): ListFinding {
  const { exchange, records = [] } = page
  const stray = records.find((record) => !fits(record))
  if (stray) {
    const ignored = isSamePage(model, page, wide) ? place : undefined
    return { exchange, ignored, differences: inList(page, `only records ${what}`, `also ${keysOf(model, [stray])}`) }
  }
  const isWhole = records.length < Math.min(SHORT, wide.records?.length ?? 0)
  const lacking = isWhole
    ? wanted.filter((one) => !records.some((record) => isSameRecord(model, record, one) ?? true))
    : []
  if (lacking.length && lacking.length === wanted.length)
    return { exchange, differences: inList(page, `the records ${what}`, `a list without ${keysOf(model, lacking)}`) }
  return { exchange, differences: isWhole ? compareCount(page, 'total', records.length) : [] }
}

/** For a page whose filter leaves records out. Others may be writing, so the whole list is counted once more. */
async function uncutTotal({ pages, wide }: Listing, { exchange, total }: Page): Promise<Difference[]> {
  if (!total || total !== wide.total || (await pages.wide()).total !== total) return []
  const { path = [] } = exchange.operation.layout.paging('total', exchange.actual) ?? {}
  return differs(path, 'the number of records that the filter finds', total)
}

/** A list has only the records of the parent in its path, and only those that meet its own conditions. */
export function checkScope({ backend, operation }: Checklist, page: Page): Finding | undefined {
  const { exchange, records = [] } = page
  const { model, agreement } = operation
  const [where = {}, other] = listOf<Fields>(operation.step?.where)
  const parents = exchange.address.rows
  const links = (model?.relations ?? []).flatMap(({ field, target, many }) => {
    const parent = parents.find((row) => row.model === target)
    return parent && !many && !other && Object.hasOwn(where, field) && own(parent.fields, target.key) != null
      ? [[field, parent.fields[target.key]] as const]
      : []
  })
  const fixed = agreement.imported ? [] : fixedConditionsOf(operation)
  if (!model || !records.length || (!links.length && fixed.every((one) => !Object.keys(one).length))) return undefined
  const isStray = (record: Fields): boolean => {
    const above = backend.ledger.ownRow(model, record)?.above ?? []
    const isElsewhere =
      links.length > 0 && above.some((row) => parents.some((parent) => parent.model === row.model && parent !== row))
    return (
      isElsewhere ||
      links.some(([field, key]) => record[field] != null && !isKept(key, record[field])) ||
      meets(fixed, record, { user: exchange.user?.fields }) === false
    )
  }
  const stray = records.find(isStray)
  return {
    exchange,
    differences: stray ? inList(page, 'only the records that its "where" finds', `also ${keysOf(model, [stray])}`) : [],
  }
}

export async function checkFilter(listing: Listing, filter: Filter): Promise<ListFinding | undefined> {
  const { list, pages, records } = listing
  const { place, field, test } = filter
  const { operation } = pages
  const isLoose = !!operation.agreement.imported
  const held = (record: Fields): unknown =>
    lookUp(record, field) ?? list.backend.ledger.ownRow(listing.model, record)?.fields[field]
  const offered = operation.parameter(nameOf(place))?.choices?.map(asText)
  const values = records
    .flatMap((record) => listOf(held(record)))
    .filter((value) => typeof value !== 'object' && value !== '' && (offered?.includes(asText(value)) ?? true))
  const isKnown = (record: Fields): boolean => held(record) !== undefined
  const isTelling = (value: unknown): boolean =>
    records.some((record) => isKnown(record) && !passes(filter, held(record), value, isLoose))
  const isFlag = values.every((value) => typeof value === 'boolean')
  // A value that no record has tells too, since it must find nothing.
  const absent =
    isFlag && values.length
      ? [!values[0]]
      : ((offered ?? operation.layout.record?.at(field).choices)?.filter(isTelling) ?? [])
  const telling = values.filter(isTelling).toSorted((a, b) => (isNumber(a) && isNumber(b) ? Number(a) - Number(b) : 0))
  const value =
    telling[test === 'equal' || test === 'contains' ? 0 : telling.length >> 1] ??
    (values.length ? absent[0] : undefined)
  if (value === undefined)
    return records.some(isKnown) || !records.length
      ? TOO_FEW
      : { skipped: `No answer shows the field by which it filters. It is ${show(field)}.` }

  let finding: ListFinding | undefined
  let passed: ListFinding | undefined
  for (const one of isFlag && telling.length ? [true, false] : [value]) {
    const page = await pages.wide({}, [[place, one]])
    if (!page.records) return { ...(await judge(list.run, page.exchange)), ignored: place }
    const isInside = (record: Fields): boolean =>
      passes(filter, held(record), one, false) &&
      (test === 'equal' || test === 'contains' || lower(held(record)) !== lower(one))
    const what = `whose ${field} ${{ equal: 'is', least: 'is at least', most: 'is at most', contains: 'has' }[test]} ${show(one)}`
    finding = compareFound(
      listing,
      page,
      place,
      records.filter(isInside),
      (record) => !isKnown(record) || passes(filter, held(record), one, isLoose),
      what,
    )
    const hasNarrowed = records.some((record) => isKnown(record) && !passes(filter, held(record), one, true))
    if (!finding.differences?.length && hasNarrowed) finding.differences = await uncutTotal(listing, page)
    if (!finding.differences?.length) passed = finding
    // A description's flag may mean "also those", so there a value may have no effect. It must not have the opposite.
    else if (!isLoose || !page.records.some((record) => passes(filter, held(record), one, true))) return finding
  }
  return passed ?? finding
}

export async function checkSearch(
  listing: Listing,
  { place, fields }: { place: Place; fields: string[] },
): Promise<ListFinding> {
  const { list, pages, records } = listing
  const has = (record: Fields, word: string): boolean => lower(record).includes(word)
  // A name or a title is the likeliest to be searched, and a whole word is found by any kind of search.
  const field = fields.find((name) => /^(name|title)$/.test(name)) ?? fields[0]
  const textOf = (record: Fields): unknown =>
    field ? lookUp(record, field) : Object.values(record).find((value) => isText(value) && /^[\p{L} ]+$/u.test(value))
  const words = records.flatMap((record) =>
    (lower(textOf(record) ?? '').match(/\p{L}{4,}/gu) ?? []).map((word) => ({ word, record })),
  )
  const telling = words.filter(({ word }) => records.some((record) => !has(record, word)))
  const { word, record } = telling.find((one) => list.backend.values.marksIn(one.word).length) ?? telling[0] ?? {}
  if (!word || !record) return TOO_FEW
  const isOwn = list.backend.values.marksIn(word).length > 0
  const search = async (): Promise<ListFinding> => {
    const page = await pages.wide({}, [[place, word]])
    if (!page.records) return judge(list.run, page.exchange)
    // A backend may also search fields that no answer shows, so a word of its own only has to narrow the list.
    const fits = (one: Fields): boolean => has(one, word) || (!isOwn && (page.records?.length ?? 0) < records.length)
    return compareFound(listing, page, place, [record], fits, `that have ${show(word)}`)
  }
  const finding = await search()
  if (!isOwn || !finding.differences?.[0]?.actual.startsWith('a list without')) return finding
  await new Promise((resolve) => setTimeout(resolve, INDEXING_MS))
  return search()
}
