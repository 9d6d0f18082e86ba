/** The agreements that a mock has now: those of its files, and those that were added. */
import { ContractError, type Fault, type Report } from '../contract/fault.ts'
import { type FieldPath, listOf, own, showPath } from '../contract/json.ts'
import { type AgreementModel, type Collection, showPlace } from '../contract/model.ts'
import { entriesOf, identify, normalise } from '../contract/normalise.ts'
import { suggest } from '../contract/suggest.ts'
import type { Source } from '../contract/types.ts'
import { checkOverlays } from './honesty.ts'
import { hostFits } from './match.ts'
import { BUILT_INS } from './overlay.ts'
import { createRouter, type Router } from './router.ts'
import { append } from './sieve.ts'
import type { AgreementInfo, MockOptions, ScenarioInfo } from './types.ts'

/** Throws one error with all that `run` reported. */
export function refusing<Result>(run: (reportAt: (label: string, source?: Source) => Report) => Result): Result {
  const faults: Fault[] = []
  const result = run((label, source) => (at: FieldPath, message, remedy) => {
    faults.push({ severity: 'error', ...source, message: `${showPath([label, ...at])}: ${message}`, remedy })
  })
  if (faults.length) throw new ContractError(faults)
  return result
}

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
  #compiled = new WeakMap<object, AgreementModel[]>()
  #files: Tier
  #added: Tier[] = []
  #views: {
    all?: AgreementModel[]
    byId?: Map<string, AgreementModel>
    routers?: Router[]
    hosts?: string[]
    infos?: AgreementInfo[]
    scenarios?: Map<string, ScenarioInfo>
  } = {}

  constructor(options: MockOptions) {
    this.#options = options
    this.#files = this.#tier([])
  }

  #read(contracts: unknown): AgreementModel[] {
    const read = new Map<object, AgreementModel[]>()
    const agreements = refusing((reportAt) => {
      const all = entriesOf(contracts).flatMap((entry, index) => {
        const source = own(entry, '$source') as Source | undefined
        const known = source && this.#compiled.get(entry as object)
        if (known) return known
        const report = reportAt(`contracts[${index}]`, source)
        const made = normalise(entry, report)
        for (const agreement of made) checkOverlays(agreement, report)
        if (source) read.set(entry as object, made)
        return made
      })
      return identify(all, ({ id, source }, first) =>
        reportAt('id', source)(
          [],
          `"${id}" is taken${showPlace(first.source)}.`,
          'Give each agreement an id of its own.',
        ),
      )
    })
    for (const [entry, made] of read) this.#compiled.set(entry, made)
    return agreements
  }

  #tier(agreements: AgreementModel[], tags: readonly string[] = []): Tier {
    const chosen = (agreement: AgreementModel): boolean =>
      !tags.length || agreement.tags.some((tag) => tags.includes(tag))
    const route = (test: (agreement: AgreementModel) => unknown): Router =>
      createRouter(agreements.filter(test), this.#options)
    return {
      agreements,
      routers: [route((one) => chosen(one) && !one.generated), route((one) => chosen(one) && one.generated)],
      excluded: route((one) => !chosen(one)),
    }
  }

  replace(contracts: unknown): void {
    this.#files = this.#tier(this.#read(contracts), listOf(this.#options.tags))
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

  /** Whether some agreement is for this host, which is written as in a Host header. */
  namesHost(host: string): boolean {
    this.#views.hosts ??= [...new Set(this.all.flatMap(({ request }) => request.host ?? []))]
    return this.#views.hosts.some(
      (named) => URL.canParse(`http://${host}`) && hostFits(named, new URL(`http://${host}`)),
    )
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
