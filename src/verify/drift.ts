/** Notices in the page when the real backend has drifted from a contract. */

import type { AgreementModel } from '../contract/model.ts'
import { readLimited, TOO_LARGE } from '../http/exchange.ts'
import type { Session } from '../mock/session.ts'
import type { Call } from '../mock/types.ts'
import { Stores } from '../records/stores.ts'
import type { Difference } from '../values/difference.ts'
import { type Observed, observed } from './compare.ts'
import { compareVariants, withFunctionRun } from './expect.ts'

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
  // A status that one of its scenarios gives is part of the contract.
  const variants = [[], ...[...agreement.scenarios.values(), ...agreement.sequence].map((overlay) => [overlay])]
  return compareVariants(agreement, variants, actual, how)
}

/** Holds the fields and types of the real backend's answer against the agreement, and tells the journal. */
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
