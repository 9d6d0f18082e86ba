/** Finds who is asking, and whether the agreement's `auth` lets that user in. */

import type { AuthModel } from '../contract/model.ts'
import { Failure } from '../records/failure.ts'
import { readConditions } from '../records/query/conditions.ts'
import type { Query } from '../records/query/query.ts'
import { type RecordId, storeOf } from '../records/store.ts'
import type { Stores } from '../records/stores.ts'
import { type Fields, listOf, own, show } from '../values/json.ts'
import type { MockRequest } from '../values/template/scope.ts'
import { basicIn, placesOf, tokensIn } from './credentials.ts'
import type { SignInState } from './sign-in.ts'
import { subjectOf } from './token.ts'
import type { SignedIn } from './types.ts'

/** The user that `mock.signIn` chose comes first, then the one whose token or password the request has. */
export function userOf(
  auth: AuthModel,
  request: MockRequest,
  stores: Stores,
  { user: chosen, signedOut }: SignInState,
): Fields | undefined {
  if (auth.need === 'none' || chosen === null) return undefined
  const users = stores.table(auth.store)
  if (chosen?.store === auth.store) return users.get(chosen.id)
  const tokens = tokensIn(auth, request)
  const ids = tokens.flatMap((token) => subjectOf(token) ?? [])
  if (ids.length) return ids.map((id) => users.get(id)).find(Boolean)
  const [name, password] = (auth.basic && basicIn(request)) ?? []
  const named = auth.basic && name ? users.find([auth.basic.name], [name])[0]?.record : undefined
  if (named)
    return [null, undefined, password].includes(own(named, auth.basic?.password ?? '') as string) ? named : undefined
  return (auth.lenient && !signedOut) || (auth.anyToken && tokens.length) ? users.rows[0]?.record : undefined
}

/** Throws a `Failure` unless `auth` passes. */
export function checkAuth(auth: AuthModel, user: Fields | undefined, stores: Stores, query: Query): void {
  if (!user && auth.need === 'required') {
    const places = placesOf(auth).flatMap((place) => Object.entries(place).map((one) => `the ${one.join(' ')}`))
    throw new Failure('unauthorized', `Nobody is signed in: there is no valid token in ${places.join(' or ')}`)
  }
  if (!user || !auth.allow) return
  if (query.tester(stores.model(auth.store), readConditions(auth.allow, query.inputs, 'one'))(user)) return
  const fields = listOf<Fields>(auth.allow).map((one) => Object.keys(one).join(' and '))
  throw new Failure('forbidden', `This user does not have the right ${[...new Set(fields)].join(' or ')}`)
}

/** The first user with that id or those fields, in the stores that `names` lists. */
export function findUser(which: RecordId | Fields, names: string[], stores: Stores): SignedIn {
  if (!names.length) throw new Error('Nobody can sign in, because no agreement has "auth".')
  for (const store of names) {
    const user = storeOf(stores, store).find(which)
    if (user) return { store, id: user[stores.model(store).key] as RecordId }
  }
  const what = typeof which === 'object' ? show(which) : `the id ${show(which)}`
  throw new Error(`No record of ${names.join(' or ')} has ${what}. Add one with mock.store("${names[0]}").add(…).`)
}
