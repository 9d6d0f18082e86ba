/** Reads OpenAPI's `discriminator`: the field of a value whose tag says which branch of a choice applies. */
import { type Fields, isText, listOf, own } from '../json.ts'
import { type Merged, merge, nameInRef } from './alternatives.ts'
import { keywordOf } from './shape.ts'

export interface Tagged {
  field: string
  /** For each branch, the tags that pick it. The first is the one to generate. */
  tags: unknown[][]
  /** Whether the description names every tag. Otherwise a backend may well use others, as Jackson's are not listed. */
  isClosed: boolean
}

/** Names differ in their punctuation once they have been the names of files. */
const bare = (name: unknown): string =>
  String(name)
    .replace(/(-base)?(-(request|response|upload))?$|[^a-z\d]/gi, '')
    .toLowerCase()

/** Swagger 2 has the field's name alone. */
const tagField = (discriminator: unknown): string => String(own(discriminator, 'propertyName') ?? discriminator)

const mappingOf = (discriminator: unknown): [string, unknown][] => Object.entries(own(discriminator, 'mapping') ?? {})

function mappedTags(discriminator: unknown, name: string | undefined): string[] {
  return mappingOf(discriminator).flatMap(([tag, ref]) =>
    name && bare(nameInRef(String(ref))) === bare(name) ? tag : [],
  )
}

/** The values that a schema allows in the field, if it lists them. */
const allowedIn = (root: Fields, shape: Merged, field: string): unknown[] | undefined =>
  merge(root, shape.properties.get(field) ?? []).values

/** With no mapping, the tag is the schema's name, in the spelling that the field allows. */
function namedTag(root: Fields, shape: Merged, field: string): unknown[] {
  const name = shape.names[0]?.replace(/(-base)?(-(request|response|upload))?$/, '')
  const allowed = allowedIn(root, shape, field)
  return allowed ? allowed.filter((value) => bare(value) === bare(name)) : listOf(name)
}

/** For a schema that is used by itself, and has a discriminator or extends one that does. */
export function ownTag(root: Fields, shape: Merged, turn: number): [field: string, tag: unknown] | undefined {
  const discriminator = keywordOf(shape, 'discriminator')
  if (!discriminator) return undefined
  const field = tagField(discriminator)
  const mapped = shape.names.flatMap((name) => mappedTags(discriminator, name))
  const all = mappingOf(discriminator).map(([tag]) => tag)
  return [field, mapped[0] ?? all[turn % all.length] ?? namedTag(root, shape, field)[0]]
}

/** The discriminator stands beside the choice, or else in a parent that all its branches extend. */
function discriminatorOf(around: unknown, branches: Merged[]): unknown {
  const inherited = branches.filter(({ properties }) => properties.size).map((one) => keywordOf(one, 'discriminator'))
  const isShared = inherited.length > 1 && inherited.every((one) => one && tagField(one) === tagField(inherited[0]))
  return around ?? (isShared ? inherited[0] : undefined)
}

const known = new WeakMap<object, Tagged | undefined>()

/** `choice` is the list of an `anyOf` or a `oneOf`, and `around` the discriminator beside it. */
export function taggedChoice(root: Fields, choice: unknown[], around: unknown): Tagged | undefined {
  if (known.has(choice)) return known.get(choice)
  const branches = choice.map((branch) => merge(root, [branch]))
  const discriminator = discriminatorOf(around, branches)
  let tagged: Tagged | undefined
  if (discriminator) {
    const field = tagField(discriminator)
    const allowed = branches.map((branch) => allowedIn(root, branch, field))
    const stated = branches.map((branch, at) => {
      const inner = branch.choices.flat().map((one) => merge(root, [one]).names[0])
      const isParent = branch.names.length === 1 || !branch.properties.size
      const mapped = [branch.names[0], ...(isParent ? inner : [])].flatMap((name) => mappedTags(discriminator, name))
      const isShared = allowed.some((other, index) => index !== at && other?.some((tag) => allowed[at]?.includes(tag)))
      // A mapping's keys are text, also where the field holds numbers.
      const typed = mapped.map((tag) => allowed[at]?.find((one) => String(one) === tag) ?? tag)
      return typed.length || isShared ? typed : (allowed[at] ?? [])
    })
    const tags = stated.map((some, at) => (some.length ? some : namedTag(root, branches[at] as Merged, field)))
    const isClosed = stated.every((some) => some.length && some.every(isText))
    tagged = { field, tags, isClosed: isClosed && mappingOf(discriminator).every(([tag]) => tags.flat().includes(tag)) }
  }
  known.set(choice, tagged)
  return tagged
}

/** The choice in keywords that any validator knows, so that a breach is told of the tag's branch alone. */
export function asConditions({ field, tags, isClosed }: Tagged, branches: unknown[]): unknown[] {
  const has = (some: unknown[]): Fields => ({
    type: 'object',
    required: [field],
    properties: { [field]: { enum: some } },
  })
  const all = [...new Set(tags.flat())]
  const picks = all.map((tag) => {
    const picked = branches.filter((_, at) => tags[at]?.includes(tag))
    // biome-ignore lint/suspicious/noThenProperty: it is the keyword of JSON Schema
    return { if: has([tag]), then: picked.length > 1 ? { anyOf: picked } : picked[0] }
  })
  if (!all.length) return [{ anyOf: branches }]
  return [...picks, { if: has(all), else: isClosed ? has(all) : { anyOf: branches } }]
}
