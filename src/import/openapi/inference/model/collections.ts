/** Finds the kinds that have paths of their own. Paths whose answers are views of one schema have one kind. */
import { append } from '../../../../values/groups.ts'
import type { Route, Verb } from '../reading/route.ts'
import type { ObjectShape, Property } from '../reading/shapes.ts'
import { KEY } from '../reading/subject.ts'
import { bare, singularOf, stemOf } from '../reading/words.ts'
import { Kind } from './kind.ts'
import type { Kinds } from './kinds.ts'

export const isNested = ({ segments }: Route): boolean =>
  segments.slice(0, -1).some(({ parameters }) => parameters.length)

const isWrite = ({ verb }: Route): boolean => verb === 'create' || verb === 'update'

const overlap = (a: Iterable<string>, b: { has(name: string): boolean }): number =>
  [...a].filter((name) => b.has(name)).length

/** Where the request's body has the record's fields: in itself, or in an envelope such as `{ article }`. */
export function sentRecordOf({ body, last }: Route, kind?: Kind): { path: string[]; shape: ObjectShape } | undefined {
  const shape = body?.isList ? undefined : body?.object
  if (!shape) return undefined
  const envelope = [...shape.fields.values()].find(
    ({ name, words, object, isList }) =>
      object &&
      !isList &&
      /^[\w-]+$/.test(name) &&
      !kind?.fields.has(name) &&
      (kind?.views.length
        ? overlap(object.fields.keys(), kind.fields) > overlap(shape.fields.keys(), kind.fields)
        : shape.fields.size === 1 && ['data', last.noun].includes(words)),
  )
  return envelope?.object ? { path: [envelope.name], shape: envelope.object } : { path: [], shape }
}

/** The operations at one path, and at the path of one record below it. */
class Group {
  readonly routes: Route[]
  readonly first: Route
  readonly isPlural: boolean
  /** The fullest schema of its records. */
  readonly shape?: ObjectShape

  constructor(routes: Route[]) {
    this.first = routes[0] as Route
    const isRead = routes.some(({ verb }) => verb === 'read')
    this.isPlural = routes.some(({ key, verb }) => key || verb === 'list') || !isRead
    this.routes = routes.filter(({ key, verb }) => !this.isPlural || key || verb !== 'read')
    const answering = (verb: Verb): ObjectShape | undefined =>
      this.routes.find((one) => one.verb === verb && one.subject && showsRecord(one))?.subject?.shape
    const hasId = (shape?: ObjectShape): ObjectShape | undefined =>
      shape?.find(/(^| )(id|pk|uuid)$/) ? shape : undefined
    const shapes = (['read', 'list', 'create', 'update'] as const).map(answering)
    const isOwn = (shape?: ObjectShape): boolean =>
      !!shape?.name && bare(stemOf(shape.name)) === bare(this.first.last.noun)
    this.shape = shapes.map(hasId).find(isOwn) ?? hasId(shapes[0]) ?? hasId(shapes[1]) ?? shapes.find(Boolean)
  }

  get rank(): number {
    const { last } = this.first
    const isHome = !!this.shape?.name && bare(stemOf(this.shape.name)) === bare(last.noun)
    return (
      Number(isHome) * 8 +
      Number(!isNested(this.first)) * 4 +
      Number(this.routes.some(({ key }) => key)) * 2 +
      Number(this.isPlural)
    )
  }
}

/** A write may answer with a message or an id alone, which says nothing of the record. */
function showsRecord(route: Route): boolean {
  const { subject, verb } = route
  if (!subject || verb === 'read' || verb === 'list') return !!subject
  const sent = sentRecordOf(route)?.shape
  return sent
    ? overlap(sent.fields.keys(), subject.shape.fields) > 0
    : !!subject.shape.find(KEY) && subject.shape.fields.size > 2
}

