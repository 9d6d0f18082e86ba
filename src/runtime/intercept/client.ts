/** What fetch and XHR have in common in Node: the rules of a browser, where a DOM has brought a `location`. */
import { fromRequest } from '../../http/exchange.ts'
import { type Followed, followRedirects } from '../../http/redirect.ts'
import type { Answerer, ClientAnswer } from '../../mock/offline.ts'

/**
 * Says who answers a request. It is called in the async context of the code that sends the request. With undefined,
 * the request is left wholly alone.
 */
export type Choose = () => Answerer | undefined

/** The address of the page, if there is a DOM. */
export function pageUrl(): URL | undefined {
  const href = (globalThis as { location?: { href?: string } }).location?.href
  return href?.startsWith('http') ? new URL(href) : undefined
}

export async function sendAsClient(
  answerer: Answerer,
  request: Request,
  signal: AbortSignal,
): Promise<Followed<ClientAnswer>> {
  const { credentials, redirect } = request
  const page = pageUrl()
  const withCredentials = (url: string): boolean =>
    credentials === 'include' || (credentials !== 'omit' && (!page || new URL(url).origin === page.origin))
  const first = { ...(await fromRequest(request)), signal }
  return followRedirects(first, redirect === 'follow', (incoming) => answerer(incoming, withCredentials(incoming.url)))
}
