/** The actions by which users sign up, sign in and out, and see and change themselves. */

import type { Fields } from '../../../../values/json.ts'
import { filled } from '../../../foreign.ts'
import {
  type Accounts,
  credentialsOf,
  identitiesFor,
  NEW_PASSWORD,
  OLD_PASSWORD,
  type Role,
} from '../model/accounts.ts'
import type { Kind } from '../model/kind.ts'
import type { World } from '../model/world.ts'
import { bodyInputs, type Route } from '../reading/route.ts'
import { AnswerPlan, act, answerWith } from './answer.ts'
import { answerHeaders, sentKeys } from './collections.ts'
import { memberValues } from './users.ts'

interface Writing {
  route: Route
  users: Kind
  accounts: Accounts
  enforce?: boolean
}

const meOf = (users: Kind): Fields => ({ [users.key]: `{:user.${users.key}}` })

/** A user who has no password, as the generated ones, takes any. */
const knowing = (field: string, sent: string): Fields[] => [{ [field]: sent }, { [field]: null }]

function signIn({ route, users, accounts, enforce }: Writing): Fields[] {
  const { names, password } = credentialsOf(route)
  if (!password) return [{ read: users.name, where: meOf(users) }]
  const named = names.flatMap((input) => identitiesFor(input, users).map((field) => ({ [field]: input.placeholder })))
  const where = named.flatMap((one) =>
    knowing(accounts.password, password.placeholder).map((known) => ({ ...one, ...known })),
  )
  const set = { ...memberValues(users), [accounts.password]: password.placeholder }
  const made = { read: users.name, where: named.length > 1 ? named : named[0], generate: true, set }
  route.converted.failsAs('missing', 'unauthorized', ['401', '400', '403'])
  if (enforce) return [{ read: users.name, where }]
  // Where the password is optional, the path also serves other grants, which the first user gets.
  const sent = password.property.required ? {} : { if: password.placeholder }
  const others = password.property.required ? [] : [{ read: users.name, where: {} }]
  return [...others, { ...made, ...sent }, { read: users.name, where, ...sent }]
}

function signUp({ route, users, accounts, enforce }: Writing): Fields[] {
  const { from, set } = sentKeys(route, users) ?? {}
  const { path, password } = credentialsOf(route)
  const renamed = password &&
    password.property.name !== accounts.password && { [accounts.password]: password.placeholder }
  const sent = from ?? (path.length ? `{:body.${path.join('.')}}` : undefined)
  if (enforce) route.converted.failsAs('conflict', 'conflict', ['409', '400'])
  return [{ create: users.name, from: sent, set: filled({ ...set, ...renamed }), generate: !enforce || undefined }]
}

function changePassword({ route, users, accounts: { password: field } }: Writing): Fields[] {
  const { path, password } = credentialsOf(route)
  const sent = bodyInputs(route, path)
  const fresh = sent.find(({ words }) => NEW_PASSWORD.test(words))
  const old = sent.find(({ words }) => OLD_PASSWORD.test(words)) ?? (fresh && password)
  if (old) route.converted.failsAs('forbidden', 'forbidden', ['400', '403'])
  const allow = old && knowing(field, old.placeholder)
  const update = {
    update: users.name,
    where: meOf(users),
    from: {},
    set: { [field]: (fresh ?? password)?.placeholder },
  }
  // Where the old password may be left out, it is checked when it is sent.
  if (old && !old.property.required)
    return [{ read: users.name, where: meOf(users), allow, if: old.placeholder }, update]
  return [{ ...update, allow }]
}

function me({ route, users }: Writing): Fields[] {
  const sent = ['PUT', 'PATCH', 'POST'].includes(route.method) && route.body ? sentKeys(route, users) : undefined
  const where = meOf(users)
  if (sent) return [{ update: users.name, where, from: sent.from, set: filled(sent.set) }]
  return [{ [route.method === 'DELETE' ? 'remove' : 'read']: users.name, where }]
}

const STEPS: Record<Role, (writing: Writing) => Fields[]> = {
  signIn,
  signUp,
  changePassword,
  me,
  refresh: ({ users }) => [{ read: users.name, where: meOf(users) }],
  signOut: () => [],
}

/** As Devise does. */
function sendTokenInHeader({ converted: { main, agreement } }: Route): void {
  const { tokenHeader } = main
  const value = tokenHeader === 'authorization' ? 'Bearer {:token}' : '{:token}'
  if (tokenHeader) agreement.response.headers = { ...agreement.response.headers, [tokenHeader]: value }
}

export function writeAccounts(accounts: Accounts, world: World): void {
  const users = world.kinds.users as Kind
  for (const [route, role] of accounts.roles) {
    const steps = STEPS[role]({ route, users, accounts, enforce: world.api.options.enforce })
    if (!steps.length) continue
    const hasToken = role !== 'changePassword' && (role !== 'signUp' || !route.answer?.scalar)
    const known = new AnswerPlan(route, world, [{ kind: users, name: 'record' }], { hasToken }).known()
    act(route, steps, known)
    if (hasToken && role !== 'me') sendTokenInHeader(route)
    if (role === 'signUp') answerHeaders(route, users)
    const showsUser = role === 'signUp' || (role === 'me' && route.method !== 'DELETE')
    if (showsUser && (users.isUndescribed || route.method === 'GET')) answerWith(route, '{:record}')
    // The names under which the usual libraries look for a token.
    const usesCookie =
      route.converted.main.cookie !== undefined ||
      world.routes.some(({ converted }) => converted.security.flat().some((one) => one.in === 'cookie'))
    if ((role === 'signIn' || role === 'refresh') && !usesCookie)
      answerWith(route, { access_token: '{:token}', accessToken: '{:token}', token: '{:token}', user: '{:record}' })
  }
}
