/** Finds how kinds refer to each other: by ids, by embedded records, by nested paths and by OpenAPI's `links`. */

import type { Route } from '../reading/route.ts'
import type { Property } from '../reading/shapes.ts'
import { bare, camelOf, lastWord, singularOf } from '../reading/words.ts'
import { isNested, sentRecordOf } from './collections.ts'
import { type Embedded, idRoleOf, type Place, roleAt } from './embedded.ts'
import type { Kind, Relation } from './kind.ts'
import { CREATOR, type Kinds } from './kinds.ts'

/** Lists with these names hold a record's own children, whatever their kind is called. */
export const CHILDREN = /^(item|line|line item|child|entry|reply|row|detail)$/

/** Whether a field can hold the keys of a kind. Digits will do for a text as for a number. */
export function holdsKeys(property: Property, target: Kind): boolean {
  const { scalar, item, isList, words } = property
  const key = target.fields.get(target.key)
  const isFoundByKey = !target.lookups.length && target.routes.some((one) => one.key)
  // Users of whom the API shows nothing have whatever key their records name.
  if (!target.views.length && !item?.values && !isList) return (target.keyLike ??= property).scalar === scalar
  if (item?.values || !(key || target.isUndescribed || isFoundByKey) || (!isList && words.endsWith(' ids')))
    return false
  const isNarrow = (text?: Property): boolean =>
    !!(text?.keyword('pattern') ?? text?.keyword('format')) && !/^int/.test(String(text?.keyword('format')))
  if (scalar === 'string') return !key || key.scalar === 'string' || !isNarrow(property)
  target.hasDigitKeys ||= key?.scalar === 'string' && !isNarrow(key)
  return key?.scalar !== 'string' || !isNarrow(key)
}

export function relate(source: Kind, relation: Omit<Relation, 'source'>): Relation {
  const added = { source, ...relation }
  source.relations.push(added)
  if (!added.shown) source.hidden.add(added.field)
  return added
}

/** A reference that no answer shows. */
export const relateHidden = (source: Kind, target: Kind, role: string, more: Partial<Relation> = {}): Relation =>
  relate(source, { target, role, field: source.freeName(camelOf(`${role} ${more.many ? 'ids' : 'id'}`)), ...more })

/** The single reference of `child` that leads to `parent`. Of several, the one that is named for it, or else the creator. */
export function relationTo(child: Kind, parent: Kind): Relation | undefined {
  const all = child.relations.filter(({ target, many }) => target === parent && !many)
  return (
    all.find(({ role }) => parent.is(role)) ??
    all.find(({ role }) => CREATOR.test(role) || role === 'parent') ??
    (all[1] ? undefined : all[0])
  )
}

/** The key of `target` may stand in a field that is named for it, as `countryCode`, or for the kind alone, as in Django. */
function targetOfField(
  kind: Kind,
  { path, property }: Place,
  kinds: Kinds,
): { role: string; target: Kind } | undefined {
  const { words, scalar, isList } = property
  const role = idRoleOf(property)
  const [byId] = role ? kinds.meantBy(role, kind, property) : []
  if (role && byId)
    return byId === kind && kind.is(role) && !isList && !path.includes('.')
      ? undefined
      : { role: singularOf(role), target: byId }
  const start = words.slice(0, -lastWord(words).length - 1)
  const [byKey] = start && scalar ? kinds.meantBy(start, kind) : []
  if (byKey && byKey !== kind && byKey.fields.get(byKey.key)?.words === singularOf(lastWord(words)))
    return { role: start, target: byKey }
  // Mongoose's references are plain texts.
  const isObjectId = scalar === 'string' && kind.key === '_id' && kind.fields.has('_id')
  const isKey =
    (scalar === 'integer' || isObjectId || property.keyword('format') === 'uuid') &&
    isList === (singularOf(words) !== words)
  const [byName] = isKey ? kinds.meantBy(words, kind) : []
  const isPlain =
    byName && (byName.is(singularOf(words)) ? byName !== kind : byName === kinds.users || words === 'parent')
  return byName && isPlain && (byName.routes.length || byName === kinds.users)
    ? { role: singularOf(words), target: byName }
    : undefined
}

