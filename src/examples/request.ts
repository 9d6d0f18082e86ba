/** The request that an agreement gives as its example, from its `values` and its matchers' test side. */

import { compile, parse } from 'path-to-regexp'
import { attempt, paramsOf } from '../catalogue/routing/match.ts'
import type { AgreementModel, RequestModel } from '../contract/model.ts'
import type { PathPattern } from '../contract/path.ts'
import { parseQuery } from '../http/query.ts'
import { headerText } from '../mock/reply.ts'
import { escapeRegex } from '../values/escape.ts'
import { asText, type Fields, isText, listOf, mapFields, own } from '../values/json.ts'
import { library } from '../values/lazy.ts'
import { isMatcher } from '../values/matchers/define.ts'
import { seeded } from '../values/random.ts'
import { bind } from '../values/template/bind.ts'
import { compile as compileTemplate, render } from '../values/template/compile.ts'
import { isSlice, lookUp } from '../values/template/placeholder.ts'
import type { MockRequest, Scope } from '../values/template/scope.ts'
import { emptyRequest } from '../values/template/scope.ts'
import { placeholdersIn } from '../values/template/search.ts'
import { type ExampleBody, exampleBody } from './body.ts'
import { operationBody } from './operation.ts'
import { type ParameterTexts, parameterTexts } from './parameters.ts'
import { formFields } from './payload.ts'

export interface ExampleOptions {
  /** The origin may have a path prefix. */
  origin: string
  seed?: number | string
  /** In place of the agreement's own. */
  values?: Fields
  /** Keys to add to the query, or to have in place of its own. */
  query?: Fields
  /** In place of the whole body. */
  body?: unknown
  /** Laid over a GraphQL operation's variables. */
  variables?: Fields
}

export interface ExampleRequest {
  method: string
  url: string
  headers: Record<string, string>
  body?: ExampleBody
  /** The same, as the mock would read it. Its path lacks the origin's prefix. */
  request: MockRequest
  bound: Fields
  /** Parameters and placeholders with no example. Their names stand in for them. */
  missing: string[]
  /** The path's parameters that were generated, and so are nobody's secret. */
  madeUp: string[]
}

