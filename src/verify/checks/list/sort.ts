/** A list has the order that its action or its request gives. */
import { asText, type Fields, isNumber, isText, listOf, show } from '../../../values/json.ts'
import { lookUp } from '../../../values/template/placeholder.ts'
import { fallbackOf, settingOf } from '../../api/list.ts'
import { squashed } from '../../api/names.ts'
import { nameOf, type Place } from '../../api/places.ts'
import type { Page, Settings } from '../../backend/pages.ts'
import { judge } from '../answer.ts'
import type { Finding } from '../checklist.ts'
import { inList, isSamePage, type ListFinding, type Listing, TOO_FEW } from './listing.ts'

interface Order {
  field: string
  /** Undefined where nothing says which way it goes. */
  direction?: 'asc' | 'desc'
  settings: Settings
}

const MOST_FIELDS = 3

/** Databases differ in how they order texts, so any of the usual ways will do. */
const COLLATIONS: ((a: string, b: string) => number)[] = [
  (a, b) => Number(a > b) - Number(a < b),
  (a, b) => Number(a.toLowerCase() > b.toLowerCase()) - Number(a.toLowerCase() < b.toLowerCase()),
  new Intl.Collator('en').compare,
  new Intl.Collator('en', { ignorePunctuation: true, numeric: true }).compare,
]

const valuesOf = (records: Fields[], field: string): unknown[] =>
  records.map((record) => lookUp(record, field)).filter((value) => isNumber(value) || isText(value))

function isOrdered(values: unknown[], direction: Order['direction']): boolean {
  if (!direction) return isOrdered(values, 'asc') || isOrdered(values, 'desc')
  const numeric = values.map((value) =>
    isText(value) && /^\d{4}-\d\d-\d\d/.test(value) ? Date.parse(value) : Number(value),
  )
  const sign = direction === 'asc' ? 1 : -1
  const isRising = <Value>(all: Value[], compare: (a: Value, b: Value) => number): boolean =>
    all.every((value, at) => !at || sign * compare(all[at - 1] as Value, value) <= 0)
  return (
    isRising(numeric, (a, b) => a - b) ||
    (values.every(isText) && COLLATIONS.some((compare) => isRising(values.map(asText), compare)))
  )
}

/** Reads `price`, `-price`, `price,desc` and `price_asc`. Undefined when the records have no such field. */
function readOrder(text: string, { records }: Listing): Omit<Order, 'settings'> | undefined {
  const [, sign, name = '', suffix] = /^([-+]?)(.*?)(?:[_:, .-](asc|desc))?$/i.exec(text) ?? []
  const names = [...new Set(records.flatMap(Object.keys))]
  const field =
    names.find((one) => squashed(one) === squashed(name)) ??
    names.find((one) => squashed(one) === `${squashed(name)}at`)
  const direction = sign === '-' ? 'desc' : sign ? 'asc' : (suffix?.toLowerCase() as Order['direction'])
  return field ? { field, direction } : undefined
}

/** An enum's values have an order of their own, which their spelling does not show. */
function isSortable({ records, pages }: Listing, field: string): boolean {
  const { record } = pages.operation.layout
  return new Set(valuesOf(records, field).map(asText)).size > 1 && !record?.at(field).choices
}

const describe = ({ field, direction }: Omit<Order, 'settings'>): string =>
  `the records in ${direction === 'desc' ? 'descending ' : direction ? 'ascending ' : ''}order of ${field}`

function compareOrder(page: Page, order: Omit<Order, 'settings'>): Finding {
  const values = valuesOf(page.records ?? [], order.field)
  return {
    exchange: page.exchange,
    differences: isOrdered(values, order.direction) ? [] : inList(page, describe(order), show(values)),
  }
}

/** The order that a list has when the request asks for none. */
export function checkOwnOrder(listing: Listing): Finding | undefined {
  const { operation } = listing.pages
  const [written, way] = [fallbackOf(operation, 'sort'), fallbackOf(operation, 'order')]
  const order = isText(written) ? readOrder(written.replace(/,(?!(asc|desc)$).*/i, ''), listing) : undefined
  const place = settingOf(operation, 'sort')
  const isPromised =
    !operation.agreement.imported || (!!place && operation.parameter(nameOf(place))?.keyword('default') !== undefined)
  if (!order || !isPromised || !isSortable(listing, order.field)) return undefined
  const usual = operation.agreement.imported ? undefined : 'asc'
  return compareOrder(listing.wide, {
    ...order,
    direction: order.direction ?? (/^(asc|desc)$/i.test(String(way)) ? (String(way).toLowerCase() as 'asc') : usual),
  })
}

