import { parseSetCookie } from 'cookie'

export interface SetCookie {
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
export function readSetCookie(header: string, { hostname, pathname }: URL): SetCookie {
  const {
    name,
    value = '',
    domain,
    path,
    maxAge,
    expires,
    httpOnly,
    secure,
  } = parseSetCookie(header, { decode: (text) => text })
  const ends = maxAge === undefined ? expires?.getTime() : maxAge > 0 ? Date.now() + maxAge * 1000 : 0
  return {
    name,
    value,
    host: domain ? `.${domain.toLowerCase().replace(/^\./, '')}` : hostname,
    path: path?.startsWith('/') ? path : pathname.slice(0, pathname.lastIndexOf('/')) || '/',
    expires: ends === undefined ? ends : Math.max(1000, ends),
    httpOnly,
    secure,
  }
}
