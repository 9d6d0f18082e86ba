/** Filters that work alone also work together, and a list in which they find nothing is still a list. */
import { type Fields, show } from '../../../values/json.ts'
import { lookUp } from '../../../values/template/placeholder.ts'
import type { Filter } from '../../api/list.ts'
import type { Operation } from '../../api/operation.ts'
import { nameOf, type Place } from '../../api/places.ts'
import { fits } from '../../backend/values.ts'
import { judge } from '../answer.ts'
import type { Finding } from '../checklist.ts'
import { passes } from './filter.ts'
import { inList, keysOf, type Listing } from './listing.ts'

/** Undefined where the records have no two values that narrow the list, each in its own way. */
export async function checkTogether(
  { pages, model, records }: Listing,
  filters: Filter[],
): Promise<Finding | undefined> {
  const isShown = ({ field, test }: Filter): boolean =>
    test === 'equal' && records.every((record) => ['string', 'number'].includes(typeof lookUp(record, field)))
  const pair = filters.filter(isShown).slice(0, 2)
  const agree = (a: Fields, b: Fields, filter: Filter): boolean =>
    passes(filter, lookUp(a, filter.field), lookUp(b, filter.field), true)
  const isTelling = (record: Fields): boolean =>
    pair.every((filter) => records.some((other) => pair.every((one) => agree(other, record, one) === (one === filter))))
  const wanted = pair.length === 2 ? records.find(isTelling) : undefined
  if (!wanted) return undefined
  const page = await pages.wide(
    {},
    pair.map(({ place, field }) => [place, lookUp(wanted, field)]),
  )
  // A backend may refuse two filters that contradict each other by a rule of its own.
  if (!page.records) return undefined
  const stray = page.records.find((record) => !pair.every((filter) => agree(record, wanted, filter)))
  const what = pair.map(({ field }) => `${field} is ${show(lookUp(wanted, field))}`).join(' and whose ')
  return {
    exchange: page.exchange,
    differences: stray ? inList(page, `only records whose ${what}`, `also ${keysOf(model, [stray])}`) : [],
  }
}

/** Whether any word is a sound value of the filter. One that names a record, as a user's name does, may get a 404. */
export function isFreeText(operation: Operation, { place, field }: Filter): boolean {
  const schema = operation.parameter(nameOf(place))
  return /^(name|title)$/.test(field) && (!schema || fits({ schema }, 'entente'))
}

/** Some backends answer with a 404 then, or with null in place of the list. */
export async function checkNothingFound({ list, pages }: Listing, place: Place): Promise<Finding> {
  const { exchange } = await pages.wide({}, [[place, `${list.backend.values.mark}qxz`]])
  return judge(list.run, exchange)
}
