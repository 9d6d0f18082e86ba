/** Agreements by the segments of their paths, so that a request meets only those that could match it. */
import type { AgreementModel } from '../contract/model.ts'
import { type PathPattern, segmentsOf } from '../contract/path.ts'
import { distance } from '../contract/suggest.ts'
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

const backwards = (text: string): string => [...text].reverse().join('')

function around(sorted: string[], word: string): string[] {
  let [low, high] = [0, sorted.length]
  while (low < high) {
    const middle = (low + high) >> 1
    if ((sorted[middle] as string) < word) low = middle + 1
    else high = middle
  }
  return sorted.slice(Math.max(0, low - 3), low + 3)
}

/** A mistyped name still starts or ends like the right one, so among many only its neighbours are measured. */
function namesNear(here: Branch, segment: string): string[] {
  const names = (): string[] => [...here.next.keys()].filter((name) => name !== null)
  if (here.next.size <= 12) return names()
  here.sorted ??= [names().sort(), names().map(backwards).sort()]
  return [...around(here.sorted[0], segment), ...around(here.sorted[1], backwards(segment)).map(backwards)]
}

const STEPS = 200

/** The groups whose paths are the fewest edits away, each with that cost. A wholly other segment costs 1. */
export function groupsNear(root: Branch, path: string): [Group, number][] {
  const segments = segmentsOf(path)
    .slice(0, 32)
    .map((segment) => segment.slice(0, 64))
  const found: [Group, number][] = []
  const queue: [Branch, depth: number, cost: number][] = [[root, 0, 0]]
  for (let step = 0; step < STEPS && queue.length; step++) {
    const [here, depth, cost] = queue.sort((a, b) => b[2] - a[2]).pop() as (typeof queue)[number]
    if (found[0] && cost > found[0][1]) break
    const segment = segments[depth]
    if (segment === undefined) for (const group of here.groups.values()) found.push([group, cost])
    else {
      queue.push([here, depth + 1, cost + 0.9])
      for (const group of here.groups.values()) if (group.path.open) found.push([group, cost + 0.5])
    }
    const any = here.next.get(null)
    if (any) queue.push([any, depth + 1, cost + 0.05], [any, depth, cost + 0.9])
    for (const name of namesNear(here, segment ?? '')) {
      const next = here.next.get(name) as Branch
      if (segment) queue.push([next, depth + 1, cost + distance(segment, name) / Math.max(segment.length, name.length)])
      queue.push([next, depth, cost + 0.9])
    }
    found.sort((a, b) => a[1] - b[1])
  }
  return found.slice(0, 4)
}
