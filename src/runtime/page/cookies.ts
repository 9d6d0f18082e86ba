/** A browser ignores the Set-Cookie of an answer that no server sent, so the mock's cookies are kept here. */
import { HOP_COOKIE } from '../../http/caller.ts'
import {
  type Cookie,
  CookieJar,
  isAcceptable,
  isForHost,
  isForPath,
  isLive,
  readSetCookie,
} from '../../http/cookies.ts'
import { isFields, listOf } from '../../values/json.ts'

interface PageCookie extends Cookie {
  /** The cookie is among the browser's own cookies too, where the app can read and change it. */
  visible: boolean
  /** The app has written it, so a reset leaves it. */
  apps?: boolean
}

const VERSION = 1

/** A page sees only the cookies of its own path. So `document.cookie` has the last word on those for every path. */
const isDocuments = ({ visible, path }: PageCookie): boolean => visible && path === '/'
const ofDocument = (): string[] => (globalThis.origin === 'null' ? [] : document.cookie.split('; '))
const pairOf = ({ name, value }: Cookie): string => `${name}=${value}`

const isWhole = (cookie: unknown): boolean =>
  isFields(cookie) && ['name', 'value', 'host', 'path'].every((key) => typeof cookie[key] === 'string')

export class PageCookies extends CookieJar<PageCookie> {
  /** Hears of each cookie that an answer sets. */
  onSet?: () => void
  readonly #key?: string
  readonly #storage: () => Storage

  /** With a key, the cookies outlast the page and are shared by its tabs. */
  constructor(key?: string, storage = (): Storage => localStorage) {
    super()
    this.#storage = storage
    this.#key = key
  }

  /** Puts it among the browser's own cookies. */
  protected show(cookie: Cookie): void {
    const { name, path, expires } = cookie
    const ends = expires ? `; expires=${new Date(expires).toUTCString()}` : ''
    // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API is async, and absent on insecure origins
    document.cookie = `${pairOf(cookie)}; path=${path}${ends}${name.startsWith('__') && cookie.secure && globalThis.isSecureContext ? '; secure' : ''}`
  }

  protected override read(): PageCookie[] {
    try {
      if (this.#key) {
        const saved = JSON.parse(this.#storage().getItem(this.#key) ?? '0')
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
      if (this.#key) this.#storage().setItem(this.#key, JSON.stringify({ version: VERSION, cookies }))
    } catch {
      // As above.
    }
  }

  protected override sends(cookie: PageCookie, { hostname }: URL): boolean {
    return !isDocuments(cookie) || hostname !== location.hostname
  }

  override headerFor(url: URL): string {
    const pairs =
      url.hostname === location.hostname ? ofDocument().filter((pair) => !pair.startsWith(`${HOP_COOKIE}=`)) : []
    for (const cookie of this.read()) {
      const isListed = cookie.visible && !isDocuments(cookie) && isForPath(cookie, location.pathname)
      if (isListed && pairs.includes(pairOf(cookie))) pairs.splice(pairs.indexOf(pairOf(cookie)), 1)
    }
    return [super.headerFor(url), ...pairs].filter(Boolean).join('; ')
  }

  /** The cookies that only this jar has. */
  hidden(): Cookie[] {
    return this.read().filter((cookie) => !cookie.visible && isLive(cookie))
  }

  /** Takes note of what a page at `url` has assigned to `document.cookie`, where the path could not be read back. */
  noteWritten(text: string, url: URL): void {
    const cookie = readSetCookie(text, url)
    if (cookie.path !== '/' && cookie.name !== HOP_COOKIE && isAcceptable(cookie, url))
      super.set({ ...cookie, visible: true, apps: true })
  }

  protected override set(cookie: Cookie): void {
    const reachesPage =
      isForHost(cookie, location.hostname) && isForPath(cookie, location.pathname) && globalThis.origin !== 'null'
    const readable = reachesPage && !cookie.httpOnly
    if (readable || (reachesPage && !isLive(cookie))) this.show(cookie)
    // The browser may have refused it, as it does one with a prefix on an insecure origin.
    super.set({ ...cookie, visible: readable && ofDocument().includes(pairOf(cookie)) })
    this.onSet?.()
  }

  override clear(): void {
    const cookies = this.read()
    for (const cookie of cookies)
      if (cookie.visible && !cookie.apps && isLive(cookie)) this.show({ ...cookie, expires: 1 })
    this.write(cookies.filter(({ apps }) => apps))
  }
}
