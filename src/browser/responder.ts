/** What both transports do with a request: cookies in, the mock's answer out, cookies kept. */

import type { Miss } from '../catalogue/routing/explain.ts'
import { isAsset, isTooling } from '../http/assets.ts'
import { type CookieJar, sendsCredentials, withCookies } from '../http/cookies.ts'
import type { Incoming } from '../http/exchange.ts'
import { fromRequest } from '../http/exchange.ts'
import { followRedirects } from '../http/redirect.ts'
import { answer } from '../mock/answer.ts'
import type { Answer } from '../mock/outcome.ts'
import type { Session } from '../mock/session.ts'
import { UNANSWERED } from '../mock/streams/connection.ts'
import type { Undo } from '../mock/types.ts'
import { browserHeaders, isSameOrigin } from '../runtime/page/browser-headers.ts'
import type { PageAnswer, PageResponder } from '../runtime/page/responder.ts'
import { followLive } from './live-answer.ts'
import { bypassedFrom } from './transport/bypassed.ts'
import type { Bypassed } from './transport/messages.ts'
import { type RouteTable, routesOf, triage } from './transport/route-table.ts'

export interface Responder extends PageResponder {
  openSocket(handshake: Incoming): Promise<Answer>
  /** The same object for as long as nothing in it changes. */
  routes(): RouteTable
  onRoutes(listener: () => void): Undo
  /** Notes the miss of a request that has gone to the network. */
  noteBypassed(request: Bypassed): void
}

/** `isOwn` picks out the requests of a tool or a framework around the page, which are no API calls. */
export function createResponder(
  session: Session,
  jar: CookieJar,
  isOwn: (url: string, headers: Incoming['headers']) => boolean,
): Responder {
  async function send(incoming: Incoming, credentials: RequestCredentials): Promise<Answer> {
    const url = new URL(incoming.url)
    const credentialed = sendsCredentials(credentials, url, origin)
    const cookies = jar.headerFor(url)
    const sent = { ...withCookies(incoming, credentialed ? cookies : ''), handlerCookies: cookies }
    const result = await answer(session, { ...sent, asset: isAsset(incoming.url, incoming.headers.accept) })
    if (result.reply && (credentialed || result.msw)) jar.take(result.reply, url)
    if (result.call?.miss) session.warnOnce(result.call.miss.message)
    return result
  }

  function observerOf({ call, reply }: Answer): PageAnswer['observe'] {
    // Under `live` a miss's real answer is kept too, so that the panel can save it as an agreement.
    const watched = call?.miss ? !reply && session.choices.scenarios.includes('live') : call?.outcome === 'live'
    return call && watched ? followLive(session, call) : undefined
  }

  session.events.on(UNANSWERED, ({ message }: Miss) => session.warnOnce(message))

  let table: RouteTable | undefined
  let routed: unknown
  function routes(): RouteTable {
    const { catalogue, options, choices } = session
    const catchAll = options.unmatched === 'reject' || choices.scenarios.includes('live')
    if (!table || routed !== catalogue) table = { ...routesOf(catalogue.all), catchAll }
    else if (table.catchAll !== catchAll) table = { ...table, catchAll }
    routed = catalogue
    return table
  }

  function noteBypassed(request: Bypassed): void {
    const { url, method, body, credentials } = request
    const headers = { ...browserHeaders(request, body), ...Object.fromEntries(request.headers) }
    if (!isOwn(url, headers)) void send({ url, method, headers, body, bypassed: true }, credentials)
  }

  return {
    routes,
    noteBypassed,
    openSocket: (handshake) => send({ ...handshake, headers: { origin, ...handshake.headers } }, 'include'),
    onRoutes(listener) {
      let told = routes()
      return session.events.on('entente:change', () => {
        if (told === routes()) return
        told = routes()
        listener()
      })
    },
    bypasses(request) {
      const fate = triage(routes(), request)
      if (fate === 'report') bypassedFrom(request).then(noteBypassed, () => {})
      return fate !== 'ask'
    },
    async respond(request, signal, follows = false) {
      const { url, credentials } = request
      const first = { ...(await fromRequest(request)), signal }
      if (isOwn(url, first.headers) || (isSameOrigin(url) && isTooling(url, first.headers.accept))) return {}
      first.headers = { ...browserHeaders(request, first.body), ...first.headers }
      const { answer: result, last, hops } = await followRedirects(first, follows, (one) => send(one, credentials))
      if (!result) return { failed: true }
      return { ...result, observe: observerOf(result), redirectedTo: hops ? last : undefined }
    },
  }
}
