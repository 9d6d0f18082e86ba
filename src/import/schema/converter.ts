/** Converts foreign schemas, and keeps one copy of each named one: in `$defs`, and for an import in a file. */

import { posix } from 'node:path'
import { mark, originOf } from '../../files/origins.ts'
import { type Fields, isFields, listOf, mapFields, own, show } from '../../values/json.ts'
import { CHOICES, PLAIN, SCAFFOLDING, SCHEMA_LISTS, SCHEMA_MAPS, SINGLE_SCHEMAS } from '../../values/schema/keywords.ts'
import { isPattern } from '../../values/schema/pattern.ts'
import { FILE_MARK, FILE_REF, isReference } from '../../values/schema/ref.ts'
import { asFields } from '../../values/schema/structure.ts'
import { messageOf } from '../../values/thrown.ts'
import type { Conversion } from '../conversion.ts'
import { filled } from '../foreign.ts'
import type { Link } from '../link.ts'
import { Names } from '../names.ts'
import { type ConvertedSchema, LeafExamples } from './examples.ts'
import { fakedExamples } from './faked.ts'
import { isBinary, SchemaGraph, type Side } from './graph.ts'
import type { References } from './references.ts'
import { respelled } from './respell.ts'
import { Subtypes } from './subtypes.ts'

/** A schema whose JSON is longer than this does not stand in an agreement. */
const LONGEST_INLINE = 240

interface Context {
  side: Side
  /** The named schema, for as long as the same value is being spoken of. */
  owner?: unknown
  inAllOf?: boolean
  /** The required fields that the other parts of an `allOf` excuse this side from. */
  excused?: unknown[]
}

export class SchemaConverter {
  readonly #conversion: Conversion
  readonly #references: References
  readonly #graph: SchemaGraph
  readonly #subtypes: Subtypes
  readonly #folder?: string
  readonly #root: unknown
  /** The key in `$defs` of each named schema. */
  readonly #named = { both: new Map<unknown, string>(), request: new Map(), upload: new Map(), response: new Map() }
  readonly #keys = new Names()
  readonly #defs: Fields = {}
  readonly #wholes = new Map<unknown, Fields>()
  readonly #links = new Map<string, Link>()
  readonly #converted = new Map<string, ConvertedSchema>()
  readonly #leaves: LeafExamples
  readonly #bases = new Map<Fields, Fields>()
  readonly #pending: (() => void)[] = []

  /** With no `folder`, no file is written. `root` is the schema that "#" means, if not the file. */
  constructor(conversion: Conversion, references: References, folder?: string, root?: unknown) {
    this.#conversion = conversion
    this.#references = references
    this.#graph = new SchemaGraph(references, root)
    this.#subtypes = new Subtypes(references)
    this.#folder = folder === undefined ? undefined : posix.join(folder, '_schemas')
    this.#root = root
    this.#leaves = new LeafExamples(conversion)
  }

