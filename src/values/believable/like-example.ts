/** The values of later rows, where the first row has a field's example. */
import { pick } from '../random.ts'
import { type Field, randomOf, wordsOf } from './field.ts'
import { flagByName } from './numbers.ts'
import { cityOf, isoTimeOf, isPerson, namesFor } from './subjects.ts'
import { textByFormat, textByName } from './texts.ts'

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

/** An app may branch on these, and only the example is known to be a value that it understands. */
const CODED =
  /\b(status|state|type|kind|object|role|mode|level|tier|unit|format|method|scope|currency( code)?|country( code)?|locale|language|lang|time ?zone|version|gender|provider|event|action|password)s?$/
/** Fields whose values of our own have the form that any example has. */
const PERSONAL =
  /\b((first|last|given|family|user|nick) ?name|name|surname|login|handle|e ?mail|phone|telephone|street|address|city|slug|title|token|ip|company|author|tag|category|label)s?$/

function anotherText(example: string, field: Field): string {
  const words = wordsOf(field.name)
  if (CODED.test(words)) return example
  if ((/\b(id|uuid|guid|uid|key|sha|code|sku)$/.test(words) && example.length > 3) || words === 'id')
    return anotherId(example, field)
  if (/^\d{4}-\d\d-\d\d([T ]|$)/.test(example)) {
    const time = isoTimeOf(field)
    return example[10] === ' '
      ? time.slice(0, 19).replace('T', ' ')
      : time.slice(0, example.length > 10 ? undefined : 10)
  }
  if (/^https?:/.test(example)) return example.replace(/(?<=\/\/.+\/)\d+(?=\/?$)/, (id) => anotherId(id, field))
  if (words === 'name' && !isPerson(field.owner) && !namesFor(field.owner))
    return `${example}${example.includes(' ') ? ' ' : '-'}${field.turn + 1}`
  if (/^\d+\.\d\d$/.test(example)) return (Number(example) * (0.5 + randomOf(field)())).toFixed(2)
  const isProse = /\p{L} \p{L}/u.test(example)
  const named = PERSONAL.test(words) || isProse || /^#[\da-f]{6}$/i.test(example) ? textByName(field) : undefined
  if (named) return named
  if (isProse)
    return /[.!?]$/.test(example) ? (textByName({ ...field, name: 'text' }) as string) : `${example} ${field.turn + 1}`
  return /\d{3}/.test(example) && /^[\w-]+$/.test(example) ? anotherId(example, field) : example
}

/** Numbers that name something, or that describe the answer and not the row. */
const FIXED = /\b(code|status|state|type|kind|version|port|limit|offset|page|pages|per page|mode|flags?|expires in)$/

function anotherNumber(example: number, field: Field): number {
  const words = wordsOf(field.name)
  const share = randomOf(field)()
  if (/\b(id|number)$/.test(words)) return example + (words.includes(' ') ? field.turn % 5 : field.turn)
  if (FIXED.test(words)) return example
  if (/\b(lat|latitude|lon|lng|longitude)$/.test(words)) return cityOf(field)[/\blat/.test(words) ? 'lat' : 'lon']
  if (/\byear$/.test(words)) return example - (field.turn % 8)
  // A timestamp, in seconds or in milliseconds, moves by up to a month.
  if (example > 1e9) return example - Math.round(share * 2.6e6) * (example > 1e12 ? 1000 : 1)
  // An example may well be the top of a scale.
  const isScale =
    /\b(rating|stars|score|percent(age)?|progress|ratio|rate|month|day|hour|minute|priority|level)\b/.test(words)
  const scaled = example * (0.5 + (isScale ? share / 2 : share))
  return Number.isInteger(example) ? Math.round(scaled) : Number(scaled.toFixed(2))
}

export function likeExample(example: unknown, field: Field): unknown {
  if (typeof example === 'string') return anotherText(example, field)
  if (typeof example === 'boolean') return flagByName(field)
  return typeof example === 'number' ? anotherNumber(example, field) : example
}
