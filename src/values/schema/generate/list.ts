/** Makes a list: of the items that are known, of those of the example, or of a few new rows. */
import { allowRecord, pacing } from '../../budget.ts'
import { canonical, listOf } from '../../json.ts'
import { limits } from '../../limits.ts'
import { schemasAt } from '../alternatives.ts'
import { boundsOf, keywordOf, type Shape } from '../shape.ts'
import { rowsAskedFor } from './paging.ts'
import { ABSENT, type Attempt, type Make, PLAINEST, type Place, refusalsAt } from './place.ts'

const MAIN_ROWS = 5
const INNER_ROWS = 2

function rowsFor({ hints }: Attempt, place: Place, least: number): number {
  if (hints.now) return 0
  if (hints.failure || hints.side === 'request') return 1
  // More than the least, so that the scenario `empty` shows a difference.
  return Math.max(least + 1, place.outermost ? Math.min(MAIN_ROWS, rowsAskedFor(hints)) : INNER_ROWS)
}

export function makeList(attempt: Attempt, shape: Shape, place: Place, make: Make): unknown[] {
  const refusals = refusalsAt(attempt, place)
  const [least, most] = boundsOf(shape, 'minItems', 'maxItems')
  if (least > limits.count) throw new Error(`"minItems" asks for more than ${limits.count}`)
  const known = Array.isArray(place.known) && refusals < PLAINEST ? place.known : undefined
  const offered = Array.isArray(place.example) && !attempt.hints.now && refusals < PLAINEST ? place.example : undefined
  const examples = offered?.length || !place.outermost ? offered : undefined
  const items = keywordOf(shape, 'items')
  const tuple = listOf(keywordOf(shape, 'prefixItems') ?? (Array.isArray(items) ? items : []))
  const contains = keywordOf(shape, 'contains')
  const containing = contains ? Number(keywordOf(shape, 'minContains') ?? 1) : 0
  const needed = Math.max(least, containing)
  const wanted =
    (known ?? examples)?.length ?? (tuple.length || (refusals < PLAINEST ? rowsFor(attempt, place, least) : 0))
  const count = Math.min(Math.max(wanted, needed), most)

  // Each row has an id of its own, whatever the path says.
  const echo = place.echo && new Map([...place.echo].filter(([words]) => words !== 'id'))
  const rows: unknown[] = []
  const keepPace = pacing(count)
  const seen = keywordOf(shape, 'uniqueItems') ? new Set<string>() : undefined
  for (let turn = 0; rows.length < count && turn < count + (seen ? 50 : 0); turn++) {
    const at = rows.length
    if (known) allowRecord()
    else keepPace(at)
    const schemas = [...schemasAt(shape, at), ...(at < containing && !known ? [contains] : [])]
    if (schemas.includes(false)) break
    const example = known ? undefined : (examples?.[turn] ?? examples?.[0])
    const row = make(attempt, schemas, {
      path: `${place.path}/${at}`,
      name: place.name,
      owner: place.owner,
      seed: `${place.seed} ${place.name} ${turn}`,
      index: place.index * count + turn,
      known: known?.[turn],
      example,
      exact: turn < (examples?.length ?? 0) && (place.exact || typeof example !== 'object'),
      echo,
      allowance: place.allowance / count,
      trail: place.trail,
      depth: place.depth,
      optional: at >= needed,
    })
    if (row === ABSENT) break
    if (seen?.has(canonical(row))) continue
    seen?.add(canonical(row))
    rows.push(row)
  }
  return rows
}
