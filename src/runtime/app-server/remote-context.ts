/** The server's work for a caller whose mock is elsewhere, as a Playwright test's is. */
import type { IncomingMessage, ServerResponse } from 'node:http'
import { isLoopback } from '../../http/caller.ts'
import type { Caller } from './caller.ts'
import { askRelay } from './relay.ts'
import type { RequestContext } from './request-context.ts'
import { isNavigation, onHead, passHopOn, redirectOf, urlOf } from './response.ts'

/** The Host header is the client's word, so it counts only where it names this very server. */
export function ownOrigin(request: IncomingMessage, caller?: string): RequestContext {
  const { hostname, port, origin } = urlOf(request)
  return { origin, caller: isLoopback(hostname) && Number(port) === request.socket.localPort ? caller : undefined }
}

/**
 * Playwright repeats a request's added header on each redirect, to any origin. So a navigation that leaves this server
 * goes on as a new one, which Playwright routes afresh.
 */
function keepHeaderHome(response: ServerResponse, url: URL): void {
  onHead(response, () => {
    const next = redirectOf(response, url)
    const keepsMethod = response.statusCode > 303 && response.req.method !== 'GET'
    if (!next || next.origin === url.origin || keepsMethod) return
    response.statusCode = 200
    response.statusMessage = 'OK'
    response.removeHeader('location')
    response.setHeader('content-type', 'text/plain').setHeader('refresh', `0; url=${next.href}`)
  })
}

export function remoteContext(caller: Caller, request: IncomingMessage, response: ServerResponse): RequestContext {
  const url = urlOf(request)
  if (caller.isHop) passHopOn(response, url, caller.text)
  else if (isNavigation(request)) keepHeaderHome(response, url)
  const notFound = (method: string, url: string): Promise<unknown> =>
    askRelay(caller, { method, url, headers: {}, notFound: true })
  onHead(response, () => [404, 405].includes(response.statusCode) && notFound(request.method ?? 'GET', url.href))
  return {
    answerer: (incoming) => askRelay(caller, { ...incoming, isOwn: new URL(incoming.url).host === url.host }),
    notFound,
    ...ownOrigin(request, caller.text),
  }
}
