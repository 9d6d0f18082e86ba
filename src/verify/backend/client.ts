/** Sends one operation's request, with the setup hook's values and a user's credentials. */

import { parseCookie } from 'cookie'
import type { AuthModel } from '../../contract/model.ts'
import { isSecretName } from '../../credentials/names.ts'
import { type ExampleRequest, exampleRequest } from '../../examples/request.ts'
import type { StreamKind } from '../../http/framing.ts'
import { placesOf } from '../../mock/credentials.ts'
import { headerText } from '../../mock/reply.ts'
import { canonical, type Fields, lowerKeys, own, stringify } from '../../values/json.ts'
import { placeholdersIn } from '../../values/template/search.ts'
import { messageOf } from '../../values/thrown.ts'
import type { Operation } from '../api/operation.ts'
import type { RequestParts } from '../api/places.ts'
import type { Observed } from '../compare.ts'
import { Secrets } from '../report/secrets.ts'
import type { Prepared, VerifyOptions } from '../types.ts'
import { withReservedAddresses } from './reserved.ts'

/**
 * Rejects with the cause, in words, when no answer comes. `dropped` on the error says that the backend hung up.
 * With `stream`, a success is given as soon as it is open.
 */
export type Send = (
  request: Pick<ExampleRequest, 'method' | 'url' | 'headers' | 'body'>,
  stream?: StreamKind,
) => Promise<Observed>

/** Ends a check that cannot be made. Its message says why. */
export class Skip extends Error {}

/** A request that was sent and got no answer. */
export class NoAnswer extends Error {
  readonly request: ExampleRequest
  readonly dropped: boolean

  constructor(request: ExampleRequest, cause: unknown) {
    super(messageOf(cause))
    this.request = request
    this.dropped = !!own(cause, 'dropped')
  }
}

export interface User {
  /** What signs a request in. The user whose token was given to the run has none of these. */
  headers: Record<string, string>
  /** What the run knows of the user's record. */
  fields: Fields
  /** The credentials that the run was given stay in this user's requests. */
  isMain: boolean
}

export const NOBODY: User = { headers: {}, fields: {}, isMain: false }

export const succeeded = ({ status }: Observed): boolean => status < 300

export const hasCredentials = (auth: AuthModel, headers: Record<string, string>): boolean =>
  placesOf(auth).some(({ header, cookie }) =>
    header ? headers[header.toLowerCase()] : cookie && parseCookie(headers.cookie ?? '')[cookie],
  )

export class Client {
  readonly options: VerifyOptions
  readonly secrets: Secrets = new Secrets()
  /** The headers that the run was given, in lower case. */
  readonly given: Record<string, string>
  /** The operations for which a request has been sent. */
  readonly touched: Set<Operation> = new Set()
  requests = 0
  hasSucceeded = false
  readonly #send: Send
  readonly #prepared = new Map<Operation, Prepared | false>()
  readonly #probes = new Map<string, Promise<Observed | undefined>>()

  constructor(options: VerifyOptions, send: Send) {
    this.options = options
    this.given = lowerKeys(options.headers)
    this.#send = send
    for (const value of Object.values(this.given)) if (!/^\w+\/[\w.+-]+$/.test(value)) this.secrets.add(value)
  }

  /** Calls the setup hook. The further requests of an agreement reuse what it gave for the first. */
  async prepare(operation: Operation, scenario?: string): Promise<Prepared> {
    const { setup, target } = this.options
    let prepared = scenario === undefined ? this.#prepared.get(operation) : undefined
    try {
      const { id, tags } = operation.agreement
      const result = prepared ?? (await setup?.({ id, scenario, tags, target }))
      prepared = result === false ? false : typeof result === 'object' && result ? result : {}
    } catch (error) {
      throw new Error(`The setup hook threw: ${messageOf(error)}`)
    }
    if (scenario === undefined) this.#prepared.set(operation, prepared)
    if (!prepared) throw new Skip('The setup hook skipped it.')
    return prepared
  }

  /** So that the hook is called again before the agreement's own check, if the run has used it for another's. */
  forget(operation: Operation): void {
    this.#prepared.delete(operation)
  }

