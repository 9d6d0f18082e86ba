/** The one resolver that answers every field. `graphql` does the rest: aliases, fragments and introspection. */
import {
  type GraphQLCompositeType,
  type GraphQLLeafType,
  type GraphQLObjectType,
  type GraphQLOutputType,
  getNamedType,
  getNullableType,
  isCompositeType,
  isLeafType,
  isListType,
  isNonNullType,
  isObjectType,
} from 'graphql'
import { type Fields, isFields, listOf, own } from '../../json.ts'
import { hash } from '../../random.ts'
import {
  isList,
  isPlainField,
  isRecordType,
  keyFieldOf,
  nodeOf,
  roleOf,
  rowTypeOf,
  storeOf,
} from '../model/record-types.ts'
import { isMe, usersOf } from '../model/users.ts'
import { chooseType } from './choose.ts'
import { idAmong } from './intent.ts'
import { eventOf, mutate } from './mutations.ts'
import { askedBy, cursorAt, flatArguments, pageField, usualRows } from './paging.ts'
import { resultOf } from './payload.ts'
import { pageFor, partOf } from './rows.ts'
import { asLeaf, type FieldCall, failure, type Source } from './world.ts'

const compositeOf = ({ field }: FieldCall): GraphQLCompositeType => getNamedType(field.type) as GraphQLCompositeType

/** An object that the contract or a record writes out. The store has the rest of it, if it has its id. */
function written(call: FieldCall, value: Fields, position?: number): Source {
  const { world, info } = call
  const type = chooseType(compositeOf(call), { known: value }, info)
  if (!isRecordType(type)) return { ...partOf(call, type, position), given: value }
  const id = own(value, world.keyName(type))
  const record =
    id == null ? world.access.all(storeOf(type))[position ?? 0] : world.access.get(storeOf(type), world.keyOf(id))
  return { ...world.sourceOf(type, record ?? { [world.keyName(type)]: id ?? (position ?? 0) + 1 }), given: value }
}

/** A value that a record or the contract gives. Undefined when the type cannot take it. */
function fromKnown(call: FieldCall, given: GraphQLOutputType, value: unknown, position?: number): unknown {
  if (value == null) return isNonNullType(given) ? undefined : value
  const type = getNullableType(given)
  if (isLeafType(type)) return asLeaf(type, value)
  if (!isListType(type)) return isFields(value) ? written(call, value, position) : undefined
  const items = Array.isArray(value) ? value.map((item, at) => fromKnown(call, type.ofType, item, at)) : [undefined]
  return items.includes(undefined) ? undefined : items
}

function leaf(call: FieldCall, type: GraphQLOutputType): unknown {
  const { world, parent, field, args } = call
  const { size } = world.options
  const nullable = getNullableType(type)
  const isKey = field === keyFieldOf(parent.type)
  const stored = world.known(
    parent,
    isKey && own(parent.given, field.name) === undefined ? world.keyName(parent.type) : field.name,
  )
  const held =
    parent.record &&
    world.access.links(storeOf(parent.type)).find((link) => !link.isInverse && link.field === field.name)
  const target = isKey ? parent.type : held && world.types.get(held.store)
  const shown = (key: unknown): unknown => (target && key != null ? world.idOf(target, key) : key)
  const known = fromKnown(call, type, Array.isArray(stored) ? stored.map(shown) : shown(stored))
  if (!isListType(nullable))
    return world.lengthened(parent, field, known === undefined ? world.generated(parent, field) : known)
  if (size === 'empty' || known !== undefined) return size === 'empty' ? [] : known
  if (isListType(getNullableType(nullable.ofType))) return [leaf(call, nullable.ofType)]
  const { limit } = askedBy(args)
  const values = Array.from({ length: limit ?? usualRows(!parent.isOwned, size) }, (_, at) =>
    world.generated(parent, field, at),
  )
  return limit === undefined ? [...new Set(values)] : values
}

/** The record that the arguments name. Undefined when they name none, and null when there is no such record. */
function lookedUp(
  { world, parent, field }: FieldCall,
  type: GraphQLObjectType,
  args: Fields,
  id: unknown,
): Fields | null | undefined {
  if (id != null) return world.byId(type, id) ?? null
  const links = world.access.links(storeOf(type)).filter(({ isInverse, holdsMany }) => !isInverse && !holdsMany)
  const wanted = Object.entries(args).flatMap(([name, value]) => {
    if (value == null || isFields(value) || roleOf(name)) return []
    if (links.some((link) => link.field === name)) return [[name, world.keyOf(value)]]
    return isPlainField(type.getFields()[name]) ? [[name, value]] : []
  })
  // `repository { issue(number: 7) }` is an issue of that repository.
  const back =
    parent.record && !world.link(parent.type, field.name) && links.find(({ store }) => store === storeOf(parent.type))
  const owner = back ? { [back.field]: own(parent.record, world.keyName(parent.type)) } : {}
  return wanted.length ? (world.find(type, { ...Object.fromEntries(wanted), ...owner }) ?? null) : undefined
}

