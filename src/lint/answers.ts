/** Finds answers that cannot be made, or that break their own schema. */

import { schemaOf } from '../catalogue/body.ts'
import { dryRun } from '../catalogue/dry-run.ts'
import { stack } from '../catalogue/overlay.ts'
import { type AgreementModel, isComputed, layersOf } from '../contract/model.ts'
import { BODILESS } from '../http/exchange.ts'
import { showDifference } from '../values/difference.ts'
import { library } from '../values/lazy.ts'
import type { Report } from '../values/report.ts'
import { messageOf } from '../values/thrown.ts'

/** Renders each answer once. One that cannot be made, or that breaks its schema, goes to `fail`. */
export function lintAnswers(agreement: AgreementModel, warn: Report, fail: Report): void {
  const { request, response } = agreement
  for (const [at, { schema }] of [[['request'], request] as const, ...layersOf(agreement)]) {
    const reason = schema === undefined ? undefined : library('schema').problem(schema)
    if (reason)
      warn(
        [...at, 'schema'],
        `The schema is invalid, so it is not checked: ${reason}`,
        'Mend it, by JSON Schema draft 4, 7 or 2020-12.',
      )
  }
  for (const [at, layer] of layersOf(agreement)) {
    const over = stack(layer === response ? [] : [layer])
    const sendsNoBody =
      (over.replaced ? over.file : response.file) || BODILESS.includes(Number(over.status ?? response.status))
    if (
      sendsNoBody ||
      isComputed(agreement) ||
      layer.live ||
      (layer !== response && !over.replaced && !over.edits.length)
    )
      continue
    try {
      const schema = layer.unchecked ? undefined : schemaOf(response, over)
      if (schema !== undefined && library('schema').problem(schema) && layer.body === undefined) continue
      const body = dryRun(agreement, over)
      for (const breach of schema === undefined ? [] : library('schema').validate(schema, body, 'body').slice(0, 10)) {
        fail(
          [...at, 'body', ...breach.path],
          `The answer breaks its schema. ${showDifference(breach)}.`,
          'Change the body or the schema, or add unchecked: true.',
        )
      }
    } catch (error) {
      fail([...at, 'body'], `The answer cannot be made: ${messageOf(error)}.`, 'Change what generates it.')
    }
  }
}
