/** Makes a schema whole: each file that it refers to goes into its `$defs`. */
import { basename } from 'node:path'
import { locate, mark, type Origin, originOf, Refusal } from '../../files/origins.ts'
import { plain } from '../../files/plain.ts'
import { type Fields, isFields, own } from '../../values/json.ts'
import { FILE_MARK, parseRef, resolveRef } from '../../values/schema/ref.ts'
import { mapSchema } from '../../values/schema/structure.ts'
import type { References } from './references.ts'

interface SchemaFile {
  /** The value from which it was made. */
  value: unknown
  schema: unknown
  refers: string[]
}

/** A `$ref` may name a schema by its `$id`, which is then no file. */
const isIdIn = (schema: unknown, address: string): boolean =>
  !/\.(json5?|ya?ml)$/i.test(address) && resolveRef(schema, address) !== undefined

export class SchemaFiles {
  readonly #names = new Map<string, string>()
  readonly #taken = new Set<string>()
  readonly #files = new Map<string, SchemaFile>()
  /** For each contract file, one `$defs` that all of its schemas share. */
  readonly #defs = new WeakMap<References, Fields>()

  #nameOf(file: string): string {
    let name = this.#names.get(file)
    if (!name) {
      const stem =
        FILE_MARK +
        basename(file)
          .replace(/\..*$/, '')
          .replace(/[^\w-]/g, '_')
      name = stem
      for (let count = 2; this.#taken.has(name); count++) name = `${stem}-${count}`
      this.#names.set(file, name)
      this.#taken.add(name)
    }
    return name
  }

  /** Points every `$ref` into `$defs`. Within `file`, those that start with "#" move there too. */
  async #rewrite(
    written: unknown,
    around: Origin,
    references: References,
    file?: string,
  ): Promise<Omit<SchemaFile, 'value'>> {
    const links: [node: Fields, origin: Origin][] = []
    const ownId = file && String(own(written, '$id') ?? own(written, 'id')).replace(/#$/, '')
    const whole = plain(written, around)
    const schema = mapSchema(whole, (node, original) => {
      if (file && original === whole) delete node.$id
      if (typeof node.$ref !== 'string') return node
      const { address, file: other, fragment } = parseRef(node.$ref)
      const isOwn = !address || address === ownId
      if (file && isOwn && /^(\/|$)/.test(fragment)) node.$ref = `#/$defs/${this.#nameOf(file)}${fragment}`
      else if (other && !isIdIn(whole, address)) links.push([node, locate(original, ['$ref'], around)])
      return node
    })
    const refers = new Set<string>()
    for (const [node, origin] of links) {
      const { file: name, fragment: pointer } = parseRef(node.$ref as string)
      const target = references.find(name, origin)
      if (resolveRef((await references.read(target, origin)).value, `#${pointer}`) === undefined) {
        throw new Refusal(origin, `"${name}" has nothing at "#${pointer}".`, 'Check the part after the "#".')
      }
      node.$ref = `#/$defs/${this.#nameOf(target)}${pointer}`
      refers.add(target)
    }
    return { schema, refers: [...refers] }
  }

  async #file(file: string, origin: Origin, references: References): Promise<SchemaFile> {
    let known = this.#files.get(file)
    const { value, origin: top } = await references.read(file, origin)
    if (!known || known.value !== value || !known.refers.every((other) => references.exists(other))) {
      known = { value, ...(await this.#rewrite(value, top, references, file)) }
      this.#files.set(file, known)
    }
    return known
  }

  async inline(written: unknown, origin: Origin, references: References): Promise<unknown> {
    const { schema, refers } = await this.#rewrite(
      typeof written === 'string' ? { $ref: written } : written,
      origin,
      references,
    )
    const files = this.#defs.get(references) ?? {}
    const added: Fields = {}
    const pending = new Set(refers)
    for (const file of pending) {
      if (Object.hasOwn(files, this.#nameOf(file))) continue
      const known = await this.#file(file, origin, references)
      added[this.#nameOf(file)] = known.schema
      for (const other of known.refers) pending.add(other)
    }
    this.#defs.set(references, Object.assign(files, added))
    if (!refers.length || !isFields(schema)) return mark(schema, originOf(written))
    return mark({ ...schema, $defs: schema.$defs ? { ...schema.$defs, ...files } : files }, originOf(written))
  }
}
