/**
 * A tab that a link has opened starts with the browser's cookies and token, and then has its own. The app reads those
 * from `document.cookie` and `localStorage`, which all tabs share, so this tab's versions are laid over both.
 */
import { type Cookie, isForPath, isLive } from '../../http/cookies.ts'
import type { Session } from '../../mock/session.ts'
import { PageCookies } from '../../runtime/page/cookies.ts'
import { isFields, isText, own } from '../../values/json.ts'
import { readFromTab, writeToTab } from './storage.ts'

/** A map that outlasts a reload of this tab. */
function tabMap<Value>(key: string): { all(): Record<string, Value>; set(name: string, value?: Value): void } {
  const all = (): Record<string, Value> => {
    const saved = readFromTab(key)
    return isFields(saved) ? (saved as Record<string, Value>) : {}
  }
  return { all, set: (name, value) => writeToTab(key, { ...all(), [name]: value }) }
}

export class TabCookies extends PageCookies {
  /** What the mock has set or removed in this tab, in place of the browser's cookie of that name. */
  readonly #shown: ReturnType<typeof tabMap<Cookie>>

  constructor(key: string) {
    super(key, () => sessionStorage)
    this.#shown = tabMap(`${key}:shown`)
    try {
      if (sessionStorage.getItem(key) === null) sessionStorage.setItem(key, localStorage.getItem(key) ?? '0')
    } catch {
      // Storage is refused, so there is nothing to start with.
    }
    const { get, set } = Object.getOwnPropertyDescriptor(Document.prototype, 'cookie') ?? {}
    Object.defineProperty(document, 'cookie', {
      configurable: true,
      get: () => this.#over(get?.call(document)),
      set: (text) => {
        this.#shown.set(String(text).split('=', 1)[0]?.trim() as string)
        set?.call(document, text)
      },
    })
  }

  get #cookies(): Cookie[] {
    return Object.values(this.#shown.all()).filter((one) => isText(one?.path))
  }

  #over(browsers: string): string {
    const cookies = this.#cookies.filter((one) => isForPath(one, location.pathname))
    const kept = browsers.split('; ').filter((pair) => pair && !cookies.some(({ name }) => pair.startsWith(`${name}=`)))
    return [...kept, ...cookies.filter(isLive).map(({ name, value }) => `${name}=${value}`)].join('; ')
  }

  protected override show(cookie: Cookie): void {
    this.#shown.set(cookie.name, cookie)
  }

  override hidden(): Cookie[] {
    return [...super.hidden(), ...this.#cookies.filter(isLive)]
  }
}

/** For the keys of `localStorage` that an `auth` names. */
export function keepTokensInTab(session: Session, key: string): void {
  const tokens = tabMap<string | null>(key)
  const { getItem, setItem, removeItem } = Storage.prototype
  const isToken = (storage: Storage, name: string): boolean =>
    storage !== sessionStorage && session.catalogue.all.some(({ auth }) => auth?.storage === name)
  Storage.prototype.getItem = function (name) {
    const token = isToken(this, name) ? own(tokens.all(), name) : undefined
    return token === undefined ? getItem.call(this, name) : (token as string | null)
  }
  Storage.prototype.setItem = function (name, value) {
    return isToken(this, name) ? tokens.set(name, String(value)) : setItem.call(this, name, value)
  }
  Storage.prototype.removeItem = function (name) {
    return isToken(this, name) ? tokens.set(name, null) : removeItem.call(this, name)
  }
}
