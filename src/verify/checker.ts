/** Sends one example request, and turns the answer into a result. */

import { parseCookie } from 'cookie'
import { type AgreementModel, type AuthModel, credentialOf } from '../contract/model.ts'
import { type ExampleRequest, exampleRequest } from '../examples/request.ts'
import type { StreamKind } from '../http/framing.ts'
import { headerText } from '../mock/reply.ts'
import type { Session } from '../mock/session.ts'
import type { Difference } from '../values/difference.ts'
import { lowerKeys } from '../values/json.ts'
import { library } from '../values/lazy.ts'
import { placeholdersIn } from '../values/template/search.ts'
import { messageOf } from '../values/thrown.ts'
import type { Comparison, Observed } from './compare.ts'
import { Secrets } from './secrets.ts'
import type { Prepared, VerifyOptions, VerifyResult } from './types.ts'

/**
 * Rejects with the cause, in words, when no answer comes. `dropped` on the error says that the backend hung up.
 * With `stream`, a success is given as soon as it is open.
 */
export type Send = (
  request: Pick<ExampleRequest, 'method' | 'url' | 'headers' | 'body'>,
  stream?: StreamKind,
) => Promise<Observed>

/** Gives the differences, or the reason why the answer shows nothing. */
export type Judgement = (
  actual: Observed,
  how: Comparison,
  again: () => Promise<Observed>,
) => Promise<Difference[] | string>

export interface CheckOptions {
  /** In place of the agreement's own examples. Those of the setup hook come before them. */
  examples?: Prepared['values']
  /** These come before the setup hook's too. */
  values?: Prepared['values']
  /** In place of those of the run's own sign-in. */
  credentials?: Record<string, string>
  /** Says before the request is sent whether its answer is a stream. */
  streamOf?(how: Comparison): Promise<StreamKind | undefined>
  /** The request only prepares others, so nobody hears of its result. */
  quiet?: boolean
}

function noUser(auth: AuthModel): string {
  const [name, value] = credentialOf(auth, 'TOKEN')
  return `It needs a signed-in user, and no agreement that gives {:token} could sign one in. Give a token with --header "${name}: ${value}".`
}

export class Checker {
  readonly session: Session
  readonly #credentials = new Map<string, Record<string, string>>()
  readonly options: VerifyOptions
  readonly send: Send
  readonly #secrets = new Secrets()

  constructor(session: Session, options: VerifyOptions, send: Send) {
    this.session = session
    this.options = options
    this.send = send
    for (const value of Object.values(options.headers ?? {}))
      if (!/^\w+\/[\w.+-]+$/.test(value)) this.#secrets.add(value)
  }

  /** From now on, these headers go to each agreement that signs in against the store. */
  signIn(store: string, headers: Record<string, string>): void {
    this.#credentials.set(store, headers)
    for (const value of Object.values(headers)) this.#secrets.add(value)
  }

  /** Whether these headers, by default the user's own, have a token where `auth` looks for it. */
  hasCredentials(
    { header, cookie }: AuthModel,
    headers: Record<string, string> = lowerKeys(this.options.headers),
  ): boolean {
    return !!(header && headers[header]) || !!(cookie && parseCookie(headers.cookie ?? '')[cookie])
  }

