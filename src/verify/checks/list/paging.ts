/** Pages differ and have their size, and the totals agree. */
import { type Difference, differs } from '../../../values/difference.ts'
import type { PagingName } from '../../api/answer.ts'
import { fallbackOf, settingOf } from '../../api/list.ts'
import type { Operation } from '../../api/operation.ts'
import { nameOf } from '../../api/places.ts'
import type { Page } from '../../backend/pages.ts'
import { judge } from '../answer.ts'
import type { Finding } from '../checklist.ts'
import { inList, isSamePage, keysOf, type ListFinding, type Listing, TOO_FEW } from './listing.ts'

/** Holds a number that the answer gives of its page against what the run knows. */
export function compareCount({ exchange }: Page, name: PagingName, expected: number | undefined): Difference[] {
  const { path = [], value } = exchange.operation.layout.paging(name, exchange.actual) ?? {}
  const isWrong = expected !== undefined && /^\d+$/.test(String(value)) && Number(value) !== expected
  return isWrong ? differs(path, String(expected), value) : []
}

/** The size of a page that names none. Of a description, only a `default` counts. */
function usualSize(operation: Operation): number | undefined {
  const place = settingOf(operation, 'limit')
  const size = operation.agreement.imported
    ? place && operation.parameter(nameOf(place))?.keyword('default')
    : fallbackOf(operation, 'limit')
  return Number(size) || undefined
}

export function checkFirstPage(operation: Operation, page: Page): Finding | undefined {
  const { exchange, total } = page
  const { length } = page.records ?? []
  const size = usualSize(operation)
  if (size === undefined && total === undefined) return undefined
  const wanted = size && Math.min(size, total ?? length)
  if (wanted && wanted !== length && (total ?? length) >= length)
    return { exchange, differences: inList(page, `a page of ${wanted}`, `${length} records`) }
  const isAll = size
    ? length < size
    : !operation.agreement.imported && !settingOf(operation, 'page') && !settingOf(operation, 'limit')
  return { exchange, differences: isAll || (total ?? length) < length ? compareCount(page, 'total', length) : [] }
}

/** Whether the wide page has the whole list. A backend may also have cut it to a limit of its own. */
async function isWideWhole({ pages, model, records, wide }: Listing, size: number): Promise<boolean> {
  const isShort = records.length < Math.min(pages.size(Infinity) ?? Infinity, 20) && pages.size(50) !== size
  const after = isShort && (wide.total ?? 0) > records.length ? pages.after(wide, 0, records.length) : undefined
  const rest = after && (await pages.get({ limit: pages.size(records.length), ...after })).records
  return isShort && keysOf(model, rest).every((key) => keysOf(model, records).includes(key))
}

function comparePages(
  { pages, model, records, wide }: Listing,
  [one, two]: [Page, Page | undefined],
  size: number,
  isAll: boolean,
): Difference[] {
  const { operation, turner, firstPage } = pages
  const all = keysOf(model, records)
  const total = isAll && settingOf(operation, 'limit') ? records.length : wide.total
  const next = operation.layout.paging('next', one.exchange.actual)
  if (!two && turner === 'after' && next) return differs(next.path, 'a cursor, as there are more records', next.value)
  const more = operation.layout.paging('more', one.exchange.actual)
  if (more?.value === false) return differs(more.path, 'true, as there are more records', false)
  return [one, ...(two ? [two] : [])].flatMap((page, index) => {
    const [expected, got] = [all.slice(index * size, (index + 1) * size), keysOf(model, page.records)]
    const isKnown = isAll || all.length >= (index + 1) * size
    if (isKnown && expected.join() !== got.join())
      return inList(page, `the records ${expected.join(', ')}`, got.join(', ') || 'none')
    return [
      ...compareCount(page, 'total', total),
      ...compareCount(page, 'pages', total && Math.ceil(total / size)),
      ...compareCount(page, 'limit', size),
      ...compareCount(
        page,
        turner === 'offset' ? 'offset' : 'page',
        turner === 'after' ? undefined : turner === 'offset' ? index * size : firstPage + index,
      ),
    ]
  })
}

export async function checkPaging(listing: Listing): Promise<ListFinding | undefined> {
  const { list, pages, model, wide, records } = listing
  const { operation, turner } = pages
  // A last page that is not full shows whether the number of pages is rounded up.
  const uneven = [2, 3, 4, 5].find((one) => one < records.length && (wide.total ?? records.length) % one)
  const limit = pages.size(uneven ?? 2)
  const size = limit ?? records.length
  if (limit ? records.length <= limit : (wide.total ?? 0) <= size || !size) return TOO_FEW
  // Records with no key may look alike, and two pages then do too.
  if (new Set(keysOf(model, records)).size < 2) return TOO_FEW
  const one = await pages.get({ limit, page: pages.firstPage, offset: turner === 'offset' ? 0 : undefined })
  const first = await judge(list.run, one.exchange)
  if (!one.records) return first
  if (one.records.length > size || (one.records.length < size && limit))
    return {
      exchange: one.exchange,
      differences: inList(one, `a page of ${size}`, `${one.records.length} records`),
      ignored: isSamePage(model, one, wide) ? settingOf(operation, 'limit') : undefined,
    }
  const settings = turner && pages.after(one, 0, size)
  const two = settings ? await pages.get({ limit, ...settings }) : undefined
  const second = two && (await judge(list.run, two.exchange))
  if (second && (second.differences?.length || !two.records)) return second
  if (two && keysOf(model, one.records).join() === keysOf(model, two.records).join())
    return {
      exchange: two.exchange,
      differences: inList(two, 'the next page', 'the first again'),
      ignored: turner && settingOf(operation, turner),
    }
  const differences = comparePages(listing, [one, two], size, await isWideWhole(listing, size))
  // Others may be writing, or the list may have no fixed order. Then its pages need not add up.
  if (differences.length && !isSamePage(model, wide, await pages.wide()))
    return { exchange: one.exchange, note: 'The list changed while it was read, so its pages were not added up.' }
  return { exchange: (two ?? one).exchange, differences }
}
