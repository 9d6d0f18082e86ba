/** The cookies of one client, by RFC 6265. */

import { parseSetCookie } from 'cookie'
import { limits } from '../values/limits.ts'
import type { Incoming, Reply } from './exchange.ts'

export interface Cookie {
  name: string
  value: string
  /** With a leading dot, it covers the hosts below it. */
  host: string
  path: string
  /** In milliseconds since 1970, and never 0. */
  expires?: number
  httpOnly?: boolean
  secure?: boolean
}

/** A Set-Cookie header with the defaults that the request's URL gives it. */
export function readSetCookie(header: string, { hostname, pathname }: URL): Cookie {
  const {
    name,
    value = '',
    domain,
    path,
    maxAge,
    expires,
    ...flags
  } = parseSetCookie(header, { decode: (text) => text })
  const ends = maxAge === undefined ? expires?.getTime() : maxAge > 0 ? Date.now() + maxAge * 1000 : 0
  return {
    name,
    value,
    host: domain ? `.${domain.toLowerCase().replace(/^\./, '')}` : hostname,
    path: path?.startsWith('/') ? path : pathname.slice(0, pathname.lastIndexOf('/')) || '/',
    expires: ends === undefined ? ends : Math.max(1000, ends),
    httpOnly: flags.httpOnly,
    secure: flags.secure,
  }
}

export const isForHost = ({ host }: Cookie, name: string): boolean =>
  name === host || (host[0] === '.' && `.${name}`.endsWith(host))
export const isForPath = ({ path }: Cookie, given: string): boolean =>
  given === path || given.startsWith(path.endsWith('/') ? path : `${path}/`)
export const isLive = ({ expires }: Cookie): boolean => !expires || expires > Date.now()

/** Whether a client takes this cookie from `url`. A name's prefix makes demands of the other attributes. */
export function isAcceptable(cookie: Cookie, { hostname }: URL): boolean {
  const { name, host, path, secure } = cookie
  if (/^__(secure|host)-/i.test(name) && !secure) return false
  return /^__host-/i.test(name) ? host === hostname && path === '/' : name !== '' && isForHost(cookie, hostname)
}

/** Whether a request to `url` sends and keeps cookies, by its `credentials` and the origin of its page. */
export const sendsCredentials = (credentials: string, url: URL, pageOrigin: string): boolean =>
  credentials === 'include' || (credentials !== 'omit' && url.origin === pageOrigin)

/** The jar keeps cookies in memory. A runtime that keeps cookies elsewhere overrides `read` and `write`. */
export class CookieJar<Kept extends Cookie = Cookie> {
  #cookies: Kept[] = []

  protected read(): Kept[] {
    return this.#cookies
  }

  protected write(cookies: Kept[]): void {
    this.#cookies = cookies
  }

  /** Whether this jar is the one to send a cookie that is for the URL. */
  protected sends(_cookie: Kept, _url: URL): boolean {
    return true
  }

  headerFor(url: URL): string {
    const cookies = this.read().filter(
      (one) => isLive(one) && isForHost(one, url.hostname) && isForPath(one, url.pathname) && this.sends(one, url),
    )
    const pairs = cookies.sort((a, b) => b.path.length - a.path.length).map(({ name, value }) => `${name}=${value}`)
    return pairs.join('; ')
  }

  /** Takes the cookies that a reply from `url` sets. */
  take({ headers }: Pick<Reply, 'headers'>, url: URL): void {
    for (const [header, text] of headers) {
      const cookie = header === 'set-cookie' && readSetCookie(text, url)
      if (cookie && isAcceptable(cookie, url)) this.set(cookie as Kept)
    }
  }

  protected set(cookie: Kept): void {
    const isOther = ({ name, host, path }: Cookie): boolean =>
      name !== cookie.name || host !== cookie.host || path !== cookie.path
    this.write([...this.read().filter(isOther), cookie].filter(isLive).slice(-limits.cookies))
  }

  clear(): void {
    this.write([])
  }
}

/** The request with this Cookie header. An empty one is left out. */
export function withCookies(incoming: Incoming, cookie: string): Incoming {
  const { cookie: _, ...headers } = incoming.headers
  return { ...incoming, headers: cookie ? { ...headers, cookie } : headers }
}
