/** The page's end of `sync-protocol.ts`. Only the dev server's pages have it. */

import type { Call } from '../../mock/types.ts'
import { type Gate, installGate, STAND_DOWN } from '../../runtime/page/gate.ts'
import {
  NEWS_EVENT,
  type News,
  type PageReport,
  printOf,
  type ServerEvent,
  type SharedChoices,
  SYNC_PATH,
} from '../../runtime/page/sync-protocol.ts'
import { parseJson, stringify } from '../../values/json.ts'
import type { Page } from '../page.ts'
import { patiently } from '../patience.ts'
import type { SavedChoices } from '../saved/choices.ts'
import type { SavedStores } from '../saved/stores.ts'
import { DIRECT_FRAGMENT } from '../transport/messages.ts'
import { nameNavigations } from './name-navigations.ts'

const PATIENCE_MS = 10_000
/** A browser refuses a larger request that is to outlive its page. */
const KEEPALIVE_CHARACTERS = 10_000
const RELOADED = 'entente:reloaded'

/** False for a page that has just been reloaded for this, so that two tabs with other choices cannot take turns for ever. */
function mayReloadAgain(isStale: boolean): boolean {
  try {
    const hasReloaded = sessionStorage.getItem(RELOADED)
    if (isStale && !hasReloaded) sessionStorage.setItem(RELOADED, '1')
    else sessionStorage.removeItem(RELOADED)
    return isStale && !hasReloaded
  } catch {
    return false
  }
}

class ServerLink {
  readonly #page: Page
  readonly #choices: SavedChoices
  readonly #stores: SavedStores
  readonly #gate: Gate = installGate()
  readonly #id?: string
  #isFirst = true
  #hasChanged = false
  #early: Promise<unknown> = Promise.resolve()
  #waiting?: Promise<void>
  #latest: Promise<void> = Promise.resolve()

  constructor(page: Page, choices: SavedChoices, stores: SavedStores) {
    this.#page = page
    this.#choices = choices
    this.#stores = stores
    if (!page.setting.rendered) this.#id = nameNavigations(page.responder)
    page.jar.onSet = () => this.#changed()
    page.session.events.on('entente:store', () => this.#changed())
    page.session.events.on('entente:change', (what) => {
      if (what !== 'choices' && what !== 'reset') return
      // At once, since a reload may be the very next thing.
      if (!this.#isFirst)
        this.#early = Promise.allSettled([
          this.#early,
          this.#post({ choices: this.#shared, wasReset: what === 'reset' }),
        ])
      this.#changed()
    })
  }

  get #shared(): SharedChoices {
    return { state: this.#page.session.state, edits: this.#choices.edits, isLinked: this.#choices.isLinked }
  }

  #changed(): void {
    this.#hasChanged = true
    const synced = this.sync()
    // The app's next request may be for the server to render.
    if (this.#page.setting.rendered) void synced.then(this.#gate.hold())
  }

  /** Settles when the server has what the page has now. */
  told(): Promise<void> {
    return this.#hasChanged ? this.sync() : this.#latest
  }

  /** Takes the server's news, and gives it the page's state. Calls that come before it has begun share one turn. */
  sync(): Promise<void> {
    this.#waiting ??= this.#latest = this.#page.restored
      .then(() =>
        this.#stores.whileCurrent(() => {
          this.#waiting = undefined
          this.#hasChanged = false
          return this.#exchange()
        }),
      )
      .catch(() => {
        // The server has stopped or refuses, or the page is being left. The next change tries again.
        this.#waiting = undefined
      })
    return this.#waiting
  }

  async #post(report: PageReport): Promise<News> {
    const body = stringify({ ...report, id: this.#id })
    const url = new URL(`${this.#page.setting.dev}${SYNC_PATH}#${DIRECT_FRAGMENT}`, location.href)
    const headers = { 'content-type': 'application/json' }
    const init = {
      method: 'POST',
      headers,
      body,
      keepalive: body.length < KEEPALIVE_CHARACTERS,
      referrerPolicy: 'origin',
    } as const
    const response = await patiently(PATIENCE_MS, 'it does not answer', this.#gate.networkFetch(url, init))
    const news = parseJson(await response.text()) as News & { error: string }
    if (!response.ok) {
      if (this.#page.setting.rendered)
        this.#page.session.warnOnce(`The dev server does not share this page's choices and records. ${news.error}`)
      throw new Error(news.error)
    }
    for (const call of news.calls) this.#note(call)
    return news
  }

  #note(call: Call): void {
    const { journal, events } = this.#page.session
    events.emit('entente:call', journal.adopt(call))
  }

  async #apply(events: ServerEvent[]): Promise<void> {
    const { session, jar } = this.#page
    for (const { setCookie, scenarios } of events) {
      if (setCookie) jar.take({ headers: [['set-cookie', setCookie.text]] }, new URL(setCookie.url))
      if (scenarios) session.restore({ ...session.state, scenarios })
    }
    if (events.some(({ scenarios }) => scenarios)) session.changed('choices')
    await this.#stores.takeChanges(
      events.flatMap(({ change }) => change ?? []),
      events.at(-1)?.at as number,
    )
  }

  async #exchange(): Promise<void> {
    const stores = this.#stores
    await this.#early
    const isFirst = this.#isFirst
    const news = await this.#post({ isFirst })
    this.#isFirst = false
    const hadOtherRecords = !!stores.since(news.revisions)
    const fresh = news.events.filter(({ at }) => at > stores.applied)
    if (fresh.length) await this.#apply(fresh)
    const print = printOf(this.#shared, this.#page.jar.hidden())
    const wasStale = hadOtherRecords || news.print !== print
    if (wasStale || news.events.length) {
      const [{ applied }, records] = [stores, stores.since(news.revisions)]
      await this.#post({ choices: this.#shared, saved: { cookies: this.#page.jar.hidden(), applied }, records })
    }
    // The server had restarted, or another tab had other choices.
    if (isFirst && mayReloadAgain(wasStale && news.mayReload)) location.reload()
  }
}

export function linkToServer(hot: { on(event: string, listener: () => void): void } | undefined, page: Page): void {
  const { savedChoices, savedStores, responder, setting, saved } = page
  if (!savedChoices || !savedStores || page.isFrame || STAND_DOWN in window) return
  const link = new ServerLink(page, savedChoices, savedStores)
  void link.sync().then(installGate().hold())

  const { respond } = responder
  responder.respond = async (...given) => {
    if (setting.rendered) await link.sync()
    const answer = await respond(...given)
    await link.told()
    return answer
  }
  page.saved = () => Promise.all([saved(), link.told()])
  // Tabs may have choices of their own, and the server follows the one in use.
  addEventListener('focus', () => void link.sync())
  hot?.on(NEWS_EVENT, () => document.hidden || link.sync())
}
