/** Does to the records what a mutation, or an event of a subscription, means. */

import { type GraphQLObjectType, getNamedType, isObjectType } from 'graphql'
import { wordsOf } from '../../believable/field.ts'
import { type Fields, isFields, listOf, own } from '../../json.ts'
import { seeded } from '../../random.ts'
import { uuid } from '../../words.ts'
import { fieldsOf, isList, isPlainField, isRecordType, singular, storeOf } from '../model/record-types.ts'
import { signingOf, usersOf } from '../model/users.ts'
import type { FieldDefinition } from '../selection.ts'
import { commanded } from './commands.ts'
import { conditionsOf } from './filters.ts'
import { linkNamed, write } from './inputs.ts'
import { type Intent, idAmong, idKeyAmong, intentOf, unwrapped } from './intent.ts'
import { relink } from './links.ts'
import { changePassword, signIn, signUp } from './sign-in.ts'
import { type FieldCall, failure, type World } from './world.ts'

/** What a mutation has done. */
export interface Effect {
  inputs: Fields
  type?: GraphQLObjectType
  /** The records that the mutation wrote or removed. */
  records: Fields[]
  /** The mutation has signed that record's user in. */
  givesToken?: boolean
}

/** The words of a field that says how many records a mutation has changed. */
export const COUNT: RegExp = /^(affected rows|(deleted |updated )?count)$/

/** The arguments that may name the record to change, in place of its id. */
const NAMING = ['slug', 'uuid', 'key', 'code', 'sku', 'number']
/** Mutations that someone who is not signed in must be able to send. */
const OPEN = /\b(password|token|verify|confirm)\b/

/** The values by which the inputs name a record, with the input that has them. A user who is not named is the signed-in one. */
function namedBy(
  world: World,
  type: GraphQLObjectType,
  { verb, inputs, idNames }: Intent,
): [wanted: Fields, input?: string] | undefined {
  const key = world.keyName(type)
  const idName = idKeyAmong(inputs, ...idNames)
  if (idName) return [{ [key]: world.keyOf(idAmong(inputs, ...idNames)) }, idName]
  if (verb === 'create') return undefined
  const naming = NAMING.find((name) => inputs[name] != null && isPlainField(type.getFields()[name]))
  if (naming) return [{ [naming]: inputs[naming] }, naming]
  const { user } = world.options.records
  return user && type === usersOf(world.schema)?.type ? [{ [key]: user[key] }] : undefined
}

function apply(call: FieldCall, type: GraphQLObjectType, intent: Intent): Fields {
  const { world, field } = call
  const { access } = world
  const { verb, inputs } = intent
  const [store, key] = [storeOf(type), world.keyName(type)]
  const [wanted, input = ''] = namedBy(world, type, intent) ?? []
  const bringsId = input === 'id' && !access.get(store, wanted?.[key])
  if (verb === 'create' && (!wanted || bringsId)) return write(world, type, inputs, undefined, wanted)

  // With nothing that names a record, as in `addToCart`, it is the one that a query with no argument gives.
  const record = wanted ? world.find(type, wanted) : (access.all(store)[0] ?? write(world, type, {}))
  if (!record)
    throw failure(
      `There is no ${type.name} with the ${Object.entries(wanted ?? {})
        .flat()
        .join(' ')}.`,
      'NOT_FOUND',
    )
  const { [input]: _, clientMutationId: __, ...rest } = inputs
  if (relink(call, type, record, rest)) return access.get(store, record[key]) as Fields
  if (verb !== 'remove') return write(world, type, { ...commanded(field.name, type, record, rest), ...rest }, record)
  if (wanted) access.remove(store, record)
  return record
}

