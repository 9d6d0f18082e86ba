/** Finds, at load, the written answers that no longer fit the description. */
import { isSuccess } from '../../catalogue/overlay.ts'
import { type AgreementModel, layersOf } from '../../contract/model.ts'
import { lintAnswer } from '../../lint/answers.ts'
import { own } from '../../values/json.ts'
import { below, type Report } from '../../values/report.ts'
import { heldToDescription } from './entry.ts'

/** `entry` is the top-level one that has the agreement. */
export function checkDrift(entry: object, agreement: AgreementModel, report: Report): void {
  if (!heldToDescription.has(agreement.at.reduce<unknown>(own, entry) as object)) return
  const { response } = agreement
  for (const [at, layer] of layersOf(agreement)) {
    const isWritten = layer.body !== undefined || layer.patch !== undefined
    // Any agreement's overlays are checked at load, where they and its response succeed.
    const isCheckedAlready = layer !== response && isSuccess(layer.status) && isSuccess(response.status)
    if (isWritten && !isCheckedAlready) lintAnswer(agreement, at, layer, below(report, ...agreement.at))
  }
}
