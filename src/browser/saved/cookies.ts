/** A browser ignores the Set-Cookie of an answer that no server sent, so the mock's cookies are kept here. */

import type { SetCookie } from '../../http/set-cookie.ts'
import { isFields, listOf } from '../../values/json.ts'

interface Cookie extends SetCookie {
  /** The app can read and change it, so `document.cookie` has the last word on its value. */
  visible: boolean
}

const VERSION = 1

const onHost = ({ host }: Cookie, name: string): boolean =>
  name === host || (host[0] === '.' && `.${name}`.endsWith(host))
const onPath = ({ path }: Cookie, given: string): boolean =>
  given === path || given.startsWith(path.endsWith('/') ? path : `${path}/`)
const isLive = ({ expires }: Cookie): boolean => !expires || expires > Date.now()

function show({ name, value, path, expires }: Cookie): void {
  // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API is async, and absent on insecure origins
  document.cookie = `${name}=${value}; path=${path}${expires ? `; expires=${new Date(expires).toUTCString()}` : ''}`
}

export class CookieJar {
  readonly #key?: string
  #cookies: Cookie[] = []

  /** With a key, the cookies outlast the page and are shared by its tabs. */
  constructor(key?: string) {
    this.#key = key
  }

  #read(): Cookie[] {
    try {
      const text = this.#key && localStorage.getItem(this.#key)
      const saved = text ? JSON.parse(text) : undefined
      const whole = (cookie: unknown): boolean =>
        isFields(cookie) && ['name', 'value', 'host', 'path'].every((key) => typeof cookie[key] === 'string')
      if (this.#key) this.#cookies = saved?.version === VERSION ? listOf<Cookie>(saved.cookies).filter(whole) : []
    } catch {
      // Storage is refused or holds nonsense: the cookies of this page are all that there is.
    }
    return this.#cookies.filter(isLive)
  }

  #write(cookies: Cookie[]): void {
    this.#cookies = cookies
    try {
      if (this.#key && cookies.length) localStorage.setItem(this.#key, JSON.stringify({ version: VERSION, cookies }))
      else if (this.#key) localStorage.removeItem(this.#key)
    } catch {
      // As above.
    }
  }

  headerFor({ hostname, pathname }: URL): string {
    const here = hostname === location.hostname
    const kept = this.#read().filter(
      (cookie) => !(here && cookie.visible) && onHost(cookie, hostname) && onPath(cookie, pathname),
    )
    const pairs = kept.sort((a, b) => b.path.length - a.path.length).map(({ name, value }) => `${name}=${value}`)
    return [...pairs, here && origin !== 'null' && document.cookie].filter(Boolean).join('; ')
  }

  set(given: SetCookie, url: URL): void {
    const cookie: Cookie = { ...given, visible: false }
    const { name, httpOnly } = cookie
    if (!name || !onHost(cookie, url.hostname)) return
    const reachesPage = onHost(cookie, location.hostname) && onPath(cookie, location.pathname) && origin !== 'null'
    cookie.visible = reachesPage && !httpOnly
    if (cookie.visible || (reachesPage && !isLive(cookie))) show(cookie)
    const others = this.#read().filter(
      (other) => other.name !== name || other.host !== cookie.host || other.path !== cookie.path,
    )
    this.#write([...others, cookie].filter(isLive))
  }

  clear(): void {
    for (const cookie of this.#read()) if (cookie.visible) show({ ...cookie, expires: 1 })
    this.#write([])
  }
}
