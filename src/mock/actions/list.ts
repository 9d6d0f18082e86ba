/** The `list` action: filters, sorts and pages. With no filter and no order, it touches only the page's records. */
import { type VariationName, vary } from '../../catalogue/variations/vary.ts'
import type { ActionModel, StoreModel } from '../../contract/model.ts'
import { differs } from '../../values/difference.ts'
import { asText, type Fields, isFields, own } from '../../values/json.ts'
import type { Schema } from '../../values/schema/structure.ts'
import { compile } from '../../values/template/compile.ts'
import { fieldReader, present } from '../records/view.ts'
import { Failure } from './failure.ts'
import { type Query, queryOf } from './query.ts'
import { type Context, equals, given, isAbsent, testsOf } from './where.ts'

const PAGE_SIZE = 10

let collator: Intl.Collator | undefined

function compare(a: unknown, b: unknown): number {
  if (a == null || b == null) return Number(a == null) - Number(b == null)
  if (typeof a === 'number' && typeof b === 'number') return a - b
  return (collator ??= new Intl.Collator('en')).compare(asText(a), asText(b))
}

type Order = (a: Fields, b: Fields) => number

function orderOf({ sort, order }: Query, { stores, store }: Context): Order | undefined {
  const flip = order?.toLowerCase() === 'desc' ? -1 : 1
  const keys = sort?.split(',').map((key) => ({
    read: fieldReader(stores, store, key.trim().replace(/^[-+]/, '')),
    direction: key.trim()[0] === '-' ? -1 : flip,
  }))
  if (!keys) return undefined
  return (a, b) => {
    for (const { read, direction } of keys) {
      const result = compare(read(a), read(b))
      if (result) return result * direction
    }
    return 0
  }
}

function filtered({ where, search }: ActionModel, { filters }: Query, context: Context): Fields[] {
  const { stores, store, name, scope } = context
  const tests = [
    ...testsOf(where, context, 'dropped'),
    ...filters.map(([key, wanted]) => equals((record) => own(record, key), wanted)),
  ]
  const text = given(search?.text, scope) ?? undefined
  if (search && !isAbsent(text)) {
    const wanted = asText(text).toLowerCase()
    const readers = search.in.map((key) => fieldReader(stores, store, key))
    tests.push((record) =>
      readers.some((read) =>
        asText(read(record) ?? '')
          .toLowerCase()
          .includes(wanted),
      ),
    )
  }
  const { rows } = stores.table(name)
  return tests.length ? rows.filter((record) => tests.every((test) => test(record))) : rows
}

const listSchemas = new WeakMap<StoreModel, Schema>()

function listSchema(store: StoreModel): Schema | undefined {
  if (!isFields(store.schema)) return undefined
  const { $defs, ...items } = store.schema
  if (!listSchemas.has(store)) listSchemas.set(store, { type: 'array', items, $defs: $defs ?? {} })
  return listSchemas.get(store)
}

function varied(rows: Fields[], variations: VariationName[], { stores, store, scope }: Context): Fields[] {
  const template = compile({ $is: 'list', of: stores.index.shape(store) })
  const constraints = { template, schema: listSchema(store), scope }
  const shown: unknown = rows.map((row) => present(stores, store, row))
  return variations.reduce((all, name) => vary(name, all, constraints), shown) as Fields[]
}

/** A cursor is the id of the last record that the client has. That record may since have changed or gone. */
function startAfter(cursor: string, rows: Fields[], order: Order | undefined, { stores, name }: Context): number {
  const table = stores.table(name)
  const last = table.get(cursor) ?? table.removed.findLast(({ id }) => String(id) === cursor)
  const at = last && rows === table.rows ? table.positionOf(last) : rows.findIndex(({ id }) => String(id) === cursor)
  if (at >= 0 || !rows.length) return at + 1
  if (!last) throw new Failure('invalid', differs(['after'], 'a cursor that this list gave', cursor), 400)
  const next = rows.findIndex((row) => (order?.(row, last) || compare(row.id, last.id)) > 0)
  return next < 0 ? rows.length : next
}

/** Gives what a list binds. `variations` act before the paging, so that the totals agree with the rows. */
export function list(action: ActionModel, context: Context, variations: VariationName[]): Fields {
  const query = queryOf(action, context)
  const order = orderOf(query, context)
  let rows = filtered(action, query, context)
  if (order) rows = rows.toSorted(order)
  if (variations.length) rows = varied(rows, variations, context)

  const { firstPage = 1 } = action
  const limit = query.limit ?? (query.page === undefined ? rows.length : PAGE_SIZE)
  const offset =
    query.after === undefined
      ? (query.offset ?? ((query.page ?? firstPage) - firstPage) * limit)
      : startAfter(query.after, rows, order, context)
  const page = rows.slice(offset, offset + limit)
  return {
    records: variations.length ? page : page.map((row) => present(context.stores, context.store, row)),
    total: rows.length,
    page: query.page ?? firstPage + (limit && Math.floor(offset / limit)),
    pages: limit && Math.ceil(rows.length / limit),
    limit,
    offset,
    next: page.length && offset + limit < rows.length ? String(page.at(-1)?.id) : null,
  }
}
