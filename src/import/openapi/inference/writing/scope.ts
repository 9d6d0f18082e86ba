/** What the parameters of a path say: which parent the records are below, and which record is meant. */
import type { Fields } from '../../../../values/json.ts'
import { filled } from '../../../foreign.ts'
import { childrenName, throughName } from '../model/derived.ts'
import type { Bond } from '../model/joins.ts'
import type { Kind } from '../model/kind.ts'
import { parentIn } from '../model/relations.ts'
import type { World } from '../model/world.ts'
import type { Input, Route, Segment } from '../reading/route.ts'
import { camelOf, lastWord } from '../reading/words.ts'

export interface Scope {
  /** The reads of the records above, outermost first. The last is bound to `{:parent}`. */
  parents: Fields[]
  parent?: Kind
  /** What the parent is bound to: `parent`, or `user` below `/me`. */
  binding: string
  bond?: Bond
  /** The conditions that the records here meet. */
  where: Fields
  /** The conditions that a new record can be given. */
  set: Fields
  /** Some parameter names a record of which the description says nothing, so any value of it needs records. */
  isOpen: boolean
}

/** The conditions that find the record which `key` names. A parameter that no field stands for gets a hidden one. */
export function keyConditions(kind: Kind, key: Input): Fields {
  const field = kind.fieldNamedBy(key) ?? (kind.fields.has(kind.key) || kind.lookups.length ? '_key' : kind.key)
  if (field === '_key') kind.hidden.add(field)
  return { [field]: key.placeholder }
}

/** The field, or the name with dots, that a parameter which names no parent stands for. */
function fieldFor({ words }: Input, { noun }: Segment, kind: Kind, { kinds }: World): string | undefined {
  const isPlain = /^(id|pk|uuid|slug|key|code|name)$/.test(words) && !kind.is(noun)
  const names = isPlain
    ? [`${noun} ${words}`]
    : [words, `${words} id`, ...(lastWord(words) === 'id' ? [`${noun} id`] : [])]
  const direct = kind.scalarField(...names)
  if (direct) return direct.name
  const meant = [words.replace(/ ?id$/, ''), noun].flatMap((role) => kinds.meantBy(role, kind))
  const relation = kind.relations.find(
    ({ target, role }) => target !== kind && (meant.includes(target) || role === noun),
  )
  const named = relation?.target.fieldNamedBy({ words, property: { scalar: 'string' } } as Input)
  return relation && (!named || named === relation.target.key ? relation.field : `${throughName(relation)}.${named}`)
}

const hasParameters = ({ segments, key }: Route): boolean =>
  segments.some(({ parameters }) => parameters.some((one) => one !== key))

/**
 * The conditions for one record. Unless `enforce` is on, any id must work, so they are only those from which a record can
 * be made, and a key is enough by itself.
 */
export function conditionsFor(kind: Kind, named: Fields, scope: Scope | undefined, { api }: World): Fields {
  if (api.options.enforce) return { ...scope?.where, ...named }
  const all = { ...scope?.set, ...named }
  const stored = Object.entries(all).filter(([name, value]) => !(name in kind.derived) && !Array.isArray(value))
  return kind.key in all ? { [kind.key]: all[kind.key] } : Object.fromEntries(stored)
}

/** The step that reads the record which the last of `segments` names, after those that it needs. */
export function readsOf(route: Route, segments: Segment[], kind: Kind, world: World): Fields[] {
  const last = segments.at(-1) as Segment
  const key = last.parameters.at(-1)
  const own = key ? keyConditions(kind, key) : {}
  const scope =
    kind.key in own && !world.api.options.enforce ? undefined : scopeOf({ ...route, segments, last, key }, kind, world)
  const generate = !world.api.options.enforce || kind.isSingle || undefined
  return [...(scope?.parents ?? []), { read: kind.name, where: conditionsFor(kind, own, scope, world), generate }]
}

function bondConditions(
  bond: Bond | undefined,
  kind: Kind,
  parent: Kind,
  binding: string,
): [where: Fields, set: Fields] {
  const id = `{:${binding}.${parent.key}}`
  if (!bond) return [{}, {}]
  if ('fromParent' in bond) return [{ [kind.key]: `{:${binding}.${bond.fromParent.field}}` }, {}]
  if ('join' in bond) return [{ [`${childrenName(kind, bond.join.member)}.${bond.join.parent.field}`]: id }, {}]
  const { field, many } = bond.toParent
  return [{ [field]: id }, { [field]: many ? [id] : id }]
}

export function scopeOf(route: Route, kind: Kind, world: World): Scope {
  const { segments, last, key } = route
  const { kinds, bonds } = world
  const parent = parentIn(route, kinds)
  const at = parent
    ? segments.findLastIndex(
        (one) =>
          one !== last &&
          (one.parameters.length || /^(me|my)$/.test(one.noun) || kinds.byPlace.get(one.place) === parent),
      )
    : -1
  const isMine = !!parent && /^(me|my)$/.test(segments[at]?.noun ?? '')
  const binding = isMine ? 'user' : 'parent'
  const bond = parent && bonds.get(last.place)
  const [where, set] = parent ? bondConditions(bond, kind, parent, binding) : [{}, {}]
  let isOpen = false
  for (const segment of segments.slice(at + 1)) {
    for (const input of segment.parameters.filter((one) => one !== key)) {
      // In `/repos/{owner}/{repo}` the last parameter is enough, unless the record has a field for the other.
      const isSpare = segment === last && (!!key || !kind.routes.every(hasParameters))
      // Some APIs answer with a list of the one record that the path names.
      const isOwnKey =
        segment === last &&
        !key &&
        kind.is(last.noun) &&
        /(^| )id$/.test(input.words) &&
        kind.is(input.words.replace(/ ?id$/, '') || last.noun)
      const named = isSpare && key ? kind.scalarField(input.words)?.name : fieldFor(input, segment, kind, world)
      const known = isOwnKey ? (kind.fieldNamedBy(input) ?? named) : named
      const field = known ?? (isSpare || !kind.routes.every(hasParameters) ? undefined : `_${camelOf(segment.words)}`)
      if (!field || field in where) continue
      where[field] = input.placeholder
      if (!field.includes('.')) set[field] = input.placeholder
      if (!known) kind.hidden.add(field)
      isOpen ||= segment !== last && !field.includes('.') && !kind.relations.some((one) => one.field === field)
      isOpen ||= !known
    }
  }
  const parents = parent && !isMine ? readsOf(route, segments.slice(0, at + 1), parent, world) : []
  return { parents, parent, binding, bond, where, set, isOpen }
}

/** The key `parent` of a step. */
export const parentKey = ({ parents }: Pick<Scope, 'parents'>): Fields => ({
  parent: parents.length === 1 ? parents[0] : filled(parents),
})
