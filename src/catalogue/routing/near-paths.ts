/** Finds in the tree of routes the paths that a mistyped one may have meant. */
import { segmentsOf } from '../../contract/path.ts'
import { distance } from '../../values/suggest.ts'
import type { Branch, Group } from './route-tree.ts'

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
  const names = (): string[] => [...(here.named?.keys() ?? [])]
  if (!here.named || here.named.size <= 12) return names()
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
    if (segment === undefined) for (const group of here.groups ?? []) found.push([group, cost])
    else {
      queue.push([here, depth + 1, cost + 0.9])
      for (const group of here.groups ?? []) if (group.path.open) found.push([group, cost + 0.5])
    }
    const { any } = here
    if (any) queue.push([any, depth + 1, cost + 0.05], [any, depth, cost + 0.9])
    for (const name of namesNear(here, segment ?? '')) {
      const next = here.named?.get(name) as Branch
      if (segment) queue.push([next, depth + 1, cost + distance(segment, name) / Math.max(segment.length, name.length)])
      queue.push([next, depth, cost + 0.9])
    }
    found.sort((a, b) => a[1] - b[1])
  }
  return found.slice(0, 4)
}
