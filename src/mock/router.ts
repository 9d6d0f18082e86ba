import { messageOf } from '../contract/fault.ts'
import { show } from '../contract/json.ts'
import { type AgreementModel, showDifference, showPlace } from '../contract/model.ts'
import { differs } from '../template/difference.ts'
import { type Attempt, attempt, type Params, paramsOf, scoreOf } from './match.ts'
import type { ParsedRequest } from './request.ts'
import { type Branch, type Group, groupsFor, groupsNear, plantTree } from './route-tree.ts'
import { createSieve, type Route, type Sieve } from './sieve.ts'
import type { Miss, MockOptions } from './types.ts'

/** What a contract's own function threw. */
export class ContractThrew extends Error {
  readonly agreement: AgreementModel

  constructor(agreement: AgreementModel, cause: unknown) {
    super(messageOf(cause), { cause })
    this.agreement = agreement
  }
}

export interface Router {
  /** The winner first. The others follow only under `strict`. */
  match(parsed: ParsedRequest): Attempt[]
  /** The agreements that came closest, each with how far off it was. */
  near(parsed: ParsedRequest): [Attempt, cost: number][]
}

const FEW = 8
const EXPLAINED = 24

export function createRouter(agreements: AgreementModel[], options: MockOptions): Router {
  let tree: Branch | undefined
  const root = (): Branch => (tree ??= plantTree(agreements))
  const sieveOf = (group: Group): Sieve | undefined =>
    group.routes.length > FEW ? (group.sieve ??= createSieve(group.routes, options.preferQuery)) : undefined

  const tryRoute = ({ agreement }: Route, params: Params, parsed: ParsedRequest): Attempt => {
    try {
      return attempt(agreement, params, parsed, options)
    } catch (error) {
      throw new ContractThrew(agreement, error)
    }
  }

  return {
    match(parsed) {
      const matches: { found: Attempt; score: number; order: number }[] = []
      for (const group of groupsFor(root(), parsed.request.path)) {
        const params = paramsOf(group.path, parsed.request.path)
        if (!params) continue
        const sieve = sieveOf(group)
        const scored = (route: Route): number => scoreOf(route.agreement, params)
        const exemplars = group.path.keys.length ? (sieve?.exemplars(params) ?? group.routes.filter(scored)) : []
        exemplars.sort((a, b) => scored(b) - scored(a) || a.order - b.order)
        // Best first, so the first that matches is this group's winner.
        const tried = new Set<Route>()
        const wins = (route: Route): boolean => {
          if (tried.has(route) || !route.agreement.request.methods.includes(parsed.request.method)) return false
          tried.add(route)
          const found = tryRoute(route, params, parsed)
          if (found.differences.length) return false
          matches.push({ found, score: scored(route), order: route.order })
          return !options.strict
        }
        if (!exemplars.some(wins)) (sieve?.candidates(parsed.request) ?? group.routes).some(wins)
      }
      matches.sort((a, b) => b.score - a.score || a.order - b.order)
      return matches.slice(0, options.strict ? undefined : 1).map(({ found }) => found)
    },

    near(parsed) {
      const { path, method } = parsed.request
      const onPath = groupsFor(root(), path).filter((group) => group.path.test.test(path))
      const groups = onPath.length ? onPath.map((group): [Group, number] => [group, 0]) : groupsNear(root(), path)
      return groups.flatMap(([group, edits]) => {
        const params = paramsOf(group.path, path)
        const likely = sieveOf(group)?.candidates(parsed.request).slice(0, EXPLAINED) ?? []
        return [...likely, ...group.routes.slice(0, EXPLAINED)].map((route): [Attempt, number] => {
          const { agreement } = route
          const found = tryRoute(
            { ...route, agreement: params ? agreement : withoutWhen(agreement) },
            params ?? {},
            parsed,
          )
          const cost = found.differences.length + (agreement.request.methods.includes(method) ? 0 : 50)
          if (!params) found.differences.unshift(...differs(['path'], show(group.path.text), path))
          return [found, params ? cost : 100 + edits * 1000 + cost]
        })
      })
    },
  }
}

/** A predicate may count on the path's parameters, so it is not asked about another path. */
function withoutWhen(agreement: AgreementModel): AgreementModel {
  return { ...agreement, request: { ...agreement.request, when: undefined } }
}

const LISTED = 20

export function explain(routers: Router[], parsed: ParsedRequest): Miss {
  const { method, url } = parsed.request
  const [best] = routers.flatMap((router) => router.near(parsed)).sort((a, b) => a[1] - b[1])
  const heading = `No agreement matches ${method} ${url.replace(/^https?:\/\/[^/]+/, '').slice(0, 500)}`
  if (!best) return { message: `${heading}, and none comes close.`, differences: [] }
  const { agreement } = best[0]
  const differences = best[0].differences.slice(0, LISTED)
  return {
    message: [
      heading,
      `The nearest is "${agreement.id}"${showPlace(agreement.source)}:`,
      ...differences.map((difference) => `  ${showDifference(difference)}`),
    ].join('\n'),
    nearest: { id: agreement.id, file: agreement.source?.file, line: agreement.source?.line },
    differences,
  }
}
