/** A believable value for a field: by its format, or by its name. */
import type { Field } from './field.ts'
import { anyNumber, flagByName, numberByName } from './numbers.ts'
import { anyText, textByFormat, textByName } from './texts.ts'

export type ScalarType = 'string' | 'integer' | 'number' | 'boolean'

export function believable(type: ScalarType, field: Field): string | number | boolean {
  if (type === 'boolean') return flagByName(field)
  if (type === 'string') return textByFormat(field) ?? textByName(field) ?? anyText(field)
  return numberByName(field, type === 'integer') ?? anyNumber(field, type === 'integer')
}