function single(call: FieldCall): Source | null {
  const { world, parent, field, info } = call
  const args = flatArguments(call.args)
  const named = compositeOf(call)
  const id = idAmong(args, named.name, field.name)
  const seed = `${parent.key} ${field.name}`
  const type = chooseType(
    named,
    { known: { id }, number: Number(id) || (parent.isOwned ? hash(seed) : 1), isAtRoot: !parent.isOwned },
    info,
  )
  if (!isRecordType(type)) return { ...partOf(call, type), given: Object.keys(args).length ? args : undefined }
  const users = usersOf(world.schema)
  if (!parent.isOwned && isMe(field) && type === users?.type) {
    const { user } = world.options.records
    if (!user && (isNonNullType(field.type) || world.options.enforce))
      throw failure('Nobody is signed in.', 'UNAUTHENTICATED')
    return user ? world.sourceOf(type, world.access.get(storeOf(type), user[world.keyName(type)]) ?? user) : null
  }
  let record = lookedUp(call, type, args, id)
  if (record === null && isNonNullType(field.type)) throw failure(`There is no such ${type.name}.`, 'NOT_FOUND')
  const link = record === undefined && parent.record ? world.link(parent.type, field.name) : undefined
  if (link && parent.record) {
    const isOpen =
      !link.isInverse &&
      own(parent.record, link.field) === undefined &&
      world.access.isGenerated(storeOf(parent.type), parent.record)
    record = isOpen ? undefined : (listOf<Fields>(world.known(parent, field.name) as Fields)[0] ?? null)
  }
  // A record that must have exactly one of these gets its own.
  if (link?.isInverse && !record && isNonNullType(field.type))
    record = world.access.insert(
      link.store,
      { [link.field]: own(parent.record, world.keyName(parent.type)) },
      'generated',
    )
  if (record === undefined || (record === null && isNonNullType(field.type)))
    record = (parent.isOwned ? world.some(type, seed, 1) : world.access.all(storeOf(type)))[0]
  return record ? world.sourceOf(type, record) : null
}

/** A field of a connection, of one of its edges or of its `pageInfo`. Undefined when it says nothing of the page. */
function inConnection(call: FieldCall, list: NonNullable<Source['list']>): unknown {
  const { parent, field } = call
  const { page, position } = list
  const type = getNamedType(field.type)
  if (position !== undefined)
    return field.name === 'node' ? page.rows[position] : field.name === 'cursor' ? cursorAt(page, position) : undefined
  if (isLeafType(type)) return fromKnown(call, field.type, pageField(page, field.name, list.name))
  if (!isList(field)) return isObjectType(type) && !isRecordType(type) ? { ...parent, type } : undefined
  if (nodeOf(type))
    return page.rows.map((row, at) => ({
      type,
      key: `${parent.key}.${row.key}`,
      turn: row.turn,
      isOwned: true,
      list: { ...list, position: at },
    }))
  return type.name === list.rowType ? page.rows : undefined
}

function composite(call: FieldCall): unknown {
  const { world, parent, field } = call
  const isLinked = own(parent.given, field.name) === undefined && parent.record && world.link(parent.type, field.name)
  const known = isLinked ? undefined : fromKnown(call, field.type, world.known(parent, field.name))
  if (known !== undefined) return known
  const rowType = rowTypeOf(field)
  if (!isCompositeType(rowType)) return single(call)
  const page = pageFor(call, rowType)
  if (!isList(field))
    return {
      ...partOf(call, compositeOf(call) as GraphQLObjectType),
      list: { name: field.name, rowType: rowType.name, page },
    }
  const wrapped = (type: GraphQLOutputType): unknown[] => {
    const item = getNullableType((getNullableType(type) as { ofType: GraphQLOutputType }).ofType)
    return isListType(item) ? [wrapped(item)] : page.rows
  }
  return wrapped(field.type)
}

export function resolveField(call: FieldCall): unknown {
  const { world, parent, field, info } = call
  const isWritten = own(parent.given, field.name) !== undefined
  let value = isWritten ? undefined : parent.payload?.(call)
  if (value === undefined && parent.list && !isWritten) value = inConnection(call, parent.list)
  if (!info.path.prev && info.operation.operation !== 'query' && !isWritten) {
    const run = info.operation.operation === 'mutation' ? mutate : eventOf
    value = resultOf(
      call,
      world.access.transaction(() => run(call)),
    )
  }
  if (value !== undefined) return value
  return isLeafType(getNamedType(field.type) as GraphQLLeafType) ? leaf(call, field.type) : composite(call)
}