/** Where the request may name any field, a backend seldom lets it. One field that works is then enough. */
function ordersOf(listing: Listing): { groups: Order[][]; isOpen: boolean } {
  const { pages, records, model } = listing
  const { operation } = pages
  const [sort, order] = [settingOf(operation, 'sort'), settingOf(operation, 'order')]
  const choicesOf = (place?: Place): string[] | undefined => {
    const schema = place && operation.parameter(nameOf(place))
    return (schema?.type === 'array' ? schema.at(0) : schema)?.choices?.map(String)
  }
  const offered = sort ? choicesOf(sort) : listOf(fallbackOf(operation, 'sort')).map(String)
  const ways = (['asc', 'desc'] as const).map(
    (way) => [way, choicesOf(order)?.find((one) => one.toLowerCase().startsWith(way)) ?? way] as const,
  )
  const isNumberFirst = (a: string, b: string): number =>
    Number(isNumber(valuesOf(records, b)[0])) - Number(isNumber(valuesOf(records, a)[0]))
  const isUsual = (name: string): number => Number(/name|title|price/i.test(name))
  const names = Object.keys(records[0] ?? {})
    .filter((name) => name !== model.key)
    .toSorted((a, b) => isUsual(b) - isUsual(a) || isNumberFirst(a, b))
  const groups = (offered ?? names).flatMap((text): Order[][] => {
    const read = readOrder(text, listing)
    if (!read || !isSortable(listing, read.field)) return []
    if (order && !read.direction)
      return [ways.map(([direction, way]) => ({ ...read, direction, settings: { sort: text, order: way } }))]
    const isSigned = offered ? offered.includes(`-${text}`) : !operation.agreement.imported
    const rising: Order = {
      ...read,
      direction: read.direction ?? (isSigned ? 'asc' : undefined),
      settings: { sort: text },
    }
    return [offered || !isSigned ? [rising] : [rising, { ...read, direction: 'desc', settings: { sort: `-${text}` } }]]
  })
  return { groups: groups.slice(0, offered ? 2 * MOST_FIELDS : MOST_FIELDS), isOpen: !offered }
}

/** A backend may sort only the records of the page. A short page then starts with another record than a long one. */
async function checkShortPage({ pages, list }: Listing, long: Page, order: Order): Promise<Finding | undefined> {
  const limit = pages.size(2)
  if (!limit || !order.direction || limit >= (long.records?.length ?? 0) || !list.run.affords(1)) return undefined
  const short = await pages.get({ limit, ...order.settings })
  const firsts = [short, long].flatMap(({ records = [] }) => valuesOf(records.slice(0, 1), order.field))
  const differences = inList(short, `${describe(order)}, from ${show(firsts[1])}`, `a page from ${show(firsts[0])}`)
  return isOrdered(firsts, order.direction) ? undefined : { exchange: short.exchange, differences }
}

/** As `10, 9`, where the backend has sorted the digits. */
function isSortedAsText({ records = [] }: Page, { field, direction }: Order): boolean {
  const values = valuesOf(records, field)
  return (
    values.length > 3 &&
    values.every(isNumber) &&
    isOrdered(
      values.map((value) => `#${value}`),
      direction,
    )
  )
}

export async function checkSort(listing: Listing): Promise<ListFinding> {
  const { list, pages, model, wide } = listing
  const { groups, isOpen } = ordersOf(listing)
  let finding: ListFinding = TOO_FEW
  let failure: ListFinding | undefined
  let passed: ListFinding | undefined
  let hasEffect = false
  for (const group of groups) {
    for (const order of group) {
      const page = await pages.wide(order.settings)
      finding = page.records ? compareOrder(page, order) : await judge(list.run, page.exchange)
      hasEffect ||= !!page.records && !isSamePage(model, page, wide)
      if (finding.differences?.length && isSortedAsText(page, order)) return finding
      if (finding.differences?.length) break
      const ofShort = groups.indexOf(group) < 2 && page.records ? await checkShortPage(listing, page, order) : undefined
      if (ofShort) return ofShort
    }
    const isWrong = !!finding.differences?.length
    if (isWrong) failure ??= finding
    else if (isOpen && hasEffect) passed ??= finding
    if ((!isOpen && isWrong) || !list.run.affords(2)) break
  }
  if (passed) return passed
  if (
    failure &&
    isOpen &&
    pages.operation.agreement.imported &&
    !hasEffect &&
    failure.differences?.[0]?.field === 'status'
  )
    return { skipped: 'The description does not say by what the list can be sorted.' }
  return failure ? { ...failure, ignored: hasEffect ? undefined : settingOf(pages.operation, 'sort') } : finding
}
