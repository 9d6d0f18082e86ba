/** Decides what answers a request: the agreement's response with what its action binds, or else a failure's scenario. */
import { checkRequest, queryValues } from '../catalogue/check-request.ts'
import { type AnyOverlay, fails, isUnanswered, type MergedOverlay, stack } from '../catalogue/overlay.ts'
import { answerTo } from '../contract/failures.ts'
import type { AgreementModel, OverlayModel } from '../contract/model.ts'
import { BadQuery, Failure, type FailureName } from '../records/failure.ts'
import type { Stores } from '../records/stores.ts'
import { placeholdersIn } from '../values/template/search.ts'
import { bindUser, inputsOf, runAction } from './action.ts'
import { checkAuth, userOf } from './auth.ts'
import { type Match, scopeOf } from './reply.ts'
import type { SignInState } from './sign-in.ts'

export interface Decision {
  /** The match's `bound` has what the sign-in and the action bind too. */
  match: Match
  /** Undefined when the agreement's function is to give it. */
  base?: OverlayModel
  over: MergedOverlay
  failure?: FailureName
  /** The id of the user who asked. */
  user?: unknown
  /** The keys of the query that a list did nothing with. */
  ignored?: string[]
}

/** What a failure keeps of the response: how long it takes, and the headers that do not speak of a record. */
function failureBase({ response: { delay, headers = {} } }: AgreementModel): OverlayModel {
  const fixed = Object.entries(headers).filter(([, value]) => !placeholdersIn(value).length)
  return { delay, headers: Object.fromEntries(fixed) }
}

/** An overlay that sets a status is an answer of its own. The others are meant for a success, so only their timing stays. */
function failed(match: Match, overlays: AnyOverlay[], failure: Failure): Decision {
  const { name, bound } = failure
  const { agreement } = match
  const overlay = {
    ...answerTo(agreement, name),
    ...(failure instanceof BadQuery && !agreement.failures?.[name] && { status: 400 }),
  }
  const kept = overlays.map((one) =>
    one.status && !fails(one) ? one : one.delay === undefined ? {} : { delay: one.delay },
  )
  const answer = { ...match, bound: { ...match.bound, ...bound } }
  return { match: answer, base: failureBase(agreement), over: stack([overlay, ...kept]), failure: name }
}

/** Gives the request's body, with a form's texts read as its schema says. */
function checkedBody({ agreement, request }: Match): unknown {
  const { differences, body } = checkRequest(agreement.request, request)
  if (differences.length) throw new Failure('invalid', differences)
  return body
}

/** The variations that come before any patch act on a list's records, and no longer on the body. */
function splitVariations(over: MergedOverlay): [onRecords: NonNullable<AnyOverlay['vary']>[], rest: MergedOverlay] {
  const patchAt = over.edits.findIndex(({ vary }) => !vary)
  const count = over.replaced ? 0 : patchAt < 0 ? over.edits.length : patchAt
  return [over.edits.slice(0, count).flatMap(({ vary }) => vary ?? []), { ...over, edits: over.edits.slice(count) }]
}

/** For an agreement that uses no store. */
export function decidePlain(match: Match, overlays: AnyOverlay[], over: MergedOverlay = stack(overlays)): Decision {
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
export function decide(given: Match, overlays: AnyOverlay[], stores: Stores, state: SignInState = {}): Decision {
  const { agreement, request } = given
  const { action, auth, respond, response } = agreement
  const over = stack(overlays)
  if (!action && !auth) return decidePlain(given, overlays, over)

  const asking = auth && userOf(auth, request, stores, state)
  const user = auth && asking?.[stores.model(auth.store).key]
  const { params, query, headers, cookies, body } = request
  const bound = { params, query, headers, cookies, body, ...given.bound }
  const inputs = inputsOf(agreement, scopeOf({ ...given, bound }, response, over), stores, asking)
  const signIn = bindUser(agreement, inputs, stores, asking)
  const match = { ...given, bound: { ...bound, ...signIn } }
  if (fails(over)) return { match, over, base: failureBase(agreement), user }
  try {
    if (auth) checkAuth(auth, asking, stores, stores.query(inputs))
    Object.assign(inputs.scope.values, {
      body: checkedBody(given),
      query: agreement.request.parameters ? queryValues(agreement.request, request) : query,
      token: signIn.token,
    })
    const base = respond ? undefined : response
    if (!action) return { match, over, base, user }

    const [variations, rest] = action.at(-1)?.verb === 'list' ? splitVariations(over) : [[], over]
    const { bound: records, ignored } = runAction(agreement, inputs, stores, asking, variations)
    return { match: { ...match, bound: { ...match.bound, ...records } }, over: rest, base, user, ignored }
  } catch (error) {
    if (error instanceof Failure) return { ...failed(match, overlays, error), user }
    throw error
  }
}
