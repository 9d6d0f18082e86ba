/** Splits a schema into the members of its unions by their JSON type, and tells which old member became which new one. */
import { append } from '../values/groups.ts'
import { canonical, type Fields, isFields, own } from '../values/json.ts'
import { alternativesOf, type Merged, merge } from '../values/schema/alternatives.ts'
import { jsonType } from '../values/schema/structure.ts'

/** A union may have many more members than one value is read by. */
const MOST_MEMBERS = 1000

/** Stands for every type, in a schema that names none. */
export const ANY = 'any'

const kindOf = (type: string): string => (type === 'integer' ? 'number' : type)

export function membersOf(root: Fields, schemas: unknown[]): Map<string, Merged[]> {
  const members = new Map<string, Merged[]>()
  for (const shape of alternativesOf(root, schemas, MOST_MEMBERS)) {
    const { types, values, nullable } = shape
    const kinds = new Set(
      values ? values.map((value) => kindOf(jsonType(value))) : types.length ? types.map(kindOf) : [ANY],
    )
    if (nullable && !kinds.has(ANY)) kinds.add('null')
    else kinds.delete('null')
    for (const kind of kinds) {
      const own = values?.filter((value) => kindOf(jsonType(value)) === kind)
      const other = own && members.get(kind)?.find((member) => member.values)
      // A union of constants is one enum.
      if (other) other.values = [...(other.values ?? []), ...own]
      else append(members, kind, own ? { ...shape, values: own } : shape)
    }
  }
  return members
}

/** The fields that have one value, by which the members of a union tell themselves apart. */
function tagsOf(root: Fields, { properties }: Merged): Map<string, string> {
  const tags = [...properties].flatMap(([name, schemas]): [string, string][] => {
    const { values } = merge(root, schemas)
    return values?.length === 1 ? [[name, canonical(values[0])]] : []
  })
  return new Map(tags)
}

/** A schema's keywords, without the names of what it refers to. */
const outlineOf = ({ parts }: Merged): string =>
  canonical(
    parts
      .map((part) => [
        part.format,
        part.pattern,
        part.minimum,
        part.maximum,
        isFields(part.items) && own(part.items, 'type'),
      ])
      .filter((one) => one.some(Boolean)),
  )

export interface Pairing {
  pairs: [Merged, Merged][]
  lost: Merged[]
  gained: Merged[]
}

export function pairMembers([oldRoot, newRoot]: [Fields, Fields], before: Merged[], after: Merged[]): Pairing {
  if (before.length === 1 && after.length === 1)
    return { pairs: [[before[0] as Merged, after[0] as Merged]], lost: [], gained: [] }
  const newTags = after.map((member) => tagsOf(newRoot, member))
  const scores = before.flatMap((old) => {
    const tags = [...tagsOf(oldRoot, old)]
    return after.flatMap((now, at) => {
      const shared = tags.filter(([name]) => newTags[at]?.has(name))
      const agreeing = shared.filter(([name, value]) => newTags[at]?.get(name) === value).length
      const common = [...old.properties.keys()].filter((name) => now.properties.has(name)).length
      const all = old.properties.size + now.properties.size - common
      const isSameName = old.names.length > 0 && old.names.at(-1) === now.names.at(-1)
      const likeness = all
        ? common / all
        : Number(outlineOf(old) === outlineOf(now)) + Number(!old.values === !now.values) / 2 + 0.1
      // A name says least, since schemas get renamed.
      const score = 2 * agreeing + likeness + (isSameName ? 0.05 : 0)
      return agreeing < shared.length || !score ? [] : [{ old, now, score }]
    })
  })
  const [lost, gained] = [new Set(before), new Set(after)]
  const pairs: Pairing['pairs'] = []
  for (const { old, now } of scores.toSorted((a, b) => b.score - a.score)) {
    if (!lost.has(old) || !gained.has(now)) continue
    pairs.push([old, now])
    lost.delete(old)
    gained.delete(now)
  }
  return { pairs, lost: [...lost], gained: [...gained] }
}
