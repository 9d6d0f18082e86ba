/** Among paths with parameters the first that matches wins, so the more specific one must be loaded first. */
import { append } from '../../values/groups.ts'

export interface Placed {
  method: string
  path: string
  file: string
}

interface Ranked<Item> {
  item: Item
  steps: string[]
  /** For each step: 0 for plain text, 1 for text with a parameter, 2 for a parameter alone. */
  breadth: string
  file: string
  rank: number
}

const breadthOf = (step: string): number => (/^\{[^}]*\}$/.test(step) ? 2 : step.includes('{') ? 1 : 0)

function overlap(a: Ranked<Placed>, b: Ranked<Placed>): boolean {
  return a.steps.every((step, at) => step === b.steps[at] || a.breadth[at] !== '0' || b.breadth[at] !== '0')
}

/** The items of each file. One that would hide another moves behind it, to its file if need be. */
export function byFile<Item extends Placed>(items: Item[]): Map<string, Item[]> {
  const all = items.map((item): Ranked<Item> => {
    const steps = item.path.split('/')
    return { item, steps, breadth: steps.map(breadthOf).join(''), file: item.file, rank: 0 }
  })
  const earlier = new Map<string, Ranked<Item>[]>()
  for (const wide of all.toSorted((a, b) => a.breadth.localeCompare(b.breadth))) {
    // A path with no parameter wins wherever it stands.
    if (!/[12]/.test(wide.breadth)) continue
    const key = `${wide.item.method} ${wide.steps.length}`
    for (const narrow of earlier.get(key) ?? []) {
      if (narrow.breadth === wide.breadth || !overlap(narrow, wide)) continue
      if (narrow.file > wide.file) wide.file = narrow.file
      wide.rank = Math.max(wide.rank, narrow.rank + 1)
    }
    append(earlier, key, wide)
  }
  const files = new Map<string, Item[]>()
  for (const { item, file } of all.sort((a, b) => a.rank - b.rank)) append(files, file, item)
  return files
}