  /** The scenario of nobody being signed in is asked for with no token. */
  #credentialsFor(
    { auth, failures }: AgreementModel,
    scenario: string | undefined,
  ): Record<string, string> | undefined {
    const isAnonymous = auth?.need === 'none' || (scenario !== undefined && scenario === failures?.unauthorized)
    return auth && !isAnonymous && !this.hasCredentials(auth) ? this.#credentials.get(auth.store) : undefined
  }

  #result(
    { id, source }: AgreementModel,
    scenario: string | undefined,
    fields: Partial<VerifyResult>,
    quiet = false,
  ): VerifyResult {
    const result = this.#secrets.mask({
      id,
      scenario,
      outcome: 'skipped',
      source,
      differences: [],
      duration: 0,
      ...fields,
    })
    if (!quiet) this.options.onResult?.(result)
    return result
  }

  skip(agreement: AgreementModel, scenario: string | undefined, reason: string): VerifyResult {
    return this.#result(agreement, scenario, { reason })
  }

  #example(agreement: AgreementModel, prepared: Prepared): ExampleRequest {
    const { target, seed } = this.options
    const given = Object.entries({ ...lowerKeys(this.options.headers), ...lowerKeys(prepared.headers) })
    const example = exampleRequest(agreement, { origin: target, seed, values: prepared.values })
    for (const [name, value] of given) example.headers[name] = headerText(value)
    if (example.headers.cookie)
      example.request.cookies = { ...parseCookie(example.headers.cookie) } as Record<string, string>
    for (const text of example.madeUp) this.#secrets.madeUp.add(text)
    // A header that is given needs no example, and an echo of it cannot be held to one.
    const replaced = placeholdersIn(
      given.map(([name]) => (name === 'cookie' ? agreement.request.cookies : agreement.request.headers[name])),
    )
    example.missing = example.missing.filter((name) => !replaced.some(({ names }) => names.includes(name)))
    const { headers, query, body } = example.request
    this.#secrets.learn(Object.entries(headers), [query, body, example.bound])
    return example
  }

  async check(
    agreement: AgreementModel,
    scenario: string | undefined,
    judge: Judgement,
    { examples, values, credentials, quiet, streamOf }: CheckOptions = {},
  ): Promise<VerifyResult> {
    const { auth } = agreement
    const end = (fields: Partial<VerifyResult>): VerifyResult => this.#result(agreement, scenario, fields, quiet)
    const { setup, target, shape } = this.options
    const started = Date.now()
    let request: VerifyResult['request']
    let actual: Observed | undefined
    let step = 'The setup hook threw: '
    try {
      const prepared = await setup?.({ id: agreement.id, scenario, tags: agreement.tags, target })
      if (prepared === false) return end({ reason: 'The setup hook skipped it.' })
      const given = typeof prepared === 'object' ? prepared : undefined
      step = 'Its example request cannot be made: '
      const headers = { ...this.#credentialsFor(agreement, scenario), ...credentials, ...lowerKeys(given?.headers) }
      const example = this.#example(agreement, { headers, values: { ...examples, ...given?.values, ...values } })
      const hasUser = auth && (this.#credentials.has(auth.store) || this.hasCredentials(auth, example.headers))
      if (auth?.need === 'required' && !hasUser) return end({ reason: noUser(auth) })
      if (example.missing.length) {
        return end({
          reason: `There is no example for ${example.missing.map((name) => `"${name}"`).join(', ')}. Give one in request.values.`,
        })
      }
      if (agreement.request.when?.(example.request) === false)
        return end({ reason: 'Its example request does not meet its "when".' })
      request = { method: example.method, url: example.url }
      step = ''
      const expectsFault = !scenario && agreement.response.fault
      const asked: Comparison = { request: example.request, bound: example.bound, mode: shape ? 'shape' : 'exact' }
      const stream = agreement.request.socket ? 'websocket' : await streamOf?.(asked)
      const send = (): Promise<Observed> => this.send(example, stream)
      actual = await send().catch((error) => (expectsFault && error.dropped ? undefined : Promise.reject(error)))
      if (!actual) return end({ outcome: 'passed', request, duration: Date.now() - started })
      if (expectsFault) return end({ reason: 'It describes a network error, and the backend answered.' })
      this.#secrets.learn(actual.headers, actual.body)
      if (actual.status === 403 && !scenario && (auth?.allow ?? agreement.action?.at(-1)?.allow))
        return end({
          request,
          reason: 'The signed-in user is not allowed to. Give the token of one who is with --header.',
        })
      step = 'The answer could not be compared: '
      const differences = await judge(actual, asked, send)
      if (typeof differences === 'string') return end({ request, reason: differences })
      const { schema } = agreement.response
      const problem = schema === undefined ? undefined : library('schema').problem(schema)
      const reason = problem && `Its schema is invalid, and was not checked: ${problem}`
      return end({
        outcome: differences.length ? 'failed' : 'passed',
        request,
        differences,
        reason,
        duration: Date.now() - started,
      })
    } catch (error) {
      return end({
        outcome: 'failed',
        request,
        reason: step + messageOf(error),
        duration: Date.now() - started,
      })
    } finally {
      actual?.stream?.close()
    }
  }
}
