/** Turns the calls of a HAR capture into agreements, without their credentials. */

import { isUtf8 } from 'node:buffer'
import { escapePath } from '../../contract/path-syntax.ts'
import { isSecretInUrl } from '../../credentials/find.ts'
import { isSecretName } from '../../credentials/names.ts'
import { REDACTED, Scrubber } from '../../credentials/scrubber.ts'
import { BODILESS } from '../../http/exchange.ts'
import { nestForm } from '../../http/form.ts'
import { jsonIn } from '../../http/json-body.ts'
import { isJsonType, mediaType } from '../../http/media-type.ts'
import { parseQuery } from '../../http/query.ts'
import { append } from '../../values/groups.ts'
import { canonical, type Fields, isFields, listOf, own, put } from '../../values/json.ts'
import { holdsReserved, mapTexts } from '../../values/template/inert.ts'
import { type Answer, Answers, contentOf, inTurn, JSON_TYPE, literalHeaders } from '../answer.ts'
import type { Conversion } from '../conversion.ts'
import { asPattern, filled } from '../foreign.ts'
import { fileStem, topicOf } from '../names.ts'
import { FORM, RequestDraft } from '../request.ts'
import { type Exchange, exchangeOf, isCacheBuster, otherKind } from './entry.ts'
import { byOperation, namedOperation } from './graphql.ts'
import { hostAmong, isEndless, redirectToItself, routeOf } from './redirects.ts'

/** These headers tell of one connection, cache or server, and would differ on the next call. */
const PASSING_HEADER =
  /^(:|access-control-|cross-origin-|content-security-|cf-|x-(amz|cache|served|timer|powered|frame|xss|content-type|runtime|envoy|vercel|dns|download|permitted|firefox)|(date|age|server|via|vary|connection|keep-alive|etag|last-modified|expires|pragma|cache-control|alt-svc|nel|report-to|reporting-endpoints|server-timing|strict-transport-security|referrer-policy|permissions-policy|accept-ranges|traceparent|timing-allow-origin|content-type)$)|(request|trace|correlation)-?id$/

/** The exchanges that had the same request. */
interface Call {
  method: string
  host: string
  path: string
  query: Fields
  body: unknown
  /** For a GraphQL operation with a name. `body` then has its variables. */
  operation?: { name: string; document?: string }
  exchanges: Exchange[]
}

export const isHar = (value: unknown): value is Fields => Array.isArray(own(own(value, 'log'), 'entries'))

function secretsIn(exchanges: Exchange[]): Scrubber {
  const secrets = new Scrubber()
  for (const exchange of exchanges) {
    secrets.addFrom(exchange.url.search)
    secrets.add(exchange.url.password)
    for (const { headers, cookies, text } of [exchange.request, exchange.response]) {
      for (const [name, value] of headers) secrets.addHeader(name, value)
      for (const [name, value] of cookies) secrets.addCookie(name, value)
      if (text && !otherKind(exchange)) secrets.addFrom(text)
    }
  }
  return secrets
}

function callOf({ method, url, request }: Exchange, secrets: Scrubber): Omit<Call, 'exchanges'> {
  const search = [...url.searchParams].filter(
    ([name, value]) => !isSecretInUrl(name, value) && !isCacheBuster(name, value) && secrets.scrub(value) === value,
  )
  const text = request.text && !['GET', 'HEAD'].includes(method) ? secrets.scrub(request.text) : undefined
  const isForm = /form-(urlencoded|data)/.test(request.type)
  const parsed = text && (isForm ? nestForm(new URLSearchParams(text)) : isJsonType(request.type) ? jsonIn(text) : text)
  const path = secrets.scrub(url.pathname).replace(/;jsessionid=[^/]*/i, '')
  const query = parseQuery(String(new URLSearchParams(search)))
  const sent = namedOperation(method === 'GET' ? query : parsed)
  if (!sent?.name || holdsReserved(sent.variables)) return { method, host: url.host, path, query, body: parsed }
  const operation = { name: sent.name, document: sent.document }
  return { method: 'POST', host: url.host, path, query: {}, body: sent.variables, operation }
}

const patternOf = (sent: unknown, request: RequestDraft): unknown =>
  mapTexts(sent, (text) => (text.includes(REDACTED) ? request.placeholder('secret', text) : asPattern(text)))

class Capture {
  readonly #conversion: Conversion
  readonly #answers: Answers
  readonly #secrets: Scrubber

