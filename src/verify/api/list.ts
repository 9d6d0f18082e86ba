/** How a request pages, sorts, filters and searches a list. */

import { inputsOf } from '../../examples/inputs.ts'
import { allPlaceholders } from '../../records/query/inputs.ts'
import { type Fields, listOf, own, stringify } from '../../values/json.ts'
import { isMatcher } from '../../values/matchers/define.ts'
import { placeholdersIn } from '../../values/template/search.ts'
import type { Operation } from './operation.ts'
import { nameOf, type Place, placeOf, placeOfInput } from './places.ts'

export type Setting = 'sort' | 'order' | 'page' | 'offset' | 'after' | 'limit'

export interface Filter {
  place: Place
  /** A name with dots goes through a reference. */
  field: string
  test: 'equal' | 'least' | 'most' | 'contains'
}

const BOUNDS: Record<string, Filter['test']> = {
  gte: 'least',
  gt: 'least',
  from: 'least',
  lte: 'most',
  lt: 'most',
  to: 'most',
  pattern: 'contains',
}

/** Where a request gives a setting. Of several spellings it takes the plainest, such as `page` before `_page`. */
export function settingOf({ step, model, agreement }: Operation, name: Setting): Place | undefined {
  const places = listOf(own(step, name)).flatMap((written) => placeOf(written, agreement) ?? [])
  return places.find((place) => !nameOf(place).startsWith('_') && !model?.fields.has(nameOf(place))) ?? places[0]
}

/** What a setting is when the request does not give it. */
export function fallbackOf({ step }: Operation, name: Setting): unknown {
  return listOf(own(step, name)).find((written) => !placeholdersIn(written).length)
}

export function searchOf({ step, agreement }: Operation): { place: Place; fields: string[] } | undefined {
  const [search] = listOf(step?.search)
  const place = placeOf(own(search, 'text'), agreement)
  return place && { place, fields: listOf(own(search, 'in')).map(String) }
}

export function filtersOf({ step, model, agreement }: Operation): Filter[] {
  const [where = {}, other] = listOf<Fields>(step?.where)
  const inputs = other ? [] : inputsOf(agreement).filter((input) => input.role === 'filter' && input.model === model)
  const filters = inputs.flatMap((input): Filter[] => {
    const { field, name } = input
    const written = own(where, field)
    const bound =
      isMatcher(written) && Object.keys(written).find((key) => stringify(written[key]).includes(`:${name}}`))
    const [test, place] = [bound ? BOUNDS[bound] : 'equal', placeOfInput(input, agreement)]
    return test && place ? [{ place, field, test }] : []
  })
  // A list that any field can filter shows that with a few of them.
  const open = filters.filter(({ field }) => !Object.hasOwn(where, field))
  return [
    ...filters.filter((one) => !open.includes(one)),
    ...open.filter(({ field }) => field !== model?.key).slice(0, 2),
  ]
}

/** The conditions that hold whatever the request asks for, such as `state: public`. */
export function fixedConditionsOf({ step, agreement }: Operation): Fields[] {
  const isFixed = ([, written]: [string, unknown]): boolean =>
    allPlaceholders(written).every(
      ({ text, names }) => !placeOf(text, agreement) && !/^parent\b/.test(names[0] as string),
    )
  return listOf<Fields>(step?.where).map((where) => Object.fromEntries(Object.entries(where).filter(isFixed)))
}
