/** The state of one mock over a catalogue. Making one costs the same however many agreements there are. */

import type { Catalogue, Routing } from '../catalogue/catalogue.ts'
import { librariesFor } from '../catalogue/needs.ts'
import { scenarioOf } from '../catalogue/overlay.ts'
import type { MessageModel, OverlayModel } from '../contract/model.ts'
import { delayOf } from '../contract/scalars.ts'
import { Stores } from '../records/stores.ts'
import { listOf } from '../values/json.ts'
import { type LibraryName, loadLibraries } from '../values/lazy.ts'
import { limits } from '../values/limits.ts'
import { hash } from '../values/random.ts'
import { Recent } from '../values/recent.ts'
import { Choices } from './choices.ts'
import { Events } from './events.ts'
import { Handlers } from './handlers.ts'
import { Journal } from './journal.ts'
import { Pending } from './pending.ts'
import { Quotas } from './quotas.ts'
import { credentialsOf, type SignInState } from './sign-in.ts'
import type { Call, MockEvents, MockOptions, MockState, Undo } from './types.ts'

/** What others may do to an open stream. */
export interface OpenStream {
  call: Call
  send(message: MessageModel): void
  /** Ends it as a lost connection does. */
  drop(): void
  /** Ends it, and tells the client nothing. */
  closed(): void
}

export class Session {
  readonly options: MockOptions
  readonly choices: Choices = new Choices()
  readonly journal: Journal = new Journal()
  readonly events: Events = new Events()
  readonly quotas: Quotas = new Quotas()
  readonly handlers: Handlers = new Handlers()
  readonly pending: Pending = new Pending()
  /** The streams and sockets that are open. */
  readonly connections: Set<OpenStream> = new Set()
  /** Texts that clients have registered under a name, such as persisted queries. */
  readonly registered: Recent<string, string> = new Recent(limits.registered)
  /** The catalogue of the files, below whatever was added. */
  catalogue: Catalogue
  seed: number | string
  signIn: SignInState = {}
  /** For an answer that has none of its own. */
  readonly delay: OverlayModel['delay']
  /** Requests wait for this: the download of libraries that contracts or overrides need. */
  downloading?: Promise<unknown>
  /** And for this: the app's modules in which the contracts' functions are. */
  importing?: Promise<unknown>
  /** Lets an adapter bring the stores up to date around work that may use them. */
  guardStores: <Result>(work: () => Result) => Result | Promise<Result> = (work) => work()
  #files: Catalogue
  #added: Catalogue[] = []
  #stores?: Stores
  readonly #warned = new Set<number>()

  /** The constructor does not check the scenarios of the options, since the contracts may come later. */
  constructor(catalogue: Catalogue, options: MockOptions = {}) {
    this.options = options
    this.seed = options.seed ?? 0
    this.delay = options.delay === undefined ? undefined : delayOf(options.delay)
    this.catalogue = this.#files = catalogue
    this.choices.reset(listOf(options.scenarios))
  }

  get routing(): Routing {
    return this.catalogue.routing(listOf(this.options.tags))
  }

  get stores(): Stores {
    if (!this.#stores) {
      this.#stores = new Stores((change) => {
        this.events.emit('entente:store', change)
        this.changed('stores')
      })
      this.#refresh()
    }
    return this.#stores
  }

  get state(): MockState {
    const { scenarios, pins } = this.choices
    const { user, signedOut } = this.signIn
    return {
      scenarios: [...scenarios],
      pins: Object.fromEntries(pins),
      seed: this.seed,
      ...(user !== undefined && { user: user && { ...user } }),
      ...(signedOut && { signedOut }),
    }
  }

  changed(what: MockEvents['entente:change']): void {
    this.events.emit('entente:change', what)
  }

  warnOnce(message: string): void {
    if (this.#warned.size > 1000 || this.#warned.has(hash(message))) return
    this.#warned.add(hash(message))
    console.warn(`[entente] ${message}`)
  }

  /** Holds requests until these libraries are there. */
  download(libraries: Iterable<LibraryName>): void {
    const loading = loadLibraries(libraries)?.catch((error) => console.error('[entente]', error))
    if (!loading) return
    const all: Promise<unknown> = Promise.all([this.downloading, loading]).then(() => {
      if (this.downloading === all) this.downloading = undefined
      if (this.catalogue.completed === this.catalogue && this.#files.completed === this.#files) return
      this.#files = this.#files.completed
      this.#setAdded(this.#added)
      this.changed('contracts')
    })
    this.downloading = all
  }

  #refresh(): void {
    this.#stores?.define(this.catalogue, this.seed)
  }

  #setAdded(added: Catalogue[]): void {
    this.#added = added
    this.catalogue = added.reduce((base, one) => one.over(base), this.#files)
    this.#refresh()
  }

  /** Other agreements in place of the files'. Gives a notice for each choice that had to go. */
  replace(catalogue: Catalogue): string[] {
    this.#files = catalogue
    this.#setAdded(this.#added)
    const dropped = this.restore(this.state)
    this.changed('contracts')
    return dropped
  }

  add(catalogue: Catalogue): Undo {
    this.download(librariesFor(catalogue))
    this.#setAdded([...this.#added, catalogue])
    this.changed('contracts')
    return () => {
      this.#setAdded(this.#added.filter((other) => other !== catalogue))
      this.changed('contracts')
    }
  }

  /** Takes on as much of `state` as the contracts allow, and gives a notice for each part that they do not. */
  restore({
    scenarios = this.choices.scenarios,
    pins = {},
    seed = this.seed,
    user,
    signedOut,
  }: Partial<MockState>): string[] {
    const { catalogue, choices } = this
    const gone = scenarios.filter((name) => !catalogue.hasScenario(name))
    const notices = gone.map((name) => `There is no scenario "${name}", so it is off.`)
    choices.scenarios = [...new Set(scenarios)].filter((name) => !gone.includes(name))
    choices.pins.clear()
    for (const [id, name] of Object.entries(pins)) {
      const agreement = catalogue.find(id)
      if (agreement && scenarioOf(agreement, name)) choices.pins.set(agreement.id, name)
      else notices.push(`There is no scenario "${name}" for "${id}", so that pin is off.`)
    }
    this.signIn = { user: !user || catalogue.userStores.includes(user.store) ? user : undefined, signedOut }
    if (user && !this.signIn.user)
      notices.push(`No agreement signs in against "${user.store}", so nobody is signed in.`)
    this.seed = seed
    this.#refresh()
    return notices
  }

  /** Chooses who is signed in. Listeners to `entente:credentials` then put the token where the app looks for it. */
  chooseUser(state: SignInState): void {
    this.signIn = state
    this.events.emit('entente:credentials', credentialsOf(this.catalogue.all, state.user))
    this.changed('choices')
  }

  reset(): void {
    if (this.signIn.user) this.events.emit('entente:credentials', credentialsOf(this.catalogue.all))
    this.journal.clear()
    this.pending.cancel()
    this.quotas.reset()
    this.registered.clear()
    this.handlers.reset()
    this.#stores?.reset()
    this.#setAdded([])
    this.choices.reset(listOf(this.options.scenarios))
    this.restore({ seed: this.options.seed ?? 0 })
    this.changed('reset')
  }
}
