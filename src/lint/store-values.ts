/** Finds values in records and conditions that are most likely not what was meant. */
import type { Conditions } from '../records/definition.ts'
import type { Model } from '../records/model/model.ts'
import { asText, type FieldPath, isText, listOf, show } from '../values/json.ts'
import { isMatcher } from '../values/matchers/define.ts'
import type { Report } from '../values/report.ts'
import { suggest } from '../values/suggest.ts'
import { hasPlaceholder } from '../values/template/placeholder.ts'
import { conditionsAt, type Finding } from './field-names.ts'

const WITHOUT_COLON = /^\{((\w+)\.[\w.]+)\}$/

const isPlain = (value: unknown): boolean => Object(value) !== value && !hasPlaceholder(value)

/** For a value that is not among the choices of its field. */
export function choiceFinding(model: Model | undefined, field: string, value: unknown): Finding | undefined {
  const template = model?.fields.get(field)?.type
  const choices = isMatcher(template) && template.$is === 'anyOf' ? listOf(template.values) : []
  if (!choices.length || !choices.every(isPlain) || value == null || !isPlain(value)) return undefined
  const known = choices.map(asText)
  if (known.includes(asText(value))) return undefined
  return [`${show(value)} is not among the values of "${field}" in "${model?.name}".`, suggest(value, known)]
}

/** `roots` are the names with which a placeholder may start here. */
export function lintValues(
  model: Model | undefined,
  conditions: Conditions | undefined,
  at: FieldPath,
  roots: string[],
  warn: Report,
): void {
  for (const [field, place, written] of conditionsAt(conditions, ...at)) {
    for (const value of listOf(written)) {
      const [, name, root = ''] = (isText(value) && WITHOUT_COLON.exec(value)) || []
      const finding: Finding | undefined = roots.includes(root)
        ? [`${value} is text, and no placeholder.`, `Did you mean {:${name}}?`]
        : choiceFinding(model, field, value)
      if (finding) warn(place, ...finding)
    }
  }
}
