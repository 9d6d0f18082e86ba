/** Notices in the page when the real backend has drifted from a contract. */

import { isUsualBody } from '../contract/failures.ts'
import { type AgreementModel, FAILURES, usesStore } from '../contract/model.ts'
import { readLimited, TOO_LARGE } from '../http/exchange.ts'
import type { Session } from '../mock/session.ts'
import type { Call } from '../mock/types.ts'
import { Stores } from '../records/stores.ts'
import type { Difference } from '../values/difference.ts'
import { walk } from '../values/json.ts'
import { type Observed, observed } from './compare.ts'
import { compareVariants, withFunctionRun } from './expect.ts'

/** Any list fits an empty example, and any object an empty one. */
function hasEmptyPart(body: unknown): boolean {
  let found = body === ''
  walk(body, (value) => (found ||= typeof value === 'object' && value !== null && !Object.keys(value).length))
  return found
}

async function driftOf(
  session: Session,
  given: AgreementModel,
  call: Call,
  actual: Observed,
): Promise<Difference[] | undefined> {
  const how = { request: call.request, bound: call.values, mode: 'drift' } as const
  // A function runs on stores of its own, so that looking at an answer writes nothing.
  const stores = new Stores(() => {})
  stores.define(session.catalogue, session.seed)
  const agreement = await withFunctionRun(given, how, stores).catch(() => undefined)
  // Its status follows from the mock's data, which need not be the backend's.
  if (!agreement || (agreement !== given && (agreement.response.status ?? 200) !== actual.status)) return undefined
  const own = compareVariants(agreement, [[]], actual, how)
  if (own[0]?.field !== 'status') return own
  // Another status is part of the contract if a scenario gives it. One that is unchecked promises nothing.
  const overlays = [...agreement.scenarios.values(), ...agreement.sequence]
  const fitting = overlays.filter(({ status, unchecked }) => status === actual.status && !unchecked)
  const telling = fitting.filter(({ body }) => !hasEmptyPart(body))
  if (fitting.length)
    return compareVariants(
      agreement,
      (telling.length ? telling : fitting).map((one) => [isUsualBody(one.body) ? { ...one, body: '' } : one]),
      actual,
      how,
    )
  // An action or a sign-in answers for its failures too.
  return usesStore(agreement) && Object.values<number>(FAILURES).includes(actual.status) ? [] : own
}

/** Holds the real backend's answer against the agreement, and tells the journal. */
export async function noteDrift(session: Session, call: Call, response: Response): Promise<void> {
  const agreement = session.catalogue.find(call.agreement as string)
  const headers = [...response.headers]
  const streams = /event-stream/.test(response.headers.get('content-type') ?? '')
  if (streams) void response.body?.cancel()
  // The app may abort the request while its body is still coming.
  const bytes =
    response.body && !streams
      ? await readLimited(response.body).catch(() => TOO_LARGE as typeof TOO_LARGE)
      : new Uint8Array()
  if (!response.status || streams || bytes === TOO_LARGE) return
  const actual = observed(response.status, headers, bytes)
  if (agreement) call.drift = await driftOf(session, agreement, call, actual)
  call.duration = Date.now() - call.time
  session.journal.respond(call, { status: actual.status, headers, body: actual.text ?? bytes }, actual.body)
  if (session.journal.has(call)) session.events.emit('entente:call', call)
}
