/** The step `list`: filters, sorts and pages. Where indexes answer its conditions, it touches only the page's records. */
import { allowRecord } from '../../values/budget.ts'
import { differs } from '../../values/difference.ts'
import { asText, type Fields, isFields, isText, listOf, own } from '../../values/json.ts'
import { hasPlaceholder, lonePlaceholder } from '../../values/template/placeholder.ts'
import { BadQuery } from '../failure.ts'
import type { Model } from '../model/model.ts'
import type { View } from '../model/view.ts'
import { readConditions } from '../query/conditions.ts'
import { cursorOf, startAfter } from '../query/cursor.ts'
import { isPublicField, readFilters } from '../query/filter.ts'
import { allPlaceholders, given, isBlank } from '../query/inputs.ts'
import type { Query } from '../query/query.ts'
import { show } from '../query/show.ts'
import { parseSort, type SortKey } from '../table/order.ts'
import type { Row } from '../table/row-index.ts'
import type { Context, Result } from './context.ts'
import { LIST_SETTINGS, type Step } from './step.ts'

const PAGE_SIZE = 10
const MOST_SORT_KEYS = 8

interface Setting {
  text: string
  /** The part of the request that it came from, or else the key of the step. */
  field: string
  isWritten: boolean
}

/** The first of a key's values that is given. A query key that has filtered is no setting. */
type Settings = (key: string, written: unknown) => Setting | undefined

function settingsOf({ inputs: { scope } }: Query, filtered: string[]): Settings {
  return (key, values) => {
    for (const written of listOf(values)) {
      const field = lonePlaceholder(written)?.names[0] ?? key
      const value = filtered.includes(field) ? undefined : (given(written, scope) ?? undefined)
      if (!isBlank(value)) return { text: asText(value), field, isWritten: !hasPlaceholder(written) }
    }
    return undefined
  }
}

/** An API may spell a field otherwise in `sort` than in its answers: `Name` for `name`, or `updated_desc` for `updated_at`. */
function respelled(key: SortKey, model: Model): SortKey {
  const { field = '' } = key
  const names = [...model.fields.keys(), ...model.derived.keys()]
  if (names.includes(field)) return key
  const plain = (name: string): string => name.toLowerCase().replace(/[_-]/g, '')
  const [, stem = '', direction] = /^(.*?)(?:[_.-]?(asc|desc))?$/is.exec(field) ?? []
  const name = names.find((one) => plain(one) === plain(stem)) ?? names.find((one) => plain(one) === `${plain(stem)}at`)
  return name ? { field: name, descending: direction ? /^d/i.test(direction) : key.descending } : key
}

/** A client cannot sort by a field that it cannot see, since the order would tell of its values. */
function orderOf(step: Step, settings: Settings, query: Query, model: Model): SortKey[] {
  const direction = settings('order', step.order)?.text
  for (const written of listOf(step.sort)) {
    const sort = settings('sort', [written])
    const isUsable = ({ field = '' }: SortKey): boolean => !!sort?.isWritten || isPublicField(query, model, field)
    const sent = sort ? parseSort(sort.text, direction).slice(0, MOST_SORT_KEYS) : []
    const keys = sent.map((key) => (model.definition.loose ? respelled(key, model) : key)).filter(isUsable)
    if (keys.length) return keys
  }
  return parseSort('', direction)
}

function searched(rows: readonly Row[], text: string, names: string[] | undefined, query: Query, view: View): Row[] {
  const wanted = text.toLowerCase()
  const holds = (value: unknown): boolean =>
    typeof value === 'object'
      ? Object.values(value ?? {}).some(holds)
      : asText(value ?? '')
          .toLowerCase()
          .includes(wanted)
  const readers = names?.map((name) => query.reader(view.model, name))
  const isSearched = (value: unknown): boolean => isText(value) || typeof value === 'object'
  return rows.filter(({ record }) =>
    readers
      ? readers.some((read) => holds(read(record)))
      : Object.keys(record).some((name) => isSearched(record[name]) && view.shows(name) && holds(record[name])),
  )
}

interface Page {
  offset: number
  limit: number
  /** What the list binds beside its records. `next` gives the cursor of the item at that place. */
  bound(next: (at: number) => string): Fields
}

