/** What both transports do with a request: cookies in, the mock's answer out, cookies kept. */

import { isAsset, isTooling } from '../http/assets.ts'
import { type CookieJar, withCookies } from '../http/cookies.ts'
import type { Incoming } from '../http/exchange.ts'
import { fromRequest } from '../http/exchange.ts'
import { followRedirects } from '../http/redirect.ts'
import { answer } from '../mock/answer.ts'
import type { Answer } from '../mock/outcome.ts'
import type { Session } from '../mock/session.ts'

export interface PageAnswer extends Answer {
  /** Takes a copy of the real backend's response, to hold against the contract. */
  observe?(response: Response): void
  /** The request that this answers, when redirects led to it. */
  redirectedTo?: Incoming
}

/** With `follows`, the mock's redirects are followed here. Otherwise that is left to the browser. */
export type Responder = (request: Request, signal?: AbortSignal, follows?: boolean) => Promise<PageAnswer>

export function createResponder(session: Session, jar: CookieJar): Responder {
  async function send(incoming: Incoming, credentials: RequestCredentials): Promise<Answer> {
    const url = new URL(incoming.url)
    const credentialed = credentials === 'include' || (credentials !== 'omit' && url.origin === origin)
    const sent = withCookies(incoming, credentialed ? jar.headerFor(url) : '')
    const result = await answer(session, { ...sent, asset: isAsset(incoming.url, incoming.headers.accept) })
    if (result.reply && credentialed) jar.take(result.reply, url)
    if (result.call?.miss) session.warnOnce(result.call.miss.message)
    return result
  }

  function observerOf({ call, reply }: Answer): PageAnswer['observe'] {
    // Under `live` a miss's real answer is kept too, so that the panel can save it as an agreement.
    const watched = call?.miss ? !reply && session.choices.scenarios.includes('live') : call?.outcome === 'live'
    if (!call || !watched) return undefined
    return (response) => void import('../verify/drift.ts').then(({ noteDrift }) => noteDrift(session, call, response))
  }

  return async (request, signal, follows = false) => {
    if (new URL(request.url).origin === origin && isTooling(request.url, request.headers.get('accept') ?? '')) return {}
    const first = { ...(await fromRequest(request)), signal }
    const {
      answer: result,
      last,
      hops,
    } = await followRedirects(first, follows, (one) => send(one, request.credentials))
    return result ? { ...result, observe: observerOf(result), redirectedTo: hops ? last : undefined } : { failed: true }
  }
}
