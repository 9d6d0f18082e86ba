/** Questions about a foreign schema together with all that it refers to. */

import { isJsonType } from '../../http/media-type.ts'
import { type Fields, isFields, listOf, own } from '../../values/json.ts'
import { limits } from '../../values/limits.ts'
import { isReference } from '../../values/schema/ref.ts'
import { jsonType } from '../../values/schema/structure.ts'
import { CHOICES, partsOf } from './keywords.ts'
import type { References } from './references.ts'

/** An upload is a multipart request. The engine gives each of its files as an object, not as text. */
export type Side = 'request' | 'upload' | 'response'

export const isBinary = ({ type, format, contentMediaType }: Fields): boolean =>
  type === 'file' || format === 'binary' || (!!contentMediaType && !isJsonType(String(contentMediaType)))

export class SchemaGraph {
  readonly #references: References
  readonly #root: unknown
  readonly #answers = new Map<string, Map<unknown, boolean>>()
  readonly #contradictions = new Map<Fields, boolean>()

  constructor(references: References, root?: unknown) {
    this.#references = references
    this.#root = root
  }

  #referred(schema: Fields): unknown[] {
    return isReference(schema) ? listOf(this.#references.target(schema, this.#root)?.value) : []
  }

  /** Whether `test` holds anywhere in or below the schema. Answers are kept under the name of the `question`. */
  #anywhere(question: string, schema: unknown, test: (node: Fields) => boolean): boolean {
    const known = this.#answers.get(question) ?? new Map<unknown, boolean>()
    this.#answers.set(question, known)
    const parents = new Map<unknown, unknown>([[schema, undefined]])
    for (const node of parents.keys()) {
      if (!isFields(node) || known.get(node) === false) continue
      if (known.get(node) || test(node)) {
        for (let above: unknown = node; above; above = parents.get(above)) known.set(above, true)
        return true
      }
      for (const part of [...this.#referred(node), ...partsOf(node)]) if (!parents.has(part)) parents.set(part, node)
    }
    for (const node of parents.keys()) known.set(node, false)
    return false
  }

  /** The schema with those that apply to the same value through `$ref` and `keys`. */
  #beside(schema: unknown, keys: string[]): Set<unknown> {
    const found = new Set([schema])
    for (const node of found) {
      if (!isFields(node)) continue
      for (const part of [...this.#referred(node), ...keys.flatMap((key) => listOf(node[key]))]) found.add(part)
    }
    return found
  }

  /** The required fields that this side does not send: `readOnly` in a request, `writeOnly` in a response. */
  excused(schema: Fields, side: Side): unknown[] {
    if (!Array.isArray(schema.required)) return []
    const flag = side === 'response' ? 'writeOnly' : 'readOnly'
    const holders = [...this.#beside(schema, ['allOf'])].map((node) => own(node, 'properties'))
    const isFlagged = (property: unknown): boolean =>
      [...this.#beside(property, ['allOf'])].some((node) => own(node, flag) === true)
    return schema.required.filter((name) => holders.some((properties) => isFlagged(own(properties, name))))
  }

  differsFor(side: Side, schema: unknown): boolean {
    return this.#anywhere(
      side,
      schema,
      (node) => this.excused(node, side).length > 0 || (side === 'upload' && isBinary(node)),
    )
  }

  /** Whether making a value may fail. Only what every value must have counts, since the rest can be left out. */
  mayContradict(schema: unknown, depth = 0): boolean {
    if (!isFields(schema)) return schema === false
    const known = this.#contradictions.get(schema)
    if (known !== undefined) return known
    // To come here again while this is being answered is to need a value that holds itself.
    this.#contradictions.set(schema, true)
    const needed = [
      ...this.#referred(schema),
      ...['allOf', ...CHOICES, 'prefixItems', ...(schema.minItems ? ['items'] : [])].flatMap((key) =>
        listOf(schema[key]),
      ),
      ...listOf(schema.required).map((name) => own(schema.properties, String(name))),
    ]
    const found =
      depth > limits.nesting || this.#clashes(schema) || needed.some((part) => this.mayContradict(part, depth + 1))
    this.#contradictions.set(schema, found)
    return found
  }

  /** Whether a value made for one keyword can break another. */
  #clashes(schema: Fields): boolean {
    const { oneOf, allOf, discriminator, pattern, format, minLength, maxLength, type } = schema
    if ((oneOf && !discriminator) || schema.not || schema.if || schema.contains || schema.minProperties) return true
    if (pattern && (format || minLength || maxLength || /\(\?<?[=!]/.test(String(pattern)))) return true
    if (Number(schema.minimum) > Number(schema.maximum) || Number(minLength) > Number(maxLength)) return true
    const types = listOf(type).map((one) => (one === 'integer' ? 'number' : one))
    if (types.length && schema.enum && !listOf(schema.enum).some((one) => types.includes(jsonType(one)))) return true
    const parts = [...(allOf ? this.#beside(schema, ['allOf']) : [schema])].filter(isFields)
    const names = parts.flatMap(({ properties }) => Object.keys(properties ?? {}))
    const undeclared = parts
      .flatMap(({ required }) => listOf(required))
      .some((name) => typeof name === 'string' && !names.includes(name))
    const closed = parts.some((part) => part.additionalProperties === false || part.unevaluatedProperties === false)
    const kinds = new Set(parts.flatMap((part) => (part.type ? String(part.type) : [])))
    return (closed && (undeclared || !!allOf)) || kinds.size > 1 || new Set(names).size < names.length
  }

  /** Whether checking a value against `schema` comes to `other` with that same value. */
  leadsTo(schema: unknown, other: unknown, throughAllOf: boolean): boolean {
    return this.#beside(schema, [...CHOICES, 'not', ...(throughAllOf ? ['allOf'] : [])]).has(other)
  }
}
