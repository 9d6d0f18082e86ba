/** Writes contracts as YAML that is laid out as a person would. */
import { COLLECTION_STYLE, dump, type Node } from 'js-yaml'
import { isFields, withDigits } from '../values/json.ts'
import { Link } from './link.ts'

const WIDEST_FLOW = 72
const ALWAYS_BLOCK = ['request', 'response', 'scenarios', 'sequence', 'properties']

/** Puts short collections on one line. Gives the width that the node would have there. */
function layOut(node: Node | null, mayFlow: boolean): number {
  if (node?.kind === 'scalar') return node.value.includes('\n') ? Infinity : node.value.length + 1
  if (!node || node.kind === 'alias') return 0
  const widths =
    node.kind === 'sequence'
      ? node.items.map((item) => layOut(item, true))
      : node.items.map(
          ({ key, value }) =>
            layOut(key, true) + 1 + layOut(value, key.kind !== 'scalar' || !ALWAYS_BLOCK.includes(key.value)),
        )
  const width = mayFlow ? widths.reduce((sum, one) => sum + one + 1, 3) : Infinity
  if (width <= WIDEST_FLOW) node.style = COLLECTION_STYLE.FLOW
  return width
}

function withNames(value: unknown, file: string): unknown {
  if (value instanceof Link) return value.from(file)
  if (Array.isArray(value)) return value.map((item) => withNames(item ?? null, file))
  if (!isFields(value)) return value
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, item]) => (item === undefined ? [] : [[key, withNames(item, file)]])),
  )
}

/** The text of `file`. Keys whose value is undefined are left out. */
export function toYaml(value: unknown, file: string): string {
  return withDigits(withNames(value, file), (plain) =>
    dump(plain, {
      noRefs: true,
      lineWidth: 120,
      flowBracketPadding: true,
      transform: (documents) => void layOut(documents[0]?.contents ?? null, false),
    }),
  )
}
