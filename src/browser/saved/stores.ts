/**
 * Keeps the stores' records in IndexedDB. A tab saves its changes and not its contents: each change is
 * played onto whatever is saved by then, so two tabs never overwrite each other.
 */

import { withCurrentKey } from '../../contract/store.ts'
import { Table } from '../../mock/records/table.ts'
import type { Session } from '../../mock/session.ts'
import type { StoreChange } from '../../mock/stores.ts'
import { type Fields, isFields, listOf, own, put } from '../../values/json.ts'
import { changeSaved, isStorageBroken, readSaved } from './storage.ts'

export class SavedStores {
  readonly #session: Session
  readonly #key: string
  readonly #others: BroadcastChannel
  /** Not saved yet. `reset` clears every store, those that this tab has not opened too. */
  #changes: (StoreChange | 'reset')[] = []
  #revision: unknown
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

  async #sync(): Promise<void> {
    await this.#session.downloading
    if (!this.#changes.length) {
      const saved = await readSaved(this.#key)
      if (!isStorageBroken() && !this.#changes.length) this.#takeIn(saved)
      if (!this.#changes.length) return
    }
    if (isStorageBroken()) this.#changes = []
    await changeSaved(this.#key, (saved) => {
      const changes = this.#changes.splice(0)
      if (this.#takeIn(saved)) for (const change of changes) this.#replay(change)
      const stores: Fields = changes.includes('reset') || !isFields(saved.stores) ? {} : { ...saved.stores }
      for (const name of new Set(
        changes.slice(changes.lastIndexOf('reset') + 1).map((change) => (change as StoreChange).name),
      )) {
        const { rows, next, removed } = this.#session.stores.table(name)
        put(stores, name, { print: this.#session.stores.fingerprint(name), next, records: rows, removed })
      }
      this.#revision = Math.random()
      return { revision: this.#revision, stores }
    })
    this.#others.postMessage('changed')
  }

  /** False when what is saved is what this tab knows already. Records of a resource that was rewritten are left out. */
  #takeIn({ revision, stores: saved }: Fields): boolean {
    if (revision === this.#revision) return false
    const { stores } = this.#session
    this.#revision = revision
    stores.reset()
    for (const [name, one] of Object.entries(isFields(saved) ? saved : {})) {
      if (own(one, 'print') !== stores.fingerprint(name)) continue
      const recordsAt = (key: string): Fields[] =>
        listOf(own(one, key))
          .filter(isFields)
          .map((record) => withCurrentKey(stores.index.get(name) ?? {}, record))
      stores.load(name, new Table(recordsAt('records'), Number(own(one, 'next')) || 1, recordsAt('removed')))
    }
    this.#session.changed('stores')
    return true
  }

  #replay(change: StoreChange | 'reset'): void {
    const { stores } = this.#session
    if (change === 'reset') stores.reset()
    else if (change.id === undefined) stores.load(change.name)
    else this.#replayRecord(change, change.id)
  }

  #replayRecord({ name, record, changes, added }: StoreChange, id: string): void {
    const { stores } = this.#session
    const table = stores.table(name)
    const theirs = table.get(id)
    if (!record) table.delete(id)
    else if (changes) theirs && table.set({ ...theirs, ...changes, id: theirs.id })
    else if (added || !theirs) stores.insert(name, theirs ? { ...record, id: undefined } : record, true)
    else table.set(record)
  }
}
