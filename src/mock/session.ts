import { Catalogue } from '../catalogue/catalogue.ts'
import { scenarioOf } from '../catalogue/overlay.ts'
import { type Answer, fromRequest, type Incoming, toResponse } from '../http/exchange.ts'
import { downloadKit } from '../kits/download.ts'
import { hasKit, type KitName, kit } from '../kits/registry.ts'
import { listOf } from '../values/json.ts'
import { answer } from './answer.ts'
import { Choices } from './choices.ts'
import { Delays } from './delays.ts'
import { Events } from './events.ts'
import { Journal } from './journal.ts'
import { Quotas } from './quotas.ts'
import type { Stores } from './stores.ts'
import type { Mock, MockEvents, MockOptions, MockState, Undo } from './types.ts'

/** One mock's state. Users get its `mock`; adapters use the rest too. */
export class Engine {
  readonly options: MockOptions
  readonly catalogue: Catalogue
  readonly choices: Choices = new Choices()
  readonly journal: Journal = new Journal()
  readonly events: Events = new Events()
  readonly quotas: Quotas = new Quotas()
  readonly delays: Delays = new Delays()
  readonly mock: Mock
  seed: number | string
  /** Requests wait for this: the download of kits that contracts or calls have asked for. */
  pending?: Promise<unknown>
  /** Lets an adapter bring the stores up to date around a function that may use them. */
  guardStores: <Result>(work: () => Result) => Result | Promise<Result> = (work) => work()
  readonly #warned = new Set<string>()
  #stores?: Stores

  /** `checked` says that the contracts are the entries of a load that had no errors. */
  constructor(contracts: unknown, options: MockOptions = {}, checked = false) {
    this.options = options
    this.seed = options.seed ?? 0
    this.catalogue = new Catalogue(options)
    this.choices.reset(listOf(options.scenarios))
    this.mock = this.#publicFace()
    this.catalogue.replace(contracts, checked)
    this.catalogue.requireScenarios(this.choices.scenarios)
    if (!checked) this.waitFor(kit('full').kitsFor(contracts))
  }

  get stores(): Stores {
    if (!this.#stores) {
      this.#stores = new (kit('full').Stores)((change) => {
        this.events.emit('entente:store', change)
        this.changed('stores')
      })
      this.#defineStores()
    }
    return this.#stores
  }

  answer(incoming: Incoming): Promise<Answer> {
    return answer(this, incoming)
  }

  changed(what: MockEvents['entente:change']): void {
    this.events.emit('entente:change', what)
  }

  warnOnce(message: string): void {
    if (this.#warned.size > 1000 || this.#warned.has(message)) return
    this.#warned.add(message)
    console.warn(`[entente] ${message}`)
  }

  /** Other contracts in place of the files'. Gives the choices that had to go. */
  replace(contracts: unknown, checked = false): string[] {
    this.catalogue.replace(contracts, checked)
    const dropped = this.restore(this.mock.state())
    this.changed('contracts')
    return dropped
  }

  /** Takes on as much of `state` as the contracts allow, and gives a notice for each part that they do not. */
  restore({ scenarios = this.choices.scenarios, pins = {}, seed = this.seed }: Partial<MockState>): string[] {
    const { catalogue, choices } = this
    const gone = scenarios.filter((name) => !catalogue.scenarios.has(name))
    const notices = gone.map((name) => `There is no scenario "${name}", so it is off.`)
    choices.scenarios = [...new Set(scenarios)].filter((name) => !gone.includes(name))
    choices.pins.clear()
    for (const [id, name] of Object.entries(pins)) {
      const agreement = catalogue.byId.get(id)
      if (agreement && scenarioOf(agreement, name)) choices.pins.set(id, name)
      else notices.push(`There is no scenario "${name}" for "${id}", so that pin is off.`)
    }
    this.seed = seed
    this.#defineStores()
    return notices
  }

  #defineStores(): void {
    this.#stores?.define(this.catalogue.collections, this.seed)
  }

  /** Holds requests until these kits are there. */
  waitFor(kits: KitName[]): void {
    if (kits.every(hasKit)) return
    const pending: Promise<unknown> = Promise.all([this.pending, ...kits.map(downloadKit)])
      .catch((error) => console.error('[entente]', error))
      .then(() => {
        if (this.pending === pending) this.pending = undefined
      })
    this.pending = pending
  }

  #add(contracts: unknown): Undo {
    const update = (): void => {
      this.#defineStores()
      this.changed('contracts')
    }
    const remove = this.catalogue.add(contracts)
    this.waitFor(kit('full').kitsFor(contracts))
    update()
    return () => {
      remove()
      update()
    }
  }

  #publicFace(): Mock {
    const { catalogue, choices, journal } = this
    return {
      handle: async (request) => {
        request.signal.throwIfAborted()
        const { reply, failed } = await this.answer(await fromRequest(request))
        request.signal.throwIfAborted()
        return failed ? Response.error() : reply && toResponse(reply)
      },
      use: (...given) => {
        const names = given.flat()
        catalogue.requireScenarios(names)
        choices.scenarios = [...new Set(names)]
        this.changed('choices')
      },
      pin: (id, scenario) => {
        choices.pin(catalogue.agreement(id), scenario)
        this.changed('choices')
      },
      override: (id, override) => choices.override(kit('full').admitOverride(catalogue.agreement(id), override)),
      add: (...contracts) => this.#add(contracts),
      store: (name) => this.stores.store(name) as never,
      calls: (id) => {
        if (id === undefined) return journal.calls()
        const calls = journal.calls().filter((call) => call.agreement === id)
        if (!calls.length) catalogue.agreement(id)
        return calls
      },
      on: (event: string, listener: (detail: never) => void) => this.events.on(event, listener),
      reset: () => {
        journal.clear()
        this.delays.cancel()
        this.quotas.reset()
        this.#stores?.reset()
        catalogue.reset()
        choices.reset(listOf(this.options.scenarios))
        this.restore({ seed: this.options.seed ?? 0 })
        this.changed('reset')
      },
      agreements: () => catalogue.infos,
      scenarios: () => [...catalogue.scenarios.values()],
      stores: () => (hasKit('full') ? this.stores.names() : []),
      state: () => ({ scenarios: [...choices.scenarios], pins: Object.fromEntries(choices.pins), seed: this.seed }),
      counts: () => journal.counts(),
    }
  }
}
