/** Gives the stores and the user to an agreement whose answer is generated from the records. */
import { accessTo } from '../records/access.ts'
import { requestScope } from '../values/template/scope.ts'
import { userOf } from './auth.ts'
import type { Match } from './reply.ts'
import type { Session } from './session.ts'
import { tokenOf } from './token.ts'
import type { Call } from './types.ts'

export function withRecords(match: Match, { stores, signIn, seed }: Session, call: Call): Match {
  const { agreement, request, bound } = match
  const auth = agreement.records?.auth
  const user = auth && userOf(auth, request, stores, signIn)
  if (auth && user) call.user = user[stores.model(auth.store).key] as Call['user']
  const inputs = { scope: requestScope(request, { ...bound, user: user ?? null }), fromClient: new Set<string>() }
  return { ...match, records: { access: accessTo(stores, inputs), seed, user, tokenOf } }
}
