/** Agreements by the segments of their paths, so that a request meets only those that could match it. */
import type { AgreementModel } from '../../contract/model.ts'
import { type PathPattern, segmentsOf } from '../../contract/path.ts'
import type { Route, Sieve } from './sieve.ts'

/** Agreements with the same path. */
export interface Group {
  path: PathPattern
  routes: Route[]
  sieve?: Sieve
}

export interface Branch {
  /** `null` is the branch for any one segment. */
  next: Map<string | null, Branch>
  /** The groups that end here, or that go on in a way which the tree cannot follow. */
  groups: Map<string, Group>
  /** The names in `next`, sorted as written and sorted as read backwards. */
  sorted?: [string[], string[]]
}

const branch = (): Branch => ({ next: new Map(), groups: new Map() })

export function plantTree(agreements: AgreementModel[]): Branch {
  const root = branch()
  for (const [order, agreement] of agreements.entries()) {
    const { path } = agreement.request
    let here = root
    for (const segment of path.segments) {
      const next = here.next.get(segment) ?? branch()
      here.next.set(segment, next)
      here = next
    }
    const key = path.regex ? String(path.test) : path.text
    const group = here.groups.get(key) ?? { path, routes: [] }
    group.routes.push({ agreement, order })
    here.groups.set(key, group)
  }
  return root
}

export function groupsFor(root: Branch, path: string): Group[] {
  const segments = segmentsOf(path)
  const found: Group[] = []
  const visit = (here: Branch | undefined, depth: number): void => {
    if (!here) return
    for (const group of here.groups.values()) if (group.path.open || depth === segments.length) found.push(group)
    if (depth === segments.length) return
    visit(here.next.get(segments[depth] as string), depth + 1)
    visit(here.next.get(null), depth + 1)
  }
  visit(root, 0)
  return found
}
