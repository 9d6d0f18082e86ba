/** A recorded request and answer as parts of a contract, in which none of their text is read as template. */

import { unescape as percentDecoded } from 'node:querystring'
import { dump } from 'js-yaml'
import { escapePath } from '../../contract/path-syntax.ts'
import { isSecretInUrl } from '../../credentials/find.ts'
import { REDACTED } from '../../credentials/scrubber.ts'
import { BODILESS } from '../../http/exchange.ts'
import { isJsonType } from '../../http/media-type.ts'
import { namedOperation } from '../../import/har/graphql.ts'
import { asText, type Fields, isFields, isText, own, stringify, withDigits } from '../../values/json.ts'
import { asTemplate, holdsReserved } from '../../values/template/inert.ts'
import { hasPlaceholder } from '../../values/template/placeholder.ts'
import { Credentials } from './credentials.ts'
import type { Saving } from './request.ts'

/** The headers that an app reads. The others describe the server, the connection or the session. */
const KEPT_HEADERS =
  /^(location|link|retry-after|content-disposition|content-range|x-total(-\w+)?|x-(next-|per-)?page)$/

export const toYaml = (value: unknown): string =>
  withDigits(value, (plain) => dump(plain, { lineWidth: -1, noRefs: true, skipInvalid: true }))

export class Templates {
  readonly #saving: Saving
  readonly #credentials: Credentials
  readonly #notes = new Set<string>()

  constructor(saving: Saving) {
    this.#saving = saving
    this.#credentials = new Credentials(saving)
  }

  /** What the user should know of the parts that were made. */
  get notes(): string[] {
    const masked = `Credentials were left out or replaced with "${REDACTED}". Read the result before you commit it.`
    return [...(this.#credentials.found ? [masked] : []), ...this.#notes]
  }

  #hidesSecret(text: string): boolean {
    return this.#credentials.text(text) !== text
  }

  /** What is left out of a pattern is not compared, so the request still matches. `masked` is `value` without its credentials. */
  #pattern(value: unknown, masked = this.#credentials.request(value)): unknown {
    if (Array.isArray(value)) {
      const items = value.map((item, at) => this.#pattern(item, own(masked, at)))
      return items.includes(undefined) ? undefined : items
    }
    if (!isFields(value)) {
      this.#credentials.found ||= value !== masked
      return value !== masked || (isText(value) && hasPlaceholder(value)) ? undefined : value
    }
    const fields = Object.entries(value).flatMap(([name, item]) => {
      const unsafe = this.#hidesSecret(name) || name === '$is' || (item === null && name.includes(':'))
      const kept = unsafe ? undefined : this.#pattern(item, own(masked, name))
      return kept === undefined ? [] : [[name, kept]]
    })
    return fields.length ? Object.fromEntries(fields) : undefined
  }

  #query(query: Fields): unknown {
    const kept = Object.entries(query).filter(([name, value]) => !isSecretInUrl(name, asText(value)))
    this.#credentials.found ||= kept.length < Object.keys(query).length
    return this.#pattern(Object.fromEntries(kept))
  }

  request(): Fields {
    const { host, request } = this.#saving
    const segments = request.path
      .split('/')
      .map((segment, at) => (this.#hidesSecret(percentDecoded(segment)) ? `:secret${at}` : escapePath(segment)))
    return {
      method: request.method,
      host,
      path: segments.join('/'),
      query: this.#query(request.query),
      // A body of text has no fields by which to tell a credential.
      body: typeof request.body === 'object' ? (this.#pattern(request.body) ?? undefined) : undefined,
    }
  }

  /** A GraphQL operation with a name becomes a `graphql` entry, and any other request an agreement with this id. */
  entry(id: string): Fields {
    const { request } = this.#saving
    const written = this.request()
    const sent = namedOperation(request.method === 'GET' ? request.query : request.body)
    if (!sent?.name) return { id, request: written, response: this.response() }
    const document = sent.document && this.#credentials.text(sent.document)
    const operation = {
      request: { variables: this.#pattern(sent.variables), document },
      response: this.response(),
    }
    return { graphql: written.path, host: written.host, operations: { [sent.name]: operation } }
  }

  response(): Fields {
    const { status, headers: all, body: given } = this.#saving.response
    const type = all['content-type'] ?? 'text/plain'
    const values: Fields = {}
    const inert = (value: unknown): unknown => asTemplate(value, values, 'literal')
    const headers = Object.fromEntries(Object.entries(all).filter(([name]) => KEPT_HEADERS.test(name)))
    const body = BODILESS.includes(status) ? undefined : this.#credentials.answer(given)
    if (typeof body === 'string' && !(body && isJsonType(type))) headers['content-type'] = body ? type : 'text/plain'
    const response: Fields = { status }
    if (Object.keys(headers).length) response.headers = inert(this.#credentials.answer(headers))
    if (holdsReserved(body)) {
      response.file = { type, base64: Buffer.from(stringify(body)).toString('base64') }
      this.#notes.add(
        'The body holds keys that a contract would read as template, such as $is, so it is kept as bytes.',
      )
    } else if (body !== undefined) response.body = inert(body)
    return Object.keys(values).length ? { ...response, values } : response
  }
}