/** Fields that hold ids, each with the record that stands beside it. Those of requests count too. */
function relateIds(kind: Kind, places: Place[], kinds: Kinds, linked: Map<string, Kind>): void {
  const sent = kind.inputs
    .flatMap((input) => [...(input?.fields.values() ?? [])])
    .filter(({ name }) => !kind.fields.has(name))
  const all: Place[] = [...places, ...sent.map((property) => ({ path: property.name, property }))]
  const ownKeys = [kind.key, kind.keyAlias?.name]
  for (const { path, property } of all) {
    if (ownKeys.includes(path) || !property.scalar || kind.relations.some(({ field }) => field === path)) continue
    const role = singularOf(idRoleOf(property) ?? property.words)
    const above = path.slice(0, -property.name.length)
    const beside = places.find(
      (one) =>
        one.kind &&
        one.property.isList === property.isList &&
        bare(roleAt(one)) === bare(role) &&
        one.path === above + one.property.name,
    )
    const known = beside?.kind ?? linked.get(path)
    const { target, role: found = role } = known
      ? { target: known, role }
      : (targetOfField(kind, { path, property }, kinds) ?? {})
    if (!target || !holdsKeys(property, target)) continue
    if (above && !idRoleOf(property)) continue
    const isShown = kind.fields.has(path) || !!above
    const twin = kind.relations.find(
      (one) => one.role === found && one.target === target && !above && (!isShown || !!one.many === property.isList),
    )
    // A request may spell the field in its own way, which the action then passes on.
    if (twin || (!isShown && !idRoleOf(property) && !beside)) continue
    const shared = { target, role: found, many: property.isList }
    if (!above) relate(kind, { ...shared, field: path, as: beside?.path, shown: isShown ? property : beside?.property })
    else {
      const field = kind.freeName(camelOf(`${found} ${property.isList ? 'ids' : 'id'}`))
      relate(kind, { ...shared, field, as: beside?.path })
      kind.derived[path] = { field }
    }
  }
}

/** Whether an embedded record has no reference yet. What a request writes deep inside a record stays a plain value. */
function isOpen(kind: Kind, { path, kind: target }: Place): boolean {
  const [outer = '', inner] = path.split('.')
  const isWrittenInside = !!inner && !target?.routes.length && kind.isWritable(outer)
  return !!target && !isWrittenInside && !kind.relations.some(({ as }) => as === path)
}

function relateEmbedded(kind: Kind, place: Place): Relation {
  const { path, property } = place
  const [target, role] = [place.kind as Kind, roleAt(place)]
  const field = path.includes('.') ? kind.freeName(camelOf(`${role} ${property.isList ? 'ids' : 'id'}`)) : path
  if (field !== path) kind.hidden.add(field)
  return relate(kind, { target, role, field, as: path, many: property.isList, shown: property })
}

/** A request that sends such a record sends all of it, since no path of its own takes it. */
function noteNested(kind: Kind, { path, kind: target }: Place, isChild: boolean): void {
  if (!target || path.includes('.') || (target.routes.length && !isChild)) return
  const sent = kind.inputs
    .flatMap((input) => input?.fields.get(path) ?? [])
    .filter((one) => one.object && !one.keyword('readOnly'))
  if (sent.length) kind.nested.add(path)
  target.inputs.push(...sent.map(({ object }) => object))
}

/** Whether the path's noun is that of the kind, as `/owners/{id}/pets` is and `/users/{id}/favorites` is not. */
export const isOwnNoun = (kind: Kind, noun: string): boolean =>
  CHILDREN.test(noun) || [...kind.nouns].some((own) => bare(own).endsWith(bare(noun)) || bare(noun).endsWith(bare(own)))

