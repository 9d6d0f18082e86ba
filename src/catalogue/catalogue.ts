/** The agreements that a mock has now: those of its files, and those that were added. */
import { buildEntry } from '../contract/build.ts'
import { identify } from '../contract/entries.ts'
import type { AgreementModel, Collection } from '../contract/model.ts'
import { kit } from '../kits/registry.ts'
import type { AgreementInfo, MockOptions, ScenarioInfo } from '../mock/types.ts'
import { append } from '../values/groups.ts'
import { type Fields, listOf } from '../values/json.ts'
import { suggest } from '../values/suggest.ts'
import { BUILT_INS } from './overlay.ts'
import { Router } from './routing/router.ts'

function inform(agreement: AgreementModel): AgreementInfo {
  const { id, title, description, tags, source, request, response } = agreement
  const { status, delay, body } = response
  const where = { methods: request.methods, host: request.host, path: request.path.text }
  return {
    id,
    title,
    description,
    tags,
    source,
    ...where,
    scenarios: [...agreement.scenarios.keys()],
    response: { status, delay, body },
  }
}

interface Tier {
  agreements: AgreementModel[]
  /** Ordinary agreements, then generated ones. */
  routers: Router[]
  /** Those that the `tags` option leaves to the network. */
  excluded: Router
}

export class Catalogue {
  readonly #options: MockOptions
  /** Loaded entries keep their identity while their file is unchanged, so an edit compiles only its own. */
  readonly #built = new WeakMap<object, AgreementModel[]>()
  #files: Tier
  #added: Tier[] = []
  #views: {
    all?: AgreementModel[]
    byId?: Map<string, AgreementModel>
    routers?: Router[]
    infos?: AgreementInfo[]
    scenarios?: Map<string, ScenarioInfo>
  } = {}

  constructor(options: MockOptions) {
    this.#options = options
    this.#files = this.#tier([])
  }

  #read(contracts: unknown, checked?: boolean): AgreementModel[] {
    if (!checked) return kit('full').admitContracts(contracts, this.#built)
    const build = (entry: Fields): AgreementModel[] => {
      const agreements = this.#built.get(entry) ?? buildEntry(entry)
      this.#built.set(entry, agreements)
      return agreements
    }
    return identify((contracts as Fields[]).flatMap(build))
  }

  #tier(agreements: AgreementModel[], tags: readonly string[] = []): Tier {
    const chosen = (agreement: AgreementModel): boolean =>
      !tags.length || agreement.tags.some((tag) => tags.includes(tag))
    const route = (test: (agreement: AgreementModel) => unknown): Router =>
      new Router(agreements.filter(test), this.#options)
    return {
      agreements,
      routers: [route((one) => chosen(one) && !one.generated), route((one) => chosen(one) && one.generated)],
      excluded: route((one) => !chosen(one)),
    }
  }

  /** `checked` says that they are the entries of a load that had no errors. */
  replace(contracts: unknown, checked?: boolean): void {
    this.#files = this.#tier(this.#read(contracts, checked), listOf(this.#options.tags))
    this.#views = {}
  }

  add(contracts: unknown): () => void {
    const tier = this.#tier(this.#read(contracts))
    this.#setAdded([tier, ...this.#added])
    return () => this.#setAdded(this.#added.filter((other) => other !== tier))
  }

  reset(): void {
    if (this.#added.length) this.#setAdded([])
  }

  #setAdded(tiers: Tier[]): void {
    this.#added = tiers
    this.#views = {}
  }

  /** Strongest first. */
  get routers(): Router[] {
    return (this.#views.routers ??= [...this.#added, this.#files].flatMap((tier) => tier.routers))
  }

  get excluded(): Router {
    return this.#files.excluded
  }

  get all(): AgreementModel[] {
    return (this.#views.all ??= [...this.#added, this.#files].flatMap((tier) => tier.agreements))
  }

  get collections(): Collection[] {
    return this.all.flatMap(({ resource }) => resource?.collection ?? [])
  }

  /** An added agreement takes over the id of the one that it covers. */
  get byId(): Map<string, AgreementModel> {
    if (!this.#views.byId) {
      this.#views.byId = new Map()
      for (const one of this.all) if (!this.#views.byId.has(one.id)) this.#views.byId.set(one.id, one)
    }
    return this.#views.byId
  }

  get infos(): AgreementInfo[] {
    return (this.#views.infos ??= [...this.byId.values()].map(inform))
  }

  get scenarios(): Map<string, ScenarioInfo> {
    if (this.#views.scenarios) return this.#views.scenarios
    const users = new Map<string, string[]>()
    const others = new Set(Object.keys(BUILT_INS))
    for (const { id, scenarios, response, sequence } of this.all) {
      for (const name of scenarios.keys()) append(users, name, id)
      for (const layer of [response, ...sequence, ...scenarios.values()])
        for (const name of layer.activate ?? []) others.add(name)
    }
    const names = [...new Set([...users.keys(), ...others])]
    const infos = names.map((name) => ({
      name,
      builtIn: Object.hasOwn(BUILT_INS, name),
      agreements: users.get(name) ?? [],
    }))
    return (this.#views.scenarios = new Map(infos.map((info) => [info.name, info])))
  }

  agreement(id: string): AgreementModel {
    const found = this.byId.get(id)
    if (!found) throw new Error(`There is no agreement "${id}". ${suggest(id, this.byId.keys())}`)
    return found
  }

  requireScenarios(names: readonly string[]): void {
    const unknown = names.find((name) => !this.scenarios.has(name))
    if (unknown !== undefined)
      throw new Error(`There is no scenario "${unknown}". ${suggest(unknown, this.scenarios.keys())}`)
  }
}
