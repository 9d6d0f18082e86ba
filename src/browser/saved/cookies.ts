/** A browser ignores the Set-Cookie of an answer that no server sent, so the mock's cookies are kept here. */
import { type Cookie, CookieJar, isForHost, isForPath, isLive } from '../../http/cookies.ts'
import { isFields, listOf } from '../../values/json.ts'

interface PageCookie extends Cookie {
  /** The app can read and change it, so `document.cookie` has the last word on its value. */
  visible: boolean
}

const VERSION = 1

function show({ name, value, path, expires }: Cookie): void {
  // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API is async, and absent on insecure origins
  document.cookie = `${name}=${value}; path=${path}${expires ? `; expires=${new Date(expires).toUTCString()}` : ''}`
}

const isWhole = (cookie: unknown): boolean =>
  isFields(cookie) && ['name', 'value', 'host', 'path'].every((key) => typeof cookie[key] === 'string')

export class PageCookies extends CookieJar<PageCookie> {
  readonly #key?: string

  /** With a key, the cookies outlast the page and are shared by its tabs. */
  constructor(key?: string) {
    super()
    this.#key = key
  }

  protected override read(): PageCookie[] {
    try {
      if (this.#key) {
        const saved = JSON.parse(localStorage.getItem(this.#key) ?? '0')
        super.write(saved?.version === VERSION ? listOf<PageCookie>(saved.cookies).filter(isWhole) : [])
      }
    } catch {
      // Storage is refused or holds nonsense: the cookies of this page are all that there is.
    }
    return super.read()
  }

  protected override write(cookies: PageCookie[]): void {
    super.write(cookies)
    try {
      if (this.#key && cookies.length) localStorage.setItem(this.#key, JSON.stringify({ version: VERSION, cookies }))
      else if (this.#key) localStorage.removeItem(this.#key)
    } catch {
      // As above.
    }
  }

  protected override sends({ visible }: PageCookie, { hostname }: URL): boolean {
    return !visible || hostname !== location.hostname
  }

  override headerFor(url: URL): string {
    const ofDocument = url.hostname === location.hostname && origin !== 'null' && document.cookie
    return [super.headerFor(url), ofDocument].filter(Boolean).join('; ')
  }

  protected override set(cookie: Cookie): void {
    const reachesPage =
      isForHost(cookie, location.hostname) && isForPath(cookie, location.pathname) && origin !== 'null'
    const visible = reachesPage && !cookie.httpOnly
    if (visible || (reachesPage && !isLive(cookie))) show(cookie)
    super.set({ ...cookie, visible })
  }

  override clear(): void {
    for (const cookie of this.read()) if (cookie.visible && isLive(cookie)) show({ ...cookie, expires: 1 })
    super.clear()
  }
}
