/** An overlay that keeps a 2xx status must still fit its agreement. */

import { type AgreementModel, type OverlayModel, placeOf } from '../contract/model.ts'
import type { Difference } from '../values/difference.ts'
import { NO_SUCH_FIELD, showDifference } from '../values/difference.ts'
import { listOf, own } from '../values/json.ts'
import { isAvailable, library } from '../values/lazy.ts'
import type { Report } from '../values/report.ts'
import { below } from '../values/report.ts'
import { compile } from '../values/template/compile.ts'
import { bodyShape } from './bindings.ts'
import { checkMessages } from './check-messages.ts'
import { dryRun, shapeCheck } from './dry-run.ts'
import { checkGraphql, UNFIT_RESULT } from './graphql/check.ts'
import { described } from './graphql/operation.ts'
import { isSuccess, stack } from './overlay.ts'

function breachesOf(agreement: AgreementModel, overlays: OverlayModel[]): Difference[] {
  const { schema } = agreement.response
  const template = bodyShape(agreement)
  const over = stack(overlays)
  const body = dryRun(agreement, over)
  if (schema !== undefined) return library('schema').validate(schema, body, 'body')
  if (template === undefined) return []
  return compile(template).check(body, ['body'], shapeCheck(agreement))
}

function remedyFor({ expected, actual }: Difference, hasSchema: boolean): string {
  const optional = hasSchema ? 'take it out of "required"' : 'write { $is: optional, of: … } in the response'
  const nullable = hasSchema ? 'add "null" to its "type"' : 'write { $is: anyOf, values: [… , null] } in the response'
  const meant = 'If the breach is meant, add unchecked: true.'
  if (actual === 'nothing') return `To declare a field optional, ${optional}. ${meant}`
  if (expected === NO_SUCH_FIELD) return `Check the spelling, or add the field to the response. ${meant}`
  return actual === 'null' ? `To declare a field nullable, ${nullable}. ${meant}` : `Give a value that fits. ${meant}`
}

/** With no document, a schema speaks only at the call. With no schema, nothing says what `errors` do to `data`. */
function isUnknowable(
  { request: { graphql }, response }: AgreementModel,
  { body, patch, messages }: OverlayModel,
): boolean {
  if (!graphql || response.schema !== undefined || response.messages?.some(({ schema }) => schema)) return false
  const results = [body, patch, ...listOf(messages).map(({ data }) => data)]
  return !!graphql.endpoint.schema || results.some((result) => own(result, 'errors'))
}

export function checkOverlay(given: AgreementModel, overlay: OverlayModel, name: string, report: Report): void {
  const agreement = described(given)
  if (isUnknowable(agreement, overlay)) return
  const { response } = agreement
  if (response.stream) {
    checkMessages(agreement, overlay, name, report)
    return
  }
  const touchesBody = overlay.body !== undefined || overlay.patch !== undefined || overlay.values
  const keepsSuccess =
    isSuccess(response.status) && isSuccess(overlay.status) && overlay.status !== 204 && overlay.status !== 205
  if (!touchesBody || !keepsSuccess || overlay.unchecked || overlay.live || overlay.fault || response.file) return
  // A page that is still downloading the validator flags the breach when the answer is given.
  if (response.schema !== undefined && !isAvailable('schema')) return
  let found: Difference[]
  try {
    const already = new Set(breachesOf(agreement, [{}]).map(showDifference))
    found = breachesOf(agreement, [overlay]).filter((difference) => !already.has(showDifference(difference)))
  } catch {
    // What cannot be rendered is reported by `check`, and by the 500 that it gives.
    return
  }
  for (const difference of found.slice(0, 10)) {
    const steps = difference.field.match(/[^.[\]]+/g)?.slice(1) ?? []
    const at = [overlay.patch === undefined ? 'body' : 'patch', ...steps]
    const reason = `${showDifference(difference)}.`
    const message = `${name} does not fit "${agreement.id}". ${reason}`
    report(
      at,
      message,
      agreement.request.graphql ? UNFIT_RESULT : remedyFor(difference, response.schema !== undefined),
      { code: 'unfit', reason },
    )
  }
}

export function checkOverlays(agreement: AgreementModel, report: Report): void {
  checkGraphql(agreement, report)
  for (const [name, overlay] of agreement.scenarios) {
    checkOverlay(
      agreement,
      overlay,
      `The scenario "${name}"`,
      below(report, ...placeOf(agreement, ['scenarios', name])),
    )
  }
  for (const [at, overlay] of agreement.generated ? [] : agreement.sequence.entries()) {
    checkOverlay(agreement, overlay, `Step ${at + 1} of the sequence`, below(report, ...agreement.at, 'sequence', at))
  }
}
