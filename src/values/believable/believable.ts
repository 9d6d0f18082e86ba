/** A believable value for a field: like its example, or by its format, or by its name. */
import { pick } from '../random.ts'
import { type Field, randomOf, wordsOf } from './field.ts'
import { anyNumber, flagByName, numberByName } from './numbers.ts'
import { isoTimeOf, isPerson, namesFor } from './subjects.ts'
import { anyText, textByFormat, textByName } from './texts.ts'

export type ScalarType = 'string' | 'integer' | 'number' | 'boolean'

export function believable(type: ScalarType, field: Field): string | number | boolean {
  if (type === 'boolean') return flagByName(field)
  if (type === 'string') return textByFormat(field) ?? textByName(field) ?? anyText(field)
  return numberByName(field, type === 'integer') ?? anyNumber(field, type === 'integer')
}

/** Another id of the same form: `cus_4Qa9` keeps its prefix, and its digits stay digits. */
function anotherId(example: string, field: Field): string {
  if (/^[\da-f]{8}-[\da-f]{4}-/i.test(example)) return textByFormat({ ...field, format: 'uuid' }) as string
  const [, stem, digits] = /^(\D*)(\d{1,15})$/.exec(example) ?? []
  if (digits) return stem + String(Number(digits) + field.turn).padStart(digits.length, '0')
  const start = example.search(/[^_:-]*$/)
  if (!/\d/.test(example)) return `${example}-${field.turn + 1}`
  const random = randomOf(field)
  const alike = (char: string): string =>
    pick(random, /\d/.test(char) ? '0123456789' : /[a-z]/.test(char) ? 'abcdef' : 'ABCDEF')
  return example.slice(0, start) + example.slice(start).replace(/[a-z\d]/gi, alike)
}

/** Fields in which the rows of a list are expected to differ. */
const PERSONAL =
  /\b((first|last|given|family|user|nick) ?name|surname|login|handle|e ?mail|phone|telephone|street|address|city|slug|title|token)$/

function anotherText(example: string, field: Field): string {
  const words = wordsOf(field.name)
  if ((/\b(id|uuid|guid|uid|key|sha|code|sku)$/.test(words) && example.length > 3) || words === 'id')
    return anotherId(example, field)
  if (/^\d{4}-\d\d-\d\d(T|$)/.test(example)) return isoTimeOf(field).slice(0, example.length > 10 ? undefined : 10)
  if (/^https?:/.test(example)) return example
  if (words === 'name' && !isPerson(field.owner) && !namesFor(field.owner))
    return `${example}${example.includes(' ') ? ' ' : '-'}${field.turn + 1}`
  return ((PERSONAL.test(words) || /\bname$/.test(words)) && textByName(field)) || example
}

/** The value for a later row, where the first row has the example. What no rule knows stays as the example has it. */
export function likeExample(example: unknown, field: Field): unknown {
  if (typeof example === 'string') return anotherText(example, field)
  if (typeof example === 'boolean') return flagByName(field)
  if (typeof example !== 'number') return example
  const words = wordsOf(field.name)
  if (/\b(id|number)$/.test(words)) return example + (words.includes(' ') ? field.turn % 5 : field.turn)
  if (!/\b(price|amount|cost|total|count|quantity|size)\b/.test(words)) return example
  const scaled = example * (0.5 + randomOf(field)())
  return Number.isInteger(example) ? Math.round(scaled) : Number(scaled.toFixed(2))
}
