/**
 * Keeps a page's choices: in IndexedDB for all tabs, or, once a link has set them, for this tab alone. A choice that
 * the contracts do not allow for now is off, and stays saved.
 */
import type { Edit } from '../../../devtools-panel/host.ts'
import { mockOf } from '../../mock/mock.ts'
import type { Session } from '../../mock/session.ts'
import { credentialsOf } from '../../mock/sign-in.ts'
import type { MockState, Undo } from '../../mock/types.ts'
import { readLink, writeLink } from '../../runtime/page/link.ts'
import { readable, VERSION, withPresentIds } from '../../runtime/page/migrations.ts'
import { type Fields, listOf } from '../../values/json.ts'
import { messageOf } from '../../values/thrown.ts'
import { type Change, type Choices, changeBetween, choicesIn, editChange } from './choice-changes.ts'
import { changeSaved, isStorageBroken, readFromTab, readSaved, writeToTab } from './storage.ts'

const isRevisit = (): boolean =>
  performance.getEntriesByType('navigation').some((entry) => (entry as PerformanceNavigationTiming).type !== 'navigate')

export class SavedChoices {
  /** Whether a link has set the choices, for this tab alone. */
  readonly isLinked: boolean
  /** The edits that no longer fit their agreements, by id. They are kept for the user to mend or remove. */
  readonly offEdits: Map<string, { edit: Edit; reason: string }> = new Map()
  /** Settles when the latest choices are written. */
  saving: Promise<unknown> = Promise.resolve()
  readonly #session: Session
  readonly #key: string
  readonly #edits = new Map<string, { edit: Edit; undo: Undo }>()
  /** All that was chosen, whether or not it is in force. */
  #chosen: Choices = {}
  #inForce: MockState
  /** What the app's own code has chosen while the saved choices were being read. */
  #early?: Change[] = []
  #notices: Record<'choices' | 'records', string[]> = { choices: [], records: [] }

