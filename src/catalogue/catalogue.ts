/**
 * The agreements of some contracts, ready to be matched. A catalogue never changes, so any number of mocks share one.
 * It works out each of its views when that is first asked for.
 */

import { entriesOf, identify, identifyOver } from '../contract/entries.ts'
import { refusing } from '../contract/fault.ts'
import { withSchemaStores } from '../contract/graphql-stores.ts'
import { type AgreementModel, type DeclaredStore, overlaysOf, showPlace } from '../contract/model.ts'
import { type Contents, readContents } from '../contract/normalise.ts'
import type { Source } from '../contract/types.ts'
import type { Guards } from '../records/generate/guards.ts'
import { Models } from '../records/model/models.ts'
import { loadBudget, withSharedBudget } from '../values/budget.ts'
import { append } from '../values/groups.ts'
import { own } from '../values/json.ts'
import { type Report, SOUND } from '../values/report.ts'
import { suggest } from '../values/suggest.ts'
import { linked } from './bindings.ts'
import { checkTogether } from './check-together.ts'
import { guardsOf } from './guards.ts'
import { type AgreementInfo, infoOf, type ScenarioInfo } from './info.ts'
import { BUILT_INS } from './overlay.ts'
import { protocolOf } from './protocols.ts'
import { hostFits, paramsOf } from './routing/match.ts'
import { Router } from './routing/router.ts'

/** The routers for one choice of tags. */
export interface Routing {
  /** Strongest first. Ordinary agreements come before generated ones, and those before MSW handlers. */
  routers: Router[]
  /** Has the agreements that the tags leave to the network. */
  excluded: Router
}

/** A loaded entry keeps its identity while its file is unchanged, so an edit reads only its own again. */
const loadedEntries = new WeakMap<object, Contents>()

/** Reads an entry of a load, and keeps the result for `Catalogue.ofLoaded`. */
export function readLoaded(entry: object, report: Report): Contents {
  const contents = readContents(entry, report)
  loadedEntries.set(entry, contents)
  return contents
}

function joined(parts: Contents[], onRepeat?: Parameters<typeof identify>[1]): Contents {
  const agreements = parts.flatMap((part) => part.agreements)
  return { agreements: identify(agreements, onRepeat), stores: parts.flatMap((part) => part.stores) }
}

export class Catalogue {
  readonly models: Models
  readonly #own: AgreementModel[]
  readonly #ownStores: DeclaredStore[]
  readonly #base?: Catalogue
  readonly #routings = new Map<string, Routing>()
  readonly #views: Record<string, unknown> = {}

  /** `contents` win over those of `base`. */
  constructor(contents: Contents = { agreements: [], stores: [] }, base?: Catalogue) {
    const { agreements, stores } = withSchemaStores(contents)
    this.models = base && !stores.length ? base.models : new Models(stores, base?.models)
    this.#own = agreements.map((agreement) => linked(agreement, this.models))
    this.#ownStores = contents.stores
    this.#base = base
  }

  /** Throws one error that lists every fault. The contracts may use the stores of `base`. */
  static read(contracts: unknown, base?: Catalogue): Catalogue {
    return refusing((reportAt) => {
      const parts = entriesOf(contracts).map((entry, index) => {
        const report = reportAt(`contracts[${index}]`, own(entry, '$source') as Source | undefined)
        return { ...readContents(entry, report), report }
      })
      withSharedBudget(loadBudget(), () => checkTogether(parts, base?.models))
      const refuseRepeat = ({ id, source }: AgreementModel, first: AgreementModel): void =>
        reportAt('id', source)(
          [],
          `"${id}" is taken${showPlace(first.source)}.`,
          'Give each agreement an id of its own.',
        )
      return new Catalogue(joined(parts, refuseRepeat))
    })
  }

  /** For the entries of a load that had no errors. */
  static ofLoaded(entries: unknown[]): Catalogue {
    const read = (entry: object): Contents => loadedEntries.get(entry) ?? readLoaded(entry, SOUND)
    return new Catalogue(joined((entries as object[]).map(read)))
  }

