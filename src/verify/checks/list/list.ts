/** A list pages, sorts and filters as its action says. */

import { type Fields, own } from '../../../values/json.ts'
import { type Filter, filtersOf, searchOf, settingOf } from '../../api/list.ts'
import { nameOf, type Place } from '../../api/places.ts'
import type { Exchange } from '../../backend/exchange.ts'
import { refusalOf } from '../../backend/negotiate.ts'
import { type Page, Pages, pageOf } from '../../backend/pages.ts'
import { IGNORED, judge } from '../answer.ts'
import type { Checklist, Finding } from '../checklist.ts'
import { checkFilter, checkScope, checkSearch } from './filter.ts'
import type { ListFinding, Listing } from './listing.ts'
import { checkNothingFound, checkTogether, isFreeText } from './narrowed.ts'
import { checkFirstPage, checkPaging } from './paging.ts'
import { checkOwnOrder, checkSort } from './sort.ts'

/** With fewer, a page or an order can be right by chance. */
const ENOUGH = 3

async function fill({ backend, operation, run }: Checklist, pages: Pages, page: Page): Promise<Page> {
  const { api, chosen, supply } = backend
  const create = api
    .creates(operation.model)
    .find((one) => chosen.has(one) && (one.slot === operation.slot || !operation.agreement.imported))
  const lacking = ENOUGH - (page.records?.length ?? ENOUGH)
  if (!create || lacking <= 0 || !run.affords(3 * lacking)) return page
  const within = page.exchange.address.rows
  if (within.some(({ isOwn }) => !isOwn)) return page
  for (let count = 0; count < lacking; count++) await supply.make(create, { within }).catch(() => undefined)
  return pages.wide()
}

/** A size up to the declared maximum must be accepted. */
async function judgeLongPage({ run, operation }: Checklist, { exchange }: Page): Promise<Finding> {
  const place = settingOf(operation, 'limit')
  const isDeclared = place && operation.parameter(nameOf(place))?.keyword('maximum') !== undefined
  if (!isDeclared || ![400, 422].includes(exchange.actual.status)) return judge(run, exchange)
  const size = own(exchange.request.request.query, nameOf(place))
  return { exchange, differences: [refusalOf(place, `${size} to be accepted`, exchange, 'request.query')] }
}

export async function checkList(list: Checklist, first: Exchange): Promise<void> {
  const { run, backend, operation } = list
  const { model, agreement } = operation
  const [filters, search] = [filtersOf(operation), searchOf(operation)]
  const pages = new Pages(backend, operation, { within: first.address.rows })
  const usual = pageOf(first)
  if (!model || !usual.records || operation.step?.distinct) return
  await list.check('totals', () => checkFirstPage(operation, usual))
  await list.check('scope', () => checkScope(list, usual))
  const isSorted = !!operation.step?.sort
  if (!filters.length && !search && !isSorted && !settingOf(operation, 'limit') && !pages.turner) return

  let wide = usual
  const isRead = await list.extra('a long page', 1, async () => {
    wide = await fill(list, pages, settingOf(operation, 'limit') ? await pages.wide() : usual)
    return wide === usual ? undefined : judgeLongPage(list, wide)
  })
  if (!isRead && !wide.records) {
    pages.keepNarrow()
    wide = usual
  }
  const records = wide.records as Fields[]
  const listing: Listing = { list, pages, model, wide, records }
  const check = (name: string, cost: number, work: () => Promise<ListFinding | undefined>): Promise<boolean> =>
    list.extra(name, cost, async (): Promise<Finding | undefined> => {
      const finding = await work()
      // Nobody has declared a resource's queries. They come with it, and the app need not use them.
      if (!finding?.ignored || !agreement.generated) return finding
      run.warnings.add(operation, `query.${nameOf(finding.ignored)}`, IGNORED)
      return undefined
    })
  const isSent = (...places: (Place | undefined)[]): boolean =>
    places.some((place) => place && operation.sendsQuery(nameOf(place)))
  if (isSent(settingOf(operation, 'limit'), pages.turner && settingOf(operation, pages.turner)))
    await check('paging', 3, () => checkPaging(listing))
  await list.check('order', () => checkOwnOrder(listing))
  if (isSent(settingOf(operation, 'sort'), settingOf(operation, 'order')))
    await check('sort', 2, () => checkSort(listing))
  const working: Filter[] = []
  for (const filter of filters.filter(({ place }) => isSent(place))) {
    let finding: ListFinding | undefined
    const work = async (): Promise<ListFinding | undefined> => (finding = await checkFilter(listing, filter))
    if ((await check(`filter ${nameOf(filter.place)}`, 1, work)) && !finding?.ignored) working.push(filter)
  }
  await check('two filters', 1, () => checkTogether(listing, working))
  const isSearched = search && isSent(search.place) && (await check('search', 1, () => checkSearch(listing, search)))
  const place = isSearched ? search.place : working.find((one) => isFreeText(operation, one))?.place
  if (place) await check('nothing found', 1, () => checkNothingFound(listing, place))
}
