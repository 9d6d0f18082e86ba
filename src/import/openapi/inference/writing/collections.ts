/** The actions of the operations at a kind's own paths. */

import { type Fields, own } from '../../../../values/json.ts'
import { filled } from '../../../foreign.ts'
import { isNested, sentRecordOf } from '../model/collections.ts'
import { idRoleOf } from '../model/embedded.ts'
import type { Join } from '../model/joins.ts'
import type { Kind } from '../model/kind.ts'
import { CREATOR } from '../model/kinds.ts'
import { isOwnNoun } from '../model/relations.ts'
import type { World } from '../model/world.ts'
import { bodyInputs, type Input, type Route } from '../reading/route.ts'
import { bare, singularOf } from '../reading/words.ts'
import { AnswerPlan, act, answerWith, type Binding } from './answer.ts'
import { filtersOf, toggleFilters } from './filters.ts'
import { listInputs, orderOf, pagingOf, searchOf } from './list.ts'
import { conditionsFor, keyConditions, parentKey, type Scope, scopeOf } from './scope.ts'

/** How many records a list gets below a parent that has none yet. */
const NESTED_RECORDS = 3

/** The `from` and `set` of a write. Undefined when the body is a list of records. */
export function sentKeys(route: Route, kind: Kind): { if?: string; from?: unknown; set: Fields } | undefined {
  const { body, converted, query, method } = route
  // A file or a text is no record. The record is then made from the path and the query alone.
  if (!body) {
    const named = query.flatMap(({ words, placeholder }) =>
      [kind.scalarField(words)?.name ?? []].flat().map((name) => [name, placeholder]),
    )
    return {
      from: converted.agreement.request.headers || named.length ? Object.fromEntries(named) : undefined,
      set: {},
    }
  }
  if (body.isList) return method === 'PATCH' && body.object?.fields.has('op') ? { set: {} } : undefined
  if (body.scalar) return undefined
  const { path = [] } = sentRecordOf(route, kind) ?? {}
  const inputs = bodyInputs(route, path)
  const passedOn = kind.relations.flatMap(({ role, field, as, many }) => {
    const input = inputs.find(
      ({ property }) =>
        property.isList === !!many && bare(singularOf(idRoleOf(property) ?? property.words)) === bare(role),
    )
    const name = input?.property.name ?? field
    return name === field || name === as || kind.fields.has(name) ? [] : [[field, input?.placeholder]]
  })
  // A request may call a field what the path calls it, as `username` for a user's `login`.
  const naming = kind.routes.flatMap(({ key }) => {
    const field = key && kind.fieldNamedBy(key)
    const input = inputs.find(({ words, property }) => words === key?.words && !kind.fields.has(property.name))
    const isFree = field && field !== kind.key && !inputs.some(({ property }) => property.name === field)
    return isFree && input ? [[field, input.placeholder]] : []
  })
  const inner = inputs.map(({ property: { name } }) => innerReferences(kind, name, ['body', ...path, name]))
  const from = path.length ? `{:body.${path.join('.')}}` : undefined
  const mayLack = from && !body.object?.fields.get(path[0] ?? '')?.required
  return {
    if: mayLack ? from : undefined,
    from,
    set: Object.assign(Object.fromEntries([...passedOn, ...naming]), ...inner),
  }
}

/** The references that stand inside the object `outer` of a record, as in JSON:API. The request has that object at `sentAt`. */
export function innerReferences({ relations, derived }: Kind, outer: string, sentAt: string[]): Fields {
  const passedOn = relations.flatMap(({ field, as }) => {
    const shownAt = [...Object.keys(derived).filter((name) => own(derived[name], 'field') === field), as]
    const path = shownAt.find((name) => name?.startsWith(`${outer}.`))
    return path ? [[field, `{:${sentAt.join('.')}${path.slice(outer.length)}}`]] : []
  })
  return Object.fromEntries(passedOn)
}

/** A reference to a user that no request sends, and that is named for who made the record, is the signed-in user. */
export function creatorsOf(
  route: Route,
  kind: Kind,
  { kinds: { users }, accounts }: World,
  isSet: (field: string) => boolean,
): Fields {
  const sent = sentRecordOf(route, kind)?.shape.fields
  const isSent = (name = ''): boolean => !!sent?.has(name) && !sent.get(name)?.keyword('readOnly')
  const creators = kind.relations.filter(
    ({ target, role, many, field, as }) =>
      target === users &&
      kind !== users &&
      !many &&
      CREATOR.test(role) &&
      !isSet(field) &&
      !isSent(field) &&
      !isSent(as),
  )
  return accounts?.roles.size || route.converted.isSecured
    ? Object.fromEntries(creators.map(({ field }) => [field, `{:user.${users?.key}}`]))
    : {}
}

