/** The request that an agreement gives as its example, from its `values` and its matchers' test side. */

import { compile, parse } from 'path-to-regexp'
import { applyPatch } from '../catalogue/overlay.ts'
import { attempt, paramsOf } from '../catalogue/routing/match.ts'
import type { AgreementModel } from '../contract/model.ts'
import type { PathPattern } from '../contract/path.ts'
import { parseQuery } from '../http/query.ts'
import { headerText } from '../mock/reply.ts'
import { escapeRegex } from '../values/escape.ts'
import { asText, type Fields, isFields, listOf, mapFields, own } from '../values/json.ts'
import { library } from '../values/lazy.ts'
import { seeded } from '../values/random.ts'
import { render } from '../values/template/compile.ts'
import { isSlice, lookUp } from '../values/template/placeholder.ts'
import type { MockRequest, Scope } from '../values/template/scope.ts'
import { emptyRequest } from '../values/template/scope.ts'
import { placeholdersIn } from '../values/template/search.ts'
import { encodeBody } from './encode.ts'
import { type ParameterTexts, parameterTexts } from './parameters.ts'

export interface ExampleOptions {
  /** It may have a path prefix. */
  origin: string
  seed?: number | string
  /** In place of the agreement's own. */
  values?: Fields
}

export interface ExampleRequest {
  method: string
  url: string
  headers: Record<string, string>
  body?: string
  /** The same, as the mock would read it. Its path lacks the origin's prefix. */
  request: MockRequest
  bound: Fields
  /** Parameters and placeholders with no example. Their names stand in for them. */
  missing: string[]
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

function bodyOf({ request: { body: pattern, schema } }: AgreementModel, method: string, scope: Scope): unknown {
  const body = render(pattern, scope, 'body')
  const isEmpty = body === undefined || (isFields(body) && !Object.keys(body).length)
  if (isEmpty && (method === 'GET' || method === 'HEAD')) return undefined
  if (schema === undefined || library('schema').problem(schema)) return body
  if (body !== undefined && !library('schema').validate(schema, body, '').length) return body
  const sample = library('schema').sample(schema, seeded(scope.seed()), { side: 'request' })
  return body === undefined ? sample : applyPatch(sample, body)
}

export function exampleRequest(
  agreement: AgreementModel,
  { origin, seed = 0, values }: ExampleOptions,
): ExampleRequest {
  const { request: wanted, response } = agreement
  const method = wanted.methods[0] as string
  const request = emptyRequest(method)
  const scope: Scope = { request, values: {}, exact: true, testing: true, seed: () => `${seed} ${agreement.id}` }
  scope.values = { ...response.values, ...(render(wanted.values, scope, 'values') as Fields), ...values }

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
    ...Object.entries(render(wanted[part], scope, part) as Fields).flatMap(([key, value]) =>
      listOf(value).map((item): [string, string] => [key, asText(item)]),
    ),
    ...described[place].filter(([name]) => own(wanted[part], name) === undefined),
  ]

  const search = texts('query', 'query')
    .map((pair) => pair.map(encodeURIComponent).join('='))
    .join('&')
  const headers = mapFields(Object.fromEntries(texts('headers', 'header')), headerText)
  const cookies = texts('cookies', 'cookie')
  if (cookies.length) headers.cookie = cookies.map(([name, value]) => `${name}=${encodeURIComponent(value)}`).join('; ')
  const value = bodyOf(agreement, method, scope)
  const encoded = value === undefined ? undefined : encodeBody(value, headers['content-type'])
  if (encoded) headers['content-type'] = encoded.type

  const url = `${origin.replace(/\/+$/, '')}${encodeURI(request.path).replace(/%25(?=[\dA-F]{2})/gi, '%')}${search && `?${search}`}`
  request.path = new URL(`http://host${request.path}`).pathname
  const params = paramsOf(wanted.path, request.path) ?? {}
  Object.assign(request, {
    url,
    params,
    query: parseQuery(search),
    headers,
    cookies: Object.fromEntries(cookies),
    body: value,
  })
  const { bound } = attempt({ ...agreement, request: { ...wanted, when: undefined } }, params, { request }, {})
  return { method, url, headers, body: encoded?.text, request, bound, missing: [...missing] }
}
