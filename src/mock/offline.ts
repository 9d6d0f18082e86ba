/** A session that stands in for the whole network, as in a test: what no agreement matches does not go out. */
import type { Catalogue } from '../catalogue/catalogue.ts'
import type { Miss } from '../catalogue/routing/explain.ts'
import { type AllowPattern, isAllowed } from '../http/allow.ts'
import { type CookieJar, withCookies } from '../http/cookies.ts'
import type { Incoming } from '../http/exchange.ts'
import { answer } from './answer.ts'
import { openSession } from './mock.ts'
import type { Answer } from './outcome.ts'
import type { Session } from './session.ts'
import { UNANSWERED } from './streams/connection.ts'
import type { MockOptions } from './types.ts'

export interface OfflineOptions extends MockOptions {
  /** What may reach the network when no agreement matches: URL or path prefixes, globs with `*`, or regexes. */
  allow?: readonly AllowPattern[]
}

export interface ClientAnswer extends Answer {
  /** For a request that goes on to the network. */
  addedHeaders?: Record<string, string>
}

/** Answers one request, and follows no redirect. Without `withCredentials`, no cookie is sent or kept. */
export interface Answerer {
  (incoming: Incoming, withCredentials: boolean): Promise<ClientAnswer>
  /** Whether it wants the WebSocket at this address. Any other is left alone. */
  hasSocket?(url: URL): boolean
}

/** A cookie that the request names itself wins over the jar's. */
function joinCookies(own: string | undefined, kept: string): string {
  const pairsOf = (header = ''): string[] => header.split(/;\s*/).filter(Boolean)
  const names = pairsOf(own).map((pair) => pair.split('=', 1)[0])
  return [...pairsOf(own), ...pairsOf(kept).filter((pair) => !names.includes(pair.split('=', 1)[0]))].join('; ')
}

/** `onMiss` hears of each miss, unless the option `unmatched` says what is to become of them. */
export function openOffline(
  catalogue: Catalogue,
  options: OfflineOptions,
  jar: CookieJar,
  onMiss: (miss: Miss) => void,
): { session: Session; answerer: Answerer } {
  const session = openSession(catalogue, { ...options, unmatched: options.unmatched ?? 'reject' })
  session.events.on('entente:change', (what) => what === 'reset' && jar.clear())
  const answerer: Answerer = async (incoming, withCredentials) => {
    const url = new URL(incoming.url)
    const kept = jar.headerFor(url)
    const cookies = kept && joinCookies(incoming.headers.cookie, kept)
    const sent = kept && withCredentials ? withCookies(incoming, cookies) : { ...incoming, handlerCookies: cookies }
    const result = await answer(session, { ...sent, asset: isAllowed(options.allow, url) })
    if (result.reply && (withCredentials || result.msw)) jar.take(result.reply, url)
    if (result.call?.miss && !options.unmatched) onMiss(result.call.miss)
    return result
  }
  answerer.hasSocket = (url) => session.catalogue.hasSocket(url)
  if (!options.unmatched) session.events.on(UNANSWERED, onMiss)
  return { session, answerer }
}
