/** Follows `$ref` within and between the files of an import, and notes what cannot be followed. */
import { dirname, resolve } from 'node:path'
import { unescape as percentDecoded } from 'node:querystring'
import { originOf, Refusal, sourceOf } from '../../load/origins.ts'
import type { Fields } from '../../values/json.ts'
import { isReference, parseRef, resolveRef } from '../../values/schema/ref.ts'
import type { Conversion } from '../conversion.ts'
import { fieldsOf } from '../foreign.ts'
import { isFile, type Sources } from '../sources.ts'

export interface Target {
  value: unknown
  /** The last step of the reference, such as `Pet`. */
  name: string
}

export class References {
  readonly #conversion: Conversion
  readonly #sources: Sources
  readonly #targets = new Map<object, Target | undefined>()

  constructor(conversion: Conversion, sources: Sources) {
    this.#conversion = conversion
    this.#sources = sources
  }

  /** One step. What cannot be followed is noted once. `root` is the schema that "#" means, if not the file. */
  target(node: Fields & { $ref: string }, root?: unknown): Target | undefined {
    if (!this.#targets.has(node)) {
      const found = this.#find(node, root)
      if (typeof found === 'string') {
        this.#conversion.note(node, '$ref', `The reference "${node.$ref}" ${found}. What it stands for is left out.`)
      }
      this.#targets.set(node, typeof found === 'string' ? undefined : found)
    }
    return this.#targets.get(node)
  }

  /** All that references have led to so far. */
  get reached(): Set<unknown> {
    return new Set([...this.#targets.values()].map((target) => target?.value))
  }

  /** The object at the end of a chain of references, or an empty one. */
  follow(node: unknown): Fields {
    const seen = new Set<unknown>()
    let current = node
    while (isReference(current) && !seen.has(current)) {
      seen.add(current)
      current = this.target(current)?.value
    }
    if (!isReference(current)) return fieldsOf(current)
    this.#conversion.note(current, '$ref', 'This reference leads back to itself, and is left out.')
    return {}
  }

  /** A text says why there is no target. */
  #find(node: Fields & { $ref: string }, root: unknown): Target | string {
    const { address, file: name, fragment } = parseRef(node.$ref)
    const here = (originOf(node) ?? this.#conversion.reading).document.file
    const file = address ? resolve(dirname(here), name) : here
    let whole: unknown
    try {
      whole = isFile(file) ? this.#sources.read(file).value : undefined
    } catch (error) {
      if (!(error instanceof Refusal)) throw error
      return `names a file with a fault in line ${sourceOf('', error.origin).line}: ${error.message.replace(/\.$/, '')}`
    }
    if (whole !== undefined) this.#conversion.used.add(file)
    whole ??= resolveRef(this.#sources.read(here).value, address)
    if (whole === undefined) return name ? 'names no file' : 'is remote, and is not fetched'
    const value = (address ? undefined : resolveRef(root, node.$ref)) ?? resolveRef(whole, `#${fragment}`)
    if (value == null) return 'points at nothing'
    const steps = (fragment || address.replace(/\.\w+$/, '')).split('/')
    return { value, name: percentDecoded(steps.findLast((step) => !/^(schema|items|\d*)$/.test(step)) ?? 'schema') }
  }
}
