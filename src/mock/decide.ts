/** Decides what answers a request: the agreement's response with what its action binds, or else a failure's scenario. */
import { checkRequest } from '../catalogue/check-request.ts'
import { fails, isUnanswered, type Stack, stack, type Variation } from '../catalogue/overlay.ts'
import { answerTo } from '../contract/failures.ts'
import type { AgreementModel, FailureName, Layer } from '../contract/model.ts'
import type { Fields } from '../values/json.ts'
import { placeholdersIn } from '../values/template/search.ts'
import { Failure } from './actions/failure.ts'
import { ignoredKeys } from './actions/query.ts'
import { contextOf, runAction, wholeRecord } from './actions/run.ts'
import { checkAuth, userOf } from './auth.ts'
import { present } from './records/view.ts'
import { type Match, scopeOf } from './reply.ts'
import type { Stores } from './stores.ts'
import { tokenOf } from './token.ts'
import type { SignedIn } from './types.ts'

export interface Decision {
  /** Its `bound` has what the sign-in and the action bind too. */
  match: Match
  /** Undefined when the agreement's function is to give it. */
  base?: Layer
  over: Stack
  failure?: FailureName
  /** The id of the user who asked. */
  user?: unknown
  /** The keys of the query that a resource did nothing with. */
  ignored?: string[]
}

/** What a failure keeps of the response: how long it takes, and the headers that do not speak of a record. */
function failureBase({ response: { delay, headers = {} } }: AgreementModel): Layer {
  const fixed = Object.entries(headers).filter(([, value]) => !placeholdersIn(value).length)
  return { delay, headers: Object.fromEntries(fixed) }
}

/** An overlay that sets a status is an answer of its own. The others are meant for a success, so only their timing stays. */
function failed(match: Match, overlays: Variation[], { name, bound, status }: Failure): Decision {
  const { agreement } = match
  const layer = { ...answerTo(agreement, name), ...(status && !agreement.failures?.[name] && { status }) }
  const kept = overlays.map((one) =>
    one.status && !fails(one) ? one : one.delay === undefined ? {} : { delay: one.delay },
  )
  const answer = { ...match, bound: { ...match.bound, ...bound } }
  return { match: answer, base: failureBase(agreement), over: stack([layer, ...kept]), failure: name }
}

/** Gives the request's body, with a form's texts read as its schema says. */
function checkedBody({ agreement, request }: Match): unknown {
  const { differences, body } = checkRequest(agreement.request, request)
  if (differences.length) throw new Failure('invalid', differences)
  return body
}

/** The variations that come before any patch act on a list's records, and no longer on the body. */
function splitVariations(over: Stack): [onRecords: NonNullable<Variation['vary']>[], rest: Stack] {
  const patchAt = over.edits.findIndex(({ vary }) => !vary)
  const count = over.replaced ? 0 : patchAt < 0 ? over.edits.length : patchAt
  return [over.edits.slice(0, count).flatMap(({ vary }) => vary ?? []), { ...over, edits: over.edits.slice(count) }]
}

/** For an agreement that uses no store. */
export function decidePlain(match: Match, overlays: Variation[], over: Stack = stack(overlays)): Decision {
  try {
    if (!isUnanswered(over)) checkedBody(match)
  } catch (error) {
    if (error instanceof Failure) return failed(match, overlays, error)
    throw error
  }
  const { respond, response } = match.agreement
  return { match, over, base: respond ? (fails(over) ? {} : undefined) : response }
}

/** Checks the sign-in, then the request, and runs the action. Overlays that make a failure leave the stores alone. */
export function decide(given: Match, overlays: Variation[], stores: Stores, signedIn?: SignedIn): Decision {
  const { agreement, request } = given
  const { action, auth, respond, response } = agreement
  const over = stack(overlays)
  if (!action && !auth) return decidePlain(given, overlays, over)

  const kept = auth && userOf(auth, request, stores, signedIn)
  const users = auth && stores.index.get(auth.store)
  const shown = (record: Fields | undefined, view = present): Fields | null =>
    record && users ? view(stores, users, record) : null
  const { params, query, headers, cookies, body } = request
  const bound = {
    params,
    query,
    headers,
    cookies,
    body,
    ...given.bound,
    user: shown(kept),
    token: kept && tokenOf(kept.id),
  }
  const match = { ...given, bound }
  const user = kept?.id
  if (fails(over)) return { match, over, base: failureBase(agreement), user }
  try {
    const scope = scopeOf({ ...match, bound: { ...bound, user: shown(kept, wholeRecord) } }, response, over)
    if (auth) checkAuth(auth, kept, stores, scope)
    const sent = checkedBody(given)
    if (!action) return { match, over, base: respond ? undefined : response, user }

    const [variations, rest] = action.verb === 'list' ? splitVariations(over) : [[], over]
    const outcome = runAction(action, stores, { ...scope, values: { ...scope.values, body: sent } }, variations)
    const isUser = outcome.record && (!auth || stores.index.get(action.store) === users)
    const token = isUser ? tokenOf(outcome.record?.id) : bound.token
    const ignored = action.fromQuery ? ignoredKeys(action, contextOf(stores, action.store, scope)) : undefined
    return {
      match: { ...match, bound: { ...bound, ...outcome.bound, token } },
      over: rest,
      base: response,
      user,
      ignored,
    }
  } catch (error) {
    if (error instanceof Failure) return { ...failed(match, overlays, error), user }
    throw error
  }
}
