/** Finds, at load, the written answers that no longer fit the description. */

import { checkAnswer } from '../../catalogue/check-answer.ts'
import { isSuccess } from '../../catalogue/overlay.ts'
import { type AgreementModel, overlaysOf } from '../../contract/model.ts'
import { below, type Report } from '../../values/report.ts'

export function checkDrift(agreement: AgreementModel, report: Report): void {
  const { response } = agreement
  for (const [at, overlay] of overlaysOf(agreement)) {
    const isWritten = overlay.body !== undefined || overlay.patch !== undefined
    // Any agreement's overlays are checked at load, where they and its response succeed.
    const isCheckedAlready = overlay !== response && isSuccess(overlay.status) && isSuccess(response.status)
    if (isWritten && !isCheckedAlready) checkAnswer(agreement, at, overlay, below(report, ...agreement.at))
  }
}
