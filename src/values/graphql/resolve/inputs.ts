/** Reads what a mutation was sent as the fields of a record, and writes them with the records that they hold. */
import { type GraphQLLeafType, type GraphQLObjectType, getNamedType, isLeafType } from 'graphql'
import { wordsOf } from '../../believable/field.ts'
import { type Fields, isFields, isText, listOf, own } from '../../json.ts'
import type { Link } from '../../record-access.ts'
import { fieldsOf, isList, singular, storeOf } from '../model/record-types.ts'
import { usersOf } from '../model/users.ts'
import { asLeaf, failure, type World } from './world.ts'

export const CREATOR: RegExp = /^(author|owner|creator|user|sender|reporter|customer|\w+ed by)$/
const LABELS = ['name', 'title', 'slug', 'label', 'username', 'login', 'email']

/** The link that an input names: `author`, `authorId`, `specialtyIds` or `specialties`. */
export function linkNamed(world: World, type: GraphQLObjectType, input: string): Link | undefined {
  const stem = (name: string): string => singular(wordsOf(name).replace(/ ids?$/, ''))
  const links = world.access.links(storeOf(type))
  const ofType = links.filter(
    ({ store, isInverse }) =>
      !isInverse && / ids?$/.test(wordsOf(input)) && stem(store) === stem(input) && store !== storeOf(type),
  )
  return links.find(({ name }) => stem(name) === stem(input)) ?? (ofType.length === 1 ? ofType[0] : undefined)
}

/** The key of the record that an input names by its id or its label, or that it describes. */
export function keyIn(world: World, type: GraphQLObjectType, given: unknown, isId: boolean): unknown {
  const key = world.keyName(type)
  const value = own(given, 'connect') ?? given
  const id = isFields(value) ? (own(value, key) ?? value.id) : value
  if (id == null) return write(world, type, (own(value, 'create') ?? value) as Fields)[key]
  const isLabel = !isId && !isFields(value) && isText(id) && !world.access.get(storeOf(type), world.keyOf(id))
  const label = isLabel && LABELS.find((name) => type.getFields()[name])
  const record = label
    ? (world.find(type, { [label]: id }) ?? write(world, type, { [label]: id }))
    : world.byId(type, id)
  if (!record) throw failure(`There is no ${type.name} with the id ${id}.`, 'BAD_USER_INPUT')
  return record[key]
}

const EDITS = ['set', 'connect', 'disconnect', 'delete', 'create']

/** What a list is to hold. Prisma's inputs say what to change in it, and `present` is what it holds now. */
function itemsIn(world: World, type: GraphQLObjectType, value: unknown, present: Fields[]): unknown[] {
  if (!EDITS.some((name) => own(value, name) != null)) return listOf(value)
  const keysAt = (name: string): unknown[] => listOf(own(value, name)).map((one) => keyIn(world, type, one, true))
  const start = own(value, 'set') ? keysAt('set') : present.map((record) => record[world.keyName(type)])
  const gone = [...keysAt('disconnect'), ...keysAt('delete')]
  const kept = [...new Set([...start, ...keysAt('connect')])].filter((key) => !gone.includes(key))
  return [...kept, ...listOf(own(value, 'create'))]
}

/** Makes these the records that refer to `owner`. New ones are created, and the others let go of it. */
function setChildren(
  world: World,
  link: Link,
  owner: unknown,
  given: unknown[],
  before: Fields[],
  isId: boolean,
): void {
  const { access } = world
  const { store, field, holdsMany } = link
  const type = world.types.get(store) as GraphQLObjectType
  const others = (record: Fields): unknown[] => listOf(own(record, field)).filter((id) => String(id) !== String(owner))
  const kept = given.map((one) => {
    const isNew = isFields(one) && (one.id ?? one.connect) == null
    const record = isNew
      ? write(world, type, one, undefined, { [field]: holdsMany ? [owner] : owner })
      : (access.get(store, keyIn(world, type, one, isId)) as Fields)
    if (!isNew)
      write(world, type, isFields(one) ? one : {}, record, { [field]: holdsMany ? [...others(record), owner] : owner })
    return String(record[access.keyOf(store)])
  })
  for (const record of before.filter((one) => !kept.includes(String(one[access.keyOf(store)])))) {
    if (holdsMany) access.update(store, record, { [field]: others(record) })
    else if (given.length && given.every(isFields)) access.remove(store, record)
    else access.update(store, record, { [field]: null })
  }
}

/** Undefined when the field cannot hold it, as a URL cannot hold an upload. */
function storable(type: GraphQLObjectType, name: string, given: unknown): unknown {
  const field = type.getFields()[name]
  const named = field && getNamedType(field.type)
  // Prisma's inputs wrap each value.
  const value = isLeafType(named) && isFields(given) && 'set' in given ? given.set : given
  if (!field || value === null || !isLeafType(named)) return value
  const fits = listOf(value).every((one) => asLeaf(named as GraphQLLeafType, one) !== undefined)
  return fits && Array.isArray(value) === isList(field) ? value : undefined
}

/** Creates a record from the inputs, or changes `record`. `fixed` are stored fields that win over them. */
export function write(
  world: World,
  type: GraphQLObjectType,
  inputs: Fields,
  record?: Fields,
  fixed: Fields = {},
): Fields {
  const { access } = world
  const [store, key] = [storeOf(type), world.keyName(type)]
  const byWords = new Map(fieldsOf(type).map(({ name }) => [wordsOf(name), name]))
  const fields: Fields = {}
  const children: [Link, unknown[], boolean][] = []
  for (const [input, value] of Object.entries(inputs)) {
    const words = wordsOf(input)
    const meant = byWords.has(words) ? words : words.replace(/^(new|updated) /, '')
    const link = linkNamed(world, type, meant)
    const target = link && world.types.get(link.store)
    const isId = / ids?$/.test(meant)
    const present = (): Fields[] => listOf(link && record && (access.read(store, record, link.name) as Fields[]))
    const items = target && (link.isInverse || link.holdsMany) ? itemsIn(world, target, value, present()) : []
    const name = byWords.get(meant) ?? byWords.get(`is ${meant}`) ?? (meant === 'password' ? meant : undefined)
    if (link?.isInverse && target) children.push([link, items, isId])
    else if (link && target) {
      const isParted = own(value, 'disconnect') === true
      const keys = (link.holdsMany ? items : listOf(isParted ? null : value)).map((one) =>
        keyIn(world, target, one, isId),
      )
      fields[link.field] = link.holdsMany ? keys : (keys[0] ?? null)
    } else if (name && name !== key && storable(type, name, value) !== undefined) {
      const merges =
        isFields(value) && isFields(own(record, name)) && !isLeafType(getNamedType(type.getFields()[name]?.type))
      fields[name] = merges ? { ...(record?.[name] as Fields), ...value } : storable(type, name, value)
    }
  }
  const users = usersOf(world.schema)?.type
  const { user } = world.options.records
  for (const link of !record && user && users && users !== type ? access.links(store) : [])
    if (
      link.store === storeOf(users as GraphQLObjectType) &&
      !link.isInverse &&
      !link.holdsMany &&
      CREATOR.test(wordsOf(link.name))
    )
      fields[link.field] ??= own(user, access.keyOf(link.store))
  const written = record
    ? access.update(store, record, { ...fields, ...fixed })
    : access.insert(store, { ...fields, ...fixed }, 'created')
  for (const [link, items, isId] of children)
    setChildren(world, link, written[key], items, listOf(access.read(store, written, link.name) as Fields[]), isId)
  return written
}
