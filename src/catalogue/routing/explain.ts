/** Why no agreement matched: the one explanation that every adapter shows. */

import { type AgreementModel, showPlace } from '../../contract/model.ts'
import type { ParsedRequest } from '../../http/request.ts'
import type { Difference } from '../../values/difference.ts'
import { differs, showDifference } from '../../values/difference.ts'
import { show } from '../../values/json.ts'
import { distance } from '../../values/suggest.ts'
import type { MockRequest } from '../../values/template/scope.ts'
import type { MatchOptions } from './match.ts'
import { type Attempt, paramsOf, takesMethod } from './match.ts'
import { groupsNear } from './near-paths.ts'
import { type Group, groupsFor } from './route-tree.ts'
import type { Router } from './router.ts'
import { indexOf, tryAgreement } from './router.ts'

/** Why no agreement answered. */
export interface Miss {
  /** The whole explanation as text. */
  message: string
  nearest?: { id: string; file?: string; line?: number }
  differences: Difference[]
}

const TRIED = 24
const DECLINED: Difference = { field: 'handler', expected: 'a response', actual: 'none' }

/** How far the name of an agreement's GraphQL operation is from the request's. 0 where either has none. */
function nameDistance({ request: { graphql } }: AgreementModel, { operation }: MockRequest): number {
  return graphql?.name && operation ? distance(graphql.name, operation.name?.slice(0, 200) ?? '') : 0
}

/** The agreements that came closest, each with how far off it was. */
function near(router: Router, parsed: ParsedRequest, options: MatchOptions): [Attempt, cost: number][] {
  const { path, method } = parsed.request
  // Only MSW knows what a handler's other paths stand for.
  const isKnown = (group: Group): boolean => !router.hasHandlers || !!group.path.plain
  const onPath = groupsFor(router.tree, path).filter((group) => isKnown(group) && paramsOf(group.path, path))
  const groups = onPath.length ? onPath.map((group): [Group, number] => [group, 0]) : groupsNear(router.tree, path)
  return groups.flatMap(([group, edits]) => {
    if (!isKnown(group)) return []
    const params = paramsOf(group.path, path)
    const likely = indexOf(group, options)?.candidates(parsed.request).slice(0, TRIED) ?? []
    const away = (agreement: AgreementModel): number => nameDistance(agreement, parsed.request)
    const routes = parsed.request.operation
      ? group.routes.map((route) => ({ ...route, order: away(route.agreement) })).sort((a, b) => a.order - b.order)
      : group.routes
    return [...likely, ...routes.slice(0, TRIED)].map(({ agreement }): [Attempt, number] => {
      const found = tryAgreement(params ? agreement : withoutWhen(agreement), params ?? {}, parsed, options)
      if (agreement.handler && params && !found.differences.length) found.differences.push(DECLINED)
      const cost = found.differences.length + away(agreement) * 5 + (takesMethod(agreement, method) ? 0 : 50)
      if (!params) found.differences.unshift(...differs(['path'], show(group.path.text), path))
      return [found, params ? cost : 100 + edits * 1000 + cost]
    })
  })
}

/** A predicate may count on the path's parameters, so it is not asked about another path. */
function withoutWhen(agreement: AgreementModel): AgreementModel {
  return { ...agreement, request: { ...agreement.request, when: undefined } }
}

const LISTED = 20

export function explain(routers: Router[], parsed: ParsedRequest, options: MatchOptions): Miss {
  const { method, url, operation } = parsed.request
  const subject = operation
    ? `the ${operation.type ?? 'operation'} ${operation.name?.slice(0, 200) ?? 'with no name'} at `
    : ''
  const [best] = routers.flatMap((router) => near(router, parsed, options)).sort((a, b) => a[1] - b[1])
  const heading = `No agreement matches ${subject}${method} ${url.replace(/^https?:\/\/[^/]+/, '').slice(0, 500)}`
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