function pageOf(step: Step, settings: Settings, total: number, startOf: (cursor: string) => number): Page {
  const { firstPage = 1 } = step
  const numberAt = (key: 'page' | 'limit' | 'offset' | 'end', least = 0): number | undefined => {
    const { text, field = key } = settings(key, step[key]) ?? {}
    if (text === undefined) return undefined
    if (/^\d+$/.test(text) && Number(text) >= least) return Math.min(Number(text), Number.MAX_SAFE_INTEGER)
    throw new BadQuery(differs([field], `a whole number from ${least}`, text))
  }
  const [page, size, start, end] = [numberAt('page', firstPage), numberAt('limit'), numberAt('offset'), numberAt('end')]
  const after = settings('after', step.after)?.text
  const limit = end === undefined ? (size ?? (page === undefined ? total : PAGE_SIZE)) : Math.max(0, end - (start ?? 0))
  const offset = after === undefined ? (start ?? ((page ?? firstPage) - firstPage) * limit) : startOf(after)
  return {
    offset,
    limit,
    bound: (next) => ({
      total,
      page: page ?? firstPage + (limit && Math.floor(offset / limit)),
      pages: limit && Math.ceil(total / limit),
      limit,
      offset,
      next: limit && offset + limit < total ? next(offset + limit - 1) : null,
    }),
  }
}

/** Pages what is no longer the store's rows: the values of `distinct`, or rows that a scenario has changed. */
function pageValues(step: Step, settings: Settings, view: View, values: unknown[]): Result {
  const { model } = view
  const idOf = (value: unknown): string => asText(step.distinct ? value : own(value, model.key))
  const { offset, limit, bound } = pageOf(step, settings, values.length, (cursor) => {
    const at = values.findIndex((value) => idOf(value) === cursor)
    if (at < 0 && values.length) throw new BadQuery(differs(['after'], 'a cursor that this list gave', cursor))
    return at + 1
  })
  const paging = bound((at) => idOf(values[at]))
  return { model, view, records: [], values: values.slice(offset, offset + limit), paging }
}

export function list(step: Step, view: View, { query, vary, ignored }: Context): Result {
  const { model } = view
  const sent = given(step.filter, query.inputs.scope)
  const filters = readFilters(query, model, isFields(sent) ? sent : {})
  const nameOf = (key: string): string => `${lonePlaceholder(step.filter)?.names[0]}.${key}`
  const settings = settingsOf(query, [...filters.keys()].map(nameOf))
  const unfiltered = Object.keys(sent ?? {}).filter((key) => !filters.has(key))
  if (unfiltered.length) {
    const read = allPlaceholders([...LIST_SETTINGS.map((key) => step[key]), step.search, step.embed, step.where])
    ignored.push(...unfiltered.filter((key) => !read.some(({ names }) => names[0] === nameOf(key))))
  }

  const asked = [...filters.values()].filter((condition) => condition !== undefined)
  const alternatives = readConditions(step.where, query.inputs, 'filter').map((all) => [...all, ...asked])
  const order = orderOf(step, settings, query, model)
  const text = settings('search', [step.search?.text])?.text
  const selected = query.select(model, alternatives, order)
  const rows = text === undefined ? selected : searched(selected, text, step.search?.in, query, view)

  if (step.distinct) {
    const read = query.reader(model, step.distinct)
    const values = new Map(rows.flatMap(({ record }) => listOf(read(record))).map((value) => [asText(value), value]))
    return pageValues(step, settings, view, vary?.([...values.values()], view) ?? [...values.values()])
  }
  if (vary) {
    const shown = rows.map(({ record }) => {
      allowRecord()
      return show(query, view, record)
    })
    return pageValues(step, settings, view, vary(shown, view))
  }
  const { offset, limit, bound } = pageOf(step, settings, rows.length, (cursor) =>
    startAfter(query, model, order, rows, cursor),
  )
  const records = rows.slice(offset, offset + limit).map(({ record }) => record)
  return { model, view, records, paging: bound((at) => cursorOf(query, model, order, rows[at] as Row)) }
}
