import type { AgreementModel } from '../../contract/model.ts'
import type { ParsedRequest } from '../../http/request.ts'
import { hasKit, KitMissing, kit } from '../../kits/registry.ts'
import type { MockOptions } from '../../mock/types.ts'
import { messageOf } from '../../values/thrown.ts'
import { type Attempt, attempt, type Params, paramsOf, scoreOf } from './match.ts'
import type { Route, Sieve } from './route-index.ts'
import { type Branch, type Group, groupsFor, plantTree } from './route-tree.ts'

/** What a contract's own function threw. */
export class ContractThrew extends Error {
  readonly agreement: AgreementModel

  constructor(agreement: AgreementModel, cause: unknown) {
    super(messageOf(cause), { cause })
    this.agreement = agreement
  }
}

const FEW = 8

export class Router {
  readonly #agreements: AgreementModel[]
  readonly #options: MockOptions
  #tree?: Branch

  constructor(agreements: AgreementModel[], options: MockOptions) {
    this.#agreements = agreements
    this.#options = options
  }

  get tree(): Branch {
    return (this.#tree ??= plantTree(this.#agreements))
  }

  /** A sieve only saves time, so a page that has yet to download it goes without. */
  sieveOf(group: Group): Sieve | undefined {
    if (group.routes.length <= FEW || !hasKit('full')) return undefined
    return (group.sieve ??= kit('full').createSieve(group.routes, this.#options.preferQuery))
  }

  attempt(agreement: AgreementModel, params: Params, parsed: ParsedRequest): Attempt {
    try {
      return attempt(agreement, params, parsed, this.#options)
    } catch (error) {
      throw error instanceof KitMissing ? error : new ContractThrew(agreement, error)
    }
  }

  /** The winner first. The others follow only under `strict`. */
  match(parsed: ParsedRequest): Attempt[] {
    const { strict } = this.#options
    const matches: { found: Attempt; score: number; order: number }[] = []
    for (const group of groupsFor(this.tree, parsed.request.path)) {
      const params = paramsOf(group.path, parsed.request.path)
      if (!params) continue
      const sieve = this.sieveOf(group)
      const scored = (route: Route): number => scoreOf(route.agreement, params)
      const exemplars = group.path.keys.length ? (sieve?.exemplars(params) ?? group.routes.filter(scored)) : []
      exemplars.sort((a, b) => scored(b) - scored(a) || a.order - b.order)
      // Best first, so the first that matches is this group's winner.
      const tried = new Set<Route>()
      const wins = (route: Route): boolean => {
        if (tried.has(route) || !route.agreement.request.methods.includes(parsed.request.method)) return false
        tried.add(route)
        const found = this.attempt(route.agreement, params, parsed)
        if (found.differences.length) return false
        matches.push({ found, score: scored(route), order: route.order })
        return !strict
      }
      if (!exemplars.some(wins)) (sieve?.candidates(parsed.request) ?? group.routes).some(wins)
    }
    matches.sort((a, b) => b.score - a.score || a.order - b.order)
    return matches.slice(0, strict ? undefined : 1).map(({ found }) => found)
  }
}
