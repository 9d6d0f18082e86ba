/** Renders an answer, and reports one that cannot be made or that breaks its own schema. */

import type { AgreementModel, OverlayModel } from '../contract/model.ts'
import { BODILESS } from '../http/exchange.ts'
import { isPastSharedBudget } from '../values/budget.ts'
import { showDifference } from '../values/difference.ts'
import { type FieldPath, isFields } from '../values/json.ts'
import { library } from '../values/lazy.ts'
import type { Report } from '../values/report.ts'
import { messageOf } from '../values/thrown.ts'
import { schemaOf } from './body.ts'
import { dryRun } from './dry-run.ts'
import { stack } from './overlay.ts'

/** Schemas from which a valid body has been generated. Hundreds of operations may share the one of their failures. */
const satisfiable = new WeakSet<object>()

/** Renders the answer under one overlay of the agreement, which stands at `at`. */
export function checkAnswer(
  agreement: AgreementModel,
  at: FieldPath,
  overlay: OverlayModel,
  fail: Report,
  warn: Report = fail,
): void {
  const { response } = agreement
  const over = stack(overlay === response ? [] : [overlay])
  const sendsNoBody =
    (over.replaced ? over.file : response.file) || BODILESS.includes(Number(over.status ?? response.status))
  const changesNothing = overlay !== response && !over.replaced && !over.edits.length
  if (sendsNoBody || agreement.respond || overlay.live || changesNothing) return
  const key = overlay.body === undefined && overlay.patch !== undefined ? 'patch' : 'body'
  try {
    const schema = overlay.unchecked ? undefined : schemaOf(response, over)
    if (schema === undefined && agreement.action) return
    if (schema !== undefined && library('schema').problem(schema) && overlay.body === undefined) return
    const isGenerated = isFields(schema) && (over.replaced ? over : response).body === undefined && key === 'body'
    if (isGenerated && satisfiable.has(schema)) return
    const body = dryRun(agreement, over)
    const breaches = schema === undefined ? [] : library('schema').validate(schema, body, 'body')
    if (isGenerated && !breaches.length) satisfiable.add(schema)
    for (const breach of breaches.slice(0, 10)) {
      fail(
        [...at, key, ...breach.path],
        `The answer breaks its schema. ${showDifference(breach)}.`,
        'Change the body or the schema, or add unchecked: true.',
      )
    }
  } catch (error) {
    if (isPastSharedBudget(error))
      warn(
        [...at, key],
        `The answer is not checked: ${messageOf(error)}.`,
        'Generate less, or check fewer files at once.',
      )
    else fail([...at, key], `The answer cannot be made: ${messageOf(error)}.`, 'Change what generates it.')
  }
}
