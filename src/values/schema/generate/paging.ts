/** The fields beside a list that say which page it is: totals, sizes and cursors, by their usual names. */
import { wordsOf } from '../../believable/field.ts'
import type { Fields } from '../../json.ts'
import { type PagingRole, pagingRole, TOTAL_NAMES } from '../paging-names.ts'
import type { Shape } from '../shape.ts'
import { ABSENT, type Hints } from './place.ts'

const DEFAULT_LIMIT = 20

function parameterFor(role: PagingRole, { request }: Hints): string | undefined {
  return Object.keys(request?.query ?? {}).find((name) => pagingRole(name) === role)
}

function asked(role: PagingRole, hints: Hints): number | undefined {
  const number = Number(hints.request?.query[parameterFor(role, hints) ?? ''])
  return Number.isInteger(number) && number >= 0 ? number : undefined
}

export const rowsAskedFor = (hints: Hints): number => asked('limit', hints) ?? Infinity

type Page = Record<'total' | 'page' | 'pages' | 'limit' | 'offset', number> & { next?: unknown }

/** With no store behind it, the list is the last page of those that the request has passed. */
function pageOf(rows: number, hints: Hints): Page {
  const bound = hints.paging ?? {}
  const number = (key: string): number | undefined => (Number.isFinite(bound[key]) ? (bound[key] as number) : undefined)
  const limit = number('limit') || asked('limit', hints) || Math.max(rows, DEFAULT_LIMIT)
  const page = number('page') ?? asked('page', hints)
  const offset = number('offset') ?? asked('offset', hints) ?? Math.max(0, (page ?? 1) - 1) * limit
  const total = number('total') ?? offset + rows
  return {
    total,
    limit,
    offset,
    page: page ?? Math.floor(offset / limit) + 1,
    pages: Math.ceil(total / limit),
    next: bound.next,
  }
}

/** The address of the page that is so many before or after this one. `pageParameter` is the name by which the API turns pages. */
function linkTo(step: number, { page, offset, limit, next }: Page, hints: Hints): unknown {
  const name = hints.paging?.pageParameter ?? parameterFor('offset', hints) ?? parameterFor('page', hints)
  if (typeof name !== 'string') return ABSENT
  const values: Fields = {
    offset: Math.max(0, offset + step * limit),
    page: page + step,
    after: step === 1 ? next : undefined,
  }
  const value = values[pagingRole(name) ?? 'page']
  if (!hints.request?.url || value == null) return ABSENT
  const url = new URL(hints.request.url)
  url.searchParams.set(name, String(value))
  return url.href
}

/** Laravel's buttons for the pages around this one. */
function buttonsFor(page: Page, hints: Hints): Fields[] {
  const exists = (step: number): boolean => page.page + step >= 1 && page.page + step <= page.pages
  const button = (label: string, step: number): Fields => {
    const url = exists(step) ? linkTo(step, page, hints) : ABSENT
    return { url: url === ABSENT ? null : url, label, active: !step }
  }
  const steps = [-3, -2, -1, 0, 1, 2, 3].filter(exists)
  return [button('« Previous', -1), ...steps.map((step) => button(String(page.page + step), step)), button('Next »', 1)]
}

/**
 * The values that go with a list of this many rows, by the words of their fields. Where one name has two meanings,
 * the field's type follows it, as in `last: string`.
 */
export function pagingFields(listName: string, rows: number, hints: Hints): Map<string, unknown> {
  const page = pageOf(rows, hints)
  const more = page.offset + rows < page.total
  const list = wordsOf(listName)
  const cursor = more && page.next != null ? page.next : ABSENT
  const turnsByCursor = pagingRole(String(hints.paging?.pageParameter)) === 'after'
  const nextLink = more ? linkTo(1, page, hints) : ABSENT
  const pagesBefore = Math.floor(page.offset / page.limit)
  const isSorted = hints.request?.query.sort !== undefined
  const named: [names: string, value: unknown][] = [
    [`${TOTAL_NAMES},count,item count,row count,record count,${list} count,total ${list}`, page.total],
    ['page,number,page number,page index,page no,current page', page.page],
    ['pages,total pages,page count,last page,num pages', page.pages],
    ['limit,size,page size,per page,items per page,max results,take', page.limit],
    ['offset,skip,start,start index,start at', page.offset],
    ['number of elements,returned', rows],
    ['has more,more,has next,has next page', more],
    ['has previous,has prev,has previous page,has prev page', page.offset > 0],
    ['first,is first', page.offset === 0],
    ['last,is last,is last page', !more],
    ['empty', rows === 0],
    ['incomplete results,unpaged', false],
    ['paged', true],
    ['cursor,next cursor,end cursor,after,since,next token,next page token,continuation token', cursor],
    ['next page', turnsByCursor ? cursor : more ? page.page + 1 : ABSENT],
    ['prev page,previous page', page.offset ? page.page - 1 : ABSENT],
    ['next,next url,next link,next page url', nextLink],
    ['prev,previous,prev url,previous url,prev page url', page.offset ? linkTo(-1, page, hints) : ABSENT],
    ['first: string,first page url', linkTo(-pagesBefore, page, hints)],
    ['last: string,last page url', linkTo(Math.max(1, page.pages) - 1 - pagesBefore, page, hints)],
    ['from: integer', rows ? page.offset + 1 : null],
    ['to: integer', rows ? page.offset + rows : null],
    ['links: array', buttonsFor(page, hints)],
    ['sorted', isSorted],
    ['unsorted', !isSorted],
    ['path', hints.request?.url.replace(/\?.*/, '')],
    ['self', hints.request?.url],
  ]
  return new Map(named.flatMap(([names, value]) => names.split(',').map((name) => [name, value] as const)))
}

/** The key under which `pagingFields` has the value for one field of `holder`, if it has one. */
export function pagingKey(
  paging: Map<string, unknown>,
  name: string,
  type: string | undefined,
  holder: Shape,
): string | undefined {
  const words = wordsOf(name)
  if (words === 'links' && !holder.properties.has('current_page')) return undefined
  return [`${words}: ${type}`, words].find((key) => paging.has(key))
}
