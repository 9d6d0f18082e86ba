/** Writes a store for each type that has an id, as a person could write it in a contract. */
import {
  GraphQLError,
  type GraphQLLeafType,
  type GraphQLObjectType,
  type GraphQLOutputType,
  type GraphQLSchema,
  getNamedType,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
  isObjectType,
} from 'graphql'
import { wordsOf } from '../../believable/field.ts'
import { append } from '../../groups.ts'
import { type Fields, own, stringify } from '../../json.ts'
import { hasPlaceholder } from '../../template/placeholder.ts'
import { kindOfScalar } from '../resolve/leaves.ts'
import type { FieldDefinition } from '../selection.ts'
import { schemaFrom } from '../sources.ts'
import type { GraphqlSchema, InferredStores } from '../types.ts'
import {
  fieldsOf,
  isPlainField,
  isRecordType,
  keyFieldOf,
  rowFieldsOf,
  rowTypeOf,
  singular,
  storeOf,
} from './record-types.ts'
import { isRequired, type Relation, relationsOf } from './relations.ts'
import { usersOf } from './users.ts'

/** How many records a store starts with: enough for a few pages where it has pages, and for a few children each. */
const COUNTS = { usual: 8, paged: 30, perParent: 3, most: 48 }
/** One query of a large schema reads many stores with many fields, so those start smaller. */
const LARGE = { types: 100, count: 12 }
/** A new record takes an enum's first value, and schemas often list them by the alphabet. */
const INITIAL = /^(draft|new|open|pending|todo|to_do|created|active)$/i
const COUNTED = /^(?:(.+?)_?count|(?:total|num|number_?of)_?(.+))$/i

function leafSchema(type: GraphQLLeafType): Fields {
  if (isEnumType(type)) {
    const values = type.getValues().toSorted((a, b) => Number(!!a.deprecationReason) - Number(!!b.deprecationReason))
    const names = values.map(({ name }) => name)
    return { enum: [...new Set([...names.filter((name) => INITIAL.test(name)), ...names])] }
  }
  const [kind = 'string', format] = kindOfScalar(type) ?? []
  return { type: kind, ...(format && { format }) }
}

function schemaOf(written: GraphQLOutputType): Fields {
  const type = getNullableType(written)
  const schema = isListType(type)
    ? { type: 'array', items: schemaOf(type.ofType) }
    : leafSchema(type as GraphQLLeafType)
  return isNonNullType(written) ? schema : { ...schema, nullable: true, ...(schema.enum ? { type: 'string' } : {}) }
}

/** The entry's `fields` for one field, as a template that a store takes. Null for one that depends on the request. */
function writtenFor(owner: GraphQLObjectType, field: FieldDefinition, written: Fields): unknown {
  const ofField = [owner, ...owner.getInterfaces()].map(({ name }) => own(written, `${name}.${field.name}`))
  const ofScalar = own(written, getNamedType(field.type).name)
  const template = ofField.find((one) => one !== undefined)
  if (template === undefined && ofScalar === undefined) return undefined
  const value = template !== undefined ? template : isPlainField(field) ? ofScalar : null
  return value === null || hasPlaceholder(stringify(value))
    ? null
    : own(value, '$is')
      ? value
      : { $is: 'like', of: value }
}

function timestampFor(field: FieldDefinition): Fields | undefined {
  const [, event] = /^(created|inserted|updated|modified)( at| on)?$/.exec(wordsOf(field.name)) ?? []
  const type = getNamedType(field.type) as GraphQLLeafType
  const isTime = type.name === 'String' || kindOfScalar(type)?.[1] === 'date-time'
  return event && isTime && isPlainField(field)
    ? { $is: 'now', on: /^[um]/.test(event) ? 'update' : 'create' }
    : undefined
}

function referenceOf(relation: Relation): Fields {
  const { field, target, isMany } = relation
  const ref = { $is: 'ref', to: storeOf(target), as: field.name }
  if (isMany) return { $is: 'optional', of: { $is: 'list', of: { ...ref, onRemove: 'cascade' }, max: 3 } }
  const owned = isRequired(relation) ? { ...ref, onRemove: 'cascade' } : ref
  // A unique reference may have no record left to name.
  return isRequired(relation) && !relation.isUnique ? owned : { $is: 'optional', of: owned }
}

/** For `userId`, where there is a type `User` and no field `user`. */
function namedBy({ name }: FieldDefinition, schema: GraphQLSchema): GraphQLObjectType | undefined {
  const stem = /^(.+?)_?(?:Id|ID|_id)$/.exec(name)?.[1]
  return [stem, stem?.replace(/./, (first) => first.toUpperCase())]
    .map((one) => schema.getType(one ?? ''))
    .find(isRecordType)
}