  #example(operation: Operation, parts: RequestParts, prepared: Prepared): ExampleRequest {
    const { agreement } = operation
    const { target: origin, seed } = this.options
    const values = { ...prepared.values, ...parts.values }
    const options = { ...parts, origin, seed, values, body: prepared.body === undefined ? parts.body : prepared.body }
    try {
      const example = exampleRequest(agreement, options)
      const isMadeUp = agreement.imported && operation.effect !== 'read' && operation.effect !== 'sign-in'
      const { values: examples, body, query, graphql } = agreement.request
      const written = stringify([
        values,
        prepared.body,
        parts.body,
        // A filter's value comes from one of the backend's records.
        operation.effect === 'read' && parts.query,
        isMadeUp || [examples, body, query, graphql?.variables],
      ])
      const sent = {
        body: graphql ? undefined : example.body?.value,
        query: example.request.query,
        variables: example.request.variables,
      }
      const reserved = withReservedAddresses(sent, written) as typeof sent
      return canonical(reserved) === canonical(sent) ? example : exampleRequest(agreement, { ...options, ...reserved })
    } catch (error) {
      throw new Error(`Its example request cannot be made: ${messageOf(error)}`)
    }
  }

  /** Throws a `Skip` when the agreement lacks an example that the request needs. */
  request(operation: Operation, parts: RequestParts, prepared: Prepared, user: User | undefined): ExampleRequest {
    const { request, auth } = operation.agreement
    const example = this.#example(operation, parts, prepared)
    const given = { ...parts.headers, ...this.given, ...(user?.isMain && user.headers), ...lowerKeys(prepared.headers) }
    const { headers } = example
    for (const [name, value] of Object.entries(given)) headers[name] = headerText(value)
    if (user && !user.isMain) {
      const signsIn = (name: string): boolean =>
        (!!auth && placesOf(auth).some(({ header }) => header?.toLowerCase() === name)) ||
        name === 'authorization' ||
        name === 'cookie' ||
        (user === NOBODY && isSecretName(name))
      for (const name of Object.keys(headers).filter(signsIn)) delete headers[name]
      Object.assign(headers, user.headers)
    }
    if (headers.cookie) example.request.cookies = { ...parseCookie(headers.cookie) } as Record<string, string>
    // A header that is given needs no example.
    const replaced = placeholdersIn([
      Object.keys(given).map((name) => (name === 'cookie' ? request.cookies : request.headers[name])),
      prepared.body === undefined ? undefined : request.body,
    ])
    const missing = example.missing.filter((name) => !replaced.some(({ names }) => names.includes(name)))
    if (missing.length)
      throw new Skip(
        `There is no example for ${missing.map((name) => `"${name}"`).join(', ')}. Give one in request.values.`,
      )
    if (request.when?.(example.request) === false) throw new Skip('Its example request does not meet its "when".')
    for (const text of example.madeUp) this.secrets.madeUp.add(text)
    this.secrets.learn(Object.entries(headers), [example.request.query, example.request.body, example.bound])
    return example
  }

  async send(operation: Operation, request: ExampleRequest, stream?: StreamKind): Promise<Observed> {
    this.touched.add(operation)
    this.requests++
    const actual = await this.#send(request, stream).catch((error) => Promise.reject(new NoAnswer(request, error)))
    this.hasSucceeded ||= succeeded(actual)
    // An error that names the field `password` holds a message, and no password.
    this.secrets.learn(actual.headers, actual.status < 400 ? actual.body : undefined)
    return actual
  }

  /** A GET that belongs to no operation. It is sent once. */
  #probe(url: string, headers: Record<string, string> = {}): Promise<Observed | undefined> {
    if (!this.#probes.has(url)) {
      this.requests++
      this.#probes.set(
        url,
        this.#send({ method: 'GET', url, headers }).catch(() => undefined),
      )
    }
    return this.#probes.get(url) as Promise<Observed | undefined>
  }

  /** Whether the backend is `entente serve`, which by default asks for no credentials and knows every id. */
  async isOwnServer(): Promise<boolean> {
    const body = (await this.#probe(new URL('/__entente/scenarios', this.options.target).href))?.body
    return Array.isArray(own(body, 'active')) && Array.isArray(own(body, 'available'))
  }

  /** Whether a 404 is the one that the backend gives for a path that it does not have at all. */
  async isNoRoute({ slot }: Operation, request: ExampleRequest, actual: Observed): Promise<boolean> {
    const base = /^(\/(api|rest|v\d+))*(?=\/)/.exec(slot)?.[0] ?? ''
    const headers = Object.fromEntries(Object.entries(request.headers).filter(([name]) => name !== 'content-type'))
    const other = await this.#probe(`${this.options.target}${base}/entente-has-no-such-path`, headers)
    const words = ({ text = '' }: Observed): string =>
      text.replace(/\S*\/[\w./%?=&-]*|[\w-]*\d[\w:.-]*|\b[A-Z]{3,6}\b/g, '')
    return other?.status === actual.status && words(other) === words(actual)
  }
}
