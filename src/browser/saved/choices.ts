/** Keeps a page's choices: in IndexedDB for all tabs, or, once a link has set them, for this tab alone. */

import type { Edit } from '../../../devtools-panel/host.ts'
import { mockOf } from '../../mock/mock.ts'
import type { Session } from '../../mock/session.ts'
import type { Undo } from '../../mock/types.ts'
import { readLink, writeLink } from '../../runtime/page/link.ts'
import { listOf, parseJson, stringify } from '../../values/json.ts'
import { messageOf } from '../../values/thrown.ts'
import { type ChoicesRecord, changeSaved, choicesIn, current, isStorageBroken, readSaved, VERSION } from './storage.ts'

export class SavedChoices {
  /** What was chosen earlier and had to be dropped. */
  readonly notices: string[] = []
  /** Settles when the latest choices are written. */
  saving: Promise<unknown> = Promise.resolve()
  readonly #session: Session
  readonly #key: string
  readonly #edits = new Map<string, { edit: Edit; undo: Undo }>()
  #tabOnly = false
  #touched = false

  constructor(session: Session, key: string) {
    this.#session = session
    this.#key = key
    session.events.on('entente:change', (what) => {
      if (what === 'reset') this.#edits.clear()
      if (what === 'reset' || what === 'choices') this.#save(what === 'reset')
    })
  }

  /** The panel's edits, by agreement id. */
  get edits(): Record<string, Edit> {
    return Object.fromEntries([...this.#edits].map(([id, { edit }]) => [id, edit]))
  }

  /** Whether a link has set the choices, for this tab alone. */
  get isLinked(): boolean {
    return this.#tabOnly
  }

  /** With no edit, the agreement's is removed. One that is refused throws, and the earlier one stays. */
  edit(id: string, edit?: Edit): void {
    this.#apply(id, edit)
    this.#session.changed('choices')
  }

  #apply(id: string, edit?: Edit): void {
    const undo = edit && mockOf(this.#session).override(id, edit)
    this.#edits.get(id)?.undo()
    this.#edits.delete(id)
    if (undo) this.#edits.set(id, { edit, undo })
  }

  /** Drops what the contracts no longer allow, and says so. */
  settle(notices: string[], edits: Record<string, Edit> = this.edits): void {
    for (const [id, edit] of Object.entries(edits)) {
      try {
        this.#apply(id)
        this.#apply(id, edit)
      } catch (error) {
        notices.push(`The edit of "${id}" is off. ${messageOf(error)}`)
      }
    }
    // No agreement at all means that the contracts are broken for now, and the choices wait for them.
    if (!this.#session.catalogue.all.length) return
    for (const notice of notices) console.warn(`[entente] ${notice}`)
    this.notices.push(...notices)
    if (notices.length) this.#session.changed('choices')
  }

  #readTab(): ChoicesRecord | undefined {
    try {
      const saved = current(parseJson(sessionStorage.getItem(this.#key) ?? '0'))
      return saved.version ? choicesIn(saved) : undefined
    } catch {
      return undefined
    }
  }

  /** Puts the link's, the tab's or the saved choices in force. */
  async restore(): Promise<void> {
    const session = this.#session
    const link = readLink(location.search)
    const tab = this.#readTab()
    this.#tabOnly = !!(link ?? tab)
    const { edits, ...state } = this.#tabOnly ? { ...tab, ...link } : choicesIn(await readSaved(this.#key))
    const scenarios = state.scenarios ?? listOf(session.options.scenarios)
    // What the app's own code has chosen in the meantime is newer.
    this.settle(this.#touched ? [] : session.restore({ ...state, scenarios }), edits)
    if (link) this.#saveTab()
  }

  #saveTab(): void {
    try {
      sessionStorage.setItem(this.#key, stringify({ version: VERSION, ...this.#session.state, edits: this.edits }))
    } catch {
      // The address still carries the choices.
    }
  }

  #save(isReset: boolean): void {
    this.#touched = true
    const state = this.#session.state
    if (this.#tabOnly || isStorageBroken()) {
      this.#saveTab()
      // Otherwise a reload would bring back what the link said.
      if (readLink(location.search)) history.replaceState(history.state, '', writeLink(location.href, state))
      return
    }
    const saved = isReset ? {} : { scenarios: state.scenarios, pins: state.pins, user: state.user, edits: this.edits }
    this.saving = changeSaved(this.#key, () => saved)
  }
}
