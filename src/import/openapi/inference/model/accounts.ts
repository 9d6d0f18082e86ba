/** Finds the operations by which users sign up, sign in and out, and see themselves, and the kind of those users. */

import { listOf } from '../../../../values/json.ts'
import { bodyInputs, type Input, type Route } from '../reading/route.ts'
import type { ObjectShape, Property } from '../reading/shapes.ts'
import { stemOf } from '../reading/words.ts'
import { isNested, sentRecordOf } from './collections.ts'
import { Kind, ownKeyOf } from './kind.ts'
import type { Kinds } from './kinds.ts'

export type Role = 'signUp' | 'signIn' | 'signOut' | 'refresh' | 'changePassword' | 'me'

export interface Credentials {
  /** Where the body has them. */
  path: string[]
  /** The fields that may say who the user is. */
  names: Input[]
  password?: Input
}

export interface Accounts {
  roles: Map<Route, Role>
  /** The fields of a user by which one signs in, the usual one first. */
  identities: string[]
  /** The field of a user that has the password. */
  password: string
}

export const PASSWORD = /^(user )?(password1?|pass|passwd|pwd|passphrase)$/
export const NEW_PASSWORD = /^new (password1?|pass)$|^password new$/
export const OLD_PASSWORD = /^(current|old|existing|previous) (password|pass)$/
const IDENTITY =
  /^(e ?mail( address)?|user ?name|login( (id|name))?|user( email)?|identifier|identity|account|name|phone( number)?|mobile|.+ or .+)$/
const USERS = /^((app|application|auth|custom) )?user$|^(account|member|customer|person|employee|profile)$/

const SIGN_IN = /\b(log ?[io]n|sign ?in|authenticate|authentication|auth|authorize|tokens?|sessions?|jwt)\b/
const SIGN_UP = /\b(register|registration|sign ?up|join)\b/
const SIGN_OUT = /\b(log ?(out|off)|sign ?out)\b|\btoken (blacklist|revoke)$/
const ME =
  /(^| )(me|myself|self|whoami|user ?info|(current|logged in|authenticated|auth) user|users? current|my (account|profile)|manage info)$/

/** Every path that any of the above can match has one of these. */
const OF_ACCOUNTS =
  /log|sign|auth|token|session|jwt|regist|join|refresh|password|\bme\b|self|whoami|user|account|profile|manage/

export const isIdentity = ({ words, scalar, isList }: Property): boolean =>
  scalar === 'string' && !isList && IDENTITY.test(words)

/** What a request sends to say who it is: in its body, in an envelope there, or in its query. */
export function credentialsOf(route: Route): Credentials {
  const envelopes = bodyInputs(route).filter(({ property }) => property.object && !property.isList)
  const places = [[], ...envelopes.map(({ property }) => [property.name])].map((path) => ({
    path,
    inputs: bodyInputs(route, path),
  }))
  const hasPassword = ({ words }: Input): boolean => PASSWORD.test(words) || NEW_PASSWORD.test(words)
  const { path = [], inputs = [] } =
    [...places, { path: [], inputs: route.query }].find((one) => one.inputs.some(hasPassword)) ?? {}
  const names = inputs.filter(({ property }) => isIdentity(property))
  const rank = ({ words }: Input): number =>
    /mail/.test(words) ? 0 : words === 'name' || /phone|mobile/.test(words) ? 2 : 1
  return {
    path,
    names: names.sort((a, b) => rank(a) - rank(b)),
    password: inputs.find(({ words }) => PASSWORD.test(words)),
  }
}

const showsUser = (shape: ObjectShape | undefined): boolean => !!shape?.find(/^(e ?mail|user ?name|login)$/)

function roleOf(route: Route): Role | undefined {
  const { method, steps, last, subject, segments } = route
  if (segments.some(({ parameters }) => parameters.length) || !OF_ACCOUNTS.test(steps.join(' '))) return undefined
  const usesBasic = route.converted.security.flat().some(({ isBasic }) => isBasic)
  const [end, path] = [steps.at(-1) ?? '', steps.slice(-3).join(' ')]
  const { path: at, names, password } = credentialsOf(route)
  const sent = bodyInputs(route, at)
  const has = (words: RegExp): boolean => sent.some((one) => words.test(one.words))
  if (SIGN_OUT.test(path) && !/callback/.test(end)) return 'signOut'
  if (method === 'GET') {
    if (password && names.length && SIGN_IN.test(end)) return 'signIn'
  } else if (/\brefresh\b/.test(path) && (SIGN_IN.test(path) || steps.length === 1) && !password) return 'refresh'
  else if (
    /password/.test(path) &&
    !/reset|forgot|recover/.test(path) &&
    !has(/token|code/) &&
    (password || has(NEW_PASSWORD))
  )
    return 'changePassword'
  else if (method === 'POST' && password && names.length) {
    if (SIGN_UP.test(path)) return 'signUp'
    if (
      SIGN_IN.test(end) ||
      (SIGN_IN.test(steps.at(-2) ?? '') && /^(create|obtain|pair|local|password|email)$/.test(end))
    )
      return 'signIn'
  } else if (method === 'POST' && usesBasic && /\b(log ?in|sign ?in|authenticate)$/.test(path)) return 'signIn'
  if (
    ME.test(path) &&
    !subject?.isList &&
    (segments.length < 2 ||
      /user|auth|account|current|profile|customer|member|manage/.test(path) ||
      showsUser(subject?.shape))
  )
    return 'me'
  const isOwn = ['user', 'profile', 'account'].includes(last.words) && !route.key && method === 'GET'
  return isOwn &&
    !subject?.isList &&
    (showsUser(subject?.shape) || (!route.answer && route.converted.isSecured && last.words !== 'user')) &&
    segments.length < 3
    ? 'me'
    : undefined
}

