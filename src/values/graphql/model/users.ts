/** Finds the type of a schema's users, and the root fields that sign in and out. */
import { type GraphQLObjectType, type GraphQLSchema, getNamedType, isInputObjectType, isObjectType } from 'graphql'
import { wordsOf } from '../../believable/field.ts'
import type { FieldDefinition } from '../selection.ts'
import { fieldsOf, isList, isRecordType } from './record-types.ts'

const ME = /^(get )?(me|viewer|whoami|who am i|(current|authenticated|logged in|session|my) (user|account|profile))$/
const SIGNS_IN = /^(\w+ )?(log ?in|sign ?in|authenticate)\b/
/** Such a name may also be about a conference's sessions, so it counts only with a password. */
const GIVES_TOKEN = /\b(token|session|auth)\b/
const SIGNS_UP = /\b(sign ?up|register)\b/
const SIGNS_OUT = /^(\w+ )?(log ?(out|off)|sign ?out)\b/
const CHANGES = /^(update|set|change|delete|remove|reset|record)\b/

export const isMe = (field: FieldDefinition): boolean => !isList(field) && ME.test(wordsOf(field.name))

function takesPassword({ args }: FieldDefinition): boolean {
  const inputs = args.map(({ type }) => getNamedType(type)).filter(isInputObjectType)
  return args.some(({ name }) => name === 'password') || inputs.some((type) => type.getFields().password)
}

export function signingOf(field: FieldDefinition): 'in' | 'up' | 'out' | undefined {
  const words = wordsOf(field.name)
  if (CHANGES.test(words)) return undefined
  if (SIGNS_OUT.test(words)) return 'out'
  if (SIGNS_UP.test(words)) return 'up'
  return SIGNS_IN.test(words) || (GIVES_TOKEN.test(words) && takesPassword(field)) ? 'in' : undefined
}

export interface Users {
  type: GraphQLObjectType
  /** Whether a mutation gives a token. Otherwise credentials come from elsewhere. */
  canSignIn: boolean
}

function find(schema: GraphQLSchema): Users | undefined {
  const [queries = [], mutations = []] = [schema.getQueryType(), schema.getMutationType()].map((type) =>
    type ? fieldsOf(type) : [],
  )
  const signIn = mutations.find((field) => signingOf(field) === 'in')
  const given = signIn && getNamedType(signIn.type)
  const inPayload = isObjectType(given) ? fieldsOf(given).map((field) => getNamedType(field.type)) : []
  const asMe = queries.filter(isMe).map((field) => getNamedType(field.type))
  const type = [...asMe, given, ...inPayload, signIn && schema.getType('User')].find(isRecordType)
  return type && { type, canSignIn: !!signIn }
}

const known = new WeakMap<GraphQLSchema, Users | undefined>()

export function usersOf(schema: GraphQLSchema): Users | undefined {
  if (!known.has(schema)) known.set(schema, find(schema))
  return known.get(schema)
}
