/** The dev server's copy of one browser's mock: the server's end of `runtime/page/sync-protocol.ts`. */

import type { Catalogue } from '../../catalogue/catalogue.ts'
import { type Cookie, CookieJar, isLive, readSetCookie } from '../../http/cookies.ts'
import type { Incoming } from '../../http/exchange.ts'
import { answer } from '../../mock/answer.ts'
import { mockOf } from '../../mock/mock.ts'
import type { Answer } from '../../mock/outcome.ts'
import { Session } from '../../mock/session.ts'
import type { Call, MockOptions, MockState, Undo } from '../../mock/types.ts'
import type { TableChanges } from '../../records/table/changes.ts'
import { Undecided } from '../../runtime/app-server/undecided.ts'
import { withPresentIds } from '../../runtime/page/migrations.ts'
import {
  type News,
  type PageReport,
  printOf,
  type ServerEvent,
  type SharedChoices,
} from '../../runtime/page/sync-protocol.ts'
import { type Fields, listOf } from '../../values/json.ts'

const MOST_EVENTS = 10_000
const MOST_CALLS = 200

let lastEvent = 0

class ListedJar extends CookieJar {
  get all(): Cookie[] {
    return this.read().filter(isLive)
  }

  set all(cookies: Cookie[]) {
    this.write(cookies)
  }
}

/** One request of the browser's. */
export interface BrowserRequest {
  /** The request loads a page, and its calls belong in the panel of that page, not of the one before. */
  awaitsPage: boolean
  isRepeatable: boolean
}

export class Browser {
  readonly session: Session
  /** The mock's cookies that the browser may not have itself. */
  readonly jar: ListedJar = new ListedJar()
  readonly undecided: Undecided = new Undecided()
  readonly #onNews: () => void
  #edits: SharedChoices['edits'] = {}
  #undoEdits: Undo[] = []
  #isLinked = false
  #revisions: Fields = {}
  #events: ServerEvent[] = []
  #calls: { call: Call; cause: BrowserRequest }[] = []
  #lastPage?: BrowserRequest

  constructor(catalogue: Catalogue, options: MockOptions, onNews: () => void) {
    this.session = new Session(catalogue, options)
    this.#onNews = onNews
    const { events, choices } = this.session
    events.on('entente:store', (change) => this.#add({ change }))
    events.on('entente:change', (what) => what === 'choices' && this.#add({ scenarios: choices.scenarios }))
  }

  #add(event: Omit<ServerEvent, 'at'>): void {
    lastEvent = Math.max(lastEvent + 1, Date.now())
    if (this.#events.push({ ...event, at: lastEvent }) > MOST_EVENTS) this.#events.shift()
  }

  begin(awaitsPage: boolean, isRepeatable: boolean): BrowserRequest {
    const cause = { awaitsPage, isRepeatable }
    if (awaitsPage) this.#lastPage = cause
    return cause
  }

  async answer(incoming: Incoming, cause: BrowserRequest): Promise<Answer> {
    const result = await answer(this.session, incoming)
    const { call } = result
    if (!call) return result
    if (call.miss) this.session.warnOnce(call.miss.message)
    if (this.#calls.push({ call, cause }) > MOST_CALLS) this.#calls.shift()
    if (!cause.awaitsPage) this.#onNews()
    return result
  }

  /** For a navigation that has turned out to load no page, such as a download. */
  stayOnPage(cause: BrowserRequest): void {
    cause.awaitsPage = false
    this.#onNews()
  }

  /** Tells the page's jar too, since a page's mock cannot read an HttpOnly cookie from the browser. */
  noteCookie(text: string, url: URL): void {
    this.#add({ setCookie: { text, url: url.href } })
    this.#takeCookie(text, url)
  }

  #takeCookie(text: string, url: URL): void {
    const cookie = readSetCookie(text, url)
    const kept = cookie.httpOnly ? text : `${text}; Max-Age=0`.replace(/;\s*max-age=[^;]*(?=;)/gi, '')
    this.jar.take({ headers: [['set-cookie', kept]] }, url)
  }

  /** As in a page, a link keeps only the edits that were made under a link. */
  followLink(link: Partial<MockState>): void {
    const { scenarios, seed = 0 } = this.session.options
    const pins = withPresentIds(link.pins, this.session.catalogue)
    const state = {
      ...link,
      pins,
      scenarios: link.scenarios ?? listOf(scenarios),
      seed: link.seed ?? seed,
    } as MockState
    this.#choose({ state, edits: this.#isLinked ? this.#edits : {}, isLinked: true })
  }

  #choose({ state, edits, isLinked = false }: SharedChoices): void {
    this.session.restore(state)
    for (const undo of this.#undoEdits) undo()
    this.#undoEdits = Object.entries(edits).flatMap(([id, edit]) => {
      try {
        return mockOf(this.session).override(id, edit)
      } catch {
        // The contracts have changed under it. The page drops it too, and says so.
        return []
      }
    })
    this.#edits = edits
    this.#isLinked = isLinked
  }

  #take({ wasReset, choices, saved, records }: PageReport): void {
    if (wasReset) {
      this.session.reset()
      this.#events = []
      this.#revisions = {}
    }
    if (choices) this.#choose(choices)
    if (!saved) return
    this.jar.all = saved.cookies
    const sent = new Map(Object.entries(records?.stores ?? {}) as [string, TableChanges | null][])
    for (const [name, changes] of sent) this.session.stores.restore(name, changes ?? undefined)
    this.#revisions = records?.revisions ?? this.#revisions
    this.#events = this.#events.filter(({ at }) => at > saved.applied)
    for (const { change, scenarios, setCookie } of this.#events) {
      if (change && sent.has(change.name)) this.session.stores.replay(change)
      if (scenarios) this.session.choices.scenarios = scenarios
      if (setCookie) this.#takeCookie(setCookie.text, new URL(setCookie.url))
    }
  }

  sync(report: PageReport): News {
    this.#take(report)
    const page = report.isFirst ? this.#lastPage : undefined
    const mayReload = !!page?.isRepeatable && this.#calls.some(({ call, cause }) => cause === page && call.fromServer)
    if (page) page.awaitsPage = false
    const isDue = ({ cause }: { cause: BrowserRequest }): boolean => !!report.isFirst || !cause.awaitsPage
    const calls = this.#calls.filter(isDue).map(({ call }) => call)
    this.#calls = this.#calls.filter((one) => !isDue(one))
    const print = printOf({ state: this.session.state, edits: this.#edits }, this.jar.all)
    return { print, revisions: this.#revisions, events: this.#events, calls, mayReload }
  }
}