function storeFor(type: GraphQLObjectType, relations: Relation[], schema: GraphQLSchema, written: Fields): Fields {
  const key = keyFieldOf(type) as FieldDefinition
  const isUuid = kindOfScalar(getNamedType(key.type) as GraphQLLeafType)?.[1] === 'uuid'
  const fields: Fields = { [key.name]: writtenFor(type, key, written) ?? { $is: isUuid ? 'uuid4' : 'integer' } }
  const [derived, properties, required]: [Fields, Fields, string[]] = [{}, {}, []]
  for (const relation of relations) {
    const { field, target, inverseOf } = relation
    if (inverseOf) derived[field.name] = { list: storeOf(target), by: inverseOf.key }
    else fields[relation.key] ??= referenceOf(relation)
  }
  for (const field of fieldsOf(type).filter((one) => isLeafType(getNamedType(one.type)) && !fields[one.name])) {
    const counted = COUNTED.exec(field.name)?.slice(1).join('').toLowerCase() ?? ''
    const list = relations.find(
      (one) => counted && one.isMany && singular(one.field.name).toLowerCase() === singular(counted),
    )
    const named = isPlainField(field) ? namedBy(field, schema) : undefined
    const reference = named && named !== type ? { $is: 'ref', to: storeOf(named) } : undefined
    const given = writtenFor(type, field, written)
    const template = given ?? reference ?? timestampFor(field)
    if (given === null) continue
    if (template)
      fields[field.name] =
        isNonNullType(field.type) || template !== reference ? template : { $is: 'optional', of: template }
    else if (list?.inverseOf) derived[field.name] = { count: storeOf(list.target), by: list.inverseOf.key }
    else {
      properties[field.name] = schemaOf(field.type)
      if (isNonNullType(field.type)) required.push(field.name)
    }
  }
  const unique = relations.filter(({ isUnique }) => isUnique).map((one) => one.key)
  const described = { title: type.name, type: 'object', required, properties }
  return { name: storeOf(type), primaryKey: key.name, schema: described, fields, derived, unique }
}

function countsOf(types: GraphQLObjectType[], relations: Relation[], schema: GraphQLSchema): Map<unknown, number> {
  const counts = new Map<unknown, number>(types.map((type) => [type, COUNTS.usual]))
  const roots = [schema.getQueryType(), getNamedType(schema.getQueryType()?.getFields().viewer?.type)].filter(
    isObjectType,
  )
  for (const field of roots.flatMap(fieldsOf))
    if (rowFieldsOf(field).length && field.args.length) counts.set(rowTypeOf(field), COUNTS.paged)
  const ofParents = new Map(counts)
  for (const { owner, target, inverseOf, isMany } of relations) {
    const children = Math.min(COUNTS.most, COUNTS.perParent * (ofParents.get(owner) as number))
    if (isMany && inverseOf && !inverseOf.isMany && owner !== target)
      counts.set(target, Math.max(children, counts.get(target) as number))
  }
  if (types.length > LARGE.types) for (const [type, count] of counts) counts.set(type, Math.min(count, LARGE.count))
  // One of the first records never has children, and gets its counterpart when that is asked for.
  for (const { owner, target, isUnique } of relations)
    if (isUnique) counts.set(owner, Math.max(1, Math.min(Number(counts.get(owner)), Number(counts.get(target)) - 1)))
  return counts
}

function inputNamesOf(schema: GraphQLSchema): Set<string> {
  const mutations = Object.values(schema.getMutationType()?.getFields() ?? {})
  const inputs = Object.values(schema.getTypeMap()).filter(isInputObjectType)
  return new Set([
    ...mutations.flatMap(({ args }) => args.map(({ name }) => name)),
    ...inputs.flatMap((type) => Object.keys(type.getFields())),
  ])
}

/** `written` are the entry's `fields`. A schema that cannot be built has no stores. */
export function inferStores(source: GraphqlSchema, written: Fields): InferredStores {
  const schema = schemaFrom(source)
  if (schema instanceof GraphQLError) return { stores: [] }
  const types = Object.values(schema.getTypeMap()).filter(isRecordType)
  const relations = relationsOf(types, inputNamesOf(schema))
  const byOwner = new Map<GraphQLObjectType, Relation[]>()
  for (const relation of relations) append(byOwner, relation.owner, relation)
  const counts = countsOf(types, relations, schema)
  const users = usersOf(schema)
  return {
    stores: types.map((type) => ({
      ...storeFor(type, byOwner.get(type) ?? [], schema, written),
      count: counts.get(type),
    })),
    users: users && storeOf(users.type),
  }
}