function listStep(route: Route, kind: Kind, scope: Scope, { api, toggles }: World): Fields {
  const inputs = listInputs(route)
  const { keys, parameter } = pagingOf(inputs)
  const { response } = route.converted.agreement
  if (parameter) response.values = { ...response.values, pageParameter: parameter }
  const { bond } = scope
  const toParent = bond && 'toParent' in bond ? bond.toParent : undefined
  // A link to a parent that was never seen should not lead to an empty page.
  const isBelowAny =
    toParent && !toParent.many && !toParent.target.isSingle && scope.binding === 'parent' && !api.options.enforce
  const generate = scope.isOpen || isBelowAny ? NESTED_RECORDS : undefined
  const where = filled({ ...filtersOf(inputs, kind), ...toggleFilters(inputs, kind, toggles), ...scope.where })
  return {
    list: kind.name,
    ...parentKey(scope),
    where,
    search: searchOf(inputs, kind),
    ...orderOf(inputs),
    ...keys,
    generate,
  }
}

/** As `PUT /pets`, which has the id in its body. */
function keyInBody(route: Route, kind: Kind): Input | undefined {
  const inputs = [...bodyInputs(route, sentRecordOf(route, kind)?.path), ...route.query].filter(
    ({ property }) => !property.isList,
  )
  return (
    inputs.find(({ property }) => property.name === kind.key) ??
    inputs.find(({ property }) => kind.is(idRoleOf(property) ?? ''))
  )
}

/** At the path of a membership, a write adds or removes the membership, and leaves the member alone. */
function joinSteps(route: Route, kind: Kind, scope: Scope, join: Join, generate?: true): Fields[] | undefined {
  const key = route.key ?? keyInBody(route, kind)
  if (!key) return undefined
  const pair = {
    [join.parent.field]: `{:${scope.binding}.${join.parent.target.key}}`,
    [join.member.field]: `{:member.${kind.key}}`,
  }
  const member = { read: kind.name, where: keyConditions(kind, key), generate, as: 'member' }
  const change =
    route.verb === 'remove' ? { remove: join.kind.name, where: pair } : { create: join.kind.name, from: {}, set: pair }
  return [member, { ...change, ...parentKey(scope), optional: true }]
}

/** Where the parent has a list of references, a write adds to that list or takes from it. */
function listSteps(route: Route, kind: Kind, { bond, parents }: Scope, generate?: true): Fields[] | undefined {
  const list = bond && 'fromParent' in bond && bond.fromParent.many ? bond.fromParent : undefined
  const { read, ...parent } = parents.at(-1) ?? {}
  const isIds = ({ property }: Input): boolean =>
    !!property.scalar && [list?.role, kind.noun].includes(singularOf(idRoleOf(property) ?? property.words))
  const byKey = route.key && kind.key in keyConditions(kind, route.key) ? route.key : undefined
  const ids = route.key
    ? byKey?.placeholder
    : route.body?.isList
      ? '{:body}'
      : (bodyInputs(route).find(isIds) ?? keyInBody(route, kind))?.placeholder
  if (!list || !read || !(ids || (route.verb === 'remove' && !route.key))) return undefined
  const change =
    !ids || (route.method === 'PUT' && !route.key)
      ? { set: { [list.field]: ids ?? [] } }
      : { [route.verb === 'remove' ? 'drop' : 'add']: { [list.field]: ids } }
  return [
    {
      update: read,
      ...parent,
      ...parentKey({ parents: parents.slice(0, -1) }),
      from: {},
      ...change,
      generate,
      as: 'holder',
    },
  ]
}

