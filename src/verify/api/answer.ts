/** Where an agreement's answer has its records, its paging and its token. */
import type { AgreementModel } from '../../contract/model.ts'
import { headerOf } from '../../http/exchange.ts'
import type { SchemaPlace } from '../../surface/schema-place.ts'
import { wordsOf } from '../../values/believable/field.ts'
import { type FieldPath, type Fields, isFields, isText, listOf, own } from '../../values/json.ts'
import { envelopeOf } from '../../values/schema/generate/envelope.ts'
import { TOTAL_NAMES } from '../../values/schema/paging-names.ts'
import { captures, parseText } from '../../values/template/placeholder.ts'
import { placeholdersIn } from '../../values/template/search.ts'
import type { Observed } from '../compare.ts'
import { valueAt } from './places.ts'
import { answerSchemaOf } from './schemas.ts'

/** The names under which a description's envelope tells of its page. */
const PAGING_NAMES = {
  total: new RegExp(`^(x )?(${TOTAL_NAMES.join('|')})$`),
  pages: /^((total|num|last) pages?|pages|page count)$/,
  page: /^(current )?page$/,
  limit: /^(limit|per page|page size)$/,
  offset: /^(offset|skip)$/,
  more: /^has (more|next( page)?)$/,
  next: /^(next( (cursor|page token|token))?|end cursor)$/,
}
export type PagingName = keyof typeof PAGING_NAMES

/** A value of an answer, with the path from `body` or `headers` at which it stands. */
export interface Placed {
  path: FieldPath
  value: unknown
}

/** Follows envelopes such as `{ data }` down to what they hold. */
function subjectIn(place: SchemaPlace, path: FieldPath = []): FieldPath {
  const envelope = place.type === 'object' && path.length < 3 ? envelopeOf(place.root, place.shape) : undefined
  return envelope ? subjectIn(place.at(envelope.key), [...path, envelope.key]) : path
}

export class AnswerLayout {
  readonly schema: SchemaPlace
  /** The path in the body of the record, or of the list of records. */
  readonly subject?: FieldPath
  readonly isList: boolean
  readonly #written: Fields
  /** Whether a schema alone says what the envelope holds. */
  readonly #isDescribed: boolean
  readonly #isPaged: boolean
  /** By the name of each placeholder in the answer, its path. */
  readonly #places = new Map<string, FieldPath>()
  /** The names under which the action binds its record. */
  readonly #names: string[]

  /** `names` are those under which the action binds its record. */
  constructor(agreement: AgreementModel, names: string[], hasAction: boolean) {
    const { body, known, headers } = agreement.response
    this.schema = answerSchemaOf(agreement)
    this.#written = { body: body || known, headers: { ...headers, 'set-cookie': null } }
    this.#isDescribed = body === undefined
    this.#isPaged = listOf(agreement.action).some((step) => (step.limit ?? step.page ?? step.offset) !== undefined)
    this.#names = names
    for (const { names, path, operation } of placeholdersIn(this.#written)) {
      const plain = path.filter((key, at) => key !== 'of' || !own(valueAt(this.#written, path.slice(0, at)), '$is'))
      if (!operation && !this.#places.has(names[0] as string)) this.#places.set(names[0] as string, plain)
    }
    const bound = ['records', ...this.#names].map((name) => this.#places.get(name)).find(Boolean)
    const saysWhere = hasAction && (!this.#isDescribed || [...this.#places.values()].some(([part]) => part === 'body'))
    this.subject = bound?.slice(1) ?? (saysWhere ? undefined : subjectIn(this.schema))
    this.isList = this.#places.has('records') || (!!this.subject && this.schema.at(...this.subject).type === 'array')
  }

  #fieldIn(placeholder: string): string | undefined {
    const [root = '', field, deeper] = placeholder.split('.')
    return this.#names.includes(root) && !deeper ? field : undefined
  }

  /** The schema of one record. */
  get record(): SchemaPlace | undefined {
    return this.subject && this.schema.at(...this.subject, ...(this.isList ? [0] : []))
  }

  /** The path at which the answer shows a field of its record, or of the record with this index. */
  pathOf(field: string, index = 0): FieldPath | undefined {
    const spelledOut = [...this.#places].find(([name, [part]]) => part === 'body' && this.#fieldIn(name) === field)
    if (spelledOut) return spelledOut[1]
    const { record, subject = [] } = this
    const isOpen = !record?.shape.properties.size && ['records', ...this.#names].some((name) => this.#places.has(name))
    return record?.has(field) || isOpen ? ['body', ...subject, ...(this.isList ? [index] : []), field] : undefined
  }

  /** A body that is only the record's key gives it as `key`. */
  recordIn({ body }: Observed, key: string): Fields {
    const whole = this.subject && valueAt(body, this.subject)
    const spelledOut = [...this.#places].flatMap(([name, [part, ...path]]) => {
      const [field, value] = [this.#fieldIn(name), part === 'body' ? valueAt(body, path) : undefined]
      return field && value !== undefined ? [[field, value]] : []
    })
    const isKey = ['string', 'integer', 'number'].includes(this.record?.type ?? '') && /^[\w-]+$/.test(String(whole))
    return { ...(isFields(whole) ? whole : isKey && { [key]: whole }), ...Object.fromEntries(spelledOut) }
  }

  /** Undefined when the list is not where it should be. */
  recordsIn({ body }: Observed): Fields[] | undefined {
    const list = this.subject && valueAt(body, this.subject)
    return Array.isArray(list) ? list.filter(isFields) : undefined
  }

  #describedPlace(name: PagingName): FieldPath | undefined {
    const envelope = this.subject?.slice(0, -1) ?? []
    const paths = [envelope, []].flatMap((start) =>
      [...this.schema.at(...start).shape.properties.keys()]
        .filter((key) => key !== this.subject?.[start.length])
        .flatMap((key) => [
          [...start, key],
          ...[...this.schema.at(...start, key).shape.properties.keys()].map((inner) => [...start, key, inner]),
        ]),
    )
    // Beside a list that has no pages, as a cart's, a number with decimals is an amount.
    const others = ['object', 'array', ...(this.#isPaged ? [] : ['number'])]
    const scalars = paths.filter((path) => !others.includes(this.schema.at(...path).type ?? ''))
    const named = (pattern: RegExp): FieldPath | undefined =>
      scalars.find((path) => pattern.test(wordsOf(String(path.at(-1)))))
    const found = named(PAGING_NAMES[name]) ?? (name === 'total' ? named(/^(\w+s )?count$(?<!pages count)/) : undefined)
    return found && ['body', ...found]
  }

  /** Undefined when the agreement's answer does not tell this of its page. */
  paging(name: PagingName, actual: Observed): Placed | undefined {
    const path = this.#places.get(name) ?? (this.#isDescribed ? this.#describedPlace(name) : undefined)
    if (!path) return undefined
    const [part, ...rest] = path
    return { path, value: part === 'body' ? valueAt(actual.body, rest) : headerOf(actual, String(rest[0])) }
  }

  get showsUser(): boolean {
    return [...this.#places.keys()].some((name) => /^user(\.|$)/.test(name))
  }

  /** From the body, or from a header that is no cookie. */
  token(actual: Observed): Placed | undefined {
    const path = this.#places.get('token')
    if (!path) return undefined
    const text = valueAt({ body: actual.body, headers: Object.fromEntries(actual.headers) }, path)
    const written = valueAt(this.#written, path)
    const found = isText(text) ? captures(parseText(String(own(written, 'of') ?? written)), text) : []
    return { path, value: listOf(found).find(([{ names }]) => names[0] === 'token')?.[1] || undefined }
  }
}
