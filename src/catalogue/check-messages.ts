/** The messages of an overlay must still fit their stream. */
import { type AgreementModel, messagesOf, type OverlayModel } from '../contract/model.ts'
import { showDifference } from '../values/difference.ts'
import { showPath } from '../values/json.ts'
import { isAvailable } from '../values/lazy.ts'
import type { Report } from '../values/report.ts'
import { dryScope, shapeCheck } from './dry-run.ts'
import { makeMessage, ownMessages, streamKind, unlikeMessages } from './messages.ts'
import { stack } from './overlay.ts'

/** Each message must have the shape of one of the agreement's own. */
export function checkMessages(agreement: AgreementModel, overlay: OverlayModel, name: string, report: Report): void {
  const own = ownMessages(agreement)
  const over = stack([overlay])
  const isWaiting = own.some(({ schema }) => schema !== undefined) && !isAvailable('schema')
  if (!own.length || overlay.unchecked || !streamKind(agreement.response, over) || isWaiting) return
  const written = overlay.patch === undefined ? messagesOf(overlay) : messagesOf({ ...agreement.response, ...overlay })
  const how = shapeCheck(agreement)
  for (const [at, message] of written.filter(([, { data }]) => data !== undefined)) {
    const piece = makeMessage(agreement, message, dryScope(agreement, over), 0, over)
    for (const difference of unlikeMessages(agreement, own, piece, showPath(at), how).slice(0, 10)) {
      const reason = `${showDifference(difference)}.`
      const remedy = "Give it the shape of one of the response's messages. If the breach is meant, add unchecked: true."
      report(at, `${name} does not fit "${agreement.id}". ${reason}`, remedy, { code: 'unfit', reason })
    }
  }
}