function stepsOf(route: Route, kind: Kind, scope: Scope, world: World): Fields[] | undefined {
  // As `PUT /orgs`, in an API that creates with it.
  const putsNew =
    route.method === 'PUT' && route.verb === 'update' && !route.key && !kind.isSingle && !keyInBody(route, kind)
  const verb = putsNew && route.subject && !kind.routes.some((one) => one.verb === 'create') ? 'create' : route.verb
  const { bond } = scope
  const { enforce } = world.api.options
  const lenient = !enforce || undefined
  if (verb === 'list') return [listStep(route, kind, scope, world)]
  const isMember = bond && !('toParent' in bond && !bond.toParent.many)
  if (
    isMember &&
    verb !== 'read' &&
    (verb !== 'create' || !sentRecordOf(route, kind) || keyInBody(route, kind) || !('toParent' in bond))
  )
    return 'join' in bond ? joinSteps(route, kind, scope, bond.join, lenient) : listSteps(route, kind, scope, lenient)
  if (route.subject?.isList) return undefined
  // As `DELETE /user/starred/{repo}`, which takes the record off a list, and leaves the record.
  const isHome =
    isOwnNoun(kind, route.last.noun) ||
    route.last.place === kind.routes[0]?.last.place ||
    (!!bond && kind.routes.every(isNested))
  if (verb !== 'read' && !isHome && !(verb === 'create' && route.body?.object)) return undefined
  const sent = verb === 'create' || verb === 'update' ? sentKeys(route, kind) : { set: {} }
  const parent = parentKey(scope)
  if (verb === 'create') {
    const set = { ...sent?.set, ...scope.set }
    const creators = creatorsOf(route, kind, world, (field) => field in set)
    return sent && [{ create: kind.name, ...parent, ...sent, set: filled({ ...set, ...creators }), generate: lenient }]
  }
  const key = route.key ?? (kind.isSingle ? undefined : keyInBody(route, kind))
  if (!key && !kind.isSingle) {
    const takesAll = verb === 'remove' && route.method === 'DELETE' && !route.body && !route.query.length
    return takesAll ? [{ remove: kind.name, ...parent, where: filled(scope.where), all: true }] : undefined
  }
  const [emptied] = kind.isSingle && verb === 'remove' ? kind.children : []
  const named = key ? keyConditions(kind, key) : {}
  const where = conditionsFor(kind, named, scope, world)
  // Where nothing else creates a record, a PUT does.
  const isUpsert = route.method === 'PUT' && !kind.routes.some((one) => one.verb === 'create')
  const generate = !enforce || kind.isSingle || isUpsert || undefined
  const optional = (key && !key.property.required && !enforce) || undefined
  const shared = { ...parent, where, generate, optional }
  // What the path says beyond that goes into a record that is made.
  const set = Object.fromEntries(
    Object.entries(scope.set).filter(([name, value]) => !(name in where) && !Array.isArray(value)),
  )
  if (emptied) {
    const { source, field } = emptied.relation
    return [
      { read: kind.name, ...shared, as: 'holder' },
      { remove: source.name, where: { [field]: `{:holder.${kind.key}}` }, all: true },
    ]
  }
  if (verb === 'update' && sent) {
    const merge = (route.method === 'PATCH' && kind.fields.has('attributes')) || undefined
    return [{ update: kind.name, ...shared, ...sent, set: filled({ ...sent.set, ...set }), merge }]
  }
  return [
    {
      [verb === 'remove' && !kind.isSingle ? verb : 'read']: kind.name,
      ...shared,
      set: verb === 'remove' ? undefined : filled(set),
    },
  ]
}

/** The headers that follow from the records: a list's total, and where a new record is. */
export function answerHeaders({ verb, converted, last }: Route, kind: Kind): void {
  const { headers = {} } = converted.agreement.response
  for (const name of verb === 'list' ? Object.keys(headers) : [])
    if (/^(x-)?total(-count)?$/.test(name)) headers[name] = { $is: 'like', of: '{:total}' }
  const readers =
    verb === 'create' && 'location' in headers
      ? kind.routes.filter(({ key }) => key?.placeholder.startsWith('{:params'))
      : []
  const reader = readers.find((one) => one.last.place === last.place && one.verb === 'read') ?? readers[0]
  const [field] = reader?.key ? Object.keys(keyConditions(kind, reader.key)) : []
  if (!field || kind.hidden.has(field)) return
  kind.showsKey ||= field === kind.key
  const path = converted.agreement.request.path
    .replace(/(\/(add|create|new))?\/?$/, '')
    .replace(/:(\w+)/g, '{:params.$1}')
  headers.location = { $is: 'like', of: `${path}/{:record.${field}}` }
}

export function writeCollection(kind: Kind, world: World): void {
  for (const route of kind.routes) {
    const scope = scopeOf(route, kind, world)
    const steps = stepsOf(route, kind, scope, world)
    if (!steps) continue
    const isList = route.verb === 'list' || !!steps[0]?.all
    const main: Binding = {
      kind,
      isList,
      name: isList ? 'records' : steps.length > 1 ? String(steps[0]?.as) : 'record',
    }
    const isOnParent = steps.length === 1 && steps[0]?.as === 'holder'
    const above = scope.parent ? [{ kind: scope.parent, name: isOnParent ? 'holder' : scope.binding }] : []
    const list = scope.bond && 'fromParent' in scope.bond ? scope.bond.fromParent.as : undefined
    const members = list ? [{ kind, isList: true, name: `holder.${list}` }] : []
    act(route, steps, new AnswerPlan(route, world, isOnParent ? [...above, ...members] : [main, ...above]).known())
    if (route.verb !== 'remove' && (kind.isUndescribed || route.method === 'GET')) answerWith(route, `{:${main.name}}`)
    answerHeaders(route, kind)
  }
}
