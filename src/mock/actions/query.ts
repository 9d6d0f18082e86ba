/** What a list is asked for: by the keys of its action or, as in a resource, by the request's own query. */
import type { ActionModel } from '../../contract/model.ts'
import { differs } from '../../values/difference.ts'
import { asText, listOf, own } from '../../values/json.ts'
import { lonePlaceholder } from '../../values/template/placeholder.ts'
import { Failure } from './failure.ts'
import { type Context, given, isAbsent } from './where.ts'

export interface Query {
  /** Fields, each with the value that it must have. */
  filters: [string, unknown][]
  sort?: string
  order?: string
  after?: string
  page?: number
  limit?: number
  offset?: number
}

type Setting = 'sort' | 'order' | 'after' | 'page' | 'limit' | 'offset'

/** A setting's text, with the field of the request that it came from. */
type Reader = (name: Setting) => { text: string; field: string } | undefined

const QUERY_NAMES: Record<Setting, string[]> = {
  sort: ['sort'],
  order: ['order'],
  page: ['page'],
  limit: ['limit', 'per_page'],
  offset: ['offset'],
  after: [],
}

/** Whether a key of a resource's query filters. */
function isField(key: string, { stores, store, name }: Context): boolean {
  return !store.hidden.includes(key) && (Object.hasOwn(store.fields, key) || stores.table(name).hasField(key))
}

/** The keys of the request's query that a resource does nothing with. */
export function ignoredKeys({ verb }: ActionModel, context: Context): string[] {
  const settings = Object.values(QUERY_NAMES).flat()
  const isUsed = (key: string): boolean => settings.includes(key.replace(/^_/, '')) || isField(key, context)
  return Object.keys(context.scope.request.query).filter((key) => verb !== 'list' || !isUsed(key))
}

/** A field of the same name filters, so each setting also goes by its name after an underscore. */
const fromQuery =
  (context: Context): Reader =>
  (setting) => {
    const { query } = context.scope.request
    const valuesOf = (name: string): unknown[] =>
      listOf(own(query, `_${name}`) ?? (isField(name, context) ? [] : own(query, name)))
    const text = QUERY_NAMES[setting].flatMap(valuesOf).join()
    return text ? { text, field: `query.${setting}` } : undefined
  }

const fromKeys =
  (action: ActionModel, { scope }: Context): Reader =>
  (setting) => {
    for (const written of listOf(action[setting])) {
      const value = given(written, scope) ?? undefined
      if (!isAbsent(value)) return { text: asText(value), field: lonePlaceholder(written)?.names[0] ?? setting }
    }
    return undefined
  }

export function queryOf(action: ActionModel, context: Context): Query {
  const read = action.fromQuery ? fromQuery(context) : fromKeys(action, context)
  const least = { page: action.firstPage ?? 1, limit: 0, offset: 0 }
  const paging = Object.entries(least).flatMap(([name, from]) =>
    listOf(read(name as Setting)).map((one) => ({ name, from, ...one })),
  )
  const wrong = paging.flatMap(({ field, text, from }) =>
    /^\d+$/.test(text) && Number(text) >= from ? [] : differs([field], `a whole number from ${from}`, text),
  )
  if (wrong.length) throw new Failure('invalid', wrong, 400)
  const sent = action.fromQuery ? Object.entries(context.scope.request.query) : []
  return {
    filters: sent.filter(([key]) => isField(key, context)),
    sort: read('sort')?.text,
    order: read('order')?.text,
    after: read('after')?.text,
    ...Object.fromEntries(paging.map(({ name, text }) => [name, Number(text)])),
  }
}
