/** Finds the agreement that answers a request. */

import type { AgreementModel } from '../../contract/model.ts'
import type { ParsedRequest } from '../../http/request.ts'
import { messageOf } from '../../values/thrown.ts'
import { outranks } from './by-meaning.ts'
import type { MatchOptions } from './match.ts'
import { type Attempt, attempt, paramsOf, scoreOf } from './match.ts'
import type { Route, RouteIndex } from './route-index.ts'
import { indexRoutes } from './route-index.ts'
import { type Branch, buildTree, type Group, groupsFor } from './route-tree.ts'

/** What a contract's own function threw. */
export class ContractThrew extends Error {
  readonly agreement: AgreementModel

  constructor(agreement: AgreementModel, cause: unknown) {
    super(messageOf(cause), { cause })
    this.agreement = agreement
  }
}

/** Up to so many agreements on one path are simply tried in turn. */
const FEW = 8

export function indexOf(group: Group, { preferQuery }: MatchOptions): RouteIndex | undefined {
  if (group.routes.length <= FEW) return undefined
  group.indexes ??= []
  return (group.indexes[preferQuery ? 1 : 0] ??= indexRoutes(group.routes, preferQuery))
}

/** As `attempt`, but says whose function it was that threw. */
export function tryAgreement(...given: Parameters<typeof attempt>): Attempt {
  try {
    return attempt(...given)
  } catch (error) {
    throw new ContractThrew(given[0], error)
  }
}

export class Router {
  readonly #agreements: AgreementModel[]
  /** A catalogue gives its MSW handlers a router of their own. */
  readonly hasHandlers: boolean
  #tree?: Branch

  constructor(agreements: AgreementModel[]) {
    this.#agreements = agreements
    this.hasHandlers = agreements.every(({ handler }) => handler)
  }

  get tree(): Branch {
    return (this.#tree ??= buildTree(this.#agreements))
  }

  /** The handlers that could take the request, in their order. */
  handlersFor({ request: { path, method }, socket }: ParsedRequest): Attempt[][] {
    return groupsFor(this.tree, path)
      .flatMap((group) => (paramsOf(group.path, path) ? group.routes : []))
      .filter(({ agreement }) => !agreement.request.socket === !socket)
      .filter(({ agreement }) => agreement.handler?.anyMethod || agreement.request.methods.includes(method))
      .sort((a, b) => a.order - b.order)
      .map(({ agreement }) => [{ agreement, params: {}, bound: {}, differences: [] }])
  }

  /** The winner first. The others follow only under `strict`. */
  match(parsed: ParsedRequest, options: MatchOptions, method: string = parsed.request.method): Attempt[] {
    const { strict } = options
    const matches: { found: Attempt; score: number; order: number }[] = []
    for (const group of groupsFor(this.tree, parsed.request.path)) {
      const params = paramsOf(group.path, parsed.request.path)
      if (!params) continue
      const index = indexOf(group, options)
      const scored = (route: Route): number => scoreOf(route.agreement, params)
      const exemplars = group.path.keys.length ? (index?.exemplars(params) ?? group.routes.filter(scored)) : []
      exemplars.sort((a, b) => scored(b) - scored(a) || a.order - b.order)
      // Best first, so the first that matches is this group's winner.
      const tried = new Set<Route>()
      let isSettled = !strict
      const wins = (route: Route): boolean => {
        if (tried.has(route) || !route.agreement.request.methods.includes(method)) return false
        tried.add(route)
        const found = tryAgreement(route.agreement, params, parsed, options)
        if (found.differences.length) return false
        matches.push({ found, score: scored(route), order: route.order })
        // After a match on a header's second choice, a later agreement may still give the first.
        isSettled &&= ![...(found.ranks?.values() ?? [])].some(Boolean)
        return isSettled
      }
      if (!exemplars.some(wins)) (index?.candidates(parsed.request) ?? group.routes).some(wins)
    }
    matches.sort((a, b) => b.score - a.score || a.order - b.order)
    const best = matches.filter(
      ({ found, score }) =>
        !found.ranks || !matches.some((rival) => rival.score >= score && outranks(rival.found, found)),
    )
    return best.slice(0, strict ? undefined : 1).map(({ found }) => found)
  }
}

/**
 * What may answer, the strongest first: an agreement (under `strict`, with its rivals), or an MSW handler, which may
 * yet decline. A HEAD that no agreement is written for gets the GET's.
 */
export function* contenders(routers: Router[], parsed: ParsedRequest, options: MatchOptions): Generator<Attempt[]> {
  const { method } = parsed.request
  for (const as of method === 'HEAD' ? [method, 'GET'] : [method]) {
    for (const router of routers) {
      if (router.hasHandlers) {
        if (as === method) yield* router.handlersFor(parsed)
        continue
      }
      const found = router.match(parsed, options, as)
      if (found.length) yield found
    }
  }
}
