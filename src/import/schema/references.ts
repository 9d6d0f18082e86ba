import { dirname, resolve } from 'node:path'
import { unescape as percentDecoded } from 'node:querystring'
import { originOf, Refusal, sourceOf } from '../../load/origins.ts'
import { type Fields, isFields, own } from '../../values/json.ts'
import { resolvePointer } from '../../values/schema/structure.ts'
import type { Conversion } from '../conversion.ts'
import { fieldsOf } from '../foreign.ts'
import { isFile, type Sources } from '../sources.ts'

export interface Target {
  value: unknown
  /** The last step of the reference, such as `Pet`. */
  name: string
}

export const isReference = (node: unknown): node is Fields & { $ref: string } => typeof own(node, '$ref') === 'string'

function findFields(node: unknown, fits: (node: Fields) => boolean): Fields | undefined {
  const pending = new Set([node])
  for (const next of pending) {
    if (isFields(next) && fits(next)) return next
    for (const item of Object.values(next ?? {})) if (typeof item === 'object') pending.add(item)
  }
  return undefined
}

/** Follows `$ref` within and between local files. Nothing is fetched. */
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
    const [address = '', fragment = ''] = node.$ref.split('#')
    const here = (originOf(node) ?? this.#conversion.reading).document.file
    const isRemote = /^([a-z][a-z\d+.-]+:|[/\\]{2})/i.test(address)
    const file = address && !isRemote ? resolve(dirname(here), percentDecoded(address).replaceAll('\\', '/')) : here
    let whole: unknown
    try {
      whole = isRemote || !isFile(file) ? undefined : this.#sources.read(file).value
    } catch (error) {
      if (!(error instanceof Refusal)) throw error
      return `names a file with a fault in line ${sourceOf('', error.origin).line}: ${error.message.replace(/\.$/, '')}`
    }
    if (whole !== undefined) this.#conversion.used.add(file)
    whole ??= findFields(this.#sources.read(here).value, ({ $id }) => $id === address)
    if (whole === undefined) return isRemote ? 'is remote, and is not fetched' : 'names no file'
    const value = /^[^/]/.test(fragment)
      ? findFields(whole, ({ $anchor }) => $anchor === fragment)
      : ((address ? undefined : resolvePointer(root, `#${fragment}`)) ?? resolvePointer(whole, `#${fragment}`))
    if (value == null) return 'points at nothing'
    const steps = (fragment || address.replace(/\.\w+$/, '')).split('/')
    return { value, name: percentDecoded(steps.findLast((step) => !/^(schema|items|\d*)$/.test(step)) ?? 'schema') }
  }
}
