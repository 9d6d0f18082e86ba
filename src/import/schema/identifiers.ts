/** The schemas of a document that have an `$id`, as OpenAPI 3.1 allows. References within one start from it. */
import { type Fields, isFields } from '../../values/json.ts'

/** Stands for the document's own address, against which a relative `$id` is resolved. */
const DOCUMENT = 'file:///description'

const resolved = (address: string, base: string): string =>
  URL.canParse(address, base) ? new URL(address, base).href.replace(/#$/, '') : address

export class Identifiers {
  readonly #schemas = new Map<string, Fields>()
  /** For each reference within such a schema, that schema's address. */
  readonly #bases = new Map<unknown, string>()

  constructor(document: unknown) {
    const pending = new Map([[document, DOCUMENT]])
    for (const [node, around] of pending) {
      const base = isFields(node) && typeof node.$id === 'string' ? resolved(node.$id, around) : around
      if (base !== around) this.#schemas.set(base, node as Fields)
      if (base !== DOCUMENT && isFields(node) && node.$ref) this.#bases.set(node, base)
      for (const item of Object.values(node ?? {})) if (typeof item === 'object') pending.set(item, base)
    }
  }

  /** The schema that `address` names when it stands in `reference`. With no address, the one around the reference. */
  find(address: string, reference: unknown): Fields | undefined {
    return this.#schemas.get(resolved(address, this.#bases.get(reference) ?? DOCUMENT))
  }
}
