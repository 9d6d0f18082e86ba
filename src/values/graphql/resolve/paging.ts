/** Which rows of a list its arguments ask for, and the fields of a connection or a page that say so. */
import { wordsOf } from '../../believable/field.ts'
import { type Fields, isFields } from '../../json.ts'
import { pagingFields } from '../../schema/generate/paging.ts'
import { ABSENT } from '../../schema/generate/place.ts'
import { type Role, roleOf } from '../model/record-types.ts'
import type { Generating } from '../types.ts'

/** Inputs with these names hold the arguments, and are no related object. */
const WRAPPER = /(input|where|data|filter|by|args|patch|set|columns)$/i

/** The fields of input objects beside the other arguments. The `id` in `author: { id }` becomes `authorId`. */
export function flatArguments(args: Fields): Fields {
  const inner = Object.entries(args).map(([name, value]) => {
    if (!isFields(value)) return {}
    const { id, ...fields } = flatArguments(value)
    return id === undefined ? fields : { ...fields, [WRAPPER.test(name) ? 'id' : `${name}Id`]: id }
  })
  return Object.assign({}, ...inner, args)
}

export type Asked = Partial<Record<'limit' | 'last' | 'offset' | 'page', number> & Record<'after' | 'before', string>>

export function askedBy(args: Fields): Asked {
  const pairs = Object.entries(flatArguments(args)).map(([name, value]) => [roleOf(name), value] as const)
  const isCursor = (role: Role): boolean => role === 'after' || role === 'before'
  return Object.fromEntries(
    pairs.filter(([role, value]) => role && typeof value === (isCursor(role) ? 'string' : 'number')),
  )
}

/** How many rows a list has when no store and no argument says. It must not depend on the operation, or caches would disagree. */
export function usualRows(isAtRoot: boolean, size: Generating['size']): number {
  if (size === 'long') return isAtRoot ? 50 : 8
  return isAtRoot ? 5 : 3
}

export interface Page<Row> {
  rows: Row[]
  offset: number
  total: number
  limit: number
  page?: number
}

const USUAL_PAGE = 10

/** It names its row too, so that it keeps its place when rows before it come or go. */
export function cursorAt({ rows, offset }: Page<{ key: string }>, index: number): string {
  return btoa(`cursor:${offset + index}:${encodeURIComponent(rows[index]?.key ?? '')}`)
}

/** The cursor of a row that is gone stands between the two rows that were beside it. */
function positionOf(cursor: string, positionOfId: (id: string) => number): number {
  const [, digits, key = ''] = /^cursor:(\d+):([\w%.~!*'()-]*)$/.exec(decoded(cursor)) ?? []
  const position = positionOfId(digits ? key : cursor)
  if (position < 0 && !digits) throw new Error(`"${cursor}" is no cursor of this list.`)
  return position < 0 ? Number(digits) - 0.5 : position
}

/** Empty for a text that is no Base64. */
export function decoded(text: string): string {
  try {
    return atob(text)
  } catch {
    return ''
  }
}

/** With no limit it has all the rows. A cursor may also be the id of a row. */
export function pageOf<Row>(all: Row[], asked: Asked, positionOfId: (id: string) => number): Page<Row> {
  const { after, before, last, page } = asked
  const limit = asked.limit ?? last ?? (page === undefined ? Math.max(1, all.length) : USUAL_PAGE)
  if (limit < 0) throw new Error(`A list cannot have ${limit} rows.`)
  const skipped = Math.max(0, asked.offset ?? ((page ?? 1) - 1) * limit)
  let start = Math.min(all.length, (after ? Math.floor(positionOf(after, positionOfId)) + 1 : 0) + skipped)
  let end = Math.min(all.length, before ? Math.ceil(positionOf(before, positionOfId)) : Infinity)
  if (asked.limit !== undefined || last === undefined) end = Math.min(end, start + limit)
  if (last !== undefined) start = Math.max(start, end - last)
  return { rows: all.slice(start, end), offset: start, total: all.length, limit, page }
}

/** What a field such as `totalCount` or `hasNextPage` says of the page. Undefined for any other field. */
export function pageField(whole: Page<{ key: string }>, name: string, listName: string): unknown {
  const {
    rows: { length },
    ...page
  } = whole
  const words = wordsOf(name)
  if (words === 'start cursor') return length ? cursorAt(whole, 0) : null
  const last = length ? cursorAt(whole, length - 1) : null
  if (words === 'end cursor') return last
  const known = pagingFields(listName, length, { paging: { ...page, next: last } })
  const value = known.get(/^(next|prev|previous)$/.test(words) ? `${words} page` : words)
  if (value === undefined && words.endsWith(' count')) return page.total
  return value === ABSENT ? null : value
}