/** The inputs for each record, where one argument lists several records or ids. */
function inputsOfEach(world: World, type: GraphQLObjectType, inputs: Fields): Fields[] {
  const listsIds = (name: string): boolean => ['id', `${wordsOf(type.name)} id`].includes(singular(wordsOf(name)))
  const listing = Object.keys(inputs).find((name) => {
    const value = inputs[name]
    const isField = type.getFields()[name] || linkNamed(world, type, name)
    return Array.isArray(value) && !isField && (listsIds(name) || (value.length > 0 && value.every(isFields)))
  })
  if (!listing) return [inputs]
  const { [listing]: items, ...common } = inputs
  return listOf(items).map((item) => ({ ...common, ...(isFields(item) ? unwrapped(world, type, item) : { id: item }) }))
}

/** Whether a result tells of several records: it is a list or a number, or has a count. */
function isOfMany(field: FieldDefinition): boolean {
  const type = getNamedType(field.type)
  const counts =
    isObjectType(type) && !isRecordType(type) && fieldsOf(type).some(({ name }) => COUNT.test(wordsOf(name)))
  return isList(field) || type.name === 'Int' || counts
}

/** As Hasura's and Prisma's mutations of many records. Undefined for one that has no `where`, or is about one record. */
function applyWhere(
  { world, field, args }: FieldCall,
  type: GraphQLObjectType,
  { verb }: Intent,
): Fields[] | undefined {
  const { where, ...others } = args
  if (!isFields(where) || verb === 'create' || !isOfMany(field)) return undefined
  const conditions = conditionsOf(world, type, where)
  // A condition that is not understood must not stand for every record.
  const isUnderstood = conditions.length >= Object.keys(where).length
  const found = world.access
    .all(storeOf(type))
    .filter((one) => isUnderstood && conditions.every(({ accepts }) => accepts(one)))
  if (verb === 'update') return found.map((record) => write(world, type, unwrapped(world, type, others), record))
  for (const record of found) world.access.remove(storeOf(type), record)
  return found
}

export function mutate(call: FieldCall): Effect {
  const { world, field, args } = call
  const intent = intentOf(call)
  const users = usersOf(world.schema)
  const signing = signingOf(field)
  if (users && (signing === 'in' || (signing === 'up' && (intent.type ?? users.type) === users.type))) {
    const inputs = unwrapped(world, users.type, args)
    const user = signing === 'in' ? signIn(world, users.type, inputs) : signUp(world, users.type, inputs)
    return { inputs, type: users.type, records: [user], givesToken: true }
  }
  const { type, inputs } = intent
  if (signing === 'out') return { inputs, records: [] }
  if (users?.canSignIn && world.options.enforce && !world.options.records.user && !OPEN.test(wordsOf(field.name)))
    throw failure('Nobody is signed in.', 'UNAUTHENTICATED')
  const changed = users && changePassword(world, users.type, unwrapped(world, users.type, args))
  if (users && changed) return { inputs, type: users.type, records: [changed] }
  if (!type) return { inputs, records: [] }
  const records =
    applyWhere(call, type, intent) ??
    inputsOfEach(world, type, inputs).map((one) => apply(call, type, { ...intent, inputs: one }))
  return { inputs, type, records }
}

/** What an event of a subscription is about: the record that it names, a new one, or else the first. */
export function eventOf(call: FieldCall): Effect {
  const { world, field } = call
  const { type, inputs, idNames } = intentOf(call)
  if (!type) return { inputs, records: [] }
  const [store, key] = [storeOf(type), world.keyName(type)]
  const [first] = world.access.all(store)
  const id = idAmong(inputs, ...idNames)
  const isChange = /\b(updated?|changed?|edited|deleted|removed)\b/.test(wordsOf(field.name))
  const known = id != null ? world.byId(type, id) : isChange ? first : undefined
  const { eventId } = world.options
  const newId = typeof own(first, key) === 'string' ? uuid(seeded(String(eventId))) : eventId
  return {
    inputs,
    type,
    records: [write(world, type, inputs, known ?? world.access.insert(store, { [key]: newId }, 'generated'))],
  }
}