  /** `name` is for its file, if it needs one and has no name of its own. */
  convert(foreign: unknown, side: Side, name: string): ConvertedSchema {
    const schema = this.#convert(foreign, { side })
    // A queue, since a chain of references can be longer than the stack.
    for (let next = this.#pending.pop(); next; next = this.#pending.pop()) next()
    return this.#keep(asFields(schema), name)
  }

  withExample(schema: ConvertedSchema | undefined, example: unknown, name: string): ConvertedSchema {
    return this.#keep({ ...schema?.whole(), example }, name)
  }

  /** A part of a converted schema, for the `schema` key of a contract. */
  written(part: Fields, name: string): unknown {
    return this.#keep(part, name).written
  }

  /** A schema from which the references of all converted ones start. */
  get root(): Fields {
    return { $defs: this.#defs }
  }

  wholeOf(written: unknown): Fields | undefined {
    return this.#wholes.get(written)
  }

  /** Equal schemas become one object, so that each is compiled once. */
  #keep(given: Fields, name: string): ConvertedSchema {
    const { $defs: _, ...schema } = given
    const text = JSON.stringify(schema)
    const known = this.#converted.get(text)
    if (known) return known
    const whole = mark(text.includes(FILE_REF) ? { ...schema, $defs: this.#defs } : schema, originOf(given))
    const written = this.#folder === undefined ? whole : this.#inFiles(schema, name, text.length > LONGEST_INLINE)
    const converted = { written, whole: () => whole }
    this.#converted.set(text, converted)
    this.#wholes.set(written, whole)
    return converted
  }

  #inFiles(schema: Fields, name: string, isLong: boolean): unknown {
    const linked = this.#linked(schema)
    if (isReference(schema) && Object.keys(schema).length === 1) return own(linked, '$ref')
    if (!isLong) return linked
    const link = this.#conversion.reserve(this.#folder as string, name, 'yaml')
    this.#conversion.write(link, linked)
    return link
  }

  #linked(value: unknown): unknown {
    if (Array.isArray(value)) return value.map((item) => this.#linked(item))
    if (!isFields(value)) return value
    return mapFields(value, (item, key) => (key === '$ref' && this.#links.get(item as string)) || this.#linked(item))
  }

  /** The reference to a named schema, which is converted once for each side on which it differs. */
  #refTo(foreign: unknown, name: string, side: Side): string {
    const differs = this.#graph.differsFor(side, foreign)
    const ofSide: Map<unknown, string> = this.#named[differs ? side : 'both']
    const known = ofSide.get(foreign)
    if (known) return known
    const stem = differs && (side !== 'response' || this.#folder !== undefined) ? `${name}-${side}` : name
    const key = this.#keys.take(stem.replace(/[^\w-]/g, '_'))
    const link = this.#folder === undefined ? undefined : this.#conversion.reserve(this.#folder, stem, 'yaml')
    ofSide.set(foreign, FILE_REF + key)
    if (link) this.#links.set(FILE_REF + key, link)
    this.#pending.push(() => {
      const schema = asFields(this.#convert(foreign, { side, owner: foreign }))
      this.#defs[FILE_MARK + key] = schema
      if (link) this.#conversion.write(link, this.#linked(schema))
    })
    return FILE_REF + key
  }

  #reference(node: Fields & { $ref: string }, context: Context): Fields {
    const target = this.#references.target(node, this.#root)
    if (!target) return {}
    let { value, name } = target
    const choice = isFields(value) && value.discriminator ? this.#subtypes.choiceFor(value, node) : undefined
    if (choice) {
      // A subtype extends the parent's own fields. Anywhere else the parent stands for all its subtypes.
      const isBase =
        context.owner === choice || (context.inAllOf && this.#subtypes.of(value as Fields).has(context.owner))
      if (!isBase) return { $ref: this.#refTo(choice, name, context.side) }
      name = `${name}-base`
    }
    if (context.owner && this.#graph.leadsTo(value, context.owner, !!context.inAllOf)) {
      // A parent that lists its children, each of which extends it, would be checked without end.
      value = this.#withoutChoices(this.#references.follow(value))
      name = `${name}-base`
      if (!context.inAllOf || this.#graph.leadsTo(value, context.owner, true)) {
        this.#conversion.note(node, '$ref', 'This reference leads back to itself, and is left out.')
        return {}
      }
    }
    const excusedAlone = context.excused?.length ? this.#graph.excused(asFields(value), context.side) : []
    const isExcusedHere = (field: unknown): boolean =>
      !!context.excused?.includes(field) && !excusedAlone.includes(field)
    // The named schema requires the field wherever else it is used, so this place gets a copy.
    if (context.excused?.length && this.#graph.required(value).some(isExcusedHere) && isFields(value))
      return { allOf: [this.#convert(value, { ...context, owner: value })] }
    return { $ref: this.#refTo(value, name, context.side) }
  }

  #withoutChoices(parent: Fields): Fields {
    const { oneOf: _, anyOf: __, ...base } = parent
    if (!this.#bases.has(parent)) this.#bases.set(parent, base)
    return this.#bases.get(parent) as Fields
  }

  #convert(foreign: unknown, context: Context): unknown {
    if (typeof foreign === 'boolean') return foreign
    if (!isFields(foreign)) return {}
    const schema: Fields = isReference(foreign) ? this.#reference(foreign, context) : {}
    const below: Context = { side: context.side }
    const excused = [...(context.excused ?? []), ...this.#graph.excused(foreign, context.side)]
    for (const [key, value] of Object.entries(respelled(foreign))) {
      if (key === '$ref' || key === 'x-faker' || SCAFFOLDING.includes(key)) continue
      const inner =
        key === 'allOf' ? { ...context, inAllOf: true, excused } : [...CHOICES, 'not'].includes(key) ? context : below
      const converted = this.#keyword(key, value, inner)
      if (converted !== undefined) schema[key] = converted
      else if (Object.hasOwn(PLAIN, key) || [...SCHEMA_LISTS, ...SCHEMA_MAPS, ...SINGLE_SCHEMAS].includes(key)) {
        this.#conversion.note(foreign, key, `The validator cannot use ${key}: ${show(value)}, so it is left out.`)
      } else
        this.#conversion.noteOthers(
          foreign,
          Object.keys(foreign).filter((other) => other !== key),
        )
    }
    if (foreign['x-faker']) this.#fake(foreign, schema)
    if (context.side === 'upload' && isBinary(foreign)) schema.type = ['string', 'object']
    if (schema.required) schema.required = listOf(schema.required).filter((name) => !excused.includes(name))
    if (!filled(listOf(schema.required))) delete schema.required
    // An import tells of broken examples. The mock passes over them by itself.
    if (this.#folder !== undefined) this.#leaves.dropBroken(schema, foreign)
    return mark(schema, originOf(foreign))
  }

  #fake(foreign: Fields, schema: Fields): void {
    try {
      schema.examples = fakedExamples(foreign['x-faker'], listOf(schema.type)[0], schema.format)
      delete schema.example
    } catch (error) {
      this.#conversion.note(foreign, 'x-faker', `This x-faker is left out: ${messageOf(error)}`)
    }
  }

  /** Undefined for a keyword that is unknown, or whose value is invalid. */
  #keyword(key: string, value: unknown, context: Context): unknown {
    const convert = (item: unknown): unknown => this.#convert(item, context)
    if (SCHEMA_LISTS.includes(key) || (key === 'items' && Array.isArray(value)))
      return Array.isArray(value) && value.length ? value.map(convert) : undefined
    if (SINGLE_SCHEMAS.includes(key)) return isFields(value) || typeof value === 'boolean' ? convert(value) : undefined
    if (!SCHEMA_MAPS.includes(key)) return Object.hasOwn(PLAIN, key) && PLAIN[key]?.(value) ? value : undefined
    if (!isFields(value) || (key === 'patternProperties' && !Object.keys(value).every(isPattern))) return undefined
    return mapFields(value, (item) => (key === 'dependencies' && !isFields(item) ? listOf(item) : convert(item)))
  }
}
