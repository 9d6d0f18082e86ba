/** The actions of operations that are at no kind's own path: parts of a record, commands, toggles and dashboards. */

import type { Fields } from '../../../../values/json.ts'
import { filled } from '../../../foreign.ts'
import { partOf, sentRecordOf } from '../model/collections.ts'
import { isSwitchedOff, type Toggle } from '../model/joins.ts'
import type { Kind } from '../model/kind.ts'
import { parentIn, relationTo } from '../model/relations.ts'
import type { World } from '../model/world.ts'
import { bodyInputs, type Route } from '../reading/route.ts'
import type { Property } from '../reading/shapes.ts'
import { wrapped } from '../reading/subject.ts'
import { bare, singularOf } from '../reading/words.ts'
import { AnswerPlan, act } from './answer.ts'
import { creatorsOf, innerReferences, sentKeys } from './collections.ts'
import { parentKey, readsOf } from './scope.ts'

/** The step that reads the record which the path names, with the records above it as its `parent`. */
function ownerStep(route: Route, owner: Kind, world: World): Fields {
  const { segments } = route
  const at = segments.findLastIndex(
    ({ place }, index) => index < segments.length - 1 && world.kinds.byPlace.get(place) === owner,
  )
  const isMine = segments.slice(at + 1, -1).some(({ noun }) => /^(me|my)$/.test(noun))
  // Where nobody signs in as such a record, "me" is the first one.
  const mine = owner === world.kinds.users ? { [owner.key]: `{:user.${owner.key}}` } : {}
  if (isMine || at < 0) return { read: owner.name, where: mine }
  const parents = readsOf(route, segments.slice(0, at + 1), owner, world)
  return { ...parents.pop(), ...parentKey({ parents }) }
}

const asUpdate = ({ read, ...step }: Fields, keys: Fields): Fields => ({ update: read, ...step, ...keys })

export function writeToggle({ kind, parent, member, routes }: Toggle, world: World): void {
  for (const route of routes) {
    const pair = { [parent.field]: `{:target.${parent.target.key}}`, [member.field]: `{:user.${member.target.key}}` }
    const change = isSwitchedOff(route)
      ? { remove: kind.name, where: pair }
      : { create: kind.name, from: {}, set: pair }
    const known = new AnswerPlan(route, world, [{ kind: parent.target, name: 'target' }]).known()
    act(
      route,
      [
        { ...ownerStep(route, parent.target, world), as: 'target' },
        { ...change, optional: true },
      ],
      known,
    )
  }
}

/** As `/books/{id}/metadata`, which shows and changes one field of the book. */
function writePart(route: Route, owner: Kind, part: Property, world: World): boolean {
  const { method, body, answer, subject } = route
  const read = ownerStep(route, owner, world)
  const isLinked =
    part.name in owner.derived || owner.relations.some(({ field, as }) => part.name === field || part.name === as)
  const named = [...bodyInputs(route), ...(body ? [] : route.query)].find(({ property }) => property.name === part.name)
  const isWhole = !!body && body.isList === part.isList && !!body.object === !!part.object
  const mayWrite = ['PUT', 'PATCH'].includes(method) || (method === 'POST' && !part.isList)
  const changes = mayWrite && !!(named ?? isWhole) && !(isLinked && part.object)
  if (route.key || (!changes && method !== 'GET')) return false
  const sent = {
    from: { [part.name]: named?.placeholder ?? '{:body}' },
    set: filled(innerReferences(owner, part.name, named ? ['body', part.name] : ['body'])),
    merge: (!!part.object && !part.isList) || undefined,
  }
  const value = `{:record.${part.name}}`
  const whole = new AnswerPlan(route, world, [{ kind: owner, name: 'record' }]).known()
  const showsOwner = subject && owner.views.includes(subject.shape) && part.object !== subject.shape
  const fits = subject
    ? !!part.object && subject.isList === part.isList
    : !!answer?.scalar && !part.object && answer.isList === part.isList
  const known = showsOwner
    ? whole
    : answer?.object?.fields.has(part.name)
      ? { [part.name]: value }
      : fits
        ? wrapped(subject?.path ?? [], value)
        : undefined
  if (!changes && !known) return false
  act(route, [changes ? asUpdate(read, sent) : read], known)
  return true
}