/** Each outermost group that captures takes its example. The rest of the pattern is generated. */
function regexPath({ test, keys }: PathPattern, example: (key: string) => string, scope: Scope): string {
  let source = ''
  let index = 0
  let depth = 0
  let taken: number | undefined
  for (const [piece] of test.source.matchAll(/\\.|\[(?:\\.|[^\]])*\]|\((?:\?<\w+>|\?<?[:=!])?|./g)) {
    const captures = /^\((\?<\w+>)?$/.test(piece)
    if (captures && taken === undefined) {
      const text = example(/\w+/.exec(piece)?.[0] ?? (keys[index] as string))
      source += `(?:${escapeRegex(text.split('/').map(encodeURIComponent).join('/'))})`
      taken = depth
    }
    index += Number(captures)
    depth += piece[0] === '(' ? 1 : piece === ')' ? -1 : 0
    if (taken === undefined) source += piece === '.' ? '[a-z]' : piece
    else if (depth === taken) taken = undefined
  }
  return library('regex').textMatching(new RegExp(source), seeded(scope.seed())).replace(/^\/?/, '/')
}

function pathOf(path: PathPattern, scope: Scope, missing: Set<string>): string {
  const example = (key: string): string => {
    const value = own(scope.values, key)
    if (value == null) missing.add(key)
    return asText(value ?? key)
  }
  if (path.regex) return regexPath(path, example, scope)
  const params = parse(path.text).flatMap((token): [string, string | string[]][] => {
    if (typeof token === 'string' || !token.pattern) return []
    const key = String(token.name)
    const value = own(scope.values, key)
    if (value == null && /[?*]/.test(token.modifier)) return []
    if (/[+*]/.test(token.modifier)) return [[key, Array.isArray(value) ? value.map(asText) : example(key).split('/')]]
    return [[key, example(key)]]
  })
  const encode = (text: string, { pattern }: { pattern: string }): string =>
    /^\.[*+]$/.test(pattern) ? text.split('/').map(encodeURIComponent).join('/') : encodeURIComponent(text)
  return compile(path.text, { encode, validate: false })(Object.fromEntries(params)).replace(
    /[?#]/g,
    encodeURIComponent,
  )
}

/** A matcher's words have spaces, which no id in a path has. */
function withoutSpaces({ path, values }: RequestModel, scope: Scope): Fields {
  const tidied = path.keys.flatMap((key) => {
    const [matcher, made] = [own(values, key), own(scope.values, key)]
    const text = isMatcher(matcher) && isText(made) && made.replaceAll(' ', '-')
    return text && !bind(compileTemplate(matcher), text, [], scope, true).length ? [[key, text]] : []
  })
  return Object.fromEntries(tidied)
}

export function exampleRequest(
  agreement: AgreementModel,
  { origin, seed = 0, values, query = {}, body: given, variables }: ExampleOptions,
): ExampleRequest {
  const { request: wanted, response } = agreement
  const method = wanted.methods[0] as string
  const request = emptyRequest(method)
  const scope: Scope = { request, values: {}, testing: true, seed: () => `${seed} ${agreement.id}` }
  scope.values = { ...response.values, ...(render(wanted.values, scope, 'values') as Fields) }
  scope.values = { ...scope.values, ...withoutSpaces(wanted, scope), ...values }

  const described = parameterTexts(wanted, { ...wanted.values, ...values }, seed)
  scope.values = { ...scope.values, ...Object.fromEntries(described.path) }

  const missing = new Set<string>()
  request.path = pathOf(wanted.path, scope, missing)
  for (const placeholder of placeholdersIn([wanted.query, wanted.headers, wanted.cookies, wanted.body])) {
    const [name = ''] = placeholder.names
    if (lookUp(scope.values, name) !== undefined || (placeholder.operation && placeholder.operation !== 'parseInt'))
      continue
    if (!isSlice(placeholder)) missing.add(name)
    scope.values = { ...scope.values, [name]: isSlice(placeholder) ? [] : name }
  }
  const texts = (part: 'query' | 'headers' | 'cookies', place: keyof ParameterTexts): [string, string][] => [
    ...Object.entries(render(wanted[part], scope, part) as Fields).flatMap(([key, value]): [string, string][] => {
      if (part === 'query') return formFields(value, key).map(([name, item]) => [name, asText(item)])
      return value == null ? [] : [[key, listOf(value).map(asText).join(', ')]]
    }),
    ...described[place].filter(([name]) => own(wanted[part], name) === undefined),
  ]

  const added = Object.entries(query).flatMap(([key, value]) =>
    formFields(value, key).map(([name, item]) => [name, asText(item)]),
  )
  const search = [...texts('query', 'query').filter(([name]) => !added.some(([other]) => other === name)), ...added]
    .map((pair) => pair.map(encodeURIComponent).join('='))
    .join('&')
  const headers = mapFields(Object.fromEntries(texts('headers', 'header')), headerText)
  const cookies = texts('cookies', 'cookie')
  if (cookies.length) headers.cookie = cookies.map(([name, value]) => `${name}=${encodeURIComponent(value)}`).join('; ')
  const body = wanted.graphql
    ? operationBody(agreement, scope, missing, variables)
    : exampleBody(wanted, headers['content-type'], scope, given)
  if (body) headers['content-type'] = body.type

  const url = `${origin.replace(/\/+$/, '')}${encodeURI(request.path).replace(/%25(?=[\dA-F]{2})/gi, '%')}${search && `?${search}`}`
  request.path = new URL(`http://host${request.path}`).pathname
  const params = paramsOf(wanted.path, request.path) ?? {}
  Object.assign(request, {
    url,
    params,
    query: parseQuery(search),
    headers,
    cookies: Object.fromEntries(cookies),
    body: body?.read,
    bytes: isText(body?.content) ? new TextEncoder().encode(body.content) : body?.content,
  })
  const { bound } = attempt({ ...agreement, request: { ...wanted, when: undefined } }, params, { request }, {})
  const isMadeUp = (key: string): boolean => {
    const given = own(values, key) ?? own(wanted.values, key) ?? own(response.values, key)
    return given === undefined || (isMatcher(given) && given.$is !== 'value')
  }
  const madeUp = Object.entries(params).flatMap(([key, text]) => (isMadeUp(key) ? encodeURIComponent(text) : []))
  return { method, url, headers, body, request, bound, missing: [...missing], madeUp }
}
