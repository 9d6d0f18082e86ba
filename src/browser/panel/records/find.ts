/** Finds records for the panel. Only those on the screen get their names, derived fields and checks. */
import type { Children, Found, RecordLink, RecordQuery, ShownRecord } from '../../../../devtools-panel/records/host.ts'
import type { Model } from '../../../records/model/model.ts'
import { misfitsOf } from '../../../records/store.ts'
import type { Stores } from '../../../records/stores.ts'
import { compare } from '../../../records/table/order.ts'
import type { Row } from '../../../records/table/row-index.ts'
import { append } from '../../../values/groups.ts'
import { copy, type Fields, listOf, own } from '../../../values/json.ts'
import { shownDerived } from './describe.ts'
import { nameOf } from './names.ts'
import { problemOf } from './write.ts'

const LISTED_CHILDREN = 5

export function linkTo(stores: Stores, model: Model, id: unknown): RecordLink {
  const record = stores.table(model).get(id)
  return { store: model.name, id: String(id), name: record && nameOf(model, record), isMissing: !record }
}

export function shown(stores: Stores, model: Model, record: Fields): ShownRecord {
  const query = stores.query()
  const link = linkTo(stores, model, record[model.key])
  const references = model.relations.map(
    ({ field, target }) => [field, listOf(own(record, field)).map((id) => linkTo(stores, target, id))] as const,
  )
  return {
    ...link,
    key: record[model.key],
    record: copy(record),
    derived: Object.fromEntries(shownDerived(model).map((one) => [one.name, query.deriver(model, one)(record)])),
    references: new Map(references),
    misfits: stores.isWritten(model, link.id) ? model.check(record).map((one) => problemOf(one, model)) : [],
  }
}

const valuesIn = (value: unknown): string =>
  typeof value === 'object'
    ? Object.values(value ?? {})
        .map(valuesIn)
        .join('\n')
    : String(value)

const texts = new WeakMap<Fields, string>()

function textOf(record: Fields): string {
  const text = texts.get(record) ?? valuesIn(record).toLowerCase()
  texts.set(record, text)
  return text
}

/** Gives the names of the records that a field refers to. */
function namesReader(stores: Stores, field: string, target: Model): (record: Fields) => string | undefined {
  const names = new Map<unknown, string>()
  const nameFor = (id: unknown): string =>
    names.get(id) ?? (names.set(id, linkTo(stores, target, id).name?.toLowerCase() ?? '').get(id) as string)
  return (record) => {
    const ids = own(record, field)
    return (Array.isArray(ids) ? ids.map(nameFor).join('\n') : nameFor(ids)) || undefined
  }
}

function sorted(stores: Stores, model: Model, { sort, filter }: RecordQuery): readonly Row[] {
  const [fields, ids] = typeof filter === 'object' ? [[filter.field], [filter.id]] : [[], []]
  const table = stores.table(model)
  if (!sort) return table.find(fields, ids)
  const [field, descending] = [sort.replace(/^-/, ''), sort[0] === '-']
  const target = model.relations.find((one) => one.field === field)?.target
  const derived = model.derived.get(field)
  const read = target ? namesReader(stores, field, target) : derived && stores.query().deriver(model, derived)
  if (!read) return table.find(fields, ids, [{ field, descending }])
  // Many records share a value, and comparing texts is what takes the time.
  const groups = new Map<unknown, Row[]>()
  for (const row of table.find(fields, ids)) append(groups, read(row.record) ?? own(row.record, field), row)
  return [...groups].sort(([a], [b]) => compare(a, b) * (descending ? -1 : 1)).flatMap(([, rows]) => rows)
}

export function find(stores: Stores, model: Model, query: RecordQuery): Found {
  let rows = sorted(stores, model, query)
  if (query.filter === 'misfits') {
    const ids = new Set(misfitsOf(stores, model.name).map(({ id }) => id))
    rows = rows.filter(({ record }) => ids.has(String(record[model.key])))
  }
  const readers = model.relations.map(({ field, target }) => namesReader(stores, field, target))
  for (const word of query.search?.toLowerCase().match(/\S+/g) ?? [])
    rows = rows.filter(
      ({ record }) => textOf(record).includes(word) || readers.some((read) => read(record)?.includes(word)),
    )
  return {
    total: rows.length,
    slice: (start, end) => rows.slice(start, end).map(({ record }) => shown(stores, model, record)),
  }
}

export function childrenOf(stores: Stores, model: Model, id: string): Children[] {
  return stores.models.referrersOf(model).map(({ source, field }) => {
    const rows = stores.table(source).find([field], [id])
    const first = rows.slice(0, LISTED_CHILDREN).map(({ record }) => linkTo(stores, source, record[source.key]))
    return { store: source.name, field, total: rows.length, first }
  })
}
