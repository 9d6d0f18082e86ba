/** Holds one request against one agreement. */

import type { AgreementModel, GraphqlModel } from '../../contract/model.ts'
import { type PathPattern, percentDecoded, plainSpelling } from '../../contract/path.ts'
import { hasFormBody, type ParsedRequest } from '../../http/request.ts'
import type { Difference } from '../../values/difference.ts'
import { differs } from '../../values/difference.ts'
import { asText, type Fields, lowerKeys, own, put, show } from '../../values/json.ts'
import { isMatcher } from '../../values/matchers/define.ts'
import { bind } from '../../values/template/bind.ts'
import { compile } from '../../values/template/compile.ts'
import { lonePlaceholder } from '../../values/template/placeholder.ts'
import { requestScope, type Scope } from '../../values/template/scope.ts'
import { bindHeaders, type HeaderMatch, NULLISH, queryFor } from './by-meaning.ts'

export interface MatchOptions {
  /** A request that two agreements match gets a 500 that lists them. */
  strict?: boolean
  /** Chooses among agreements by their example query values. */
  preferQuery?: boolean
  /** Headers that every agreement asks for. */
  defaultRequestHeaders?: Record<string, string>
}

export type Params = Record<string, string>

export interface Attempt extends HeaderMatch {
  agreement: AgreementModel
  params: Params
  /** The path's parameters and all that placeholders took. */
  bound: Fields
}

function plainParams({ segments, keys }: PathPattern, path: string): Params | undefined {
  const parts = path.split('/')
  if (parts.length - (parts.at(-1) ? 1 : 2) !== segments.length) return undefined
  const params: Params = {}
  let next = 0
  for (const [at, segment] of segments.entries()) {
    const part = parts[at + 1] as string
    if (segment === null ? !part : segment !== plainSpelling(part).toLowerCase()) return undefined
    if (segment === null) put(params, keys[next++] as string, percentDecoded(part))
  }
  return params
}

/** As a regex in a contract would write it, with spaces and accents. */
const readable = (path: string): string => plainSpelling(path).replace(/(%20|%[89a-f][\da-f])+/gi, percentDecoded)

export function paramsOf(pattern: PathPattern, path: string): Params | undefined {
  // A regex is compiled to machine code on first use, and 10,000 of those crowd the processor's cache.
  if (pattern.plain) return plainParams(pattern, path)
  const { test, keys } = pattern
  const found = test.exec(path) ?? (path.includes('%') && (test.exec(plainSpelling(path)) ?? test.exec(readable(path))))
  if (!found) return undefined
  const params: Params = {}
  for (const [at, key] of [...keys, ...Object.keys(found.groups ?? {})].entries()) {
    const text = found.groups?.[key] ?? found[at + 1]
    if (text !== undefined && (at < keys.length || found.groups?.[key])) put(params, key, percentDecoded(text))
  }
  return params
}

/** The example of a path parameter, as the path would give it. */
export function exampleParam({ request }: AgreementModel, key: string): string | undefined {
  const example = own(request.values, key)
  if (isMatcher(example) && example.$is === 'bigint') return String(example.digits)
  return example === undefined || isMatcher(example) ? undefined : percentDecoded(String(example))
}

/** The share of the path's parameters that equal the agreement's examples. The highest wins. */
export function scoreOf(agreement: AgreementModel, params: Params): number {
  const { keys } = agreement.request.path
  const equal = keys.filter((key) => own(params, key) !== undefined && params[key] === exampleParam(agreement, key))
  return keys.length ? equal.length / keys.length : 1
}

export const takesMethod = ({ request: { methods } }: AgreementModel, method: string): boolean =>
  methods.includes(method) || (method === 'HEAD' && methods.includes('GET'))

export function hostFits(host: string, url: URL): boolean {
  const given = /:\d+$/.test(host)
    ? `${url.hostname}:${url.port || (url.protocol === 'https:' ? 443 : 80)}`
    : url.hostname
  return host.startsWith('*.') ? given.endsWith(host.slice(1)) : given === host
}

