import { headerOf, type Reply } from './exchange.ts'

export const MOST_REDIRECTS = 20

export interface Hop {
  url: URL
  method: string
  keepsBody: boolean
  /** The request's headers that do not go along. */
  dropped: string[]
}

/** Where a client goes next, by the rules of fetch. Undefined when the reply is no redirect. */
export function nextHop(from: { url: string; method: string }, reply: Reply): Hop | undefined {
  const { status } = reply
  const location = [301, 302, 303, 307, 308].includes(status) && headerOf(reply, 'location')
  if (!location || !URL.canParse(location, from.url)) return undefined
  const url = new URL(location, from.url)
  const becomesGet = status === 303 ? from.method !== 'HEAD' : status < 303 && from.method === 'POST'
  const method = becomesGet ? 'GET' : from.method
  const dropped = [
    ...(becomesGet ? ['content-type', 'content-length'] : []),
    ...(url.origin === new URL(from.url).origin ? [] : ['authorization']),
  ]
  return { url, method, keepsBody: method !== 'GET' && method !== 'HEAD', dropped }
}
