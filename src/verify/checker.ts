/** Sends one example request, and turns the answer into a result. */

import { parseCookie } from 'cookie'
import type { AgreementModel } from '../contract/model.ts'
import { headerText } from '../mock/reply.ts'
import type { Difference } from '../values/difference.ts'
import { lowerKeys } from '../values/json.ts'
import { library } from '../values/lazy.ts'
import { placeholdersIn } from '../values/template/search.ts'
import { messageOf } from '../values/thrown.ts'
import type { Comparison, Observed } from './compare.ts'
import { type ExampleRequest, exampleRequest } from './example.ts'
import { Secrets } from './secrets.ts'
import type { Prepared, VerifyOptions, VerifyResult } from './types.ts'

/** Rejects with the cause, in words, when no answer comes. `dropped` on the error says that the backend hung up. */
export type Send = (request: Pick<ExampleRequest, 'method' | 'url' | 'headers' | 'body'>) => Promise<Observed>

/** Gives the differences, or the reason why the answer shows nothing. */
export type Judgement = (actual: Observed, how: Comparison) => Promise<Difference[] | string>

export class Checker {
  readonly options: VerifyOptions
  readonly send: Send
  readonly #secrets = new Secrets()

  constructor(options: VerifyOptions, send: Send) {
    this.options = options
    this.send = send
    for (const value of Object.values(options.headers ?? {}))
      if (!/^\w+\/[\w.+-]+$/.test(value)) this.#secrets.add(value)
  }

  #result({ id, source }: AgreementModel, scenario: string | undefined, fields: Partial<VerifyResult>): VerifyResult {
    const result = this.#secrets.mask({
      id,
      scenario,
      outcome: 'skipped',
      source,
      differences: [],
      duration: 0,
      ...fields,
    })
    this.options.onResult?.(result)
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
    const { headers, query, body, cookies } = example.request
    this.#secrets.learn([
      headers,
      query,
      body,
      example.bound,
      { cookies: Object.values(cookies).map((cookie) => ({ cookie })) },
    ])
    return example
  }

  async check(
    agreement: AgreementModel,
    scenario: string | undefined,
    judge: Judgement,
    values?: Prepared['values'],
  ): Promise<VerifyResult> {
    const { setup, target, shape } = this.options
    const started = Date.now()
    let request: VerifyResult['request']
    let step = 'The setup hook threw: '
    try {
      const prepared = await setup?.({ id: agreement.id, scenario, tags: agreement.tags, target })
      if (prepared === false) return this.skip(agreement, scenario, 'The setup hook skipped it.')
      const given = typeof prepared === 'object' ? prepared : undefined
      step = 'Its example request cannot be made: '
      const example = this.#example(agreement, { headers: given?.headers, values: { ...given?.values, ...values } })
      if (example.missing.length) {
        return this.skip(
          agreement,
          scenario,
          `There is no example for ${example.missing.map((name) => `"${name}"`).join(', ')}. Give one in request.values.`,
        )
      }
      if (agreement.request.when?.(example.request) === false)
        return this.skip(agreement, scenario, 'Its example request does not meet its "when".')
      request = { method: example.method, url: example.url }
      step = ''
      const expectsFault = !scenario && agreement.response.fault
      const actual = await this.send(example).catch((error) =>
        expectsFault && error.dropped ? undefined : Promise.reject(error),
      )
      if (!actual)
        return this.#result(agreement, scenario, { outcome: 'passed', request, duration: Date.now() - started })
      if (expectsFault) return this.skip(agreement, scenario, 'It describes a network error, and the backend answered.')
      this.#secrets.learn([actual.body, actual.headers.map(([name, value]) => ({ [name]: value }))])
      step = 'The answer could not be compared: '
      const differences = await judge(actual, {
        request: example.request,
        bound: example.bound,
        mode: shape ? 'shape' : 'exact',
      })
      if (typeof differences === 'string') return this.#result(agreement, scenario, { request, reason: differences })
      const { schema } = agreement.response
      const problem = schema === undefined ? undefined : library('schema').problem(schema)
      const reason = problem && `Its schema is invalid, and was not checked: ${problem}`
      return this.#result(agreement, scenario, {
        outcome: differences.length ? 'failed' : 'passed',
        request,
        differences,
        reason,
        duration: Date.now() - started,
      })
    } catch (error) {
      return this.#result(agreement, scenario, {
        outcome: 'failed',
        request,
        reason: step + messageOf(error),
        duration: Date.now() - started,
      })
    }
  }
}
