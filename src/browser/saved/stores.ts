/**
 * Keeps what was written to the stores. A tab saves its changes and not its contents: each change is played onto
 * whatever is saved by then, so two tabs never overwrite each other.
 */
import type { Session } from '../../mock/session.ts'
import type { StoreChange } from '../../records/transactions.ts'
import { migrateTables, VERSION } from '../../runtime/page/migrations.ts'
import { type Fields, own } from '../../values/json.ts'
import { misfitNotices } from './misfits.ts'
import { type Database, isStorageBroken, sharedDatabase, type Transaction, tabDatabase } from './storage.ts'
import { copyTables, readIndex, readTable, tableKey } from './tables.ts'

export class SavedStores {
  /** The last of the dev server's events that is saved. */
  applied = 0
  readonly #session: Session
  readonly #key: string
  readonly #database: Database
  readonly #others?: BroadcastChannel
  /** Not saved yet. `reset` clears every store, those that this tab has not opened too. */
  #changes: (StoreChange | 'reset')[] = []
  #revision: unknown
  /** The revision of each store that has been written to, as this tab has it. */
  #revisions = new Map<string, unknown>()
  /** The stores that this tab has migrated, and has not saved yet. */
  #migrated: string[] = []
  #queue: Promise<unknown> = Promise.resolve()
  #scheduled = false

  /** A link's tab has records of its own. */
  constructor(session: Session, key: string, isLinked: boolean) {
    this.#session = session
    this.#key = key
    this.#database = isLinked ? tabDatabase : sharedDatabase
    if (!isLinked) this.#others = Object.assign(new BroadcastChannel(key), { onmessage: () => void this.flush() })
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

  /** A link's tab starts with a copy of the saved records, unless its seed asks for other data. */
  restore(): Promise<void> {
    const { seed, options } = this.#session
    return this.#exclusively(async () => {
      if (this.#database === tabDatabase && String(seed) === String(options.seed ?? 0))
        await tabDatabase(
          'readwrite',
          async (tab) => (await tab.get(this.#key)) ?? copyTables(this.#key, sharedDatabase, tab),
        )
      await this.#sync()
    })
  }

  misfits(): string[] {
    return this.#revisions.size ? misfitNotices(this.#session.stores, this.#revisions.keys()) : []
  }

  /** Saves this tab's changes, and takes in those of other tabs. */
  flush(): Promise<void> {
    this.#scheduled = true
    return this.#exclusively(() => {
      this.#scheduled = false
      return this.#sync()
    })
  }

  /** Runs one write at a time in this tab and, where the browser has locks, among all tabs, so that new ids never clash. */
  #exclusively<Result>(work: () => Promise<Result>): Promise<Result> {
    const locked = (): Promise<Result> =>
      navigator.locks && this.#others && !isStorageBroken() ? navigator.locks.request(this.#key, work) : work()
    const result = this.#queue.then(locked)
    this.#queue = result.catch(() => {})
    return result
  }

  /** Runs `work` with everything saved, and while no tab can write. */
  whileCurrent(work: () => Promise<void>): Promise<void> {
    return this.#exclusively(() => this.#sync().then(work))
  }

  /** What a copy with these revisions lacks. Undefined when it has the same records. */
  since(theirs: Fields): { revisions: Fields; stores: Fields } | undefined {
    const names = new Set([...this.#revisions.keys(), ...Object.keys(theirs)])
    const stale = [...names].filter((name) => this.#revisions.get(name) !== own(theirs, name))
    const stores = Object.fromEntries(stale.map((name) => [name, this.#session.stores.changesOf(name) ?? null]))
    return stale.length ? { revisions: Object.fromEntries(this.#revisions), stores } : undefined
  }

  /** Makes and saves the changes that the dev server has made. Call it within `whileCurrent`. */
  async takeChanges(changes: StoreChange[], applied: number): Promise<void> {
    for (const change of changes) this.#session.stores.replay(change)
    this.#changes = this.#changes.concat(changes)
    this.applied = applied
    await this.#save()
    this.#session.changed('stores')
  }

  async #sync(): Promise<void> {
    await this.#session.downloading
    if (!this.#changes.length) await this.#database('readonly', (transaction) => this.#takeIn(transaction))
    if (this.#changes.length || this.#migrated.length) await this.#save()
  }

  async #save(): Promise<void> {
    const isSaved = await this.#database('readwrite', async (transaction) => {
      const isCurrent = await this.#takeIn(transaction)
      if (isCurrent) this.#write(transaction)
      return isCurrent
    })
    if (isSaved) this.#others?.postMessage('changed')
    else this.#write({ put() {} })
  }

  #write({ put }: Pick<Transaction, 'put'>): void {
    const changes = this.#changes.splice(0)
    const names = changes.flatMap((change) => (change === 'reset' ? [...this.#revisions.keys()] : change.name))
    this.#revision = Math.random()
    for (const name of new Set([...names, ...this.#migrated.splice(0)])) {
      const table = this.#session.stores.changesOf(name)
      put(tableKey(this.#key, name), table)
      if (table) this.#revisions.set(name, this.#revision)
      else this.#revisions.delete(name)
    }
    const revisions = Object.fromEntries(this.#revisions)
    put(this.#key, { version: VERSION, revision: this.#revision, applied: this.applied, revisions })
  }

  /**
   * Loads the stores that another tab has written to, and plays this tab's unsaved changes onto them. False while the
   * contracts are broken and a migration needs them.
   */
  async #takeIn(transaction: Transaction): Promise<boolean> {
    const { revision, applied, revisions, former } = await readIndex(transaction, this.#key)
    if (former && !this.#session.catalogue.all.length) return false
    if (revision === this.#revision && (!former || this.#migrated.length)) return true
    const { stores } = this.#session
    const names = new Set([...revisions.keys(), ...this.#revisions.keys()])
    const stale = [...names].filter((name) => revisions.get(name) !== this.#revisions.get(name))
    const tables = new Map(
      await Promise.all(stale.map(async (name) => [name, await readTable(transaction, this.#key, name)] as const)),
    )
    for (const [name, table] of former ? migrateTables(former, stores) : []) tables.set(name, table)
    this.#migrated = former ? [...tables.keys()] : []
    const reset = this.#changes.lastIndexOf('reset')
    if (reset < 0) {
      for (const [name, table] of tables) stores.restore(name, table)
      for (const change of this.#changes as StoreChange[]) if (tables.has(change.name)) stores.replay(change)
    }
    this.#revision = revision
    this.#revisions = revisions
    this.applied = Math.max(this.applied, applied)
    this.#session.changed('stores')
    return true
  }
}
