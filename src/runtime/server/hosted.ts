/** A mock for a server, with its contracts: given as they are, fetched, or loaded from files and kept fresh. */

import { Catalogue } from '../../catalogue/catalogue.ts'
import { entriesOf } from '../../contract/entries.ts'
import { ContractError, formatFault } from '../../contract/fault.ts'
import type { Contracts } from '../../contract/types.ts'
import { type Loaded, Loader } from '../../load/loader.ts'
import { watchContracts } from '../../load/watch.ts'
import { mockOf, openSession } from '../../mock/mock.ts'
import { Session } from '../../mock/session.ts'
import type { Mock, MockOptions } from '../../mock/types.ts'
import { fetchContracts, isUrl } from './remote.ts'

export class Hosted {
  readonly session: Session
  readonly mock: Mock
  /** Rejects when the first load fails. */
  readonly ready: Promise<void>
  entries: unknown[] = []
  /** Why there are no contracts yet. */
  failure?: unknown
  #closed = false
  #stop?: () => void

  constructor(contracts: Contracts, options: MockOptions, hot: boolean) {
    const isNamed = typeof contracts === 'string'
    this.session = isNamed ? new Session(new Catalogue(), options) : openSession(Catalogue.read(contracts), options)
    this.mock = mockOf(this.session)
    if (!isNamed) {
      this.entries = entriesOf(contracts)
      this.ready = Promise.resolve()
      return
    }
    // The options' scenarios wait for the contracts, which must then have them.
    this.mock.use()
    this.ready = (isUrl(contracts) ? this.#fetch(contracts) : this.#load(contracts, hot)).then(() => {
      if (options.scenarios) this.mock.use(...[options.scenarios].flat())
    })
    this.ready.catch((error) => {
      this.failure = error
    })
  }

  #take(entries: unknown[], catalogue: Catalogue): void {
    for (const notice of this.session.replace(catalogue)) console.warn(`[entente] ${notice}`)
    this.entries = entries
    this.failure = undefined
  }

  async #fetch(url: string): Promise<void> {
    const { entries, needCode } = await fetchContracts(url)
    for (const { id } of needCode)
      console.warn(`[entente] "${id}" is left out: it needs a function, and a URL gives only data.`)
    this.#take(entries, Catalogue.read(entries))
  }

  async #load(path: string, hot: boolean): Promise<void> {
    const loader = new Loader(path)
    const first = await loader.load()
    const reload = ({ errors, entries }: Loaded): void => {
      if (errors.length)
        console.error(`[entente] The last good contracts keep answering.\n\n${errors.map(formatFault).join('\n\n')}\n`)
      else this.#take(entries, Catalogue.ofLoaded(entries))
    }
    if (hot && !this.#closed) this.#stop = watchContracts(loader, first, reload).close
    if (first.errors.length) throw new ContractError(first.errors)
    this.#take(first.entries, Catalogue.ofLoaded(first.entries))
  }

  close(): void {
    this.#closed = true
    this.#stop?.()
  }
}
