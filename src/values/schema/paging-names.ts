/** Tells from the name of a query parameter what it does to a list. */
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
