/**
 * Keeps the stores' records in IndexedDB. A tab saves its changes and not its contents: each change is
 * played onto whatever is saved by then, so two tabs never overwrite each other.
 */

import { loadSaved, savedTables } from '../../mock/saved-records.ts'
import type { Session } from '../../mock/session.ts'
import type { StoreChange } from '../../records/stores.ts'
import { type Fields, isFields } from '../../values/json.ts'
import { changeSaved, isStorageBroken, readSaved } from './storage.ts'

export class SavedStores {
  /** The last of the dev server's events that is saved. */
  applied = 0
  readonly #session: Session
  readonly #key: string
  readonly #others: BroadcastChannel
  /** Not saved yet. `reset` clears every store, those that this tab has not opened too. */
  #changes: (StoreChange | 'reset')[] = []
  #revision: unknown
  #written = new Set<string>()
  #queue: Promise<unknown> = Promise.resolve()
  #scheduled = false

  constructor(session: Session, key: string) {
    this.#session = session
    this.#key = key
    this.#others = new BroadcastChannel(key)
    this.#others.onmessage = () => void this.flush()
    const note = (change: StoreChange | 'reset'): void => {
      this.#changes.push(change)
      if (!this.#scheduled) void this.flush()
    }
    session.events.on('entente:store', note)
    session.events.on('entente:change', (what) => what === 'reset' && note('reset'))
    session.guardStores = (work) =>
      this.#exclusively(async () => {
        await this.#sync()
        const result = work()
        if (this.#changes.length) await this.#sync()
        return result
      })
  }

  /** Saves this tab's changes, and takes in those of other tabs. */
  flush(): Promise<void> {
    this.#scheduled = true
    return this.#exclusively(() => {
      this.#scheduled = false
      return this.#sync()
    })
  }

  /** One at a time in this tab and, where the browser has locks, among all tabs, so that new ids never clash. */
  #exclusively<Result>(work: () => Promise<Result>): Promise<Result> {
    const locked = (): Promise<Result> =>
      navigator.locks && !isStorageBroken() ? navigator.locks.request(this.#key, work) : work()
    const result = this.#queue.then(locked)
    this.#queue = result.catch(() => {})
    return result
  }

  /** Runs `work` with everything saved, and while no tab can write. */
  whileCurrent(work: () => Promise<void>): Promise<void> {
    return this.#exclusively(() => this.#sync().then(work))
  }

  /** The same for the same records. Undefined while all stores have their first ones. */
  get revision(): unknown {
    return this.#written.size ? this.#revision : undefined
  }

  /** The stores that have been written to. */
  snapshot(): Fields {
    return savedTables(this.#session.stores, this.#written)
  }

  /** Makes and saves the changes that the dev server has made. Call it within `whileCurrent`. */
  async takeChanges(changes: StoreChange[], applied: number): Promise<void> {
    for (const change of changes) this.#replay(change)
    this.#changes = this.#changes.concat(changes)
    this.applied = applied
    await this.#save()
    this.#session.changed('stores')
  }

  async #sync(): Promise<void> {
    await this.#session.downloading
    if (!this.#changes.length) {
      const saved = await readSaved(this.#key)
      if (!isStorageBroken() && !this.#changes.length) this.#takeIn(saved)
    }
    if (this.#changes.length) await this.#save()
  }

  async #save(): Promise<void> {
    if (isStorageBroken()) this.#recordChanges({})
    await changeSaved(this.#key, (saved) => {
      if (this.#takeIn(saved)) for (const change of this.#changes) this.#replay(change)
      return this.#recordChanges(saved)
    })
    this.#others.postMessage('changed')
  }

  /** What is to be saved in place of `saved`. */
  #recordChanges(saved: Fields): object {
    const changes = this.#changes.splice(0)
    const wasReset = changes.includes('reset')
    const names = new Set(changes.slice(changes.lastIndexOf('reset') + 1).map((change) => (change as StoreChange).name))
    this.#written = new Set([...(wasReset ? [] : this.#written), ...names])
    this.#revision = Math.random()
    const kept = wasReset || !isFields(saved.stores) ? {} : saved.stores
    const stores = { ...kept, ...savedTables(this.#session.stores, names) }
    return { revision: this.#revision, applied: this.applied, stores }
  }

  /** False when what is saved is what this tab knows already. */
  #takeIn({ revision, applied, stores }: Fields): boolean {
    if (revision === this.#revision) return false
    this.#revision = revision
    this.applied = Math.max(this.applied, Number(applied) || 0)
    this.#written = new Set(loadSaved(this.#session.stores, stores))
    this.#session.changed('stores')
    return true
  }

  #replay(change: StoreChange | 'reset'): void {
    if (change === 'reset') this.#session.stores.reset()
    else this.#session.stores.replay(change)
  }
}
