/** What the panel's editor needs of the engine: an answer to start from, and the checks of an edit. */
import type { Edit, Refusal } from '../../../devtools-panel/host.ts'
import { dryRun } from '../../catalogue/dry-run.ts'
import { ContractError } from '../../contract/fault.ts'
import type { AgreementModel } from '../../contract/model.ts'
import { readOverride } from '../../mock/override.ts'
import type { Session } from '../../mock/session.ts'
import type { Call } from '../../mock/types.ts'
import { messageOf } from '../../values/thrown.ts'

export function refusalOf(error: unknown): Refusal {
  if (!(error instanceof ContractError)) return { faults: [messageOf(error)], breaksAgreement: false }
  const breaksAgreement = error.faults.every(({ code }) => code === 'unfit')
  // The remedy for a breach speaks of the contract's file, and the panel has a button for it.
  const faults = error.faults.map(({ reason, message, remedy = '' }) => reason ?? `${message} ${remedy}`.trim())
  return { faults, breaksAgreement }
}

const lastSuccess = ({ journal }: Session, id: string, isWanted = (_: Call): boolean => true): Call | undefined =>
  journal
    .calls()
    .findLast(
      (call) =>
        call.agreement === id && call.outcome === 'answered' && Number(call.response?.status) < 300 && isWanted(call),
    )

/** The body that the app last got with no overlay, or else the one that the example request would get. */
export function plainAnswer(session: Session, id: string): unknown {
  const agreement = session.catalogue.agreement(id)
  const { response, respond } = agreement
  if (response.stream || response.file) return undefined
  const last = lastSuccess(session, id, ({ overlays }) => !overlays.length)?.response?.body
  if (typeof last === 'object') return last
  try {
    return respond ? undefined : dryRun(agreement, { edits: [] })
  } catch {
    return response.body
  }
}

/** A function names its schema only when it runs. Throws when the edit does not fit that schema. */
export async function checkAgainstFunction(session: Session, agreement: AgreementModel, edit: Edit): Promise<void> {
  if (!agreement.respond || agreement.handler || edit.body === undefined || edit.unchecked) return
  const { withExampleRun } = await import('../../verify/drift.ts')
  const run = await withExampleRun(session, agreement, lastSuccess(session, agreement.id))
  if (run?.response.schema !== undefined) readOverride(run, edit)
}
