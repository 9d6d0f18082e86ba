/** Lets us change the head of a response that the app's server writes. */
import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http'
import { hopCookie } from '../../http/caller.ts'
import { hostOf } from '../server/own-origin.ts'

/** The URL that the client asked for, whatever a middleware has made of `url` since. */
export function urlOf(request: IncomingMessage & { originalUrl?: string }): URL {
  const origin = `${'encrypted' in request.socket ? 'https' : 'http'}://${hostOf(request)}`
  const path = request.originalUrl ?? request.url ?? '/'
  return new URL((URL.canParse(origin) ? new URL(origin).origin : 'http://localhost') + (path[0] === '/' ? path : '/'))
}

/** A browser that is going to a page or a download. It sends no `Sec-Fetch` headers to an insecure origin. */
export function isNavigation({ headers }: IncomingMessage): boolean {
  const mode = headers['sec-fetch-mode']
  // A service worker that passes a navigation on changes its mode, but not what it accepts.
  return mode === 'navigate' || (!!headers.accept?.startsWith('text/html') && 'upgrade-insecure-requests' in headers)
}

function setAll(response: ServerResponse, given: OutgoingHttpHeaders | unknown[]): void {
  const flat = (
    Array.isArray(given) && !Array.isArray(given[0])
      ? given
      : Array.isArray(given)
        ? given.flat()
        : Object.entries(given).flat()
  ) as string[]
  for (let at = 0; at < flat.length; at += 2) response.removeHeader(flat[at] as string)
  for (let at = 0; at < flat.length; at += 2)
    if (flat[at + 1] !== undefined) response.appendHeader(flat[at] as string, flat[at + 1] as string)
}

/** Calls `listener` once the app has set the status and all its headers, just before they are sent. */
export function onHead(response: ServerResponse, listener: () => void): void {
  const { writeHead } = response
  let isCalled = false
  response.writeHead = (status: number, ...rest: unknown[]) => {
    if (isCalled) return Reflect.apply(writeHead, response, [status, ...rest])
    isCalled = true
    const headers = rest.find((one) => typeof one === 'object')
    if (headers) setAll(response, headers as OutgoingHttpHeaders)
    response.statusCode = status
    listener()
    const text = typeof rest[0] === 'string' && response.statusCode === status ? [rest[0]] : []
    return Reflect.apply(writeHead, response, [response.statusCode, ...text])
  }
}

/** Where a response redirects to, if it does. */
export function redirectOf(response: ServerResponse, from: URL): URL | undefined {
  const location = response.statusCode > 300 && response.statusCode < 400 && response.getHeader('location')
  return location && URL.canParse(String(location), from.href) ? new URL(String(location), from) : undefined
}

/** Uses up the cookie that named the caller for this request, and sets one for the request that a redirect leads to. */
export function passHopOn(response: ServerResponse, url: URL, caller: string): void {
  onHead(response, () => {
    const next = redirectOf(response, url)
    response.appendHeader('set-cookie', hopCookie(url))
    if (next?.origin === url.origin) response.appendHeader('set-cookie', hopCookie(next, caller))
  })
}