  constructor(conversion: Conversion, secrets: Scrubber) {
    this.#conversion = conversion
    this.#answers = new Answers(conversion)
    this.#secrets = secrets
  }

  #note({ entry }: Exchange, message: string): void {
    this.#conversion.note(entry, undefined, message)
  }

  #scrubbed(exchange: Exchange, body: string): string {
    const text = this.#secrets.scrub(body)
    if (text !== body) this.#note(exchange, `Credentials in this answer are replaced by "${REDACTED}".`)
    return text
  }

  #answer(exchange: Exchange, name: string): Answer {
    const { status, response } = exchange
    if (!status) return { fault: 'network' }
    const recorded: Fields = {}
    for (const [key, value] of response.headers) {
      if (PASSING_HEADER.test(key) || isSecretName(key)) continue
      const earlier = own(recorded, key)
      put(recorded, key, (earlier ? `${earlier}, ` : '') + this.#secrets.scrub(value))
    }
    const values: Fields = {}
    const headers = literalHeaders(recorded, values)
    // The backend may give other counts, dates and addresses next time.
    for (const key of Object.keys(headers)) put(headers, key, { $is: 'like', of: headers[key] })
    const { type } = response
    // Text may come under any type.
    const bytes =
      response.bytes && isUtf8(response.bytes)
        ? Buffer.from(this.#scrubbed(exchange, response.bytes.toString()))
        : response.bytes
    const text = this.#scrubbed(exchange, response.text ?? '')
    const cached = status === 304 && !!(bytes ?? text)
    if (cached) this.#note(exchange, 'This 304 becomes the 200 that the app got from its cache.')
    const size = Number(own(own(exchange.entry.response, 'content'), 'size'))
    if (!bytes && response.text === undefined && size > 0 && !BODILESS.includes(status) && exchange.method !== 'HEAD')
      this.#note(exchange, 'The capture lacks the body of this answer, so it is empty. Save the HAR with content.')
    // The mock sends text as UTF-8, whatever it came as.
    const written = bytes ? type : type.replace(/charset=[^;]+/i, 'charset=utf-8')
    if (bytes || text) headers['content-type'] = written || (bytes ? 'application/octet-stream' : 'text/plain')
    const content = bytes ? { bytes } : contentOf(text, type)
    return this.#answers.make(name, { status: cached ? 200 : status, headers, values }, content, true)
  }

  /** `rivals` are the calls with its method and path. A host or a body is matched only where it tells them apart. */
  agreement(call: Call, rivals: Call[]): Fields {
    const first = call.exchanges[0] as Exchange
    const request = new RequestDraft()
    request.method = call.method
    const targets = call.exchanges.flatMap((exchange) => redirectToItself(exchange) ?? [])
    request.host = hostAmong(first.url, [...rivals.map(({ exchanges }) => (exchanges[0] as Exchange).url), ...targets])
    // Without its last slash, a path matches both forms.
    request.path = call.path
      .replace(/(?<=.)\/$/, '')
      .split('/')
      .map((step) => (step.includes(REDACTED) ? `:${request.variable('secret', REDACTED)}` : escapePath(step)))
      .join('/')
    for (const [name, value] of Object.entries(call.query)) put(request.query, name, asPattern(value))
    const type = mediaType(first.request.type)
    if (holdsReserved(call.body)) this.#note(first, 'The body of this request holds "$is", and is left out.')
    else if (call.body) {
      if (type && type !== JSON_TYPE)
        request.sendAs(type === FORM ? FORM : first.request.type.replace(/;\s*boundary.*/i, ''))
      const query = canonical(call.query)
      if (rivals.some((other) => other !== call && other.host === call.host && canonical(other.query) === query)) {
        request.body = patternOf(call.body, request)
      } else request.exampleBody(call.body)
    } else if (isFields(own(first.entry.request, 'postData')) && first.request.text !== '')
      this.#note(first, 'The body of this request cannot be read, so any body matches.')

    return { request: request.written(), ...this.#answersOf(call, call.path.replace(/\.\w+$/, '')) }
  }

  #answersOf({ exchanges }: Call, name: string): Fields {
    const isRevalidation = ({ status, response }: Exchange): boolean =>
      status === 304 && !response.text && !response.bytes
    const full = exchanges.filter((exchange) => !isRevalidation(exchange))
    for (const exchange of full.length ? exchanges.filter(isRevalidation) : [])
      this.#note(exchange, 'This 304 only confirms an earlier answer, and is left out.')
    return inTurn((full.length ? full : exchanges).map((one) => this.#answer(one, name)))
  }

  /** `calls` are the operations at one endpoint. Variables are matched only where they tell two calls apart. */
  endpoint(calls: Call[], all: Call[]): Fields {
    const urlOf = ({ exchanges }: Call): URL => (exchanges[0] as Exchange).url
    const first = calls[0] as Call
    const operations = [...group(calls, ({ operation }) => operation?.name ?? '')].map(([name, alike]) => {
      const agreements = alike.map((call) => {
        const draft = new RequestDraft()
        const variables = alike.length > 1 ? filled(patternOf(call.body, draft) as Fields) : undefined
        const values = filled(variables ? draft.values : (call.body as Fields))
        const request = filled({ variables, values, document: call.operation?.document })
        return { request, ...this.#answersOf(call, name) }
      })
      return [name, agreements.length > 1 ? agreements : agreements[0]]
    })
    const host = hostAmong(urlOf(first), all.filter(({ path }) => routeOf(path) === routeOf(first.path)).map(urlOf))
    return {
      graphql: escapePath(first.path.replace(/(?<=.)\/$/, '')),
      host,
      operations: Object.fromEntries(operations),
    }
  }
}

function group<Item>(items: Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>()
  for (const item of items) append(groups, keyOf(item), item)
  return groups
}

/** Several captures are read as one. Gives one file for each first step of a path. */
export function convertHar(captures: Fields[], conversion: Conversion): void {
  const exchanges = captures.flatMap(({ log }) => {
    const entries = listOf(own(log, 'entries'))
    if (!entries.length) conversion.note(log, 'entries', 'The capture has no entries.')
    const read = entries.flatMap((entry, at) => {
      const exchange = exchangeOf(entry)
      if (!exchange) conversion.note(entries, at, 'This entry has no request with a full URL, and is left out.')
      return exchange ?? []
    })
    const started = ({ entry }: Exchange): number => Date.parse(String(entry.startedDateTime))
    return read.sort((a, b) => started(a) - started(b) || 0)
  })
  const secrets = secretsIn(exchanges)
  const calls = new Map<string, Call>()
  for (const exchange of exchanges.flatMap(byOperation)) {
    const note = (message: string): void => conversion.note(exchange.entry, undefined, message)
    const kind = otherKind(exchange)
    if (kind) {
      note(`This is ${kind}, and is left out.`)
      continue
    }
    if (isEndless(exchange, exchanges)) {
      note('This redirect leads to an address that is the same to the mock, and is left out.')
      continue
    }
    const names = [...exchange.request.headers, ...exchange.response.headers].map(([name]) => name)
    if (names.some(isSecretName) || [...exchange.url.searchParams].some((pair) => isSecretInUrl(...pair)))
      note('The cookies, tokens and authorization of this call are left out.')
    const call = callOf(exchange, secrets)
    const key = canonical({ ...call, path: routeOf(call.path), operation: call.operation?.name })
    if (!calls.get(key)?.exchanges.push(exchange)) calls.set(key, { ...call, exchanges: [exchange] })
  }
  const capture = new Capture(conversion, secrets)
  const detail = ({ query, body }: Call): number => canonical([query, body]).length
  for (const [topic, ofTopic] of group([...calls.values()], ({ path }) => fileStem(topicOf(path)).toLowerCase())) {
    const operations = ofTopic.filter(({ operation }) => operation).sort((a, b) => detail(b) - detail(a))
    const endpoints = [...group(operations, ({ host, path }) => `${host} ${routeOf(path)}`).values()].flatMap((own) =>
      [capture.endpoint(own, ofTopic)].filter((one) => conversion.accepts(one, own[0]?.exchanges[0]?.entry)),
    )
    const others = ofTopic.filter(({ operation }) => !operation)
    const agreements = [...group(others, ({ method, path }) => `${method} ${routeOf(path)}`).values()].flatMap(
      (rivals) =>
        rivals
          .toSorted((a, b) => Object.keys(b.query).length - Object.keys(a.query).length || detail(b) - detail(a))
          .flatMap((call) =>
            [capture.agreement(call, rivals)].filter((one) => conversion.accepts(one, call.exchanges[0]?.entry)),
          ),
    )
    conversion.writeContracts(conversion.reserve('', topic, 'yaml'), [...endpoints, ...agreements])
  }
}