/** As `GET /tags`, where articles have a `tagList`. */
function writeValues(route: Route, { kinds }: World): boolean {
  const { answer, last, method } = route
  const inner = answer?.object?.fields.size === 1 ? [...answer.object.fields.values()][0] : undefined
  const list = inner ?? answer
  if (
    method !== 'GET' ||
    !list?.isList ||
    list.scalar !== 'string' ||
    list.item?.values ||
    route.segments.some(({ parameters }) => parameters.length)
  )
    return false
  const isNamed = ({ words, scalar }: Property): boolean =>
    scalar === 'string' && bare(singularOf(words.replace(/ (list|names)$/, ''))) === bare(last.noun)
  const holders = [...kinds.all].flatMap((kind) =>
    [...kind.fields.values()].filter(isNamed).map(({ name }) => ({ kind, name })),
  )
  const [only, another] = holders.filter(
    ({ kind, name }) => kind.routes.some(({ key }) => key) && !kind.relations.some(({ field }) => field === name),
  )
  if (!only || another) return false
  act(route, [{ list: only.kind.name, distinct: only.name }], wrapped(inner ? [inner.name] : [], '{:records}'))
  return true
}

/** As `PUT /orders/{id}/shipping` and `POST /tasks/{id}/assign`, whose bodies have nothing but fields of the record. */
function writeChange(route: Route, owner: Kind, world: World): boolean {
  const { method, key } = route
  const fields = [...(sentRecordOf(route, owner)?.shape.fields.values() ?? [])]
  // A number that is POSTed, as in a deposit, is more likely added than set.
  const isOwn = ({ name, scalar }: Property): boolean =>
    owner.relations.some(({ field }) => field === name) ||
    (owner.fields.has(name) && (method !== 'POST' || scalar === 'string' || scalar === 'boolean'))
  const showsOther =
    !!route.subject && !owner.views.includes(route.subject.shape) && !!world.kinds.withView(route.subject.shape)
  if (key || showsOther || !['PUT', 'PATCH', 'POST'].includes(method) || !fields.length || !fields.every(isOwn))
    return false
  for (const { name } of fields) owner.writtenParts.add(name)
  const { set = {}, ...sent } = sentKeys(route, owner) ?? {}
  const known = new AnswerPlan(route, world, [{ kind: owner, name: 'record' }]).known()
  act(route, [asUpdate(ownerStep(route, owner, world), { ...sent, set: filled(set) })], known)
  return true
}

/** As `POST /orders/checkout` and `POST /books/{id}/borrow`, which answer with a new record of another kind. */
function writeCreate(route: Route, owner: Kind | undefined, world: World): boolean {
  const { method, subject, last, converted } = route
  const kind = method === 'POST' && subject && !subject.isList ? world.kinds.withView(subject.shape) : undefined
  if (!kind?.routes.length || kind === owner || kind.isSingle || kind === world.kinds.users) return false
  const toOwner = owner && relationTo(kind, owner)
  const sent = sentKeys(route, kind)
  if (
    !sent ||
    !(toOwner || converted.agreement.response.status === 201 || /^(checkout|place|submit)\b/.test(last.noun))
  )
    return false
  const set = { ...sent.set, ...(toOwner && { [toOwner.field]: `{:target.${owner.key}}` }) }
  const creators = creatorsOf(route, kind, world, (field) => field in set)
  const create = {
    create: kind.name,
    ...sent,
    set: filled({ ...set, ...creators }),
    generate: !world.api.options.enforce || undefined,
  }
  const read = toOwner ? [{ ...ownerStep(route, owner, world), as: 'target' }] : []
  act(route, [...read, create], new AnswerPlan(route, world, [{ kind, name: 'record' }]).known())
  return true
}

export function writeOther(route: Route, world: World): void {
  const { kinds, api } = world
  const owner = parentIn(route, kinds)
  const part = route.segments.length > 1 ? partOf(route, owner) : undefined
  const isRead = route.method === 'GET' || route.verb === 'list' || route.verb === 'read'
  if ((owner && part && writePart(route, owner, part, world)) || writeValues(route, world)) return
  if (!isRead && ((owner && writeChange(route, owner, world)) || writeCreate(route, owner, world))) return
  const plan = new AnswerPlan(route, world, owner ? [{ kind: owner, name: 'target' }] : [], { mayRead: isRead })
  const known = plan.known()
  const read = owner ? [{ ...ownerStep(route, owner, world), as: 'target' }] : []
  if (known !== undefined || (owner && api.options.enforce)) act(route, [...read, ...plan.steps], known)
}
