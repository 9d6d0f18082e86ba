/** Finds the schemas that extend a parent with a `discriminator`, which stands for any of them. */
import { mark, originOf } from '../../files/origins.ts'
import { type Fields, isFields, isText, listOf, own } from '../../values/json.ts'
import type { References } from './references.ts'

const HOMES = [['components', 'schemas'], ['definitions']]

export class Subtypes {
  readonly #references: References
  /** For each schema of the document, references to those that name it in their `allOf`. */
  #children?: Map<unknown, Fields[]>
  readonly #choices = new Map<Fields, Fields | undefined>()

  constructor(references: References) {
    this.#references = references
  }

  #childrenOf(parent: unknown): Fields[] {
    if (!this.#children) {
      this.#children = new Map()
      for (const home of HOMES) {
        for (const [name, schema] of Object.entries(home.reduce(own, this.#references.document) ?? {})) {
          const reference = { $ref: `#/${home.join('/')}/${name.replaceAll('~', '~0').replaceAll('/', '~1')}` }
          const parents = listOf(own(this.#references.peek(schema), 'allOf')).map((part) => this.#references.peek(part))
          for (const one of parents) this.#children.set(one, [...(this.#children.get(one) ?? []), reference])
        }
      }
    }
    return this.#children.get(parent) ?? []
  }

  /** References to all that extend the parent, by the schema that each names. A mapping may name other files. */
  of(parent: Fields): Map<unknown, Fields> {
    const found = new Map<unknown, Fields>()
    if (!parent.discriminator || parent.oneOf || parent.anyOf) return found
    const mapped = Object.values(own(parent.discriminator, 'mapping') ?? {})
      .filter((ref) => isText(ref) && /[#/.]/.test(ref))
      .map(($ref) => mark({ $ref }, originOf(parent)))
    const pending = [...mapped, ...this.#childrenOf(parent)]
    for (const reference of pending) {
      const schema = this.#references.peek(reference)
      if (!isFields(schema) || schema === parent || found.has(schema) || !schema.allOf) continue
      found.set(schema, reference)
      pending.push(...this.#childrenOf(schema))
    }
    return found
  }

  /** The parent as the choice among its subtypes and itself. Undefined if it has none. */
  choiceFor(parent: Fields, reference: Fields): Fields | undefined {
    if (!this.#choices.has(parent)) {
      const subtypes = [...this.of(parent).values()]
      const { discriminator, description, title, nullable } = parent
      const stated = Object.entries({ discriminator, description, title, nullable }).filter(([, value]) => value)
      const itself = mark({ $ref: reference.$ref }, originOf(reference))
      this.#choices.set(
        parent,
        subtypes.length ? { ...Object.fromEntries(stated), anyOf: [...subtypes, itself] } : undefined,
      )
    }
    return this.#choices.get(parent)
  }
}