/** A kind that is created or only found below another belongs to that one. */
function relateParents(kind: Kind, kinds: Kinds): void {
  const isTopLevel = (route: Route): boolean => !isNested(route) && !parentIn(route, kinds)
  const isMadeAt = (route: Route): boolean => {
    const sent = route.verb === 'create' && kind !== kinds.users ? sentRecordOf(route, kind)?.shape : undefined
    return (
      route.verb === 'create' &&
      kind !== kinds.users &&
      (sent ? [...sent.fields.keys()].some((name) => kind.fields.has(name)) : !route.body)
    )
  }
  const hasOtherHome = kind === kinds.users || kind.routes.some((one) => isTopLevel(one) || isMadeAt(one))
  for (const route of kind.routes) {
    const parent = parentIn(route, kinds)
    if (!parent || (!isOwnNoun(kind, route.last.noun) && route !== kind.routes[0])) continue
    const known = relationTo(kind, parent)
    const owns = isMadeAt(route) || !hasOtherHome
    const isListed = [
      [kind, parent],
      [parent, kind],
    ].some(([from, to]) => from?.relations.some((one) => one.many && one.target === to))
    if (known) known.isOwner ||= owns
    else if (owns && !isListed) relateHidden(kind, parent, parent === kind ? 'parent' : parent.noun, { isOwner: true })
  }
}

/** The nearest kind above a route's own, of which the path names one record. */
export function parentIn({ segments }: Route, kinds: Kinds): Kind | undefined {
  for (const { place, parameters, noun } of segments.slice(0, -1).reverse()) {
    const kind = /^(me|my)$/.test(noun) ? kinds.users : kinds.byPlace.get(place)
    if (kind && (parameters.length || kind.isSingle || /^(me|my)$/.test(noun))) return kind
    if (parameters.length) return undefined
  }
  return undefined
}

/** An embedded list shows the records that refer to this one, or else is a list of references. */
function relateList(kind: Kind, place: Place): void {
  const child = place.kind as Kind
  const role = roleAt(place)
  const namesHolder = child.holder === kind && kind.is(relationTo(child, kind)?.role ?? '')
  const isOwn = (isOwnNoun(child, role) || namesHolder) && !child.isSingle
  const opposite = child.relations.find(({ target, many }) => many && target === kind && child !== kind)
  let relation = isOwn ? (relationTo(child, kind) ?? opposite) : undefined
  const isLabel = child.fields.has(child.key) && child.fields.size <= 3 && !child.relations.length
  if (!relation && child.holder === kind && !isLabel && !kind.children.some((one) => one.relation.source === child))
    relation = relateHidden(child, kind, kind.noun)
  if (!relation) return void noteNested(kind, place, !relateEmbedded(kind, place))
  if (child.holder === kind) relation.isOwner = true
  kind.children.push({ name: place.path, relation })
  noteNested(kind, place, !relation.many)
}

/** `linked` has, for each kind, the fields that a link says are the keys of another. */
export function findRelations(kinds: Kinds, embedded: Embedded, linked: Map<Kind, Map<string, Kind>>): void {
  for (const kind of kinds.all) {
    const places = embedded.placesOf(kind)
    for (const place of places) if (!place.property.isList) noteNested(kind, place, false)
    relateIds(kind, places, kinds, linked.get(kind) ?? new Map())
    for (const place of places) if (isOpen(kind, place) && !place.property.isList) relateEmbedded(kind, place)
  }
  for (const kind of kinds.all) relateParents(kind, kinds)
  const lists = [...kinds.all].flatMap((kind) =>
    embedded.placesOf(kind).flatMap((place) => (isOpen(kind, place) ? { kind, place } : [])),
  )
  // Where two kinds list each other, the side that requests write holds the references.
  const isWritten = ({ kind, place }: (typeof lists)[number]): number => Number(kind.isWritable(place.path))
  for (const { kind, place } of lists.sort((a, b) => isWritten(b) - isWritten(a))) relateList(kind, place)
}
