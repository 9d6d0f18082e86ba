/** Finds the many-to-many relations that only paths show: a team's members, and a user's likes. */
import { append } from '../../../../values/groups.ts'
import type { Route } from '../reading/route.ts'
import { bare, singularOf, wordsOf } from '../reading/words.ts'
import { childrenName } from './derived.ts'
import { idRoleOf } from './embedded.ts'
import { Kind, type Relation } from './kind.ts'
import type { Kinds } from './kinds.ts'
import { isOwnNoun, parentIn, relate, relationTo } from './relations.ts'

/** A kind with one record for each pair of a parent and a member. */
export interface Join {
  kind: Kind
  parent: Relation
  member: Relation
}

/** A join between a record and the signed-in user, which one operation switches on and another off. */
export interface Toggle extends Join {
  routes: Route[]
  /** The parent's field that says whether it is on. */
  flag?: string
}

/** How the records at a nested path belong to the parent that the path names. */
export type Bond = { toParent: Relation } | { fromParent: Relation } | { join: Join }

function joinOf(noun: string, parent: Kind, member: Kind, role: string, kinds: Kinds): Join {
  const kind = kinds.add(new Kind(noun))
  const refer = (target: Kind, words: string): Relation => {
    const field = `${bare(words)}Id`
    const relation = relate(kind, { target, role: words, field, isOwner: true })
    kind.hidden.delete(field)
    return relation
  }
  kind.sightings = 2
  kind.isJoin = true
  return { kind, parent: refer(parent, parent.noun), member: refer(member, role === parent.noun ? `by ${role}` : role) }
}

function bondOf(route: Route, kind: Kind, parent: Kind, kinds: Kinds): Bond | undefined {
  const { noun } = route.last
  const isOwn = isOwnNoun(kind, noun) || kind.routes[0]?.last.place === route.last.place
  const shown = parent.children.find(
    ({ name, relation }) => relation.source === kind && bare(singularOf(wordsOf(name))) === bare(noun),
  )
  const lists = parent.relations.filter(({ target }) => target === kind)
  const fromParent = lists.find(({ role }) => bare(role) === bare(noun))
  const toParent =
    shown?.relation ??
    (isOwn && !fromParent
      ? (relationTo(kind, parent) ?? kind.relations.find(({ target, many }) => many && target === parent))
      : undefined)
  if (toParent) return { toParent }
  const listed = fromParent ?? (isOwn ? lists.find(({ many }) => many) : undefined)
  if (listed) return { fromParent: listed }
  const isListed = kind.routes.some((one) => one.last.place === route.last.place && one.verb === 'list')
  if (kind.isSingle || parent.isSingle || !isListed) return undefined
  return { join: joinOf(`${parent.noun} ${noun}`, parent, kind, kind === parent ? noun : kind.noun, kinds) }
}

/** By the place of each nested path. */
export function findBonds(kinds: Kinds): Map<string, Bond | undefined> {
  const bonds = new Map<string, Bond | undefined>()
  for (const kind of [...kinds.all]) {
    for (const route of kind.routes) {
      const parent = parentIn(route, kinds)
      if (parent && !bonds.has(route.last.place)) bonds.set(route.last.place, bondOf(route, kind, parent, kinds))
    }
  }
  return bonds
}

/** `like`, `likes`, `liked` and `unlike` have one root. */
const rootOf = (word: string): string =>
  word
    .replace(/^un/, '')
    .replace(/(ed|ing|ers?|es|e|s)$/, '')
    .replace(/(.)\1$/, '$1')

export const isSwitchedOff = ({ method, last }: Route): boolean => method === 'DELETE' || last.noun.startsWith('un')

/** As POST and DELETE on `/articles/{slug}/favorite`, where an article has `favorited` or `favoritesCount`. */
export function findToggles(routes: Route[], kinds: Kinds): Toggle[] {
  const { users } = kinds
  const pairs = new Map<string, Route[]>()
  for (const route of routes) {
    const isBare =
      route.method !== 'GET' && !route.key && !route.body?.object && route.segments.at(-2)?.parameters.length
    if (isBare) append(pairs, `${route.segments.at(-2)?.place} ${rootOf(route.last.noun)}`, route)
  }
  return [...pairs.values()].flatMap((pair): Toggle[] => {
    const on = pair.find((route) => !isSwitchedOff(route))
    const parent = on && parentIn(on, kinds)
    if (!users || !parent || !pair.some(isSwitchedOff) || kinds.byPlace.has(on.last.place)) return []
    const root = rootOf(on.last.noun)
    const named = [...parent.fields.values()]
      .filter(({ words, name }) => words.split(' ').some((word) => rootOf(word) === root) && !parent.isWritable(name))
      .filter((field) => !idRoleOf(field) && !parent.relations.some((one) => one.field === field.name))
    const flag = named.find(({ scalar, isList }) => scalar === 'boolean' && !isList)?.name
    const count = named.find(
      ({ scalar, isList, words }) => scalar === 'integer' && !isList && !/ing\b/.test(words),
    )?.name
    // A flag such as `archived` is the same for every user, so it takes a count or a known word to tell.
    if (!(flag ?? count) || !(count || /^(lik|favou?rit|follow|star|bookmark|watch|subscrib|upvot|vot)$/.test(root)))
      return []
    const join = joinOf(on.last.noun, parent, users, users === parent ? 'follower' : 'user', kinds)
    if (count) parent.counts.push({ name: count, relation: join.parent })
    childrenName(parent, join.parent)
    return [{ ...join, routes: pair, flag }]
  })
}
