/** The actions of operations that are at no kind's own path: parts of a record, commands, toggles and dashboards. */

import type { Fields } from '../../../../values/json.ts'
import { filled } from '../../../foreign.ts'
import { partOf, sentRecordOf } from '../model/collections.ts'
import { isSwitchedOff, type Toggle } from '../model/joins.ts'
import type { Kind } from '../model/kind.ts'
import { parentIn } from '../model/relations.ts'
import type { World } from '../model/world.ts'
import { bodyInputs, type Route } from '../reading/route.ts'
import type { Property } from '../reading/shapes.ts'
import { wrapped } from '../reading/subject.ts'
import { bare, singularOf } from '../reading/words.ts'
import { AnswerPlan, act } from './answer.ts'
import { innerReferences } from './collections.ts'
import { parentKey, readsOf } from './scope.ts'

/** The step that reads the record which the path names, with the records above it as its `parent`. */
function ownerStep(route: Route, owner: Kind, world: World): Fields {
  const { segments } = route
  const at = segments.findLastIndex(
    ({ place }, index) => index < segments.length - 1 && world.kinds.byPlace.get(place) === owner,
  )
  const isMine = segments.slice(at + 1, -1).some(({ noun }) => /^(me|my)$/.test(noun))
  if (isMine || at < 0) return { read: owner.name, where: { [owner.key]: `{:user.${owner.key}}` } }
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
  const named = bodyInputs(route).find(({ property }) => property.name === part.name)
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

export function writeOther(route: Route, world: World): void {
  const { kinds, api } = world
  const owner = parentIn(route, kinds)
  const part = route.segments.length > 1 ? partOf(route, owner) : undefined
  if ((owner && part && writePart(route, owner, part, world)) || writeValues(route, world)) return
  const isRead = route.method === 'GET' || route.verb === 'list' || route.verb === 'read'
  const plan = new AnswerPlan(route, world, owner ? [{ kind: owner, name: 'target' }] : [], { mayRead: isRead })
  const known = route.key && !owner ? undefined : plan.known()
  const read = owner && { ...ownerStep(route, owner, world), as: 'target' }
  // As `PUT /orders/{id}/shipping`, whose body has nothing but fields of the order.
  const sent = owner && !isRead && !route.key && route.method !== 'DELETE' ? sentRecordOf(route, owner) : undefined
  const isChange =
    sent &&
    ['PUT', 'PATCH'].includes(route.method) &&
    [...sent.shape.fields.keys()].every((name) => owner?.fields.has(name))
  if (read && isChange) {
    for (const name of sent.shape.fields.keys()) owner.writtenParts.add(name)
    act(route, [asUpdate(read, { from: sent.path.length ? `{:body.${sent.path.join('.')}}` : undefined })], known)
  } else if (known !== undefined || (read && api.options.enforce))
    act(route, [...(read ? [read] : []), ...plan.steps], known)
}
