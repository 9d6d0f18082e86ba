import { entriesOf } from '../contract/entries.ts'
import { ContractError, formatFault } from '../contract/fault.ts'
import type { Contracts } from '../contract/types.ts'
import { type Loaded, Loader } from '../load/loader.ts'
import { watchContracts } from '../load/watch.ts'
import { Engine } from '../mock/session.ts'
import type { MockOptions } from '../mock/types.ts'
import { fetchContracts, isUrl } from './remote.ts'

/** An engine with its contracts: given as they are, fetched, or loaded from files and kept fresh. */
export class Hosted {
  readonly engine: Engine
  /** Rejects when the first load fails. */
  readonly ready: Promise<void>
  entries: unknown[] = []
  /** Why there are no contracts yet. */
  failure?: unknown
  #closed = false
  #stop?: () => void

  constructor(contracts: Contracts, options: MockOptions, hot: boolean) {
    if (typeof contracts !== 'string') {
      this.entries = entriesOf(contracts)
      this.engine = new Engine(contracts, options)
      this.ready = Promise.resolve()
      return
    }
    this.engine = new Engine([], { ...options, scenarios: undefined })
    this.engine.options.scenarios = options.scenarios
    this.ready = (isUrl(contracts) ? this.#fetch(contracts) : this.#load(contracts, hot)).then(() => {
      if (options.scenarios) this.engine.mock.use(...[options.scenarios].flat())
    })
    this.ready.catch((error) => {
      this.failure = error
    })
  }

  #take(entries: unknown[], checked: boolean): void {
    for (const notice of this.engine.replace(entries, checked)) console.warn(`[entente] ${notice}`)
    this.entries = entries
    this.failure = undefined
  }

  async #fetch(url: string): Promise<void> {
    const { entries, needCode } = await fetchContracts(url)
    for (const { id } of needCode)
      console.warn(`[entente] "${id}" is left out: it needs a function, and a URL gives only data.`)
    this.#take(entries, false)
  }

  async #load(path: string, hot: boolean): Promise<void> {
    const loader = new Loader(path)
    const first = await loader.load()
    const reload = ({ errors, entries }: Loaded): void => {
      if (errors.length)
        console.error(`[entente] The last good contracts keep answering.\n\n${errors.map(formatFault).join('\n\n')}\n`)
      else this.#take(entries, true)
    }
    if (hot && !this.#closed) this.#stop = watchContracts(loader, first, reload).close
    if (first.errors.length) throw new ContractError(first.errors)
    this.#take(first.entries, true)
  }

  close(): void {
    this.#closed = true
    this.#stop?.()
  }
}
