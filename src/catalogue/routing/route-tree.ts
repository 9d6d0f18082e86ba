/** Agreements by the segments of their paths, so that a request meets only those that could match it. */
import type { AgreementModel } from '../../contract/model.ts'
import { type PathPattern, segmentsOf } from '../../contract/path.ts'
import type { Route, RouteIndex } from './route-index.ts'

/** Agreements with the same path. */
export interface Group {
  path: PathPattern
  routes: Route[]
  /** Without and with `preferQuery`. */
  indexes?: [RouteIndex?, RouteIndex?]
}

/** A branch is kept small: among 10,000 agreements, each object on a request's way is a miss in the processor's cache. */
export interface Branch {
  /** By the next segment. */
  named?: Map<string, Branch>
  /** For any one segment. */
  any?: Branch
  /** The groups that end here, or that go on in a way which the tree cannot follow. */
  groups?: Group[]
  /** The keys of `named`, sorted as written and sorted as read backwards. */
  sorted?: [string[], string[]]
}

const branch = (): Branch => ({ named: undefined, any: undefined, groups: undefined })

function branchBelow(here: Branch, segment: string | null): Branch {
  if (segment === null) return (here.any ??= branch())
  const next = (here.named ??= new Map()).get(segment) ?? branch()
  here.named.set(segment, next)
  return next
}

export function buildTree(agreements: AgreementModel[]): Branch {
  const root = branch()
  const groups = new Map<string, Group>()
  for (const [order, agreement] of agreements.entries()) {
    const { path } = agreement.request
    const key = path.regex ? ` ${path.test} ${path.segments}` : path.text
    if (groups.get(key)?.routes.push({ agreement, order })) continue
    const group = { path, routes: [{ agreement, order }] }
    const here = path.segments.reduce(branchBelow, root)
    if (!here.groups?.push(group)) here.groups = [group]
    groups.set(key, group)
  }
  return root
}

export function groupsFor(root: Branch, path: string): Group[] {
  const segments = segmentsOf(path)
  const found: Group[] = []
  const visit = (here: Branch | undefined, depth: number): void => {
    if (!here) return
    for (const group of here.groups ?? []) if (depth === segments.length || group.path.open) found.push(group)
    if (depth === segments.length) return
    visit(here.named?.get(segments[depth] as string), depth + 1)
    visit(here.any, depth + 1)
  }
  visit(root, 0)
  return found
}
