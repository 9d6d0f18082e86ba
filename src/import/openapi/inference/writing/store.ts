/** Writes a kind as a `store` entry. */

import { mark, originOf } from '../../../../files/origins.ts'
import { type Fields, isFields, mapFields } from '../../../../values/json.ts'
import { placeholdersIn } from '../../../../values/template/search.ts'
import { filled } from '../../../foreign.ts'
import { sentRecordOf } from '../model/collections.ts'
import type { Kind, Relation } from '../model/kind.ts'
import type { World } from '../model/world.ts'
import type { Property } from '../reading/shapes.ts'
import { usersKeys } from './users.ts'

/** Fewer than a usual page holds, so that a new record shows on the first. */
const FIRST_RECORDS = 5
/** For a kind that is only listed below its parents. */
const CHILDREN = 9

const LIMITS = ['pattern', 'minLength', 'maxLength', 'minimum', 'maximum', 'format']

const allOf = (schemas: unknown[]): unknown => (schemas.length > 1 ? { allOf: schemas } : schemas[0])

/** What the path takes of a field that names a record, where that is less than its own schema allows. */
function limitsOf(kind: Kind, { name, scalar }: Property): Fields[] {
  const asked = kind.routes.find(({ key }) => key && kind.fieldNamedBy(key) === name)?.key?.property
  if (scalar === 'string' && (asked?.scalar === 'integer' || (name === kind.key && kind.hasDigitKeys)))
    return [{ format: 'int64' }]
  if (!asked) return []
  const given = LIMITS.map((keyword) => [keyword, asked.keyword(keyword)]).filter(([, value]) => value != null)
  const isNarrower = given.some(([keyword, value]) => keyword !== 'format' || value === 'uuid')
  return scalar === asked.scalar && isNarrower ? [Object.fromEntries(given)] : []
}

/** A schema that the field of every view takes, as far as one of them is the narrowest. */
function schemaOf(kind: Kind, field: Property): unknown {
  const alike = kind.views
    .flatMap(({ fields }) => fields.get(field.name) ?? [])
    .filter((one) => one.scalar && one.scalar === field.scalar && one.isList === field.isList)
  const narrowness = (one: Property): number =>
    Number(!!one.item?.values) * 4 +
    Number(LIMITS.some((key) => one.keyword(key) !== undefined)) * 2 +
    Number(!one.nullable)
  const { schemas, nullable } = alike.reduce((best, one) => (narrowness(one) > narrowness(best) ? one : best), field)
  const isTheBackends = field.name !== kind.key && kind.inputs.length > 0 && !nullable && !kind.isWritable(field.name)
  const limits = field.name === kind.key || kind.lookups.includes(field.name) ? limitsOf(kind, field) : []
  const schema = allOf([...limits, ...schemas])
  const isAskedFor =
    [field, ...alike].some((one) => one.keyword('readOnly')) && field.name !== kind.key && kind.isWritable(field.name)
  return (isTheBackends || isAskedFor) && isFields(schema) ? { ...schema, readOnly: isTheBackends } : schema
}

function referenceOf({ source, target, field, as, many, shown: first, isOwner }: Relation): unknown {
  // A view that must have the record would otherwise get one that is made up.
  const insisting = source.views
    .flatMap(({ fields }) => [fields.get(field), fields.get(as ?? '')])
    .find((one) => one?.required && !one.nullable)
  const shown = first && (insisting ?? first)
  const ref = { $is: 'ref', to: target.name, as, onRemove: isOwner || many ? 'cascade' : undefined }
  const hasOtherOwner =
    !shown && source.relations.filter((one) => one.isOwner && !one.shown).length > 1 && !source.isJoin
  const isOptional =
    hasOtherOwner ||
    (target === source && !many && !shown?.nullable && !shown?.required) ||
    (!!shown && !shown.required && source.inputs.length > 0)
  const min = Number(shown?.whole?.parts.find((part) => part.minItems)?.minItems) || undefined
  const value = many
    ? { $is: 'list', of: ref, min, max: Math.max(3, min ?? 0) }
    : shown?.nullable
      ? { $is: 'anyOf', values: [ref, null] }
      : ref
  return isOptional && !shown?.nullable ? { $is: 'optional', of: value } : value
}

