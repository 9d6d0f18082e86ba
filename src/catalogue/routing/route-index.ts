/** Narrows down many agreements on one path, by one literal field of each and by its example parameters. */

import type { AgreementModel } from '../../contract/model.ts'
import { comparesByMeaning } from '../../http/header-meaning.ts'
import { append } from '../../values/groups.ts'
import { isFields, own } from '../../values/json.ts'
import { compile } from '../../values/template/compile.ts'
import { ObjectTemplate } from '../../values/template/nodes/object.ts'
import type { MockRequest } from '../../values/template/scope.ts'
import type { Template } from '../../values/template/template.ts'
import { exampleParam, type Params } from './match.ts'

export interface Route {
  agreement: AgreementModel
  /** The agreement's place among all agreements: of two equal matches, the earlier wins. */
  order: number
}

export interface RouteIndex {
  /** In order: every route that could match, and perhaps some that cannot. */
  candidates(request: MockRequest): Route[]
  /** The routes with an example that equals one of these parameters. */
  exemplars(params: Params): Route[]
}

/** Values that are loosely equal have the same key. */
function keyOf(value: unknown): string {
  const text = Array.isArray(value) ? value.map((item) => (isFields(item) ? '{}' : item)).join() : value
  return isFields(text) ? '{}' : String(Number.isNaN(Number(text)) ? text : Number(text))
}

function literalsOf(pattern: Template, path: string[]): [field: string, key: string][] {
  const [part, name = ''] = path
  // A request has several ways to write these, so they have no one key.
  if (part === 'headers' ? comparesByMeaning(name) : part === 'query' && path.length > 2) return []
  if (pattern instanceof ObjectTemplate)
    return [...pattern.fields].flatMap(([key, item]) => literalsOf(item, [...path, key]))
  const isIndexed = !pattern.varies && ['number', 'string'].includes(typeof pattern.written)
  return isIndexed ? [[JSON.stringify(path), keyOf(pattern.written)]] : []
}

export function indexRoutes(routes: Route[], preferQuery: boolean | undefined): RouteIndex {
  const literals = routes.map(({ agreement: { request } }) => {
    const { headers, cookies, body, query, graphql } = request
    if (graphql) return literalsOf(compile({ operation: { name: graphql.name } }), [])
    return literalsOf(compile({ headers, cookies, body, query: preferQuery ? undefined : query }), [])
  })
  const uses = new Map<string, number>()
  for (const literal of literals.flat()) uses.set(literal.join(), (uses.get(literal.join()) ?? 0) + 1)

  const fields = new Map<string, string[]>()
  const byLiteral = new Map<string, Route[]>()
  const byExample = new Map<string, Route[]>()
  const unsorted: Route[] = []
  for (const [at, route] of routes.entries()) {
    const [rarest] = literals[at]?.sort((a, b) => Number(uses.get(a.join())) - Number(uses.get(b.join()))) ?? []
    if (rarest) {
      fields.set(rarest[0], JSON.parse(rarest[0]))
      append(byLiteral, rarest.join(), route)
    } else unsorted.push(route)
    for (const key of route.agreement.request.path.keys) {
      const example = exampleParam(route.agreement, key)
      if (example !== undefined) append(byExample, `${key}=${example}`, route)
    }
  }
  return {
    candidates(request) {
      const hits = [...fields].flatMap(
        ([field, path]) => byLiteral.get(`${field},${keyOf(path.reduce<unknown>(own, request))}`) ?? [],
      )
      return hits.length ? [...hits, ...unsorted].sort((a, b) => a.order - b.order) : unsorted
    },
    exemplars: (params) => Object.entries(params).flatMap(([key, text]) => byExample.get(`${key}=${text}`) ?? []),
  }
}
