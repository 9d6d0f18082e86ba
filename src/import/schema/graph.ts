/** Questions about a foreign schema together with all that it refers to. */

import { isJsonType } from '../../http/media-type.ts'
import { type Fields, isFields, listOf, own } from '../../values/json.ts'
import { CHOICES, partsOf } from '../../values/schema/keywords.ts'
import { isReference } from '../../values/schema/ref.ts'
import type { References } from './references.ts'

/** An upload is a multipart request. The engine gives each of its files as an object, not as text. */
export type Side = 'request' | 'upload' | 'response'

export const isBinary = ({ type, format, contentMediaType }: Fields): boolean =>
  type === 'file' || format === 'binary' || (!!contentMediaType && !isJsonType(String(contentMediaType)))

export class SchemaGraph {
  readonly #references: References
  readonly #root: unknown
  readonly #answers = new Map<string, Map<unknown, boolean>>()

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

  /** The fields that the schema or a part of its `allOf` requires. */
  required(schema: unknown): unknown[] {
    return [...this.#beside(schema, ['allOf'])].flatMap((node) => listOf(own(node, 'required')))
  }

  /** The required fields that this side does not send: `readOnly` in a request, `writeOnly` in a response. */
  excused(schema: Fields, side: Side): unknown[] {
    if (!Array.isArray(schema.required) && !schema.allOf) return []
    const flag = side === 'response' ? 'writeOnly' : 'readOnly'
    const holders = [...this.#beside(schema, ['allOf'])].map((node) => own(node, 'properties'))
    const isFlagged = (property: unknown): boolean =>
      [...this.#beside(property, ['allOf'])].some((node) => own(node, flag) === true)
    return this.required(schema).filter((name) =>
      holders.some((properties) => isFlagged(own(properties, String(name)))),
    )
  }

  differsFor(side: Side, schema: unknown): boolean {
    return this.#anywhere(
      side,
      schema,
      (node) => this.excused(node, side).length > 0 || (side === 'upload' && isBinary(node)),
    )
  }

  /** Whether checking a value against `schema` comes to `other` with that same value. */
  leadsTo(schema: unknown, other: unknown, throughAllOf: boolean): boolean {
    return this.#beside(schema, [...CHOICES, 'not', ...(throughAllOf ? ['allOf'] : [])]).has(other)
  }
}