  /** A page may have read a GraphQL schema before it had the library, and so without the schema's stores. */
  get completed(): Catalogue {
    const isWaiting = this.#own.some(({ request, records }) => request.graphql?.endpoint.schema && !records)
    return isWaiting ? new Catalogue({ agreements: this.#own, stores: this.#ownStores }, this.#base) : this
  }

  /** A catalogue in which these agreements win over those of `base`. One that stands in for another takes over its id. */
  over(base: Catalogue): Catalogue {
    const agreements = identifyOver(this.#own, (id) => base.find(id))
    return new Catalogue({ agreements, stores: this.#ownStores }, base)
  }

  #view<View>(name: string, make: () => View): View {
    return (this.#views[name] ??= make()) as View
  }

  /** `tags` choose among the agreements of the files. Added ones always answer. */
  routing(tags: readonly string[] = []): Routing {
    const key = tags.join('\n')
    const known = this.#routings.get(key)
    if (known) return known
    const base = this.#base?.routing(tags)
    const isChosen = (one: AgreementModel): boolean => !!base || !key || one.tags.some((tag) => tags.includes(tag))
    const chosen = this.#own.filter(isChosen)
    const rankOf = ({ generated, handler }: AgreementModel): number => (handler ? 2 : generated ? 1 : 0)
    const routers = [0, 1, 2]
      .map((rank) => chosen.filter((one) => rankOf(one) === rank))
      .filter((some) => some.length)
      .map((some) => new Router(some))
    const routing = {
      routers: [...routers, ...(base?.routers ?? [])],
      excluded: base?.excluded ?? new Router(this.#own.filter((one) => !isChosen(one))),
    }
    this.#routings.set(key, routing)
    return routing
  }

  get all(): AgreementModel[] {
    return this.#view('all', () => (this.#base ? [...this.#own, ...this.#base.all] : this.#own))
  }

  get guards(): Guards {
    return this.#view('guards', () => guardsOf(this.all))
  }

  /** The stores that agreements sign in against. */
  get userStores(): string[] {
    return this.#view('userStores', () => [
      ...new Set(this.all.flatMap(({ auth, records }) => (auth ?? records?.auth)?.store ?? [])),
    ])
  }

  /** The agreements at this path that belong to a protocol. */
  protocolAgreements(path: string): AgreementModel[] {
    const byPath = this.#view('protocols', () => {
      const groups = new Map<string, AgreementModel[]>()
      for (const one of this.all) if (protocolOf(one)) append(groups, one.request.path.text, one)
      return [...groups.values()]
    })
    return byPath.filter(([first]) => first && paramsOf(first.request.path, path)).flat()
  }

  /** The agreements that answer WebSockets. */
  get sockets(): AgreementModel[] {
    return this.#view('sockets', () =>
      this.all.filter(({ request }) => request.socket ?? request.graphql?.endpoint.subscribes),
    )
  }

  /** Whether one of those has this host and path. An adapter must know at once, to leave the other sockets alone. */
  hasSocket(url: URL, anyHost = false): boolean {
    const fits = ({ request: { host, path } }: AgreementModel): boolean =>
      (!host || anyHost || hostFits(host, url)) && !!paramsOf(path, url.pathname)
    return this.sockets.some(fits)
  }

  /** The hosts that agreements name. */
  get hosts(): string[] {
    return this.#view('hosts', () => [...new Set(this.all.flatMap(({ request }) => request.host ?? []))])
  }

  get infos(): AgreementInfo[] {
    return this.#view('infos', () => this.all.filter((one) => this.find(one.id) === one).map(infoOf))
  }

  /** For each scenario that these agreements name, without the base's, the ids of those that define it. */
  get #scenarioUsers(): Map<string, string[]> {
    return this.#view('users', () => {
      const users = new Map<string, string[]>()
      for (const { id, scenarios } of this.#own) for (const name of scenarios.keys()) append(users, name, id)
      const activated = this.#own.flatMap((one) => overlaysOf(one).flatMap(([, { activate }]) => activate ?? []))
      for (const name of [...Object.keys(BUILT_INS), ...activated]) if (!users.has(name)) users.set(name, [])
      return users
    })
  }

  get scenarios(): ScenarioInfo[] {
    return this.#view('scenarios', () => {
      const users = new Map(this.#scenarioUsers)
      for (const { name, agreements } of this.#base?.scenarios ?? [])
        users.set(name, [...(users.get(name) ?? []), ...agreements])
      // It does nothing to the other answers, so it is not offered where there are only those.
      const hasStream = this.all.some(({ request, response }) => response.stream ?? request.socket)
      if (!hasStream && !users.get('interrupted')?.length) users.delete('interrupted')
      const infos = [...users].map(([name, agreements]) => ({
        name,
        builtIn: Object.hasOwn(BUILT_INS, name),
        agreements,
      }))
      return infos.sort((a, b) => Number(!a.agreements.length) - Number(!b.agreements.length))
    })
  }

  hasScenario(name: string): boolean {
    return this.#scenarioUsers.has(name) || !!this.#base?.hasScenario(name)
  }

  requireScenarios(names: readonly string[]): void {
    const unknown = names.find((name) => !this.hasScenario(name))
    if (unknown === undefined) return
    throw new Error(
      `There is no scenario "${unknown}". ${suggest(
        unknown,
        this.scenarios.map(({ name }) => name),
      )}`,
    )
  }

  find(id: string): AgreementModel | undefined {
    const byId = this.#view('byId', () => new Map(this.#own.map((one) => [one.id, one])))
    return byId.get(id) ?? this.#base?.find(id)
  }

  /** Throws when there is none with that id. */
  agreement(id: string): AgreementModel {
    const found = this.find(id)
    if (found) return found
    throw new Error(
      `There is no agreement "${id}". ${suggest(
        id,
        this.infos.map((info) => info.id),
      )}`,
    )
  }
}
