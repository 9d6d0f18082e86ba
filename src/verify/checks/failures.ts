/** Holds a backend's error against the one that the agreement has for that failure. */
import { stack } from '../../catalogue/overlay.ts'
import { isUsualBody } from '../../contract/failures.ts'
import { type AgreementModel, FAILURES, type OverlayModel } from '../../contract/model.ts'
import type { FailureName } from '../../records/failure.ts'
import { type Difference, differs } from '../../values/difference.ts'
import { isText, show, walk } from '../../values/json.ts'
import { hasPlaceholder } from '../../values/template/placeholder.ts'
import { valueAt } from '../api/places.ts'
import type { Exchange } from '../backend/exchange.ts'
import { compareAnswer } from '../compare.ts'

/** The statuses that may stand for each failure where the agreement names none. */
const USUAL: Record<FailureName, number[]> = {
  missing: [404, 410],
  invalid: [400, 422],
  conflict: [409, 400, 422],
  unauthorized: [401],
  forbidden: [403],
}

/** The answer that a description documents for this very status. */
export const documented = ({ scenarios, imported }: AgreementModel, status: number): OverlayModel | undefined =>
  imported ? scenarios.get(String(status)) : undefined

/** The answers that the contract or the description itself gives for a failure. */
export function declared(agreement: AgreementModel, name: FailureName): OverlayModel[] {
  const { scenarios, failures, imported } = agreement
  const scenario = failures?.[name] ?? name
  const written = scenarios.get(scenario)
  if (!imported) return written && Number(written.status) >= 400 ? [written] : []
  const statuses = new Set([...USUAL[name], Number(scenario)])
  // Where a description has no such answer, we add one with the usual status. Another status is a person's.
  const isWritten = written && Number.isNaN(Number(scenario)) && ![400, FAILURES[name]].includes(Number(written.status))
  return [...(isWritten ? [written] : []), ...[...statuses].flatMap((status) => documented(agreement, status) ?? [])]
}

/** A message may be worded otherwise. A code is what the app's own code compares. */
function otherCodes({ body: written }: OverlayModel, body: unknown): Difference[] {
  const found: Difference[] = []
  walk(written, (value, path) => {
    const isCode = /^(error_?)?(code|type|kind)$/i.test(String(path.at(-1))) && !path.includes('of')
    const actual = valueAt(body, path)
    if (isCode && isText(value) && !hasPlaceholder(value) && isText(actual) && actual !== value)
      found.push(...differs(['body', ...path], show(value), actual))
  })
  return found
}

export function compareError(
  { operation: { agreement }, request, actual }: Exchange,
  overlay: OverlayModel,
): Difference[] {
  if (isUsualBody(overlay.body)) return []
  const how = { request: request.request, bound: request.bound, mode: 'shape' } as const
  const over = stack([{ ...overlay, status: actual.status }])
  const found = compareAnswer({ ...agreement, respond: undefined, response: { status: 200 } }, over, actual, how)
  return found.length || agreement.imported ? found : otherCodes(overlay, actual.body)
}

/** `also` are further statuses that will do where the agreement names none. */
export function compareFailure(exchange: Exchange, name: FailureName, also: number[] = []): Difference[] {
  const { status } = exchange.actual
  const { agreement } = exchange.operation
  const overlays = declared(agreement, name)
  const statuses = overlays.length ? overlays.map((overlay) => Number(overlay.status)) : [...USUAL[name], ...also]
  if (!statuses.includes(status))
    return differs(['status'], statuses.slice(0, overlays.length || 2).join(' or '), status)
  const wide = agreement.imported ? ['4XX', '4xx', 'default'].map((key) => agreement.scenarios.get(key)) : []
  const overlay = overlays.find((one) => Number(one.status) === status) ?? wide.find(Boolean)
  return overlay ? compareError(exchange, overlay) : []
}
