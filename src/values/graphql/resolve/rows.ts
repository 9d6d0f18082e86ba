/** The objects in a list or a connection: whose they are, which the filters let through, and the page that is asked for. */
import { type GraphQLCompositeType, type GraphQLObjectType, isAbstractType } from 'graphql'
import { wordsOf } from '../../believable/field.ts'
import { asText, type Fields, listOf, own } from '../../json.ts'
import { isRecordType, storeOf } from '../model/record-types.ts'
import { usersOf } from '../model/users.ts'
import { chooseType, possibleTypes } from './choose.ts'
import { type Condition, conditionsOf, orderOf } from './filters.ts'
import { CREATOR } from './inputs.ts'
import { askedBy, flatArguments, type Page, pageOf, usualRows } from './paging.ts'
import type { FieldCall, Source } from './world.ts'

/** The most rows that are made for a list of a record which the app has asked for. */
const MOST_MADE = 25
/** The rows of a connection whose objects are no records. */
const UNSTORED_ROWS = 30

/** An object with no id is a part of the one that holds it. */
export function partOf({ parent, field }: FieldCall, type: GraphQLObjectType, at?: number): Source {
  const key = `${parent.key}.${field.name}${at ?? ''}`
  return { type, key, turn: parent.turn + (at ?? 0), isOwned: parent.isOwned }
}

/** Adds generated records that belong to the parent and meet the conditions. */
function madeFor(
  { world, parent, field }: FieldCall,
  type: GraphQLObjectType,
  conditions: Condition[],
  count: number,
): Fields[] {
  const link = parent.record && world.link(parent.type, field.name)
  const id = own(parent.record, world.keyName(parent.type))
  const holdsOne = (name?: string): boolean =>
    !!name &&
    name !== world.keyName(type) &&
    !world.access.links(storeOf(type)).some((one) => one.field === name && one.holdsMany)
  const wanted = conditions.flatMap(({ name, example }) =>
    example !== undefined && holdsOne(name) ? [[name, example]] : [],
  )
  const fields = { ...Object.fromEntries(wanted), ...(link?.isInverse && { [link.field]: link.holdsMany ? [id] : id }) }
  return Array.from({ length: Math.max(0, count) }, () => world.access.insert(storeOf(type), fields, 'generated'))
}

/** For a root field such as `myTasks`: the argument that finds the records of the signed-in user. */
function ofUser({ world, parent, field }: FieldCall, type: GraphQLObjectType): Fields {
  const users = usersOf(world.schema)?.type
  if (!users || parent.isOwned || !/^(get )?my /.test(wordsOf(field.name))) return {}
  const links = world.access
    .links(storeOf(type))
    .filter(({ store, isInverse }) => store === storeOf(users) && !isInverse)
  const link = links.find(({ name }) => CREATOR.test(wordsOf(name))) ?? links[0]
  return link ? { [link.field]: own(world.options.records.user, world.keyName(users)) ?? 'nobody' } : {}
}

function recordsOf(call: FieldCall, type: GraphQLObjectType): Fields[] {
  const { world, parent, field, args } = call
  const { access, options } = world
  const { ids } = flatArguments(args)
  if (Array.isArray(ids) && !parent.record) return ids.flatMap<Fields>((id) => world.byId(type, id) ?? [])
  const link = parent.record && world.link(parent.type, field.name)
  const linked = link && parent.record && access.read(storeOf(parent.type), parent.record, field.name)
  const isGenerated = !!parent.record && access.isGenerated(storeOf(parent.type), parent.record)
  const isUnlinked = parent.isOwned && (!link || (linked === undefined && isGenerated))
  const all = isUnlinked
    ? world.some(type, `${parent.key} ${field.name}`, 3)
    : link
      ? listOf(linked as Fields[])
      : access.all(storeOf(type))
  const conditions = conditionsOf(world, type, { ...ofUser(call, type), ...args })
  const meets = (record: Fields): boolean => conditions.every(({ accepts }) => accepts(record))
  const rows = all.filter(meets)

  const id = asText(own(parent.record, world.keyName(parent.type)))
  const hadSome = (): boolean =>
    access.removed(storeOf(type)).some((record) =>
      listOf(own(record, link?.field ?? ''))
        .map(asText)
        .includes(id),
    )
  const { limit, last } = askedBy(args)
  const fillsUp = isGenerated && link?.isInverse && !all.length && !hadSome()
  const wanted = fillsUp
    ? Math.min(MOST_MADE, Math.max(3, limit ?? last ?? 0))
    : options.pads
      ? usualRows(!parent.isOwned, 'long')
      : 0
  const more = link?.isInverse === false && !options.pads ? [] : madeFor(call, type, conditions, wanted - rows.length)
  const order = orderOf(world, type, args)
  const whole = [...rows, ...more.filter(meets)]
  return order ? whole.sort(order) : whole
}

/** Each type in turn. The filters of such a list are ignored, since its types have other fields. */
function mixedRows(call: FieldCall, rowType: GraphQLCompositeType): Source[] {
  const { world, parent, field, args, info } = call
  const { ids } = flatArguments(args)
  if (Array.isArray(ids))
    return ids.flatMap((id) => {
      const type = chooseType(rowType, { known: { id } }, info)
      return listOf<Fields>(isRecordType(type) ? world.byId(type, id) : undefined).map((record) =>
        world.sourceOf(type, record),
      )
    })
  const types = possibleTypes(rowType, { isAtRoot: !parent.isOwned, isRow: true }, info)
  const { limit = 0, last = 0 } = askedBy(args)
  const length = limit || last ? Math.max(UNSTORED_ROWS, limit) : usualRows(!parent.isOwned, world.options.size)
  return Array.from({ length }, (_, at) => {
    const type = types[at % types.length] as GraphQLObjectType
    if (!isRecordType(type)) return partOf(call, type, at)
    const index = Math.floor(at / types.length)
    const all = parent.isOwned
      ? world.some(type, `${parent.key} ${field.name}`, length)
      : world.access.all(storeOf(type))
    return listOf<Fields>(all[index]).map((record) => world.sourceOf(type, record))
  }).flat()
}

export function pageFor(call: FieldCall, rowType: GraphQLCompositeType): Page<Source> {
  const { world, args } = call
  const isStored = !isAbstractType(rowType) && isRecordType(rowType)
  const rows = (): Source[] =>
    isStored ? recordsOf(call, rowType).map((record) => world.sourceOf(rowType, record)) : mixedRows(call, rowType)
  const all = world.options.size === 'empty' ? [] : rows()
  const positionOfId = (id: string): number =>
    all.findIndex(
      ({ key, type, record }) =>
        encodeURIComponent(key) === id ||
        (record && asText(own(record, world.keyName(type))) === asText(world.keyOf(id))),
    )
  return pageOf(all, askedBy(args), positionOfId)
}
