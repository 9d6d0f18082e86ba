/** All that a page keeps: its choices, its records and its cookies. */
import type { Session } from '../../mock/session.ts'
import { PageCookies } from '../../runtime/page/cookies.ts'
import { STAND_DOWN } from '../../runtime/page/gate.ts'
import { SavedChoices } from './choices.ts'
import { keepTokensInTab, TabCookies } from './link-tab.ts'
import { SavedStores } from './stores.ts'

export class Saved {
  readonly choices: SavedChoices
  readonly stores: SavedStores
  readonly jar: PageCookies
  #hasMisfits = false

  /** `site` is the path below which the app is. */
  constructor(session: Session, site: string) {
    const keyOf = (name: string): string => `entente:${site}:${name}`
    this.choices = new SavedChoices(session, keyOf('choices'))
    const isLinked = this.choices.isLinked && !(STAND_DOWN in window)
    this.stores = new SavedStores(session, keyOf('stores'), isLinked)
    this.jar = new (isLinked ? TabCookies : PageCookies)(keyOf('cookies'))
    if (isLinked) keepTokensInTab(session, keyOf('tokens'))
    session.events.on('entente:change', (what) => {
      if (this.#hasMisfits && (what === 'stores' || what === 'reset')) this.#noteMisfits()
    })
  }

  #noteMisfits(): void {
    const misfits = this.stores.misfits()
    this.#hasMisfits = misfits.length > 0
    this.choices.setNotices('records', misfits)
  }

  async restore(): Promise<void> {
    await this.choices.restore()
    await this.stores.restore()
    this.#noteMisfits()
    this.choices.checkUser()
  }

  /** Holds what is saved against contracts that have just been edited. */
  async settle(): Promise<void> {
    this.choices.settle()
    await this.stores.flush()
    this.#noteMisfits()
    this.choices.checkUser()
  }
}
