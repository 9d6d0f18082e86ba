/**
 * How a request tells the app's server which browser or test is asking. The value is only a random id, and for a test
 * the loopback port on which its mock listens. The server takes it off before the app or a proxy sees the request.
 */

/** From a test, or from the server to itself. */
export const CALLER_HEADER = 'x-entente-caller'
/** From a browser whose pages the server renders. */
export const BROWSER_COOKIE = 'entente-browser'
/** For one navigation, where neither of those can be used. */
export const HOP_COOKIE = 'entente-hop'

/** A test asks for this below any path. A server that takes callers answers with their header. */
export const PROBE_PATH = '__entente/server'

export const isBrowserId = (text: unknown): text is string => typeof text === 'string' && /^[\da-f]{32}$/.test(text)

export const newId = (): string =>
  Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, '0')).join('')

/** The cookie that names the caller of the next request for `url`. With no caller, it removes that cookie. */
export function hopCookie({ pathname }: URL, caller = ''): string {
  return `${HOP_COOKIE}=${caller}; Path=${pathname.split(';', 1)[0]}; Max-Age=${caller ? 10 : 0}; SameSite=Lax`
}

export const isLoopback = (host: string): boolean =>
  /^((.+\.)?localhost|(::ffff:)?127(\.\d+){3}|::1|\[::1\])$/.test(host)
