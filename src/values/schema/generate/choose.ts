/** Picks a branch of each `anyOf` and `oneOf`, and names it as a discriminator asks. */

import { fromText } from '../../from-text.ts'
import { type Fields, isFields, listOf, own } from '../../json.ts'
import { type Merged, merge } from '../alternatives.ts'
import { ownTag, type Tagged, taggedChoice } from '../discriminator.ts'
import { hasType, suits } from '../shape.ts'
import { type Attempt, type Place, refusalsAt } from './place.ts'

export interface Chosen extends Merged {
  /** The branches of a `oneOf` that were not picked, and which the value must not fit. */
  rivals: Merged[]
  /** Whether another branch is a record. A text in its place is then that record's id. */
  mayBeRecord: boolean
  /** The field that a discriminator reads, and the value that picks this branch. */
  tag?: [field: string, tag: unknown]
}

const isBlank = ({ values }: Merged): boolean => !!values?.every((value) => value === null || value === '')

/** How well a value that is known already goes with a branch. */
function likeness(root: Fields, branch: Merged, value: unknown): number {
  if (!isFields(value)) {
    if (suits(branch, value)) return branch.types.length || branch.values ? 2 : 1
    return suits(branch, fromText(value, 'number')) ? 0 : -Infinity
  }
  if (!hasType(branch, value) || isBlank(branch)) return -Infinity
  let score = 0
  for (const name of branch.required) if (!Object.hasOwn(value, name)) score -= 2
  for (const [name, item] of Object.entries(value)) {
    const schemas = branch.properties.get(name)
    if (schemas) score += suits(merge(root, schemas), item) ? 1 : -3
  }
  return score
}

/** The positions of the branches, the best first. */
function ranked(attempt: Attempt, branches: Merged[], tagged: Tagged | undefined, place: Place): number[] {
  const given = place.known !== undefined ? place.known : place.example
  const tag = tagged && own(place.known === undefined && !place.exact ? undefined : given, tagged.field)
  // A parent stands beside its subtypes only to accept a tag that none of them has.
  const kinds = branches.filter(({ names }) => !tagged || !/-base\b/.test(names[0] ?? ''))
  const inTurn = kinds[place.index % kinds.length]
  const scores = branches.map((branch, at) => {
    if (branch.parts.some((part) => place.trail.includes(part)) && given === undefined) return -2
    if (tagged?.tags[at]?.includes(tag)) return 2000
    // What a record has so far may fit any of the kinds, of which it then takes the one in turn.
    if (tagged && tag === undefined && isFields(given) && branch === inTurn) {
      const others = Object.keys(given).filter((key) => !branch.properties.has(key))
      if (given === place.example || !others.some((key) => branches.some(({ properties }) => properties.has(key))))
        return 1000
    }
    if (given !== undefined) return likeness(attempt.root, branch, given)
    if (isBlank(branch)) return -3
    // The rows of a list show each kind in turn.
    const mixes = tagged || (branch.properties.size > 0 && /\/\d+$/.test(place.path))
    return mixes && branch === inTurn ? 1 : 0
  })
  const blank = (at: number): number => Number(isBlank(branches[at] as Merged))
  return [...branches.keys()].sort((a, b) => (scores[b] as number) - (scores[a] as number) || blank(a) - blank(b))
}

/** Each refusal at a place moves on to the next branch, and to the other side of an `if`. */
export function choose(attempt: Attempt, schemas: unknown[], place: Place): Chosen {
  const refusals = refusalsAt(attempt, place)
  const made = new Set<unknown>()
  const rivals: Merged[] = []
  let chosen = schemas
  let nullable = false
  let mayBeRecord = false
  let tag: Chosen['tag']
  let merged = merge(attempt.root, chosen)
  for (;;) {
    const open = merged.choices.find((branches) => !made.has(branches))
    const condition = merged.parts.find((part) => part.if && !made.has(part))
    if (open) {
      const branches = open.map((branch) => merge(attempt.root, [branch]))
      const holder = merged.parts.find(({ oneOf, anyOf }) => oneOf === open || anyOf === open)
      const tagged = taggedChoice(attempt.root, open, holder?.discriminator)
      const order = ranked(attempt, branches, tagged, place)
      const usable = order.filter((at, rank) => !rank || !isBlank(branches[at] as Merged))
      const picked = usable[refusals % usable.length] as number
      if (tagged?.tags[picked]?.length) tag = [tagged.field, tagged.tags[picked][0]]
      else if (holder?.oneOf === open) rivals.push(...branches.filter((_, at) => at !== picked))
      nullable ||= branches.some((branch) => branch.nullable && (branch.types.length > 0 || !!branch.values))
      mayBeRecord ||= branches.some(({ properties }) => properties.has('id'))
      chosen = [open[picked], ...chosen]
    } else if (condition) {
      if (refusals) chosen = [...chosen, ...(refusals % 2 ? [condition.if, condition.then] : listOf(condition.else))]
    } else {
      // Spreading takes most of the time of a large answer.
      const { parts, types, values, properties, required, names, choices } = merged
      nullable ||= merged.nullable
      tag ??= ownTag(attempt.root, merged, place.index)
      return { parts, types, values, properties, required, names, choices, nullable, rivals, mayBeRecord, tag }
    }
    made.add(open ?? condition)
    merged = merge(attempt.root, chosen)
  }
}
