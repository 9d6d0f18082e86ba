/** Holds a request's headers and query against patterns, whichever way the client has spelt them. */
import { nestForm } from '../../http/form.ts'
import { comparesByMeaning, readingsOf } from '../../http/header-meaning.ts'
import { type Difference, differs } from '../../values/difference.ts'
import { type Fields, isText, listOf, mapFields, own } from '../../values/json.ts'
import { bind } from '../../values/template/bind.ts'
import { compile } from '../../values/template/compile.ts'
import type { ObjectTemplate } from '../../values/template/nodes/object.ts'
import { lonePlaceholder } from '../../values/template/placeholder.ts'
import type { MockRequest, Scope } from '../../values/template/scope.ts'

/** What an app sends when a variable was not set. */
export const NULLISH: string[] = ['undefined', 'null', '']

export interface HeaderMatch {
  differences: Difference[]
  /**
   * For each header with a choice of readings, how far down that choice the match was: 0 for the very text, and more
   * for what the client prefers less.
   */
  ranks?: Map<string, number>
}

export function bindHeaders(patterns: Fields, scope: Scope, bound?: Fields): HeaderMatch {
  const found: HeaderMatch = { differences: [] }
  for (const [name, pattern] of (compile(patterns) as ObjectTemplate).fields) {
    const sent = own(scope.request.headers, name) as string | undefined
    const path = ['headers', name]
    const isOpen = pattern.placeholders().length > 0
    const check = (text: unknown): Difference[] => bind(pattern, text, path, scope, true, bound)
    const differences = isOpen && NULLISH.includes(sent as string) ? differs(path, 'a value', sent) : check(sent)
    let rank = 0
    if (sent && differences.length) {
      const wanted = listOf(pattern.written).filter(isText).join(', ')
      const fits = (text: string): boolean => (text === wanted && !isOpen) || !check(text).length
      rank = readingsOf(name, sent, wanted).findIndex(fits) + 1
    }
    if (!rank) found.differences.push(...differences)
    if (sent && !isOpen && comparesByMeaning(name)) found.ranks = (found.ranks ?? new Map()).set(name, rank)
  }
  return found
}

/** Whether both ask for the same headers, and the first gives the client what it would rather have. */
export function outranks({ ranks }: HeaderMatch, other: HeaderMatch): boolean {
  const leads = [...(other.ranks ?? [])].map(([name, rank]) => rank - (ranks?.get(name) ?? Infinity))
  return leads.some((lead) => lead > 0) && leads.every((lead) => lead >= 0)
}

/** The query with `filter[status]`, `ids[]` and `ids=1,2` read as fields and lists, where the pattern asks for those. */
export function queryFor(patterns: Fields, query: MockRequest['query']): Fields {
  const isNested = (key: string): boolean => {
    const name = key.slice(0, Math.max(0, key.indexOf('[')))
    const pattern = name && own(patterns, name)
    const takesMany = !!pattern && (typeof pattern === 'object' || !!lonePlaceholder(pattern))
    return takesMany && !Object.hasOwn(query, name) && !Object.hasOwn(patterns, key)
  }
  const flat = mapFields(query, (sent, key) => {
    const pattern = own(patterns, key)
    return Array.isArray(pattern) && pattern.length > 1 && isText(sent) ? sent.split(',') : sent
  })
  const nested = Object.keys(query).filter(isNested)
  if (!nested.length) return flat
  for (const key of nested) delete flat[key]
  return {
    ...flat,
    ...nestForm(nested.flatMap((key) => listOf(query[key]).map((text): [string, string] => [key, text]))),
  }
}
