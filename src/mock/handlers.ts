/** Asks MSW handlers. Each mock has copies of its own, since a handler remembers its `once` and its generator. */

import type { Attempt } from '../catalogue/routing/match.ts'
import { ContractThrew } from '../catalogue/routing/router.ts'
import { isSocketHandler, type MswHandler, type SocketHandler } from '../contract/handler.ts'
import type { AgreementModel } from '../contract/model.ts'
import type { Overlay } from '../contract/types.ts'
import type { Incoming } from '../http/exchange.ts'
import { placed } from '../http/placed.ts'
import { asText, isText, listOf, mapFields, stringify } from '../values/json.ts'
import { converse } from './handler-sockets.ts'

/** What the function of a handler throws when the handler leaves the request to the next. */
export const DECLINED: unique symbol = Symbol('declined')

/** What `bypass()` adds to the Accept header of a request that is for the network. */
export const BYPASS: RegExp = /(, )?msw\/passthrough/

function requestOf(incoming: Incoming, url: string): Request {
  const { method, body, parsedBody, signal, credentials, handlerCookies } = incoming
  const content = typeof body === 'object' && body.length ? body : parsedBody ? stringify(parsedBody) : undefined
  const headers = { ...incoming.headers, ...(handlerCookies && { cookie: handlerCookies }) }
  const request = new Request(url, {
    method,
    headers,
    signal,
    credentials,
    body: /^(get|head)$/i.test(method) ? undefined : content,
  })
  // A browser's Request drops the Cookie header, and others.
  return Object.defineProperty(request, 'headers', { value: new Headers(headers) })
}

const hidden = (holder: object, name: string): unknown =>
  Reflect.get(holder, Object.getOwnPropertySymbols(holder).find(({ description }) => description === name) ?? name)

/** A handler of GraphQL subscriptions brings the one that speaks their protocol along. */
function socketHandlersOf({ handler }: AgreementModel): SocketHandler[] {
  const main = handler?.msw()
  return main ? ([main, ...listOf(hidden(main, 'kSiblingHandlers'))].filter(isSocketHandler) as SocketHandler[]) : []
}

function acceptSocket(agreement: AgreementModel, incoming: Incoming, sockets: AgreementModel[]): Attempt | undefined {
  const sent = new URL(incoming.url)
  const origin = (incoming.anyHost && agreement.handler?.origin) || sent.origin
  const url = new URL(origin.replace(/^http/, 'ws') + sent.pathname + sent.search)
  const matchOf = (handler: SocketHandler): ReturnType<SocketHandler['parse']>['match'] =>
    handler.parse({ url, resolutionContext: { baseUrl: url.origin } }).match
  const match = socketHandlersOf(agreement).map(matchOf)[0]
  if (!match?.matches) return undefined
  const handlers = [...new Set(sockets.flatMap(socketHandlersOf))].filter((handler) => matchOf(handler).matches)
  const protocols = incoming.headers['sec-websocket-protocol']?.split(/\s*,\s*/) ?? []
  const params = mapFields({ ...match.params }, asText)
  const taken: AgreementModel = {
    ...agreement,
    respond: () => ({ stream: 'websocket', end: 'never' }),
    converse: (peer) => converse(handlers, url, protocols, peer),
  }
  return { agreement: taken, params, bound: params, differences: [] }
}

/** A browser's Response drops Set-Cookie, which msw therefore keeps under a symbol. msw 2 joins them with commas. */
function withSetCookies(response: Response): Response {
  const kept = hidden(response, 'kSetCookie') as string | string[] | undefined
  if (!kept || response.headers.has('set-cookie')) return response
  const headers = new Headers([...response.headers])
  for (const cookie of isText(kept) ? kept.split(/,\s*(?=[^\s;,=]+=)/) : listOf(kept))
    headers.append('set-cookie', cookie)
  return placed(response, { headers })
}

export class Handlers {
  #copies = new WeakMap<MswHandler, MswHandler>()
  #requests = 0

  #copyOf(original: MswHandler): MswHandler {
    const copy = this.#copies.get(original) ?? Object.assign(Object.create(original), { isUsed: false })
    this.#copies.set(original, copy)
    return copy
  }

  /** If the handler takes the request, the match as that of an agreement with a function. */
  async accept(found: Attempt, incoming: Incoming, sockets: AgreementModel[]): Promise<Attempt | undefined> {
    try {
      if (incoming.socket) return acceptSocket(found.agreement, incoming, sockets)
      return await this.#accept(found.agreement, incoming)
    } catch (error) {
      throw new ContractThrew(found.agreement, error)
    }
  }

  async #accept(agreement: AgreementModel, incoming: Incoming): Promise<Attempt | undefined> {
    const { msw, origin } = agreement.handler as NonNullable<AgreementModel['handler']>
    const original = msw() as MswHandler
    const handler = this.#copyOf(original)
    if (handler.isUsed && handler.options?.once) return undefined
    const sent = new URL(incoming.url)
    const url = incoming.anyHost && origin ? origin + sent.pathname + sent.search : incoming.url
    // With no page to be relative to, a path is for any host.
    const baseUrl = 'location' in globalThis ? undefined : sent.origin
    const given = (): object => {
      const { endpoint } = original
      if (baseUrl && isText(endpoint) && endpoint[0] === '/') handler.endpoint = baseUrl + endpoint
      return { request: requestOf(incoming, url), resolutionContext: { baseUrl, quiet: true } }
    }
    const asked = given()
    const parsedResult = await handler.parse(asked)
    if (!(await handler.predicate({ ...asked, parsedResult }))) return undefined

    const respond = async (): Promise<Response | Overlay> => {
      const response = (await handler.run({ ...given(), requestId: String(++this.#requests) }))?.response
      if (!response) throw DECLINED
      return response.headers.get('x-msw-intention') === 'passthrough' ? { live: true } : withSetCookies(response)
    }
    const params = mapFields({ ...parsedResult.match?.params }, asText)
    return { agreement: { ...agreement, respond }, params, bound: params, differences: [] }
  }

  reset(): void {
    this.#copies = new WeakMap()
  }
}