/** Whether the group's records are those of a kind that another path has. */
function belongsTo({ first, shape, isPlural, routes }: Group, kind: Kind): boolean {
  const stem = shape?.name && stemOf(shape.name)
  if (kind.isSingle) return !isPlural && kind.is(first.last.noun) && !isNested(first) && !kind.routes.some(isNested)
  // `BookThumbnail` and `SeriesThumbnail`, each below its own parent, are two kinds however alike they are.
  if (stem && !kind.is(stem) && isNested(first) && kind.routes.every(isNested) && routes.some(isWrite)) return false
  const creates = (some: Route[]): boolean => some.some(({ verb }) => verb === 'create')
  if (
    stem &&
    kind.views[0]?.name &&
    ![...kind.nouns].some((noun) => stem.endsWith(noun)) &&
    creates(routes) &&
    creates(kind.routes)
  )
    return false
  const isBelow = first.segments.slice(0, -1).some(({ noun }) => kind.is(noun))
  // A schema such as `Lookup` serves `/countries` and `/languages`, which are not the same records.
  const isTheSchemas = !!stem && (bare(stem).endsWith(bare(kind.noun)) || bare(kind.noun).endsWith(bare(stem)))
  const onlyShows = !routes.some(isWrite) && (isNested(first) || /^(search|feed|query)/.test(first.last.noun))
  const sharesRecords = kind.isIdentifiedBy(shape as ObjectShape) || isBelow || !isNested(first)
  return sharesRecords && (bare(first.last.noun) === bare(kind.noun) || isTheSchemas || isBelow || onlyShows)
}

/** The kind whose path is the one above, where a parameter names one of its records. */
export function parentOf({ segments }: Route, kinds: Kinds): Kind | undefined {
  const above = segments.at(-2)
  const kind = above && kinds.byPlace.get(above.place)
  return kind && (above.parameters.length || kind.isSingle) ? kind : undefined
}

/** The field of the parent's record that has this path's name, as `metadata` in `/books/{id}/metadata`. */
export function partOf(route: Route, parent: Kind | undefined): Property | undefined {
  return [...(parent?.fields.values() ?? [])].find(({ words }) => bare(singularOf(words)) === bare(route.last.noun))
}

function kindOf(group: Group, kinds: Kinds): Kind | undefined {
  const { first, routes, isPlural } = group
  const parent = parentOf(first, kinds)
  const part = partOf(first, parent)
  // An issue's `comments` may be a count, beside the list at its path.
  const isCount = part?.scalar === 'integer' && !part.isList && routes.some(({ verb }) => verb === 'list')
  if (part && !isCount && !(part.isList && part.object)) return undefined
  const answersWithParent =
    !!group.shape && !routes.some(({ verb }) => verb === 'list') && parent?.views.includes(group.shape)
  const shape = answersWithParent || !group.shape ? part?.object : group.shape
  const known = shape && kinds.shownBy(shape, first.last.noun)
  if (known && (part?.object || belongsTo(group, known))) {
    // As `/books/{id}/next`: one record of a kind that has many, and the path does not say which.
    const namesNone =
      !known.isSingle && !routes.some(({ key, verb }) => key || verb === 'list') && !known.is(first.last.noun)
    return namesNone && !part ? undefined : kinds.add(known, shape)
  }
  const sent = routes.filter(isWrite).flatMap((route) => sentRecordOf(route)?.shape ?? [])
  const isRead = routes.some(({ method, verb }) => method === 'GET' || verb === 'list' || verb === 'read')
  const isUndescribed =
    !shape &&
    !answersWithParent &&
    sent.length > 0 &&
    isRead &&
    !routes.some(({ subject, verb }) => subject && verb === 'read')
  const isCommand =
    !isRead && !routes.some(({ key }) => key) && !(shape && singularOf(first.last.words) !== first.last.words)
  if ((!shape && !isUndescribed) || isCommand) return undefined
  if (!isPlural && !routes.some(isWrite) && !shape?.find(KEY) && !hasList(shape, first)) return undefined
  const kind = new Kind(first.last.noun)
  kind.isSingle = !isPlural
  kind.isUndescribed = isUndescribed
  for (const view of shape ? [shape] : sent) kinds.add(kind, view)
  return kind
}

