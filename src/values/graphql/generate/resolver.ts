/** The one resolver that answers every field. `graphql` does the rest: aliases, fragments and introspection. */
import {
  type GraphQLCompositeType,
  type GraphQLObjectType,
  type GraphQLOutputType,
  type GraphQLResolveInfo,
  getNamedType,
  getNullableType,
  isLeafType,
  isListType,
  isNonNullType,
  isObjectType,
} from 'graphql'
import { wordsOf } from '../../believable/field.ts'
import { type Fields, isFields } from '../../json.ts'
import type { FieldDefinition } from '../selection.ts'
import { chooseType } from './choose.ts'
import { createdNumber } from './numbering.ts'
import { asLeaf, CREATED_AT, hasId, isPlainField, type Objects, type Thing } from './objects.ts'
import { askedBy, cursorAt, flatArguments, isList, pageField, roleOf, rowFieldsOf, usualRows } from './paging.ts'
import { pageFor } from './rows.ts'

/** One field of one object that is being answered. */
interface Asking {
  objects: Objects
  parent: Thing
  field: FieldDefinition
  args: Fields
  info: GraphQLResolveInfo
  isRoot: boolean
}

/** Among a mutation's arguments: its name. No argument can have this key. */
const MUTATION = '(mutation)'
const FAILURES = /\b(errors?|warnings|problems)$/
const CREATES = /^(create|add|insert|new|register|sign ?up|post|place|upload|submit|send)\b/

const compositeOf = ({ type }: FieldDefinition): GraphQLCompositeType => getNamedType(type) as GraphQLCompositeType

/** An object with no id is a part of the one that holds it. */
function child({ objects, parent, field, isRoot }: Asking, type: GraphQLObjectType, number: number, at = ''): Thing {
  if (hasId(type) || isRoot) return objects.at(type, number)
  return { type, number, key: `${parent.key}.${field.name}${at}` }
}

/** The argument that is the id of such an object: `id`, `userId` for a `User`, or `subjectId` for `subject`. */
function idAmong(args: Fields, ...names: string[]): unknown {
  const wanted = [...names.map((name) => `${wordsOf(name)} id`), 'id']
  const keys = Object.keys(args).filter((key) => args[key] != null)
  return wanted.flatMap((words) => keys.filter((key) => wordsOf(key) === words)).map((key) => args[key])[0]
}

/** A value that an argument or the contract gives. Undefined when the type cannot take it. */
function fromKnown(asking: Asking, written: GraphQLOutputType, value: unknown, position?: number): unknown {
  if (value == null) return isNonNullType(written) ? undefined : value
  const type = getNullableType(written)
  if (isLeafType(type)) return asLeaf(type, value)
  if (isListType(type)) {
    const items = Array.isArray(value) ? value.map((item, at) => fromKnown(asking, type.ofType, item, at)) : [undefined]
    return items.includes(undefined) ? undefined : items
  }
  if (!isFields(value)) return undefined
  const { objects, parent, field, info, isRoot } = asking
  const chosen = chooseType(type, { known: value }, info)
  const number = (isRoot ? 1 : objects.referred(parent, field)) + (position ?? 0)
  if (!hasId(chosen)) return { ...child(asking, chosen, number, String(position ?? '')), given: value }
  const thing = value.id == null ? objects.at(chosen, number) : objects.find(chosen, { id: value.id })
  // What a mutation has changed since stays changed.
  objects.remember(thing, { ...value, ...objects.options.memory.fields.get(thing.key) })
  return parent.given ? { ...thing, given: value } : thing
}

/** A mutation changes the object whose id it is sent, or else creates one. A payload hands the arguments on. */
function mutated(asking: Asking, sent: Fields, number: number): Thing {
  const { objects, parent, field, info, isRoot } = asking
  const id = idAmong(sent, compositeOf(field).name, field.name)
  const type = chooseType(compositeOf(field), { known: { id }, isAtRoot: true }, info)
  if (!hasId(type)) return { type, number, key: `${isRoot ? number : parent.key}.${field.name}`, given: sent, sent }
  const thing = id === undefined ? objects.at(type, number) : objects.find(type, { id })
  const isNew = id === undefined && CREATES.test(wordsOf(String(sent[MUTATION])))
  const { id: _, ...changes } = sent
  // An object that the arguments only point at, as `author` by `authorId`, is not what they describe.
  const isSubject =
    isRoot || sent.id != null || id === undefined || wordsOf(String(sent[MUTATION])).includes(wordsOf(type.name))
  if (isSubject) objects.remember(thing, isNew ? { ...changes, [CREATED_AT]: Date.now() } : changes)
  return thing
}

/** An event of a subscription is made as a mutation's result is, so each is about a new object unless it names one. */
function mutation(asking: Asking): unknown {
  const { objects, field, args } = asking
  const sent = { ...flatArguments(args), [MUTATION]: field.name }
  const type = getNamedType(field.type)
  if (isLeafType(type)) return type.name === 'Boolean' ? true : type.name === 'ID' ? idAmong(sent) : undefined
  const number = createdNumber(++objects.options.memory.created)
  return isList(field) ? undefined : mutated(asking, sent, number)
}