export function findRoles(routes: Route[]): Map<Route, Role> {
  const roles = new Map(routes.flatMap((route) => listOf<Role>(roleOf(route)).map((role) => [route, role] as const)))
  const pathOf = ({ converted }: Route): string => converted.operation.path.replace(/\/$/, '')
  const hasSignIn = [...roles.values()].includes('signIn')
  const byPath = new Map([...roles].map(([route, role]) => [pathOf(route), role]))
  for (const route of routes.filter((one) => !roles.has(one))) {
    const beside = byPath.get(pathOf(route))
    const isOpenCreate =
      hasSignIn &&
      route.verb === 'create' &&
      USERS.test(route.last.noun) &&
      !route.converted.isSecured &&
      !isNested(route)
    const sent = isOpenCreate ? credentialsOf(route) : undefined
    if (sent?.password && sent.names.length) roles.set(route, 'signUp')
    else if (beside === 'signIn' && route.method === 'DELETE') roles.set(route, 'signOut')
    else if (
      beside === 'me' &&
      (['PUT', 'PATCH', 'DELETE'].includes(route.method) || (route.method === 'POST' && !credentialsOf(route).password))
    )
      roles.set(route, 'me')
  }
  return roles
}

/** The user in an answer, by itself or beside a token. */
function userIn({ subject, answer }: Route): ObjectShape | undefined {
  const inner = answer?.object?.find(/^(user|account|profile|customer|member)$/)?.object
  return (
    inner ??
    (subject && !subject.isList && [...subject.shape.fields.values()].some(isIdentity) ? subject.shape : undefined)
  )
}

function usersOf(roles: Map<Route, Role>, kinds: Kinds): Kind | undefined {
  const having = (...wanted: Role[]): Route[] =>
    [...roles].flatMap(([route, role]) => (wanted.includes(role) ? route : []))
  const shown = [
    ...having('me').map((one) => (one.method === 'GET' ? (userIn(one) ?? one.subject?.shape) : undefined)),
    ...having('signUp', 'signIn').map(userIn),
  ]
  const views = shown.filter((shape) => shape !== undefined)
  const named = [...kinds.all].filter((kind) => USERS.test(kind.noun) && !kind.isSingle)
  const plain = named.find(({ noun }) => noun.endsWith('user'))
  if (!views.length && !having('signUp', 'signIn').length) return plain
  const takesPassword = ({ inputs }: Kind): boolean => inputs.some((input) => input?.find(PASSWORD))
  const [first] = views
  const isLike = (kind: Kind): boolean => views.some((view) => kind.resembles(view))
  const known =
    (first && kinds.shownBy(first, 'user')) ??
    plain ??
    named.find(takesPassword) ??
    named.find((kind) => kind.routes.every(isNested) && isLike(kind))
  const users =
    known && !known.isSingle
      ? known
      : new Kind((first?.name && USERS.test(stemOf(first.name)) && stemOf(first.name)) || 'user')
  // As `/projects/{id}/members`, which only shows some of the users.
  if (!plain && users.routes.length && (users.is('profile') || users.routes.every(isNested))) users.noun = 'user'
  users.nouns.add('user')
  for (const view of views) kinds.add(users, view)
  for (const route of having('signUp')) {
    const sent = credentialsOf(route).path.reduce((outer, name) => outer?.object?.fields.get(name), route.body)?.object
    users.inputs.push(sent)
    if (sent && !users.views.length) Object.assign(kinds.add(users, sent), { isUndescribed: true })
  }
  // A profile that is found by the user's name, and has no id of its own, is the public view of that user.
  for (const profile of named.filter(
    (kind) => kind !== users && kind.is('profile') && !ownKeyOf(kind.fields, kind.nouns),
  ))
    if (profile.lookups.some((name) => users.fields.has(name))) kinds.merge(profile, users)
  for (const route of having('me').filter(({ body }) => body)) users.inputs.push(sentRecordOf(route, users)?.shape)
  users.sightings += roles.size + 1
  return kinds.add(users)
}

/** The fields of a user that a sign-in's field may mean. OAuth2's form calls any of them `username`. */
export function identitiesFor({ words, property }: Input, users: Kind): string[] {
  const [same, email, name] = [[words], ['email', 'email address'], ['username', 'login']].map(
    (names) => users.scalarField(...names)?.name,
  )
  const meant = /^e ?mail( address)?$/.test(words)
    ? [same ?? email]
    : /^(phone|mobile|name)/.test(words)
      ? [same]
      : [same, name, email]
  const found = [...new Set(meant.filter((one) => one !== undefined))]
  const isEmail =
    words === 'username' && users.inputs.some((input) => input?.fields.has('email') && !input.fields.has(property.name))
  return found.length ? found : [isEmail ? 'email' : property.name]
}

export function findAccounts(roles: Map<Route, Role>, kinds: Kinds): Accounts | undefined {
  const users = (kinds.users = usersOf(roles, kinds))
  if (!users) return undefined
  const signIns = [...roles].flatMap(([route, role]) => (role === 'signIn' ? credentialsOf(route).names : []))
  const usual = users.scalarField('username', 'login', 'email', 'name')?.name
  const identities = [
    ...new Set([...signIns.flatMap((one) => identitiesFor(one, users)), ...(signIns.length || !usual ? [] : [usual])]),
  ]
  const passwords = [...users.inputs, ...users.views].flatMap((shape) => shape?.find(PASSWORD) ?? [])
  return { roles, identities, password: passwords[0]?.name ?? 'password' }
}
