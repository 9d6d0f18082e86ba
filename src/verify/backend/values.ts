/** Makes up the values of a request's body. */
import { isSecretName } from '../../credentials/names.ts'
import { wordsOf } from '../../values/believable/field.ts'
import { canonical, isText, listOf, own, stringify } from '../../values/json.ts'
import { library } from '../../values/lazy.ts'
import { seeded } from '../../values/random.ts'
import { boundsOf } from '../../values/schema/shape.ts'
import { render } from '../../values/template/compile.ts'
import { emptyRequest } from '../../values/template/scope.ts'
import type { BodyField } from '../api/body.ts'
import { isIdName } from '../api/names.ts'
import { withReservedAddresses } from './reserved.ts'

const NAMING = /\b(name|username|login|title|slug|handle|nickname|subject|label|key|sku)$/
const PROSE = /\b(description|body|text|content|notes?|bio|summary|comment|message|details?)$/
/** A made-up name of a person could be that of a real user. */
const PERSON = /\b(owner|user|member|assignee|recipient|reviewer|author)$/
const PAST = /\b(birth|born|dob|birthday|created|updated|published|since|released?|issued|occurred)\b/
const DAY_MS = 86_400_000
const LONGEST = 2000
export const LEAST_UNIQUE_NUMBER = 1e9
/** The texts of one record after another start with these, so that they are in no order until they are sorted. */
const INITIALS = 'mzcthxe'

const letters = (number: number, length: number): string =>
  Array.from({ length }, (_, at) => String.fromCharCode(97 + (Math.floor(number / 26 ** at) % 26))).join('')

export const fits = ({ schema }: Pick<BodyField, 'schema'>, value: unknown): boolean =>
  !library('schema').validate(schema.whole, value, '').length

export const isPassword = ({ name, schema }: BodyField): boolean =>
  schema.type === 'string' && isSecretName(name) && /pass/i.test(name)

export class Values {
  /** Letters that no record of the backend has. They tell this run's records from all others. */
  readonly mark: string = letters(crypto.getRandomValues(new Uint32Array(1))[0] as number, 6)
  /** One password for the whole run, so that it also fits a field that confirms it. */
  readonly #password = `Aa1!${crypto.randomUUID().slice(-12)}`
  readonly #seed: number | string
  #made = 0

  constructor(seed: number | string = 0) {
    this.#seed = seed
  }

  /** The marked texts that a value holds. */
  marksIn(value: unknown): string[] {
    return (stringify(value) ?? '').toLowerCase().match(new RegExp(`${this.mark}[a-z]{3}`, 'g')) ?? []
  }

  #marked(turn: number, [least, most]: [number, number] = [0, Infinity]): string {
    const [initial, end] = [INITIALS[turn % INITIALS.length], this.mark + letters(this.#made++, 3)]
    return most < 17 ? initial + end.slice(1 - most) : `${initial}entente${end}`.padEnd(least, 'x')
  }

  #generated({ generator, schema, name }: BodyField, seed: string, turn: number): unknown {
    const scope = { request: emptyRequest(), values: {}, testing: true, seed: () => seed }
    const own = generator === undefined ? undefined : render(generator, scope, name)
    if (own != null && fits({ schema }, own)) return own
    const sample = (index: number): unknown =>
      library('schema').sample(schema.whole, seeded(`${seed} ${index}`), { name, side: 'request', index })
    return sample(turn) ?? sample(turn + 1) ?? sample(0)
  }

  #text(field: BodyField, usual: string, turn: number, isUnique: boolean): string {
    const words = wordsOf(field.name)
    const bounds = boundsOf(field.schema.shape, 'minLength', 'maxLength')
    if (isPassword(field)) return this.#password
    if (/^[^\s@]+@[^\s@]+$/.test(usual)) return `${this.#marked(turn)}@example.com`
    if (/^\d{4}-\d\d-\d\d(T.*Z)?$/.test(usual) && !PAST.test(words) && field.generator === undefined) {
      const days = (/\b(end|ends|until|to|out|due|expir\w+)\b/.test(words) ? 60 : 30) + ((turn * 5) % 7)
      return new Date(Date.now() + days * DAY_MS).toISOString().replace(/T.*/, usual.includes('T') ? 'T10:30:00Z' : '')
    }
    if (PROSE.test(words) && !isUnique && bounds[1] > 80)
      return `${this.#marked(turn)} is a text that a check wrote in a café`
    const isFree = ['text', 'name'].includes(String(own(field.generator, '$is')))
    return isUnique || isFree || NAMING.test(words) || PERSON.test(words) || PROSE.test(words)
      ? this.#marked(turn, bounds)
      : usual
  }

  /** `turn` counts the bodies made for one operation. The first keeps the examples, where they need not be new. */
  of(field: BodyField, turn: number, isUnique: boolean): unknown {
    const { schema, example, path } = field
    if (schema.choices) return [example, schema.keyword('default'), schema.choices[0]].find((one) => one != null)
    const seed = `${this.#seed} ${path.join('.')} ${turn} ${isUnique ? this.mark : ''}`
    const isKept = example != null && !isUnique && (turn === 0 || isText(example))
    const usual = withReservedAddresses(isKept ? example : this.#generated(field, seed, turn), '', field.name)
    let fresh = usual
    if (isText(usual)) fresh = this.#text(field, usual, turn, isUnique)
    else if (Array.isArray(usual) && usual.length === 1 && isText(usual[0]) && !isKept) {
      // A backend that keeps only the first item shows that on two.
      const more = withReservedAddresses(this.#generated(field, `${seed} more`, turn + 1), '', field.name)
      fresh = [...new Set([...usual, ...listOf(more)])]
    } else if (schema.type === 'integer' && isUnique) fresh = LEAST_UNIQUE_NUMBER + Math.floor(seeded(seed)() * 1e9)
    return fresh === usual || fits(field, fresh) ? fresh : usual
  }

  /** A value that is not `present`, if the field has one. */
  other(field: BodyField, present: unknown, turn: number): unknown {
    const { choices, type } = field.schema
    if (choices) return choices.find((choice) => choice !== present) ?? present
    if (type === 'boolean') return !present
    const isNew = (value: unknown): boolean => canonical(value) !== canonical(present)
    const values = [1, 2, 3].map((more) => this.of(field, turn + more, false))
    return values.find(isNew) ?? present
  }

  /** What a backend may take for no value: a declared minimum, an empty list of texts, or null where a record can hold it. */
  smallest(field: BodyField, holdsNull: boolean): unknown {
    const { schema, target, name } = field
    if (schema.choices || target || isPassword(field) || isIdName(name)) return undefined
    const isTexts = schema.type === 'array' && schema.at(0).type === 'string' && !schema.at(0).choices
    const values = [schema.keyword('minimum'), isTexts ? [] : undefined, holdsNull ? null : undefined]
    return values.find((value) => value !== undefined && Math.abs(Number(value)) < 1e9 && fits(field, value))
  }

  /** The longest text or the greatest number that the field declares. Undefined when it declares none. */
  largest(field: BodyField, turn: number): unknown {
    const { schema } = field
    const most = schema.keyword(schema.type === 'string' ? 'maxLength' : 'maximum')
    if (typeof most !== 'number' || schema.choices || field.target || isPassword(field)) return undefined
    if (schema.type !== 'string') return Math.abs(most) < 1e9 && fits(field, most) ? most : undefined
    const usual = this.of(field, turn, false)
    const long =
      this.marksIn(usual).length && !String(usual).includes('@') && String(usual).padEnd(Math.min(most, LONGEST), 'x')
    return long && fits(field, long) ? long : undefined
  }
}