/** A whole number under another name than `id` counts from 1 too, unless its schema says what it is like. */
function countedKey(kind: Kind): Fields {
  const key = kind.key === 'id' ? undefined : kind.fields.get(kind.key)
  const isPlain =
    key?.scalar === 'integer' &&
    !examplesOf(kind).length &&
    ['example', 'minimum', 'enum'].every((one) => key.keyword(one) === undefined)
  return isPlain ? { [kind.key]: 'integer' } : {}
}

/** The times that the backend keeps. */
function timesOf(kind: Kind): Fields {
  const times = [...kind.fields.values()].flatMap((field) => {
    const [, created, updated] =
      /^(?:date )?(?:(created|creation|inserted)|(?:last )?(updated|modified))(?: (?:at|on|date|time))?$/.exec(
        field.words,
      ) ?? []
    const isKept = (created ?? updated) && field.keyword('format') === 'date-time' && !kind.isWritable(field.name)
    return isKept && kind.routes.some(({ verb }) => verb === 'update')
      ? [[field.name, { $is: 'now', on: updated && 'update' }]]
      : []
  })
  return Object.fromEntries(times)
}

/** The total of a cart or an order, whose lines have a price and a quantity. */
function totalsOf(kind: Kind): [string, Fields][] {
  const totals = [...kind.fields.values()].filter(
    ({ name, words, scalar }) =>
      scalar === 'number' &&
      /^(sub ?total|total( (price|amount))?)$/.test(words) &&
      !kind.isWritable(name) &&
      !kind.copied.has(name),
  )
  return kind.children.slice(0, 1).flatMap(({ relation: { source, field } }) => {
    const [price, quantity] = [source.scalarField('unit price', 'price'), source.scalarField('quantity', 'qty')]
    if (!price || !quantity || [price, quantity].some(({ scalar }) => scalar === 'string')) return []
    return totals.map(({ name }): [string, Fields] => [
      name,
      { sum: `${source.name}.${price.name}`, times: quantity.name, by: field },
    ])
  })
}

function derivedOf(kind: Kind, { toggles }: World): Fields {
  const lists = kind.children.map(({ name, relation }) => [name, { list: relation.source.name, by: relation.field }])
  const counted = kind.counts.map(({ name, relation }) => [name, { count: relation.source.name, by: relation.field }])
  const flags = toggles.flatMap(({ kind: join, parent, member, flag }) =>
    parent.target === kind && flag
      ? [[flag, { exists: join.name, by: parent.field, where: { [member.field]: `{:user.${member.target.key}}` } }]]
      : [],
  )
  return { ...kind.derived, ...Object.fromEntries([...lists, ...counted, ...flags, ...totalsOf(kind)]) }
}

/** What the schema of a create says of the fields that a request leaves out. */
function defaultsOf(kind: Kind, isLinked: (name: string) => boolean): Fields {
  const sent = kind.routes.flatMap((route) =>
    route.verb === 'create' ? [...(sentRecordOf(route, kind)?.shape.fields.values() ?? [])] : [],
  )
  const known = sent.filter(
    ({ name, scalar }) => scalar && name !== kind.key && !isLinked(name) && kind.fields.get(name)?.scalar === scalar,
  )
  const isPlain = (value: unknown): boolean => value != null && !placeholdersIn(value).length
  return Object.fromEntries(
    known.map((field) => [field.name, field.keyword('default')]).filter(([, value]) => isPlain(value)),
  )
}

/** The examples of whole records, which the first ones follow. */
function examplesOf({ routes, views }: Kind): Fields[] {
  const ofBodies = (verb: string): Fields[] =>
    routes
      .flatMap((one) =>
        one.verb === verb && one.subject && one.subject.shape.name === views[0]?.name ? one.subject.examples : [],
      )
      .slice(0, FIRST_RECORDS)
  return [ofBodies('read').slice(0, 1), ofBodies('list'), views[0]?.examples ?? []].find(({ length }) => length) ?? []
}

