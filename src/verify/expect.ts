/** What an agreement lets an answer be. */

import { type AnyOverlay, stack } from '../catalogue/overlay.ts'
import type { AgreementModel } from '../contract/model.ts'
import { cancelStream, isStream } from '../http/stream.ts'
import { callFunction, readResult } from '../mock/respond.ts'
import { firstMessages } from '../mock/streams/result.ts'
import { viewOf } from '../records/model/view.ts'
import { show } from '../records/query/show.ts'
import type { Stores } from '../records/stores.ts'
import type { Difference } from '../values/difference.ts'
import { copy } from '../values/json.ts'
import { type Comparison, compareAnswer, type Observed } from './compare.ts'

/** No difference if one of the variants fits. Otherwise those of the first with the right status. */
export function compareVariants(
  agreement: AgreementModel,
  variants: AnyOverlay[][],
  actual: Observed,
  how: Comparison,
): Difference[] {
  const results = variants.map((overlays) => compareAnswer(agreement, stack(overlays), actual, how))
  return (
    results.find((found) => !found.length) ?? results.find(([first]) => first?.field !== 'status') ?? results[0] ?? []
  )
}

/** Nobody knows how far the backend is in a sequence, so any step will do. */
export function variantsOf({ sequence }: AgreementModel, scenario?: AnyOverlay): AnyOverlay[][] {
  const steps = sequence.filter(({ fault, delay }) => !fault && delay !== 'forever')
  return (steps.length && !scenario ? steps : [{}]).map((step) => (scenario ? [scenario] : [step]))
}

/** An agreement with what its function answers in place of the function. Only its shape can be asked of a backend. */
export async function withFunctionRun(
  agreement: AgreementModel,
  { request, bound = {} }: Comparison,
  stores: Stores,
): Promise<AgreementModel> {
  if (!agreement.respond || !request) return agreement
  const { auth } = agreement
  const users = auth && auth.need !== 'none' ? stores.models.get(auth.store) : undefined
  const [first] = auth && users ? stores.table(auth.store).rows : []
  const user = users && first ? { user: show(stores.query(), viewOf(users), first.record) } : {}
  const match = { agreement, request, bound: { ...bound, ...user }, seed: stores.seed, hit: 0 }
  const { body, ...response } = await readResult(callFunction(match, stores), match)
  if (isStream(body)) cancelStream(body)
  if (response.source) response.messages = await firstMessages(response.source)
  const isData = !isStream(body) && !ArrayBuffer.isView(body)
  return { ...agreement, respond: undefined, response: { ...response, body: isData ? copy(body) : undefined } }
}
