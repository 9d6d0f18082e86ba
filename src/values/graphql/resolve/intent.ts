/** Reads from a mutation's name, arguments and result which type it is about, and what it does to that type's records. */
import { type GraphQLNamedType, type GraphQLObjectType, getNamedType, isAbstractType, isObjectType } from 'graphql'
import { wordsOf } from '../../believable/field.ts'
import { type Fields, isFields } from '../../json.ts'
import { fieldsOf, isRecordType, nodeOf, singular } from '../model/record-types.ts'
import { usersOf } from '../model/users.ts'
import { chooseType } from './choose.ts'
import { linkNamed } from './inputs.ts'
import { type FieldCall, readGlobalId, type World } from './world.ts'

export interface Intent {
  verb: 'create' | 'update' | 'remove'
  /** Undefined for a mutation that is about no record. */
  type?: GraphQLObjectType
  /** The arguments, with the fields of the input objects that only wrap them. */
  inputs: Fields
  /** An argument of one of these names and `Id` is the record's id. */
  idNames: string[]
}

const CREATES =
  /\b(create|add|insert|new|place|upload|submit|send|write|invite|upsert|save|register)\b|^(post|book)\b(?! (update|delete|remove|create))/
const REMOVES = /\b(delete|remove|destroy)\b/
/** Ends the noun of a name such as `addTagToPost` or `delete_users_by_pk`. */
const AFTER_NOUN = / ?\b(to|from|for|in|on|by|with|of)\b.*| one$/

export function unwrapped(world: World, type: GraphQLObjectType | undefined, args: Fields): Fields {
  const isOwn = (name: string): boolean => !!type && (!!type.getFields()[name] || !!linkNamed(world, type, name))
  const inner = Object.entries(args).map(([name, value]) =>
    isFields(value) && !isOwn(name) ? unwrapped(world, type, value) : { [name]: value },
  )
  return Object.assign({}, ...inner)
}

/** The argument that is the id of such an object: `id`, `userId` for a `User`, or `subjectId` for `subject`. */
export function idKeyAmong(args: Fields, ...names: string[]): string | undefined {
  const keys = Object.keys(args).filter((key) => args[key] != null)
  return [...names.map((name) => `${wordsOf(name)} id`), 'id'].flatMap((words) =>
    keys.filter((key) => wordsOf(key) === words),
  )[0]
}

export function idAmong(args: Fields, ...names: string[]): unknown {
  const id = args[idKeyAmong(args, ...names) ?? '']
  // Hasura's `{ _eq: 7 }`.
  return isFields(id) ? Object.values(id)[0] : id
}

/** The record types that the result can show, by the name of their field. */
function shownBy({ world, field, info }: FieldCall, inputs: Fields): Map<string, GraphQLObjectType> {
  const concrete = (name: string, type: GraphQLNamedType): GraphQLNamedType =>
    isAbstractType(type) && world.schema.getPossibleTypes(type).length
      ? chooseType(type, { known: { id: idAmong(inputs, name) }, isAtRoot: true }, info)
      : type
  const result = concrete(field.name, getNamedType(field.type))
  const shown = new Map<string, GraphQLObjectType>()
  if (isRecordType(result)) return shown.set(result.name, result)
  for (const { name, type } of isObjectType(result) ? fieldsOf(result) : []) {
    const inner = concrete(name, getNamedType(nodeOf(getNamedType(type))?.type ?? type))
    if (isRecordType(inner)) shown.set(name, inner)
  }
  return shown
}

const nounOf = (name: string): string => wordsOf(name).split(' ').map(singular).join(' ')

export function intentOf(call: FieldCall): Intent {
  const { world, field, args } = call
  const flat = unwrapped(world, undefined, args)
  const shown = shownBy(call, flat)
  const [first] = shown.values()
  const words = wordsOf(field.name)
  const verb = CREATES.test(words) ? 'create' : REMOVES.test(words) ? 'remove' : 'update'
  const all = [...new Set([...shown.values(), ...world.types.values()])]
  const longestFirst = all.toSorted((a, b) => b.name.length - a.name.length)
  const noun = nounOf(words.replace(verb === 'create' ? CREATES : REMOVES, '').replace(AFTER_NOUN, ''))
  const isMentioned = (type: GraphQLObjectType): boolean => ` ${nounOf(words)} `.includes(` ${nounOf(type.name)} `)
  const isIdentified = ({ name }: GraphQLObjectType): boolean =>
    Object.keys(flat).some((key) => wordsOf(key) === `${wordsOf(name)} id`) || readGlobalId(flat.id)[0] === name

  // `removeUserAvatar` removes no user, and `uploadAvatar` creates none, though both give one.
  const isBare = !noun && !AFTER_NOUN.test(words)
  const makesFirst = verb === 'create' && first !== usersOf(world.schema)?.type && !!noun && !all.some(isMentioned)
  const direct =
    longestFirst.find((type) => ` ${noun}`.endsWith(` ${nounOf(type.name)}`)) ??
    all.find((type) => noun && nounOf(type.name).endsWith(` ${noun}`)) ??
    (isBare || makesFirst ? first : undefined)
  const about =
    [...shown.values()].find(isMentioned) ?? first ?? longestFirst.find(isMentioned) ?? all.find(isIdentified)
  const type = (verb !== 'update' && direct) || about
  const names = [...shown].flatMap(([name, one]) => (one === type ? name : []))
  const idNames = type ? [type.name, ...names, ...(type === direct ? [noun] : [])] : []
  return { verb: direct ? verb : 'update', type, inputs: unwrapped(world, type, args), idNames }
}
