/** Finds the type of a schema's users, and the root fields that sign in and out. */
import { type GraphQLObjectType, type GraphQLSchema, getNamedType, isObjectType } from 'graphql'
import { wordsOf } from '../../believable/field.ts'
import type { FieldDefinition } from '../selection.ts'
import { fieldsOf, isList, isRecordType } from './record-types.ts'

const ME = /^(get )?(me|viewer|whoami|who am i|(current|authenticated|logged in|session|my) (user|account|profile))$/
const SIGNS_IN = /\b(log ?in|sign ?in|authenticate|token (auth|create)|create (session|token))\b/
const SIGNS_UP = /\b(sign ?up|register)\b/
const SIGNS_OUT = /\b(log|sign) ?(out|off)\b/

export const isMe = (field: FieldDefinition): boolean => !isList(field) && ME.test(wordsOf(field.name))

export function signingOf(name: string): 'in' | 'up' | 'out' | undefined {
  const words = wordsOf(name)
  return SIGNS_OUT.test(words) ? 'out' : SIGNS_IN.test(words) ? 'in' : SIGNS_UP.test(words) ? 'up' : undefined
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
  const signIn = mutations.find(({ name }) => signingOf(name) === 'in')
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
