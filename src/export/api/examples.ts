/** Each agreement's example request, and what the engine answers to it. Nothing here waits for a delay. */

import type { Base } from '../../catalogue/body.ts'
import { streamKind } from '../../catalogue/messages.ts'
import { fails } from '../../catalogue/overlay.ts'
import { answerTo } from '../../contract/failures.ts'
import { type AgreementModel, credentialOf, type OverlayModel } from '../../contract/model.ts'
import { type ExampleRequest, exampleRequest } from '../../examples/request.ts'
import type { Reply } from '../../http/exchange.ts'
import { cancelStream, isStream } from '../../http/stream.ts'
import { type Decision, decide } from '../../mock/decide.ts'
import { type Match, renderReply, responseFor } from '../../mock/reply.ts'
import { callFunction, readResult } from '../../mock/respond.ts'
import type { Session } from '../../mock/session.ts'
import type { SignedIn } from '../../mock/types.ts'
import type { FailureName } from '../../records/failure.ts'
import { Stores } from '../../records/stores.ts'
import { possibleFailures } from '../../surface/actions.ts'
import type { Endpoint } from '../../surface/describe.ts'
import { messageOf } from '../../values/thrown.ts'
import { stage } from './example-records.ts'
import { fallbackValues } from './fallback-values.ts'
import { streamExample } from './streams.ts'

const FUNCTION_MS = 1000
/** A fixed time, so that the same contracts give the same file. */
const NOW = Date.UTC(2026, 0, 5, 9)

export interface Example {
  kind: 'default' | 'step' | 'scenario' | 'failure'
  name: string
  overlay: OverlayModel
  /** The response with the overlay on it. */
  merged: OverlayModel
  /** None for a network error, a request that is never answered or goes to the backend, and a `problem`. */
  reply?: Reply
  problem?: string
}

export interface Examples {
  request?: ExampleRequest
  /** Why there is no request. */
  problem?: string
  answers: Example[]
}

async function resultOf(match: Match, stores: Stores): Promise<Base> {
  const run = readResult(callFunction(match, stores), match)
  let timer: NodeJS.Timeout | undefined
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(`its function took more than ${FUNCTION_MS} ms`)), FUNCTION_MS)
  })
  const base = await Promise.race([run, late]).finally(() => clearTimeout(timer))
  if (!isStream(base.body)) return base
  cancelStream(base.body)
  return { ...base, body: undefined }
}

const unchecked = (agreement: AgreementModel): AgreementModel =>
  agreement.request.schema === undefined && !agreement.request.parameters
    ? agreement
    : { ...agreement, request: { ...agreement.request, schema: undefined, parameters: undefined } }

/** Where a reader puts a token. */
function credentialsOf({ agreement: { auth }, parameters }: Endpoint): Record<string, string> {
  const asked = parameters.filter((one) => one.in === 'header' && one.required && one.example !== undefined)
  const isHeader = auth?.need === 'required' && (auth.header ?? auth.cookie)
  return Object.fromEntries(
    isHeader ? [credentialOf(auth, 'TOKEN')] : asked.map(({ name, example }) => [name, String(example)]),
  )
}

export class ExampleMaker {
  readonly #origin: string
  readonly #changed = new Set<string>()
  readonly #stores = new Stores(
    ({ name }) => this.#changed.add(name),
    () => NOW,
  )

  constructor({ catalogue, seed }: Session, origin: string) {
    this.#origin = origin
    this.#stores.define(catalogue, seed)
  }

  /** So that no example sees what an earlier one wrote. */
  #restore(): void {
    for (const name of this.#changed) this.#stores.restore(name)
    this.#changed.clear()
  }

  #request(endpoint: Endpoint): ExampleRequest {
    const { agreement: given, parameters } = endpoint
    const { host } = given.request
    const origin = host ? `${schemeOf(host)}://${host.replace(/^\*/, 'www')}` : this.#origin
    const { agreement, values } = stage(given, this.#stores)
    const plain = exampleRequest(agreement, { origin, values })
    const { missing } = plain
    const fallbacks = missing.length ? fallbackValues(agreement, parameters, missing) : undefined
    const example = fallbacks ? exampleRequest(agreement, { origin, values: { ...values, ...fallbacks } }) : plain
    return { ...example, missing, headers: { ...credentialsOf(endpoint), ...example.headers } }
  }

  async #answer(agreement: AgreementModel, example: ExampleRequest, overlay: OverlayModel): Promise<Partial<Example>> {
    const isSilent = ({ live, fault, delay }: OverlayModel): boolean => !!(live || fault || delay === 'forever')
    if (isSilent({ ...agreement.response, ...overlay })) return {}
    const { request, bound } = example
    const matched = { agreement, request, bound, seed: this.#stores.seed, hit: 0, now: NOW }
    const [first, ...others] = stage(agreement, this.#stores).users
    // An example shows the answer, even where the example request is not quite what the schema asks for.
    const decideFor = (user?: SignedIn): Decision =>
      decide({ ...matched, agreement: unchecked(agreement) }, [overlay], this.#stores, { user })
    let decision = decideFor(first)
    for (const user of others) if (decision.failure) decision = decideFor(user)
    const base = decision.base ?? (await resultOf(decision.match, this.#stores))
    const merged = laidOver(base, overlay)
    if (isSilent(merged)) return { merged }
    const { match, over } = decision
    const kind = streamKind(base, over)
    return {
      merged,
      reply: kind
        ? await streamExample(kind, match, base, over)
        : renderReply(match, responseFor(match, base, over), over).reply,
    }
  }

  async of(endpoint: Endpoint): Promise<Examples> {
    const { agreement } = endpoint
    const possible = possibleFailures(agreement)
    const failures = Object.entries(agreement.failures ?? {})
    // A namespace writes its failures once, and not each of its agreements can have them all.
    const isShown = (name: string): boolean =>
      !agreement.inherited?.has(name) ||
      failures.every(([failure, scenario]) => scenario !== name || possible.includes(failure as FailureName))
    const variations: Pick<Example, 'kind' | 'name' | 'overlay'>[] = [
      { kind: 'default', name: 'default', overlay: {} },
      ...agreement.sequence.map((overlay, at) => ({ kind: 'step' as const, name: `step ${at + 1}`, overlay })),
      ...[...agreement.scenarios]
        .filter(([name]) => isShown(name))
        .map(([name, overlay]) => ({ kind: 'scenario' as const, name, overlay })),
      ...possible
        .filter((name) => !agreement.failures?.[name])
        .map((name) => ({ kind: 'failure' as const, name, overlay: answerTo(agreement, name) })),
    ]
    const answers = variations.map((one): Example => ({ ...one, merged: laidOver(agreement.response, one.overlay) }))
    let request: ExampleRequest
    try {
      request = this.#request(endpoint)
    } catch (error) {
      return { problem: messageOf(error), answers }
    } finally {
      this.#restore()
    }
    for (const answer of answers) {
      const made = this.#answer(agreement, request, answer.overlay)
      Object.assign(answer, await made.catch((error) => ({ problem: messageOf(error) })))
      this.#restore()
    }
    return { request, answers }
  }
}

/** A failure leaves undone what the response would set off. */
function laidOver(base: OverlayModel, overlay: OverlayModel): OverlayModel {
  const undone = fails(overlay) && { activate: undefined, deactivate: undefined, notify: undefined }
  return { ...base, ...undone, ...overlay }
}

export const schemeOf = (host: string): string =>
  /^(localhost|127\.0\.0\.1|\[::1\])(:|$)/.test(host) ? 'http' : 'https'
