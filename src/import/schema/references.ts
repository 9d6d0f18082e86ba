/** Follows `$ref` within and between the files of an import, and notes what cannot be followed. */

import { dirname, resolve } from 'node:path'
import { unescape as percentDecoded } from 'node:querystring'
import { type Document, originOf, Refusal, sourceOf } from '../../files/origins.ts'
import { type Fields, own } from '../../values/json.ts'
import { isReference, parseRef, resolveRef } from '../../values/schema/ref.ts'
import type { Conversion, Note } from '../conversion.ts'
import { fieldsOf } from '../foreign.ts'
import type { Files } from '../sources.ts'
import { Identifiers } from './identifiers.ts'

export interface Target {
  value: unknown
  /** The last step of the reference, such as `Pet`. */
  name: string
}

/** Why there is no target. With a severity, the description is at fault. */
type Unresolved = { reason: string } & Pick<Note, 'severity' | 'remedy'>

function nameIn(address: string, fragment: string): string {
  const steps = (fragment || address.replace(/\.\w+$/, '')).split('/')
  return percentDecoded(steps.findLast((step) => !/^(schema|items|\d*)$/.test(step)) ?? 'schema')
}

export class References {
  readonly #identifiers = new Map<Document, Identifiers | undefined>()
  readonly #conversion: Conversion
  readonly #sources: Files
  readonly #document: unknown
  readonly #targets = new Map<object, Target | undefined>()
  readonly #byText = new Map<object, Map<string, Target | Unresolved>>()

  /** `document` is the one that is being read. A script's has no file from which it could be read again. */
  constructor(conversion: Conversion, sources: Files, document?: unknown) {
    this.#document = document
    this.#conversion = conversion
    this.#sources = sources
  }

  /** One step. What cannot be followed is noted once. `root` is the schema that "#" means, if not the file. */
  target(node: Fields & { $ref: string }, root?: unknown): Target | undefined {
    if (!this.#targets.has(node)) {
      const found = this.#findOnce(node, root)
      if ('reason' in found) {
        const message = `The reference "${node.$ref}" ${found.reason}. What it stands for is left out.`
        const { severity, remedy } = found
        if (severity && remedy) this.#conversion.fault(node, '$ref', { message, severity, remedy })
        else this.#conversion.note(node, '$ref', message)
      }
      this.#targets.set(node, 'reason' in found ? undefined : found)
    }
    return this.#targets.get(node)
  }

  get document(): unknown {
    return this.#document
  }

  /** What a reference names, or else the node itself. It notes nothing, since nothing may use that node. */
  peek(node: unknown): unknown {
    return isReference(node) ? own(this.#findOnce(node, undefined), 'value') : node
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

  #documentAt(file: string): unknown {
    const isMain = this.#document !== undefined && file === this.#conversion.reading.document.file
    return isMain ? this.#document : this.#sources.read(file).value
  }

  #byIdentifier(node: Fields & { $ref: string }, document: Document): Target | undefined {
    if (!this.#identifiers.has(document)) {
      const hasSome = /\$id["']?\s*:/.test(document.text)
      this.#identifiers.set(document, hasSome ? new Identifiers(this.#documentAt(document.file)) : undefined)
    }
    const { address, fragment } = parseRef(node.$ref)
    const schema = this.#identifiers.get(document)?.find(address, node)
    const value = schema && resolveRef(schema, `#${fragment}`)
    return value == null ? undefined : { value, name: nameIn(address, fragment) }
  }

  /** Thousands of references may name one schema. */
  #findOnce(node: Fields & { $ref: string }, root: unknown): Target | Unresolved {
    if (root !== undefined) return this.#find(node, root)
    const { document } = originOf(node) ?? this.#conversion.reading
    const identified = this.#byIdentifier(node, document)
    if (identified) return identified
    const known = this.#byText.get(document) ?? new Map<string, Target | Unresolved>()
    const found = known.get(node.$ref) ?? this.#find(node, root)
    this.#byText.set(document, known.set(node.$ref, found))
    return found
  }

  #find(node: Fields & { $ref: string }, root: unknown): Target | Unresolved {
    const { address, file: name, fragment } = parseRef(node.$ref)
    const here = (originOf(node) ?? this.#conversion.reading).document.file
    const file = address ? resolve(dirname(here), name) : here
    let whole: unknown
    try {
      whole = address
        ? name && this.#sources.has(file)
          ? this.#sources.read(file).value
          : undefined
        : this.#documentAt(here)
    } catch (error) {
      if (!(error instanceof Refusal)) throw error
      const { line } = sourceOf('', error.origin)
      return { reason: `names a file with a fault in line ${line}: ${error.message.replace(/\.$/, '')}` }
    }
    if (whole !== undefined) this.#conversion.used.add(file)
    whole ??= resolveRef(this.#documentAt(here), address)
    if (whole === undefined && !name) return { reason: 'is remote, and is not fetched' }
    if (whole === undefined)
      return { reason: 'names no file', severity: 'error', remedy: "A name is relative to this file's folder." }
    const value = (address ? undefined : resolveRef(root, node.$ref)) ?? resolveRef(whole, `#${fragment}`)
    if (value == null)
      return { reason: 'points at nothing', severity: 'warning', remedy: 'Check the part after the "#".' }
    return { value, name: nameIn(address, fragment) }
  }
}
