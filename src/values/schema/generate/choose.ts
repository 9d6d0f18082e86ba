/** Picks a branch of each `anyOf` and `oneOf`, and names it as a discriminator asks. */
import { fromText } from '../../from-text.ts'
import { type Fields, isFields, listOf, own } from '../../json.ts'
import { type Merged, merge, nameInRef } from '../alternatives.ts'
import { hasType, keywordOf, suits } from '../shape.ts'
import { type Job, type Place, refusalsAt } from './place.ts'

export interface Chosen extends Merged {
  /** The branches of a `oneOf` that were not picked, and which the value must not fit. */
  rivals: Merged[]
  /** Whether another branch is a record. A text in its place is then that record's id. */
  mayBeRecord: boolean
}

const isBlank = ({ values }: Merged): boolean => !!values?.every((value) => value === null || value === '')

/** Names differ in their punctuation once they have been the names of files. */
const bare = (name: string): string => name.replace(/-(request|response|upload)$|[^a-z\d]/gi, '').toLowerCase()

/** The values of a discriminator that stand for the schema with these names. */
function tagsOf(discriminator: unknown, names: string[]): string[] {
  const mapping = Object.entries(own(discriminator, 'mapping') ?? {})
  for (const name of names) {
    const tags = mapping.filter(([, ref]) => bare(nameInRef(String(ref))) === bare(name)).map(([tag]) => tag)
    if (tags.length) return tags
  }
  return []
}

/** Swagger 2 has the field's name alone. */
const tagField = (discriminator: unknown): string => String(own(discriminator, 'propertyName') ?? discriminator)

/** The field that a discriminator reads, and the value that it must have. */
export function tagOf(shape: Chosen, place: Place): [field: string, tag: string | undefined] | undefined {
  const discriminator = keywordOf(shape, 'discriminator')
  if (!discriminator) return undefined
  const all = Object.keys(own(discriminator, 'mapping') ?? {})
  const unmapped = shape.choices.length || !all.length ? shape.names[0] : all[place.index % all.length]
  return [
    tagField(discriminator),
    tagsOf(discriminator, shape.names)[0] ?? unmapped?.replace(/-(request|response)$/, ''),
  ]
}

/** How well a value that is known already goes with a branch. */
function likeness(root: Fields, branch: Merged, value: unknown, discriminator: unknown): number {
  if (!isFields(value)) {
    if (suits(branch, value)) return branch.types.length || branch.values ? 2 : 1
    return suits(branch, fromText(value, 'number')) ? 0 : -Infinity
  }
  if (!hasType(branch, value) || isBlank(branch)) return -Infinity
  const tag = discriminator && own(value, tagField(discriminator))
  let score = tag && [...tagsOf(discriminator, branch.names), branch.names[0]].includes(String(tag)) ? 1000 : 0
  for (const name of branch.required) if (!Object.hasOwn(value, name)) score -= 2
  for (const [name, item] of Object.entries(value)) {
    const schemas = branch.properties.get(name)
    if (schemas) score += suits(merge(root, schemas), item) ? 1 : -3
  }
  return score
}

/** The positions of the branches, the best first. */
function ranked(job: Job, branches: Merged[], around: Merged, place: Place): number[] {
  const given = place.known !== undefined ? place.known : place.example
  const discriminator = keywordOf(around, 'discriminator')
  const scores = branches.map((branch, at) => {
    if (branch.parts.some((part) => place.trail.includes(part)) && given === undefined) return -2
    if (given !== undefined) return likeness(job.root, branch, given, discriminator)
    if (isBlank(branch)) return -3
    // The rows of a list show each kind in turn.
    const mixes = discriminator || (branch.properties.size > 0 && /\/\d+$/.test(place.path))
    return mixes && at === place.index % branches.length ? 1 : 0
  })
  const blank = (at: number): number => Number(isBlank(branches[at] as Merged))
  return [...branches.keys()].sort((a, b) => (scores[b] as number) - (scores[a] as number) || blank(a) - blank(b))
}

/** Each refusal at a place moves on to the next branch, and to the other side of an `if`. */
export function choose(job: Job, schemas: unknown[], place: Place): Chosen {
  const refusals = refusalsAt(job, place)
  const made = new Set<unknown>()
  const rivals: Merged[] = []
  let chosen = schemas
  let nullable = false
  let mayBeRecord = false
  let merged = merge(job.root, chosen)
  for (;;) {
    const open = merged.choices.find((branches) => !made.has(branches))
    const condition = merged.parts.find((part) => part.if && !made.has(part))
    if (open) {
      const branches = open.map((branch) => merge(job.root, [branch]))
      const order = ranked(job, branches, merged, place)
      const usable = order.filter((at, rank) => !rank || !isBlank(branches[at] as Merged))
      const picked = usable[refusals % usable.length] as number
      if (merged.parts.some(({ oneOf }) => oneOf === open)) rivals.push(...branches.filter((_, at) => at !== picked))
      nullable ||= branches.some((branch) => branch.nullable && (branch.types.length > 0 || !!branch.values))
      mayBeRecord ||= branches.some(({ properties }) => properties.has('id'))
      chosen = [open[picked], ...chosen]
    } else if (condition) {
      if (refusals) chosen = [...chosen, ...(refusals % 2 ? [condition.if, condition.then] : listOf(condition.else))]
    } else {
      // Spreading takes most of the time of a large answer.
      const { parts, types, values, properties, required, names, choices } = merged
      nullable ||= merged.nullable
      return { parts, types, values, properties, required, names, choices, nullable, rivals, mayBeRecord }
    }
    made.add(open ?? condition)
    merged = merge(job.root, chosen)
  }
}