/** With `preferQuery`, every key that was sent must be declared, and equal its example. */
function preferredQuery({ request }: AgreementModel, scope: Scope, bound: Fields): Difference[] {
  return Object.entries(queryFor(request.query, scope.request.query)).flatMap(([key, actual]) => {
    const declared = own(request.query, key)
    if (declared == null) return differs(['query', key], 'nothing', actual)
    const name = lonePlaceholder(declared)?.names[0]
    const example = name && request.values ? own(request.values, name) : actual
    if (asText(example) !== asText(actual)) return differs(['query', key], show(example), actual)
    return bind(compile(declared), actual, ['query', key], scope, true, bound)
  })
}

export function bindBody(pattern: unknown, scope: Scope, bound?: Fields): Difference[] {
  const { body, headers } = scope.request
  const wantsFields = typeof pattern === 'object' && pattern !== null && !isMatcher(pattern)
  if (wantsFields && typeof body === 'string' && Object.keys(pattern).length) {
    const expected = 'JSON or a form, with its Content-Type'
    return [{ field: 'body', expected, actual: `${headers['content-type'] ?? 'no type'}: ${show(body)}` }]
  }
  const absent = isMatcher(pattern) ? undefined : {}
  return bind(compile(pattern), body === undefined ? absent : body, ['body'], scope, hasFormBody(scope.request), bound)
}

function bindOperation({ name, variables }: GraphqlModel, scope: Scope, bound: Fields): Difference[] {
  const { operation, body } = scope.request
  if (!operation) return differs(['body'], 'a GraphQL operation', body)
  if (name !== undefined && name !== operation.name) return differs(['operationName'], show(name), operation.name)
  return variables ? bind(compile(variables), scope.request.variables, ['variables'], scope, false, bound) : []
}

export function attempt(
  agreement: AgreementModel,
  params: Params,
  { request: sent, url, malformed, socket }: ParsedRequest,
  options: MatchOptions,
): Attempt {
  const wanted = agreement.request
  const request = { ...sent, params }
  const bound: Fields = { ...params }
  const scope: Scope = requestScope(request, bound)
  const differences: Difference[] = []
  const add = (found: Difference[]): void => {
    for (const difference of found) differences.push(difference)
  }

  if (!takesMethod(agreement, request.method))
    add(differs(['method'], wanted.methods.map(show).join(' or '), request.method))
  if (!wanted.socket !== !socket)
    add(differs(['headers', 'upgrade'], socket ? 'nothing' : 'a WebSocket', socket ? 'websocket' : undefined))
  if (wanted.host && url && !hostFits(wanted.host, url)) add(differs(['host'], show(wanted.host), url.host))
  for (const [key, text] of Object.entries(params)) {
    const example = own(wanted.values, key)
    if (NULLISH.includes(text)) add(differs(['params', key], 'a value', text))
    else if (isMatcher(example) && !exampleParam(agreement, key))
      add(bind(compile(example), text, ['params', key], scope, true))
  }
  const defaults = options.defaultRequestHeaders
  const headers = defaults ? { ...lowerKeys(defaults), ...wanted.headers } : wanted.headers
  const { differences: inHeaders, ranks } = bindHeaders(headers, scope, bound)
  add(inHeaders)
  add(bind(compile(wanted.cookies), request.cookies, ['cookies'], scope, true, bound))
  if (Object.keys(wanted.query).length) {
    add(
      options.preferQuery
        ? preferredQuery(agreement, scope, bound)
        : bind(compile(wanted.query), queryFor(wanted.query, request.query), ['query'], scope, true, bound),
    )
  }
  // Where the parameters are described too, a body that cannot be read is refused as one that breaks the schema is.
  const isRefusedLater = !!wanted.parameters && wanted.schema !== undefined && typeof request.body === 'string'
  if (malformed && !isRefusedLater) add([malformed])
  else if (wanted.graphql) add(bindOperation(wanted.graphql, scope, bound))
  else if (wanted.body !== undefined) add(bindBody(wanted.body, scope, bound))
  if (!differences.length && wanted.when && !wanted.when(request)) add(differs(['when'], 'true', false))
  return { agreement, params, bound, differences, ranks }
}
