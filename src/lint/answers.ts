/** Finds answers that cannot be made, or that break their own schema. */

import { checkAnswer } from '../catalogue/check-answer.ts'
import { type AgreementModel, layersOf } from '../contract/model.ts'
import { library } from '../values/lazy.ts'
import type { Report } from '../values/report.ts'

/** Renders each answer once. One that cannot be made, or that breaks its schema, goes to `fail`. */
export function lintAnswers(agreement: AgreementModel, warn: Report, fail: Report): void {
  for (const [at, { schema }] of [[['request'], agreement.request] as const, ...layersOf(agreement)]) {
    const reason = schema === undefined ? undefined : library('schema').problem(schema)
    if (reason)
      warn(
        [...at, 'schema'],
        `The schema is invalid, so it is not checked: ${reason}`,
        'Mend it, by JSON Schema draft 4, 7 or 2020-12.',
      )
  }
  for (const [at, layer] of layersOf(agreement)) checkAnswer(agreement, at, layer, fail, warn)
}
