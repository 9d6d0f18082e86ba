/** Finds, at load, the written answers that no longer fit the description. */

import { checkAnswer } from '../../catalogue/check-answer.ts'
import { isSuccess } from '../../catalogue/overlay.ts'
import { type AgreementModel, layersOf } from '../../contract/model.ts'
import { below, type Report } from '../../values/report.ts'

export function checkDrift(agreement: AgreementModel, report: Report): void {
  const { response } = agreement
  for (const [at, layer] of layersOf(agreement)) {
    const isWritten = layer.body !== undefined || layer.patch !== undefined
    // Any agreement's overlays are checked at load, where they and its response succeed.
    const isCheckedAlready = layer !== response && isSuccess(layer.status) && isSuccess(response.status)
    if (isWritten && !isCheckedAlready) checkAnswer(agreement, at, layer, below(report, ...agreement.at))
  }
}
