import { isAsset, isTooling } from '../http/assets.ts'
import { type Answer, fromRequest } from '../http/exchange.ts'
import { downloadKit } from '../kits/download.ts'
import type { Engine } from '../mock/session.ts'
import type { CookieJar } from './saved/cookies.ts'

export interface PageAnswer extends Answer {
  /** Takes a copy of the real backend's response, to hold against the contract. */
  observe?(response: Response): void
}

export type Responder = (request: Request, signal?: AbortSignal) => Promise<PageAnswer>

/** What both transports do with a request: cookies in, the engine's answer out, cookies kept. */
export function createResponder(engine: Engine, jar: CookieJar): Responder {
  return async (request, signal) => {
    const url = new URL(request.url)
    if (url.origin === origin && isTooling(url.href, request.headers.get('accept') ?? '')) return {}
    const incoming = await fromRequest(request)
    const credentialed = request.credentials === 'include' || (request.credentials !== 'omit' && url.origin === origin)
    const cookie = credentialed && jar.headerFor(url)
    if (cookie) incoming.headers.cookie = cookie
    const answer = await engine.answer({ ...incoming, signal, asset: isAsset(request.url, incoming.headers.accept) })
    const { call, reply } = answer
    for (const [name, value] of reply?.headers ?? [])
      if (name === 'set-cookie' && credentialed) jar.set((await downloadKit('full')).readSetCookie(value, url), url)
    if (call?.miss) engine.warnOnce(call.miss.message)
    // Under `live` a miss's real answer is kept too, so that the panel can save it as an agreement.
    const watched = call?.miss ? !reply && engine.choices.scenarios.includes('live') : call?.outcome === 'live'
    if (!call || !watched) return answer
    return {
      call,
      observe: (response) =>
        void import('../verify/drift.ts').then(({ noteDrift }) => noteDrift(engine, call, response)),
    }
  }
}
