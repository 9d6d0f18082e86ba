/** An overlay that keeps a 2xx status must still fit its agreement. */
import { below, type Report } from '../contract/fault.ts'
import { type AgreementModel, type Difference, type Layer, showDifference } from '../contract/model.ts'
import { hasKit, kit } from '../kits/registry.ts'
import { misfits, NO_SUCH_FIELD } from '../values/template/shape.ts'
import { exampleScope, namesFromText, rehearse } from './dry-run.ts'
import { isSuccess, stack } from './overlay.ts'

/** Ends the remedy of each breach, and of no other fault. */
export const IF_MEANT = 'If the breach is meant, add unchecked: true.'

function breachesOf(agreement: AgreementModel, overlays: Layer[]): Difference[] {
  const { body: template, schema } = agreement.response
  const over = stack(overlays)
  const body = rehearse(agreement, over)
  if (schema !== undefined) return kit('schema').validate(schema, body, 'body')
  if (template === undefined) return []
  const scope = exampleScope(agreement)
  return misfits(template, body, ['body'], {
    scope,
    closed: true,
    sides: ['stub', 'test'],
    fromText: namesFromText(agreement),
  })
}

function remedyFor({ expected, actual }: Difference, hasSchema: boolean): string {
  const optional = hasSchema ? 'take it out of "required"' : 'write { $is: optional, of: … } in the response'
  const nullable = hasSchema ? 'add "null" to its "type"' : 'write { $is: anyOf, values: [… , null] }'
  const first =
    expected === NO_SUCH_FIELD && actual !== 'nothing' ? 'Check the spelling, or add the field to the response. ' : ''
  return `${first}To declare a field optional, ${optional}; nullable, ${nullable}. ${IF_MEANT}`
}

export function checkOverlay(agreement: AgreementModel, overlay: Layer, name: string, report: Report): void {
  const { response } = agreement
  const touchesBody = overlay.body !== undefined || overlay.patch !== undefined || overlay.values
  const keepsSuccess =
    isSuccess(response.status) && isSuccess(overlay.status) && overlay.status !== 204 && overlay.status !== 205
  if (!touchesBody || !keepsSuccess || overlay.unchecked || overlay.live || overlay.fault || response.file) return
  // A page that is still downloading the validator flags the breach when the answer is given.
  if (response.schema !== undefined && !hasKit('schema')) return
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
    const message = `${name} does not fit "${agreement.id}". ${showDifference(difference)}.`
    report(at, message, remedyFor(difference, response.schema !== undefined))
  }
}

export function checkOverlays(agreement: AgreementModel, report: Report): void {
  for (const [name, overlay] of agreement.scenarios) {
    checkOverlay(agreement, overlay, `The scenario "${name}"`, below(report, ...agreement.at, 'scenarios', name))
  }
  for (const [at, overlay] of agreement.generated ? [] : agreement.sequence.entries()) {
    checkOverlay(agreement, overlay, `Step ${at + 1} of the sequence`, below(report, ...agreement.at, 'sequence', at))
  }
}
