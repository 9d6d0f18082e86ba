/** Each agreement's example request, and what the engine answers to it. Nothing here waits for a delay. */

import type { Base } from '../../catalogue/body.ts'
import { fails } from '../../catalogue/overlay.ts'
import type { AgreementModel, Layer, StoreModel } from '../../contract/model.ts'
import type { Reply } from '../../http/exchange.ts'
import { cancelStream, isStream } from '../../http/stream.ts'
import { decide } from '../../mock/decide.ts'
import { type Match, renderReply } from '../../mock/reply.ts'
import { callFunction, readResult } from '../../mock/respond.ts'
import type { Session } from '../../mock/session.ts'
import { Stores } from '../../mock/stores.ts'
import type { Fields } from '../../values/json.ts'
import { messageOf } from '../../values/thrown.ts'
import { type ExampleRequest, exampleRequest } from '../../verify/example.ts'
import type { Endpoint } from './describe.ts'
import { fallbackValues } from './fallback-values.ts'
import { settingName } from './parameters.ts'

const FUNCTION_MS = 1000
const LISTED_RECORDS = 3

export interface Example {
  kind: 'default' | 'step' | 'scenario'
  name: string
  overlay: Layer
  /** The response with the overlay on it. */
  layer: Layer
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

export class ExampleMaker {
  readonly #origin: string
  readonly #changed = new Set<string>()
  readonly #stores = new Stores(({ name }) => this.#changed.add(name))

  constructor({ catalogue, seed }: Session, origin: string) {
    this.#origin = origin
    this.#stores.define(catalogue.stores, seed)
  }

  /** So that no example sees what an earlier one wrote. */
  #restore(): void {
    for (const name of this.#changed) this.#stores.load(name)
    this.#changed.clear()
  }

  /** The first record and the ids that lead to it. A store that starts empty gets one. */
  #firstRecord(store: StoreModel): { record: Fields; parents: Fields } {
    const { parent } = store
    const above = parent && this.#firstRecord(parent.store)
    const link = above ? { [parent.key]: above.record.id } : {}
    const records = this.#stores.store(this.#stores.index.nameOf(store))
    return { record: records.find(link) ?? records.add(link), parents: { ...above?.parents, ...link } }
  }

  #request({ agreement, parameters }: Endpoint): ExampleRequest {
    const { request, resource } = agreement
    const origin = request.host ? `${schemeOf(request.host)}://${request.host.replace(/^\*/, 'www')}` : this.#origin
    if (!resource) {
      const plain = exampleRequest(agreement, { origin })
      const { missing } = plain
      if (!missing.length) return plain
      return {
        ...exampleRequest(agreement, { origin, values: fallbackValues(agreement, parameters, missing) }),
        missing,
      }
    }
    const { store, operation } = resource
    const { record, parents } = this.#firstRecord(store)
    const { id, ...fields } = record
    if (store.parent) delete fields[store.parent.key]
    const isLong = this.#stores.table(this.#stores.index.nameOf(store)).rows.length > LISTED_RECORDS
    const query = operation === 'list' && isLong ? { [settingName(store, 'limit')]: LISTED_RECORDS } : {}
    // Through a placeholder, so that a record's text is never read as a template.
    const body = ['create', 'replace', 'patch'].includes(operation) ? '{:record}' : undefined
    const values = { ...parents, id, record: fields }
    return exampleRequest({ ...agreement, request: { ...request, query, body } }, { origin, values })
  }

  async #answer(agreement: AgreementModel, example: ExampleRequest, overlay: Layer): Promise<Partial<Example>> {
    const isSilent = ({ live, fault, delay }: Layer): boolean => !!(live || fault || delay === 'forever')
    if (isSilent({ ...agreement.response, ...overlay })) return {}
    const { request, bound } = example
    const matched = { agreement, request, bound, seed: this.#stores.seed, hit: 0 }
    if (agreement.resource) this.#firstRecord(agreement.resource.store)
    const { match, over, ...decision } = decide(matched, [overlay], this.#stores)
    const base = decision.base ?? (await resultOf(match, this.#stores))
    const layer = layered(base, overlay)
    return isSilent(layer) ? { layer } : { layer, reply: renderReply(match, base, over).reply }
  }

  async of(endpoint: Endpoint): Promise<Examples> {
    const { agreement } = endpoint
    const variations: Pick<Example, 'kind' | 'name' | 'overlay'>[] = [
      { kind: 'default', name: 'default', overlay: {} },
      ...agreement.sequence.map((overlay, at) => ({ kind: 'step' as const, name: `step ${at + 1}`, overlay })),
      ...[...agreement.scenarios].map(([name, overlay]) => ({ kind: 'scenario' as const, name, overlay })),
    ]
    const answers = variations.map((one): Example => ({ ...one, layer: layered(agreement.response, one.overlay) }))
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
function layered(base: Layer, overlay: Layer): Layer {
  const undone = fails(overlay) && { activate: undefined, deactivate: undefined, notify: undefined }
  return { ...base, ...undone, ...overlay }
}

export const schemeOf = (host: string): string =>
  /^(localhost|127\.0\.0\.1|\[::1\])(:|$)/.test(host) ? 'http' : 'https'
