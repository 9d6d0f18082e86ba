import { listOf, show } from '../contract/json.ts'
import { suggest } from '../contract/suggest.ts'
import { hasKit, type KitName } from '../template/kits.ts'
import { answer } from './answer.ts'
import { Catalogue } from './catalogue.ts'
import { Choices } from './choices.ts'
import { Delays } from './delays.ts'
import { Events } from './events.ts'
import { type Answer, fromRequest, type Incoming, toResponse } from './exchange.ts'
import { Journal } from './journal.ts'
import { downloadKit, kitsFor } from './kits.ts'
import { scenarioOf } from './overlay.ts'
import { Quotas } from './quotas.ts'
import { Stores } from './stores.ts'
import type { Mock, MockEvents, MockOptions, MockState, Undo } from './types.ts'

const MOCK_OPTIONS: (keyof MockOptions)[] = [
  'scenarios',
  'seed',
  'tags',
  'unmatched',
  'strict',
  'preferQuery',
  'defaultRequestHeaders',
  'defaultResponseHeaders',
]

/** Refuses options that would otherwise be ignored in silence. `others` are an adapter's own. */
export function checkOptions(options: MockOptions, others: string[] = []): void {
  const known = [...MOCK_OPTIONS, ...others]
  const unknown = Object.keys(options).find((key) => !known.includes(key))
  if (unknown) throw new Error(`Entente has no option "${unknown}". ${suggest(unknown, known)}`)
  if (![undefined, 'pass', 'reject'].includes(options.unmatched)) {
    throw new Error(`The option "unmatched" cannot be ${show(options.unmatched)}. Use "pass" or "reject".`)
  }
}

/** One mock's state. Users get its `mock`; adapters use the rest too. */
export class Engine {
  readonly options: MockOptions
  readonly catalogue: Catalogue
  readonly choices: Choices = new Choices()
  readonly journal: Journal = new Journal()
  readonly events: Events = new Events()
  readonly quotas: Quotas = new Quotas()
  readonly delays: Delays = new Delays()
  readonly stores: Stores = new Stores((change) => {
    this.events.emit('entente:store', change)
    this.changed('stores')
  })
  readonly mock: Mock
  seed: number | string
  /** Contracts that wait for a kit to download. */
  pending?: Promise<unknown>
  /** Lets an adapter bring the stores up to date around a function that may use them. */
  guardStores: <Result>(work: () => Result) => Result | Promise<Result> = (work) => work()
  readonly #warned = new Set<string>()
  #resets = 0

  constructor(contracts: unknown, options: MockOptions = {}) {
    this.options = options
    this.seed = options.seed ?? 0
    this.catalogue = new Catalogue(options)
    this.choices.reset(listOf(options.scenarios))
    this.mock = this.#publicFace()
    this.#whenReadable(contracts, () => {
      this.catalogue.replace(contracts)
      this.#defineStores()
      this.catalogue.requireScenarios(this.choices.scenarios)
    })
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
  replace(contracts: unknown): string[] {
    this.catalogue.replace(contracts)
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
    this.stores.define(this.catalogue.collections, this.seed)
  }

  /** At once, unless a page has yet to download what reads these contracts. Requests wait for that. */
  #whenReadable(contracts: unknown, read: () => void): void {
    const missing: KitName[] = kitsFor(contracts).filter((name) => !hasKit(name))
    const downloads = Promise.all(missing.map(downloadKit))
    if (!missing.includes('resource')) read()
    if (!missing.length) return
    const pending: Promise<unknown> = Promise.all([this.pending, downloads])
      .then(() => missing.includes('resource') && read())
      .catch((error) => console.error('[entente]', error))
      .then(() => {
        if (this.pending === pending) this.pending = undefined
      })
    this.pending = pending
  }

  #add(contracts: unknown): Undo {
    const resets = this.#resets
    let remove: Undo | undefined
    let wanted = true
    const update = (): void => {
      this.#defineStores()
      this.changed('contracts')
    }
    this.#whenReadable(contracts, () => {
      if (!wanted || resets !== this.#resets) return
      remove = this.catalogue.add(contracts)
      update()
    })
    return () => {
      wanted = false
      remove?.()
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
      override: (id, override) => choices.override(catalogue.agreement(id), override),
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
        this.#resets++
        journal.clear()
        this.delays.cancel()
        this.quotas.reset()
        this.stores.reset()
        catalogue.reset()
        choices.reset(listOf(this.options.scenarios))
        this.restore({ seed: this.options.seed ?? 0 })
        this.changed('reset')
      },
      agreements: () => catalogue.infos,
      scenarios: () => [...catalogue.scenarios.values()],
      stores: () => this.stores.names(),
      state: () => ({ scenarios: [...choices.scenarios], pins: Object.fromEntries(choices.pins), seed: this.seed }),
      counts: () => journal.counts(),
    }
  }
}