function recordSchema(kind: Kind, isLinked: (name: string) => boolean): Fields | undefined {
  const [main] = kind.views
  if (!main)
    return (
      kind.keyLike && {
        type: 'object',
        properties: { [kind.key]: kind.keyLike.item?.parts.at(-1) },
        required: [kind.key],
      }
    )
  const own = [...kind.fields.values()].filter(({ name }) => !isLinked(name))
  const isVaried = main.variants.length > 1
  const extra = own.filter(({ name }) => !isVaried || !main.fields.has(name) || kind.lookups.includes(name))
  const isRequired = ({ name }: Property): boolean =>
    name === kind.key || kind.lookups.includes(name) || kind.views.some(({ fields }) => fields.get(name)?.required)
  // Generators write an empty text where they have no example, and no record can have that as its key.
  const examples = examplesOf(kind).map((one) =>
    Object.fromEntries(Object.entries(one).filter(([name, value]) => !isLinked(name) && value !== '')),
  )
  // Where the schemas show no key, its type is the one that the path takes.
  const asked =
    kind.fields.has(kind.key) || kind.lookups.length ? undefined : kind.routes.find(({ key }) => key)?.key?.property
  const key = asked &&
    (asked.keyword('format') === 'uuid' || asked.keyword('pattern')) && { [kind.key]: allOf(asked.schemas) }
  const withoutDefs = (schema: unknown): unknown => (isFields(schema) ? { ...schema, $defs: undefined } : schema)
  return {
    title: main.name ?? kind.noun,
    type: 'object',
    properties: mapFields(
      { ...(key || {}), ...Object.fromEntries(extra.map((field) => [field.name, schemaOf(kind, field)])) },
      withoutDefs,
    ),
    required: filled(extra.filter(isRequired).map(({ name }) => name)),
    allOf: isVaried ? main.schemas.map(withoutDefs) : undefined,
    examples: filled(examples),
  }
}

/** `isNeeded` is whether other records refer to it, or other answers show it. */
function countOf(kind: Kind, isNeeded: boolean, { kinds }: World): number | undefined {
  const hasOwner = kind.relations.some(({ isOwner, target }) => isOwner && target !== kind)
  const isOpen = [...kind.hidden].some(
    (name) => name.startsWith('_') && name !== '_key' && !kind.relations.some(({ field }) => field === name),
  )
  if (kind.isSingle) return isNeeded && !hasOwner ? 1 : undefined
  // Below a record that is made when it is first asked for, as a user's cart is.
  const isBelowSingle = kind.relations.some(
    ({ isOwner, target }) => isOwner && target.isSingle && target.relations.some((one) => one.isOwner),
  )
  if ((isOpen && !isNeeded) || isBelowSingle) return undefined
  const isListedWhole =
    kind === kinds.users ||
    kind.routes.some(({ verb, segments }) => verb === 'list' && segments.every(({ parameters }) => !parameters.length))
  return hasOwner && !isListedWhole ? CHILDREN : FIRST_RECORDS
}

export function storeOf(kind: Kind, isNeeded: boolean, formerly: unknown, world: World): Fields {
  const { api, kinds } = world
  const derived = derivedOf(kind, world)
  const fields = {
    ...countedKey(kind),
    ...timesOf(kind),
    ...Object.fromEntries(kind.relations.map((one) => [one.field, referenceOf(one)])),
  }
  const users = kind === kinds.users ? usersKeys(kind, world) : undefined
  const isLinked = (name: string): boolean =>
    name in fields ||
    name in derived ||
    kind.relations.some(({ as }) => as === name) ||
    !!users?.unstored.includes(name)
  const schema = recordSchema(kind, isLinked)
  const isKeyShown = kind.fields.has(kind.key) || kind.showsKey || kind.isUndescribed || !kind.views.length
  const store = {
    name: kind.name,
    primaryKey: kind.key === 'id' ? undefined : kind.key,
    schema: schema && api.schemas.written(schema, kind.name),
    fields: filled(fields),
    derived: filled(derived),
    nested: filled([...kind.nested]),
    hidden: filled([...new Set([...(isKeyShown ? [] : [kind.key]), ...kind.hidden, ...(users?.hidden ?? [])])]),
    unique: kind.isJoin ? [kind.relations.map(({ field }) => field)] : undefined,
    ...users?.keys,
    defaults: filled({ ...defaultsOf(kind, isLinked), ...(users?.keys.defaults as Fields) }),
    count: countOf(kind, isNeeded, world),
    loose: true,
    formerly,
  }
  const [route] = kind.routes
  return mark({ store }, originOf(route?.converted.operation.fields))
}