  constructor(session: Session, key: string) {
    this.#session = session
    this.#key = key
    this.#inForce = session.state
    this.isLinked = !!(readLink(location.search) ?? readable(readFromTab(key)).version)
    if (this.isLinked) addEventListener('popstate', () => this.#afterTraversal())
    session.events.on('entente:change', (what) => {
      if (what === 'choices') this.#save(changeBetween(this.#inForce, session.state, this.#usual))
      if (what !== 'reset') return
      this.#edits.clear()
      this.offEdits.clear()
      this.#notices.choices = []
      this.#save(() => ({}))
    })
  }

  get #usual(): string[] {
    return listOf(this.#session.options.scenarios)
  }

  /** The panel's edits that are in force, by agreement id. */
  get edits(): Record<string, Edit> {
    return Object.fromEntries([...this.#edits].map(([id, { edit }]) => [id, edit]))
  }

  /** With no edit, the agreement's is removed. One that is refused throws, and the earlier one stays. */
  edit(id: string, edit?: Edit): void {
    this.#applyEdit(id, edit)
    this.#save(editChange(id, edit))
    this.settle()
    this.#session.changed('choices')
  }

  #applyEdit(id: string, edit?: Edit): void {
    const undo = edit && mockOf(this.#session).override(id, edit)
    this.#edits.get(id)?.undo()
    this.#edits.delete(id)
    if (undo) this.#edits.set(id, { edit, undo })
  }

  /** What is saved and does not fit the contracts. A notice comes back with each page until it is dismissed. */
  get notices(): string[] {
    return [...Object.values(this.#notices).flat(), ...(this.#chosen.notices ?? [])].filter(
      (notice) => !this.#chosen.dismissed?.includes(notice),
    )
  }

  addNotice(text: string): void {
    this.#save((saved) => ({ ...saved, notices: [...new Set([...(saved.notices ?? []), text])] }))
  }

  setNotices(about: 'choices' | 'records', notices: string[]): void {
    const before = this.notices
    this.#notices[about] = notices
    for (const notice of this.notices) if (!before.includes(notice)) console.warn(`[entente] ${notice}`)
  }

  /** Scenarios, pins and a user that are off are forgotten. Edits and records are a person's work, and stay. */
  dismissNotices(): void {
    const { scenarios = this.#usual, pins = {}, user } = this.#chosen
    const forget = changeBetween(
      { ...this.#inForce, scenarios, pins, ...(user && { user }) },
      this.#inForce,
      this.#usual,
    )
    this.#save(forget)
    this.settle()
    const dismissed = Object.values(this.#notices).flat()
    this.#save((saved) => ({ ...saved, notices: [], dismissed }))
  }

  /** Puts as much of what was chosen in force as the contracts allow. */
  settle(): void {
    const session = this.#session
    this.#chosen = this.#withPresentIds(this.#chosen)
    const { scenarios = this.#usual, edits = {}, ...state } = this.#chosen
    const notices = session.restore({ ...state, scenarios })
    this.offEdits.clear()
    for (const [id, edit] of Object.entries(edits)) {
      try {
        this.#applyEdit(id)
        this.#applyEdit(id, edit)
      } catch (error) {
        this.offEdits.set(id, { edit, reason: messageOf(error) })
        notices.push(`The edit of "${id}" is off, and its text is kept. ${messageOf(error)}`)
      }
    }
    this.#inForce = session.state
    // No agreement at all means that the contracts are broken for now.
    this.setNotices('choices', session.catalogue.all.length ? notices : [])
  }

  #withPresentIds(choices: Choices): Choices {
    const { catalogue } = this.#session
    return {
      ...choices,
      pins: withPresentIds(choices.pins, catalogue),
      edits: withPresentIds(choices.edits, catalogue),
    }
  }

  /** Puts the link's, the tab's or the saved choices in force. */
  async restore(): Promise<void> {
    const own = readable(readFromTab(this.#key))
    // An address from the tab's history may be older than the tab's choices.
    const link = own.version && isRevisit() ? undefined : readLink(location.search)
    const saved = choicesIn(this.isLinked ? own : await readSaved(this.#key))
    const early = this.#early ?? []
    this.#early = undefined
    // `mock.use` names all the scenarios that are to be on.
    const { scenarios = saved.scenarios } = this.#chosen
    this.#chosen = { ...early.reduce((choices, change) => change(choices), saved), scenarios, ...link }
    this.settle()
    if (link) this.#saveTab()
    else this.#updateAddress()
    if (link?.user && String(link.user.id) !== String(saved.user?.id)) this.#shareUser()
  }

  #shareUser(): void {
    const { events, catalogue, signIn } = this.#session
    events.emit('entente:credentials', credentialsOf(catalogue.all, signIn.user))
  }

  /** Call it once the saved records are in force, since the chosen user may be one of them. */
  checkUser(): void {
    const session = this.#session
    const { user } = session.signIn
    if (!user || session.stores.table(user.store).get(user.id)) return
    session.signIn = { ...session.signIn, user: null }
    this.#inForce = session.state
    this.#shareUser()
    const notice = `The store "${user.store}" has no user ${user.id}, so nobody is signed in.`
    this.setNotices('choices', [...this.#notices.choices, notice])
  }

  /** An address that has a link keeps saying what is in force. Gives whether it had to change. */
  #updateAddress(): boolean {
    const href = readLink(location.search) ? writeLink(location.href, this.#inForce) : location.href
    if (href === location.href) return false
    history.replaceState(history.state, '', href)
    return true
  }

  /** A browser fires no `hashchange` between two entries whose queries differ. */
  #afterTraversal(): void {
    if (this.#updateAddress()) dispatchEvent(new HashChangeEvent('hashchange', { newURL: location.href }))
  }

  #saveTab(): void {
    writeToTab(this.#key, { version: VERSION, ...this.#chosen })
  }

  #save(change: Change): void {
    this.#early?.push(change)
    this.#chosen = change(this.#chosen)
    this.#inForce = this.#session.state
    if (!this.isLinked && !isStorageBroken()) {
      this.saving = changeSaved(this.#key, (saved: Fields) => change(this.#withPresentIds(choicesIn(saved))))
      return
    }
    this.#saveTab()
    this.#updateAddress()
  }
}
