/** Follows redirects by the rules of fetch, for the runtimes in which no browser does it. */

import { headerOf, type Incoming, type Reply } from './exchange.ts'
import { cancelStream, isStream } from './stream.ts'

const MOST_REDIRECTS = 20

/** Where a reply to a request for `from` sends the client. Undefined when it is no redirect. */
export function locationOf(reply: Reply, from: string): URL | undefined {
  const location = [301, 302, 303, 307, 308].includes(reply.status) && headerOf(reply, 'location')
  return location && URL.canParse(location, from) ? new URL(location, from) : undefined
}

/** The request that a client sends next. */
function redirected(from: Incoming, reply: Reply): Incoming | undefined {
  const { status } = reply
  const url = locationOf(reply, from.url)
  if (!url) return undefined
  const becomesGet = status === 303 ? from.method !== 'HEAD' : status < 303 && from.method === 'POST'
  const dropped = [
    ...(becomesGet ? ['content-type', 'content-length'] : []),
    ...(url.origin === new URL(from.url).origin ? [] : ['authorization', 'cookie']),
  ]
  const headers = Object.fromEntries(Object.entries(from.headers).filter(([name]) => !dropped.includes(name)))
  return { ...from, url: url.href, headers, ...(becomesGet && { method: 'GET', body: undefined }) }
}

export interface Followed<Answer> {
  /** The answer to `last`. Undefined after too many redirects, which is a network error. */
  answer?: Answer
  last: Incoming
  hops: number
}

/** Sends a request, and with `follows` each one that a redirect asks for. */
export async function followRedirects<Answer extends { reply?: Reply }>(
  first: Incoming,
  follows: boolean,
  send: (incoming: Incoming, hops: number) => Promise<Answer>,
): Promise<Followed<Answer>> {
  let last = first
  for (let hops = 0; hops <= MOST_REDIRECTS; hops++) {
    const answer = await send(last, hops)
    const next = follows && answer.reply && redirected(last, answer.reply)
    if (!next) return { answer, last, hops }
    if (isStream(answer.reply?.body)) cancelStream(answer.reply.body)
    last = next
  }
  return { last, hops: MOST_REDIRECTS }
}
