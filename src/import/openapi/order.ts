/** Among paths with parameters the first that matches wins, so the more specific one must be loaded first. */
import { append } from '../../values/groups.ts'

export interface Placed {
  method: string
  path: string
  query: object
  file: string
  /** Set when it also matches the requests of a narrower path. */
  hides?: boolean
}

interface Ranked<Item> {
  item: Item
  steps: string[]
  /** For each step: 0 for plain text, 1 for text with a parameter, 2 for a parameter alone. Then 0 with a query, or 1. */
  breadth: string
  file: string
  rank: number
}

const breadthOf = (step: string): number => (/^\{[^}]*\}$/.test(step) ? 2 : step.includes('{') ? 1 : 0)

function overlap(a: Ranked<Placed>, b: Ranked<Placed>): boolean {
  return a.steps.every((step, at) => step === b.steps[at] || a.breadth[at] !== '0' || b.breadth[at] !== '0')
}

/** Paths of the same breadth cannot hide each other, and most paths have the same. */
function narrowerThan<Item>(wide: Ranked<Item>, byBreadth?: Map<string, Ranked<Item>[]>): Ranked<Item>[] {
  return [...(byBreadth ?? [])].flatMap(([breadth, items]) => (breadth === wide.breadth ? [] : items))
}

/** The items of each file. One that would hide another moves behind it, to its file if need be. */
export function byFile<Item extends Placed>(items: Item[]): Map<string, Item[]> {
  const all = items.map((item): Ranked<Item> => {
    const steps = item.path.split('/')
    return {
      item,
      steps,
      breadth: [...steps.map(breadthOf), Object.keys(item.query).length ? 0 : 1].join(''),
      file: item.file,
      rank: 0,
    }
  })
  const earlier = new Map<string, Map<string, Ranked<Item>[]>>()
  for (const wide of all.toSorted((a, b) => a.breadth.localeCompare(b.breadth))) {
    // A path with no parameter wins wherever it stands, unless it is told from another by its query.
    const isPlain = !wide.item.path.includes('{')
    const key = `${wide.item.method} ${isPlain ? wide.item.path : wide.steps.length}`
    for (const narrow of narrowerThan(wide, earlier.get(key))) {
      if (!overlap(narrow, wide)) continue
      wide.item.hides = true
      if (narrow.file > wide.file) wide.file = narrow.file
      wide.rank = Math.max(wide.rank, narrow.rank + 1)
    }
    const groups = earlier.get(key) ?? new Map<string, Ranked<Item>[]>()
    append(groups, wide.breadth, wide)
    earlier.set(key, groups)
  }
  const files = new Map<string, Item[]>()
  for (const { item, file } of all.sort((a, b) => a.rank - b.rank)) append(files, file, item)
  return files
}

/** For items that go to no file. */
export const inOrder = <Item extends Placed>(items: Item[]): Item[] => [...byFile(items).values()].flat()
