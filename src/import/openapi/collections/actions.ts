/** Writes each collection as a `store` entry, and gives its operations their `action`. */
import { mark, originOf } from '../../../files/origins.ts'
import type { Fields } from '../../../values/json.ts'
import { mainShape } from '../../../values/schema/generate/envelope.ts'
import { filled } from '../../foreign.ts'
import { variableName } from '../../names.ts'
import type { Converted } from '../agreement.ts'
import type { Api } from '../api.ts'
import { type Collection, findCollections, type Member } from './find.ts'
import { keyField, keyLimits, scopeOf } from './keys.ts'
import { filtersOf, pagingOf } from './list.ts'
import { subjectOf, wrapped } from './subject.ts'

/** Fewer than a usual page holds, so that a new record shows on the first. */
const FIRST_RECORDS = 5
const NESTED_RECORDS = 3

/** The name of each collection's store. */
type StoreNames = Map<Collection, string>

const NOTHING = 'nothing'

/** Where the record is in the request's body. Undefined when the body is a list, as a JSON Patch is. */
function sentRecord({ converted }: Member, { record }: Collection): string | undefined {
  const sent = subjectOf(converted.body)
  // A file or a text is no record. The record is then made from the path alone.
  if (!converted.body && converted.agreement.request.headers) return NOTHING
  const whole = converted.body?.whole()
  const types = (whole && mainShape(whole, [whole])?.types) ?? []
  if (types.length && !types.includes('object')) return undefined
  const [envelope] = sent && !sent.isList ? sent.path : []
  const isWrapped =
    envelope && !record.shape.properties.has(envelope) && sent?.path.every((key) => /^[\w-]+$/.test(key))
  return ['body', ...(isWrapped ? (sent?.path ?? []) : [])].join('.')
}

/** Which record an operation is about. An `id` is enough by itself, so the scope only goes into a record that is generated. */
function selection(member: Member, collection: Collection, scope: Fields): Fields | undefined {
  const { record, noun, single } = collection
  if (single) return { where: scope }
  if (!member.key) {
    // As `PUT /pets`, which has the id in its body.
    const hasId = subjectOf(member.converted.body)?.shape.properties.has('id') && record.shape.properties.has('id')
    return hasId ? { where: { id: `{:${sentRecord(member, collection)}.id}` }, set: filled(scope) } : undefined
  }
  const field = keyField(member, record, noun)
  const own = { [field]: `{:params.${member.key}}` }
  return field === 'id' ? { where: own, set: filled(scope) } : { where: { ...scope, ...own } }
}

/** The record that a nested list is below. Once that is deleted, the list is gone too. */
function parentOf({ scope, converted }: Member, parent: Collection, names: StoreNames): Fields {
  const field = keyField(parent.members.find(({ key }) => key) as Member, parent.record, parent.noun)
  const above = field === 'id' ? {} : scopeOf({ converted, verb: 'read', scope: scope.slice(0, -2) }, parent.record)
  return { read: names.get(parent), where: { ...above, [field]: `{:params.${scope.at(-2)?.parameter}}` } }
}

function actionOf(member: Member, collection: Collection, names: StoreNames): Fields | undefined {
  const store = names.get(collection)
  const { verb, converted } = member
  const scope = scopeOf(member, collection.record)
  if (verb === 'list') {
    const { where, search } = filtersOf(converted, collection.record)
    const parent = member.parent && parentOf(member, member.parent, names)
    const generate = (parent || filled(scope)) && NESTED_RECORDS
    const { keys } = pagingOf(converted)
    return { list: store, parent, where: filled({ ...where, ...scope }), search, ...keys, generate }
  }
  const sent = sentRecord(member, collection)
  const from = sent === 'body' ? undefined : sent === NOTHING ? {} : `{:${sent}}`
  if (verb === 'create') {
    const set = filled(scope)
    return sent ? { create: store, from, set } : undefined
  }
  const selected = selection(member, collection, scope)
  if (!selected) return undefined
  if (verb === 'update' && sent) return { update: store, ...selected, from, generate: true }
  return { [verb === 'remove' ? verb : 'read']: store, ...selected, generate: true }
}

/** Tells the response where the records go, and which of its headers follow from them. */
function answerWithRecords({ verb, subject, converted }: Member, { members, record, noun }: Collection): void {
  const { response } = converted.agreement
  const bound = verb === 'list' ? '{:records}' : '{:record}'
  if (response.schema) response.known = subject && subject.isList === (verb === 'list') ? wrapped(subject, bound) : {}
  else response.body ??= ''
  const { parameter } = verb === 'list' ? pagingOf(converted) : {}
  if (parameter) response.values = { ...response.values, pageParameter: parameter }
  const { headers = {} } = response
  const reader = members.find((one) => one.key)
  for (const name of Object.keys(headers)) {
    if (verb === 'list' && /^(x-)?total(-count)?$/.test(name)) headers[name] = { $is: 'like', of: '{:total}' }
    if (verb !== 'create' || name !== 'location' || !reader) continue
    const field = keyField(reader, record, noun)
    const path = converted.agreement.request.path.replace(/\/$/, '').replace(/:(\w+)/g, '{:params.$1}')
    if (!field.startsWith('_')) headers[name] = { $is: 'like', of: `${path}/{:record.${field}}` }
  }
}

function storeOf(collection: Collection, name: string, api: Api): Fields {
  const { record, members } = collection
  const actions = members.map(({ converted }) => converted.agreement.action)
  const conditions = actions.flatMap((action) =>
    Object.keys({ ...(action?.where as Fields), ...(action?.set as Fields) }),
  )
  const hidden = [...new Set(['id', ...conditions])].filter((field) => !record.shape.properties.has(field))
  const listed = members.find(({ verb }) => verb === 'list')?.subject
  const examples = record.examples.length || record.name !== listed?.name ? record.examples : (listed?.examples ?? [])
  const [only] = record.schemas
  const limits = filled(keyLimits(collection))
  const schema =
    record.schemas.length === 1 && !limits ? (only as Fields) : { properties: limits, allOf: record.schemas }
  const isTopLevel = !collection.single && members.some(({ scope }) => scope.every((step) => !step.parameter))
  const store = {
    name,
    schema: api.schemas.written({ ...schema, ...(examples.length ? { example: undefined, examples } : {}) }, name),
    loose: true,
    hidden: filled(hidden),
    count: isTopLevel ? FIRST_RECORDS : undefined,
  }
  return mark({ store }, originOf(members[0]?.converted.operation.fields))
}

/** Changes the agreements, and gives the `store` entries. */
export function addState(operations: Converted[], api: Api): Fields[] {
  const names: StoreNames = new Map(
    findCollections(operations).map((one) => [one, api.conversion.stores.take(variableName(one.noun))]),
  )
  return [...names].map(([collection, name]) => {
    for (const member of collection.members) {
      const action = actionOf(member, collection, names)
      if (!action) continue
      member.converted.agreement.action = action
      answerWithRecords(member, collection)
      if (member.parent || (member.verb !== 'list' && member.verb !== 'create')) member.converted.failsWith('missing')
    }
    return storeOf(collection, name, api)
  })
}
