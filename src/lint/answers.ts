/** Finds answers that cannot be made, or that break their own schema. */

import { checkAnswer } from '../catalogue/check-answer.ts'
import { type AgreementModel, overlaysOf } from '../contract/model.ts'
import { library } from '../values/lazy.ts'
import type { Report } from '../values/report.ts'

/** Renders each answer once. One that cannot be made, or that breaks its schema, goes to `fail`. */
export function lintAnswers(agreement: AgreementModel, warn: Report, fail: Report): void {
  for (const [at, { schema }] of [[['request'], agreement.request] as const, ...overlaysOf(agreement)]) {
    const reason = schema === undefined ? undefined : library('schema').problem(schema)
    if (reason)
      warn(
        [...at, 'schema'],
        `The schema is invalid, so it is not checked: ${reason}`,
        'Mend it, by JSON Schema draft 4, 7 or 2020-12.',
      )
  }
  for (const [at, overlay] of overlaysOf(agreement)) checkAnswer(agreement, at, overlay, fail, warn)
}