/** As a cart, which is changed through the path of its items. */
const hasList = (shape: ObjectShape | undefined, { last }: Route): boolean =>
  /^(cart|basket|bag|wishlist)$/.test(last.noun) &&
  [...(shape?.fields.values() ?? [])].some(({ isList, object }) => isList && object)

/** Takes the group's other schemas as views, and those of its requests as inputs. */
function adopt(kind: Kind, { routes, first }: Group, kinds: Kinds, nouns: Set<string>): void {
  kinds.byPlace.set(first.last.place, kind)
  // As `repo` for a repository.
  if (kind.noun.startsWith(first.last.noun)) kinds.add(kind).nouns.add(first.last.noun)
  for (const route of routes) {
    // As `/books/isbn/{code}`.
    if (route.key && !kind.is(route.last.noun) && kind.scalarField(route.last.words)) route.key.words = route.last.words
    // At a path with one record, a POST changes that record.
    if (kind.isSingle && route.verb === 'create') route.verb = 'update'
    const shape = route.subject?.shape
    const stem = shape?.name && stemOf(shape.name)
    const isAnothers = !!stem && !kind.is(stem) && nouns.has(bare(stem))
    const mayBeView = shape && showsRecord(route) && !isAnothers && [undefined, kind].includes(kinds.withView(shape))
    if (mayBeView && kind.resembles(shape)) kinds.add(kind, shape)
    if (shape && !kind.views.includes(shape) && (route.verb === 'list' || route.verb === 'read')) continue
    if (isWrite(route) && route.body) kind.inputs.push(sentRecordOf(route, kind)?.shape)
    kind.routes.push(route)
    kind.sightings++
  }
}

export function findCollections(routes: Route[], kinds: Kinds): void {
  const byPlace = new Map<string, Route[]>()
  for (const route of routes) if (route.verb) append(byPlace, route.last.place, route)
  const groups = [...byPlace.values()].map((some) => new Group(some)).map((group) => ({ group, rank: group.rank }))
  const depthOf = ({ first }: Group): number =>
    first.segments.filter(({ parameters }, at) => parameters.length && at < first.segments.length - 1).length
  // A parent comes before its children, and a schema's own path before the others that show it.
  groups.sort(
    (a, b) =>
      depthOf(a.group) - depthOf(b.group) ||
      b.rank - a.rank ||
      a.group.first.segments.length - b.group.first.segments.length,
  )
  const nouns = new Set(groups.map(({ group }) => bare(group.first.last.noun)))
  const left: Group[] = []
  for (const { group } of groups) {
    const kind = kindOf(group, kinds)
    if (kind) adopt(kind, group, kinds, nouns)
    else left.push(group)
  }
  for (const route of left.flatMap((group) => group.routes).filter(isWrite)) {
    const parent = parentOf(route, kinds)
    const part = partOf(route, parent)
    if (part && (route.body || route.query.some(({ words }) => words === part.words)))
      parent?.writtenParts.add(part.name)
  }
  // As `DELETE /admin/users/{id}`, which has no schema to tell its kind by.
  for (const group of left.filter(({ shape, first }) => !shape && !partOf(first, parentOf(first, kinds)))) {
    const [kind] = kinds.meantBy(group.first.last.noun).filter((one) => one.is(group.first.last.noun) && !one.isSingle)
    const isSentOne = (route: Route): boolean => {
      const sent = sentRecordOf(route, kind)?.shape
      return !!route.key || (!!sent && !!kind?.resembles(sent))
    }
    if (kind && group.routes.some(isSentOne)) adopt(kind, group, kinds, nouns)
  }
}
