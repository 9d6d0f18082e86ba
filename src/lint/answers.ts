import { schemaOf } from '../catalogue/body.ts'
import { rehearse } from '../catalogue/dry-run.ts'
import { stack } from '../catalogue/overlay.ts'
import type { Report } from '../contract/fault.ts'
import { type AgreementModel, showDifference } from '../contract/model.ts'
import { kit } from '../kits/registry.ts'
import { BODILESS } from '../mock/reply.ts'
import { messageOf } from '../values/thrown.ts'
import { layersOf } from './placeholders.ts'

/** Renders each answer once. One that cannot be made, or that breaks its schema, goes to `fail`. */
export function lintAnswers(agreement: AgreementModel, warn: Report, fail: Report): void {
  const { problem, validate } = kit('schema')
  const { request, response } = agreement
  for (const [at, { schema }] of [[['request'], request] as const, ...layersOf(agreement)]) {
    const reason = schema === undefined ? undefined : problem(schema)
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
    if (sendsNoBody || agreement.respond || layer.live || (layer !== response && !over.replaced && !over.edits.length))
      continue
    try {
      const schema = layer.unchecked ? undefined : schemaOf(response, over)
      if (schema !== undefined && problem(schema) && layer.body === undefined) continue
      const body = rehearse(agreement, over)
      for (const breach of schema === undefined ? [] : validate(schema, body, 'body').slice(0, 10)) {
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
