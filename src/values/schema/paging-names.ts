/** The usual names of paging: what a query parameter does to a list, and which field of the answer has its total. */
import { firstRule, wordsOf } from '../believable/field.ts'

export type PagingRole = 'page' | 'limit' | 'offset' | 'after'

const ROLES: [RegExp, PagingRole][] = [
  [/^(current )?page( (number|num|no|index))?$/, 'page'],
  [
    /^(page )?(limit|size)$|^((items|results) )?per ?page$|^(pagesize|take|top|count|first|max (results|items))$/,
    'limit',
  ],
  [/^(page )?offset$|^(skip|start (index|at))$/, 'offset'],
  [/^(page )?(cursor|after|token)$(?<!^token)|^(starting after|next (page )?token|continuation token)$/, 'after'],
]

export const pagingRole = (name: string): PagingRole | undefined => firstRule(ROLES, wordsOf(name))

/** As words. A plain `count` is not among them, since it may also be that of one page. */
export const TOTAL_NAMES: string[] = [
  ...'count items elements results records rows size entries hits docs'.split(' ').map((word) => `total ${word}`),
  ...['total', 'total record count', 'total item count', 'records total', 'num found'],
]