/** The object that the arguments name, or else the one that the field refers to. */
function single(asking: Asking): Thing {
  const { objects, parent, field, info, isRoot } = asking
  const args = flatArguments(asking.args)
  const named = compositeOf(field)
  const id =
    idAmong(args, named.name, field.name) ?? (isRoot ? undefined : objects.remembered(parent, `${field.name}Id`))
  const usual = isRoot ? parent.number : objects.referred(parent, field)
  const type = chooseType(named, { known: { id }, number: Number(id) || usual, isAtRoot: isRoot }, info)
  if (id != null && hasId(type)) return objects.find(type, { id })
  const wanted = Object.entries(args).filter(([name, value]) => {
    const same = type.getFields()[name]
    return value != null && !isFields(value) && !roleOf(name) && isPlainField(same)
  })
  if (wanted.length) return objects.find(type, Object.fromEntries(wanted), args)
  return child(asking, type, hasId(type) ? usual : parent.number)
}

function row(asking: Asking, number: number, isAtRoot: boolean): Thing {
  const type = chooseType(compositeOf(asking.field), { number, isAtRoot, isRow: true }, asking.info)
  return child({ ...asking, isRoot: isAtRoot }, type, number, String(number))
}

const nodeOf = (edge: unknown): FieldDefinition | undefined =>
  isObjectType(edge) && !hasId(edge) ? edge.getFields().node : undefined

function connection(asking: Asking, type: GraphQLObjectType, fields: FieldDefinition[]): Thing {
  const { objects, parent, field, args, isRoot } = asking
  const item = getNamedType((fields[0] as FieldDefinition).type)
  const rowType = getNamedType(nodeOf(item)?.type) ?? item
  const page = pageFor(objects, { owner: isRoot ? undefined : parent, field, args, rowType })
  const list = { name: field.name, page, fields, isAtRoot: isRoot }
  return { type, number: parent.number, key: `${parent.key}.${field.name}`, list }
}

/** A field of a connection, of one of its edges or of its `pageInfo`. Undefined when it says nothing of the page. */
function inConnection(asking: Asking, list: NonNullable<Thing['list']>): unknown {
  const { parent, field } = asking
  const { page, position, isAtRoot } = list
  const type = getNamedType(field.type)
  if (position !== undefined) {
    if (field.name === 'node') return row(asking, parent.number, isAtRoot)
    return field.name === 'cursor' ? cursorAt(page.offset + position) : undefined
  }
  if (list.fields.includes(field)) {
    return page.numbers.map((number, at) =>
      nodeOf(type)
        ? { type, number, key: `${parent.key}.${number}`, list: { ...list, position: at } }
        : row(asking, number, isAtRoot),
    )
  }
  if (isLeafType(type)) return fromKnown(asking, field.type, pageField(page, field.name, list.name))
  return isObjectType(type) && !hasId(type) && !isList(field) ? { ...parent, type } : undefined
}

function list(asking: Asking, written: GraphQLOutputType): unknown[] {
  const { objects, parent, field, args, isRoot } = asking
  const { size } = objects.options
  const item = getNullableType((getNullableType(written) as { ofType: GraphQLOutputType }).ofType)
  if (size === 'empty' || objects.remembered(parent, CREATED_AT)) return []
  if (isListType(item)) return [list(asking, item)]
  if (!isLeafType(item)) {
    if (Array.isArray(args.ids)) return args.ids.map((id) => single({ ...asking, args: { id } }))
    const page = pageFor(objects, { owner: isRoot ? undefined : parent, field, args, rowType: item })
    return page.numbers.map((number) => row(asking, number, isRoot))
  }
  const { limit } = askedBy(args)
  const values = Array.from({ length: limit ?? usualRows(isRoot, size) }, (_, at) =>
    objects.generated(parent, field, at),
  )
  return limit === undefined ? [...new Set(values)] : values
}

function inPayload(asking: Asking, sent: Fields): unknown {
  const { parent, field } = asking
  const type = getNamedType(field.type)
  if (FAILURES.test(wordsOf(field.name))) return isList(field) ? [] : fromKnown(asking, field.type, null)
  if (field.name === 'clientMutationId') return fromKnown(asking, field.type, sent.clientMutationId ?? null)
  if (isLeafType(type)) return /^deleted.* id$/.test(wordsOf(field.name)) ? idAmong(sent) : undefined
  return isList(field) ? undefined : mutated(asking, sent, parent.number)
}

export function resolveField(objects: Objects, parent: Thing, args: Fields, info: GraphQLResolveInfo): unknown {
  const field = parent.type.getFields()[info.fieldName] as FieldDefinition
  const isRoot = !info.path.prev || parent.type === info.schema.getQueryType()
  const asking: Asking = { objects, parent, field, args, info, isRoot }
  const type = getNamedType(field.type)

  let value = parent.sent && inPayload(asking, parent.sent)
  if (value === undefined) value = fromKnown(asking, field.type, objects.known(parent, field.name))
  if (value === undefined && parent.list) value = inConnection(asking, parent.list)
  if (value === undefined && isRoot && parent.type !== info.schema.getQueryType()) value = mutation(asking)
  if (value === undefined && isList(field)) value = list(asking, field.type)
  if (value === undefined && !isLeafType(type)) {
    const fields = rowFieldsOf(type, field)
    value = fields.length ? connection(asking, type as GraphQLObjectType, fields) : single(asking)
  }
  if (!isPlainField(field)) return value
  if (value === undefined) value = objects.lengthened(parent, field, objects.generated(parent, field))
  objects.shown(parent, field.name, value)
  return value
}
