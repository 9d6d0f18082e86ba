/** The mutations that sign in and sign up, against the store of the schema's users. */
import type { GraphQLObjectType } from 'graphql'
import { type Fields, isText, own } from '../../json.ts'
import { storeOf } from '../model/record-types.ts'
import { write } from './inputs.ts'
import { failure, type World } from './world.ts'

const NAMES = ['email', 'username', 'userName', 'login', 'phone']

/** The field by which the inputs name a user, with its value. `identifier` may hold either an address or a name. */
function identityIn(type: GraphQLObjectType, inputs: Fields): [field: string, value: unknown] | undefined {
  const own = NAMES.filter((name) => type.getFields()[name])
  const named = own.find((name) => inputs[name] != null)
  const given = [...NAMES, 'identifier', 'usernameOrEmail', 'emailOrUsername'].map((name) => inputs[name]).find(isText)
  const field = named ?? own.find((name) => (name === 'email') === !!given?.includes('@')) ?? own[0]
  return field && given ? [field, inputs[field] ?? given] : undefined
}

export function signIn(world: World, type: GraphQLObjectType, inputs: Fields): Fields {
  const [field, value] = identityIn(type, inputs) ?? []
  const all = world.access.all(storeOf(type))
  const known = field ? all.find((record) => record[field] === value) : all[0]
  const user =
    known ??
    (world.options.enforce || !field ? undefined : world.find(type, { [field]: value, password: inputs.password }))
  const password = own(user, 'password')
  if (!user || (password != null && inputs.password !== undefined && password !== inputs.password))
    throw failure('The user or the password is wrong.', 'UNAUTHENTICATED')
  return user
}

export function signUp(world: World, type: GraphQLObjectType, inputs: Fields): Fields {
  const [field, value] = identityIn(type, inputs) ?? []
  if (field && world.access.all(storeOf(type)).some((record) => record[field] === value))
    throw failure(`A user with this ${field} exists already.`, 'BAD_USER_INPUT')
  return write(world, type, inputs)
}

/** The signed-in user with the new password. Undefined when the inputs have none, or name a reset by its token. */
export function changePassword(world: World, type: GraphQLObjectType, inputs: Fields): Fields | undefined {
  const { newPassword, token, oldPassword = inputs.currentPassword ?? inputs.password } = inputs
  const id = own(world.options.records.user, world.keyName(type))
  const user = isText(newPassword) && token == null ? world.access.get(storeOf(type), id) : undefined
  if (user?.password != null && oldPassword != null && user.password !== oldPassword)
    throw failure('The password is wrong.', 'BAD_USER_INPUT')
  return user && write(world, type, { password: newPassword }, user)
}
