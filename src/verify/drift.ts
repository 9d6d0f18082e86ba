/** Notices in the page when the real backend has drifted from a contract. */

import { isUsualBody } from '../contract/failures.ts'
import { type AgreementModel, FAILURES, usesStore } from '../contract/model.ts'
import { exampleRequest } from '../examples/request.ts'
import type { Session } from '../mock/session.ts'
import type { Call } from '../mock/types.ts'
import { Stores } from '../records/stores.ts'
import type { Difference } from '../values/difference.ts'
import { walk } from '../values/json.ts'
import type { Observed } from './compare.ts'
import { compareVariants, withFunctionRun } from './expect.ts'

export { observed } from './compare.ts'

/** Any list fits an empty example, and any object an empty one. */
function hasEmptyPart(body: unknown): boolean {
  let found = body === ''
  walk(body, (value) => (found ||= typeof value === 'object' && value !== null && !Object.keys(value).length))
  return found
}

/** Runs a function for the call's request, or for the example's. It gets stores of its own, so it writes nothing. */
export function withExampleRun(
  session: Session,
  agreement: AgreementModel,
  call?: Call,
): Promise<AgreementModel | undefined> {
  const { request, bound } = call
    ? { request: call.request, bound: call.values }
    : exampleRequest(agreement, { origin: 'http://localhost' })
  const stores = new Stores(() => {})
  stores.define(session.catalogue, session.seed)
  return withFunctionRun(agreement, { request, bound, mode: 'drift' }, stores).catch(() => undefined)
}

/** Undefined when the contracts do not say what the answer should be. */
export async function driftOf(session: Session, call: Call, actual: Observed): Promise<Difference[] | undefined> {
  const how = { request: call.request, bound: call.values, mode: 'drift' } as const
  const given = session.catalogue.find(call.agreement as string)
  const agreement = given && (await withExampleRun(session, given, call))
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
