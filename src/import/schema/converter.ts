/** Converts foreign schemas, and keeps each named one in a file of its own. */

import { posix } from 'node:path'
import { showDifference } from '../../values/difference.ts'
import { type Fields, isFields, listOf, mapFields, own, show } from '../../values/json.ts'
import { FILE_MARK, isReference } from '../../values/schema/ref.ts'
import { validate } from '../../values/schema/validate.ts'
import type { Conversion } from '../conversion.ts'
import { filled } from '../foreign.ts'
import type { Link } from '../link.ts'
import { isBinary, SchemaGraph, type Side } from './graph.ts'
import {
  CHOICES,
  isPattern,
  PLAIN,
  respelled,
  SCAFFOLDING,
  SCHEMA_LISTS,
  SCHEMA_MAPS,
  SINGLE_SCHEMAS,
} from './keywords.ts'
import type { References } from './references.ts'

/** A schema whose JSON is longer than this does not stand in an agreement. */
const LONGEST_INLINE = 240

interface NamedSchema {
  link: Link
  /** Its name in `$defs`, where the validator looks for it. */
  key: string
  /** With references to `$defs`. */
  schema: unknown
  refers: Set<NamedSchema>
}

interface Context {
  side: Side
  refers: Set<NamedSchema>
  /** The named schema, for as long as the same value is being spoken of. */
  owner?: unknown
  inAllOf?: boolean
}

export interface ConvertedSchema {
  /** For the `schema` key of a contract. */
  written: unknown
  /** Self-contained, for checking and making values. */
  whole(): Fields
  mayContradict: boolean
}

/** The validator keeps files by name for the whole process. */
let filesMade = 0

export class SchemaConverter {
  readonly #conversion: Conversion
  readonly #references: References
  readonly #graph: SchemaGraph
  readonly #folder: string
  readonly #root: unknown
  readonly #named = {
    both: new Map<unknown, NamedSchema>(),
    request: new Map(),
    upload: new Map(),
    response: new Map(),
  }
  readonly #links = new Map<string, Link>()
  readonly #converted = new Map<string, ConvertedSchema>()
  readonly #leaves = new Map<string, Fields>()
  readonly #bases = new Map<Fields, Fields>()
  readonly #pending: (() => void)[] = []

  /** `root` is the schema that "#" means, if not the file. */
  constructor(conversion: Conversion, references: References, folder: string, root?: unknown) {
    this.#conversion = conversion
    this.#references = references
    this.#graph = new SchemaGraph(references, root)
    this.#folder = posix.join(folder, '_schemas')
    this.#root = root
  }

  /** `name` is for its file, if it needs one and has no name of its own. */
  convert(foreign: unknown, side: Side, name: string): ConvertedSchema {
    const refers = new Set<NamedSchema>()
    const schema = this.#convert(foreign, { side, refers })
    // A queue, since a chain of references can be longer than the stack.
    for (let next = this.#pending.pop(); next; next = this.#pending.pop()) next()
    const text = JSON.stringify(schema)
    const known = this.#converted.get(text)
    if (known) return known
    let written = this.#linked(schema)
    if (isReference(schema) && Object.keys(schema).length === 1) written = own(written, '$ref')
    else if (text.length > LONGEST_INLINE) {
      const link = this.#conversion.reserve(this.#folder, name, 'yaml')
      this.#conversion.write(link, written)
      written = link
    }
    let whole: Fields | undefined
    const converted = {
      written,
      whole: () => (whole ??= withDefinitions(schema, refers)),
      mayContradict: this.#graph.mayContradict(foreign),
    }
    this.#converted.set(text, converted)
    return converted
  }

  #linked(value: unknown): unknown {
    if (Array.isArray(value)) return value.map((item) => this.#linked(item))
    if (!isFields(value)) return value
    return mapFields(value, (item, key) => (key === '$ref' && this.#links.get(item as string)) || this.#linked(item))
  }

  #nameOf(foreign: unknown, name: string, side: Side): NamedSchema {
    const differs = this.#graph.differsFor(side, foreign)
    const ofSide: Map<unknown, NamedSchema> = this.#named[differs ? side : 'both']
    const known = ofSide.get(foreign)
    if (known) return known
    const link = this.#conversion.reserve(this.#folder, differs ? `${name}-${side}` : name, 'yaml')
    const named: NamedSchema = { link, key: `${FILE_MARK}${++filesMade}`, schema: {}, refers: new Set() }
    ofSide.set(foreign, named)
    this.#links.set(`#/$defs/${named.key}`, link)
    this.#pending.push(() => {
      const schema = this.#convert(foreign, { side, refers: named.refers, owner: foreign })
      named.schema = schema === true ? {} : schema || { not: {} }
      this.#conversion.write(link, this.#linked(named.schema))
    })
    return named
  }

  #reference(node: Fields & { $ref: string }, context: Context): Fields {
    const target = this.#references.target(node, this.#root)
    if (!target) return {}
    let { value, name } = target
    if (context.owner && this.#graph.leadsTo(value, context.owner, !!context.inAllOf)) {
      // A parent that lists its children, each of which extends it, would be checked without end.
      value = this.#withoutChoices(this.#references.follow(value))
      name = `${name}-base`
      if (!context.inAllOf || this.#graph.leadsTo(value, context.owner, true)) {
        this.#conversion.note(node, '$ref', 'This reference leads back to itself, and is left out.')
        return {}
      }
    }
    const named = this.#nameOf(value, name, context.side)
    context.refers.add(named)
    return { $ref: `#/$defs/${named.key}` }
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
    const below: Context = { side: context.side, refers: context.refers }
    for (const [key, value] of Object.entries(respelled(foreign))) {
      if (key === '$ref' || SCAFFOLDING.includes(key)) continue
      const inner =
        key === 'allOf' ? { ...context, inAllOf: true } : [...CHOICES, 'not'].includes(key) ? context : below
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
    if (context.side === 'upload' && isBinary(foreign)) schema.type = ['string', 'object']
    const excused = this.#graph.excused(foreign, context.side)
    if (schema.required) schema.required = listOf(schema.required).filter((name) => !excused.includes(name))
    if (!filled(listOf(schema.required))) delete schema.required
    this.#dropBrokenExamples(schema, foreign)
    return schema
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

  /** For texts, numbers and flags. Most share their constraints with many others, and so their validator. */
  #dropBrokenExamples(schema: Fields, foreign: Fields): void {
    const { example, examples, default: _, title: __, description: ___, ...constraints } = schema
    if (example === undefined && !examples) return
    if (!['string', 'number', 'integer', 'boolean'].includes(String(schema.type))) return
    const text = JSON.stringify(constraints)
    if (text.includes('"$ref"')) return
    const leaf = this.#leaves.get(text) ?? constraints
    this.#leaves.set(text, leaf)
    for (const key of ['example', 'examples']) {
      const [breach] = listOf(key === 'example' ? [example ?? undefined] : examples)
        .filter((value) => value !== undefined)
        .flatMap((value) => validate(leaf, value, 'example'))
      if (!breach) continue
      this.#conversion.note(foreign, key, brokenExample(showDifference(breach)))
      delete schema[key]
    }
  }
}

export const brokenExample = (breach: string): string =>
  `The example breaks its own schema, and a generated one takes its place. ${breach}.`

function withDefinitions(schema: unknown, refers: Set<NamedSchema>): Fields {
  const all = new Set(refers)
  const $defs: Fields = {}
  for (const named of all) {
    $defs[named.key] = named.schema
    for (const other of named.refers) all.add(other)
  }
  return { ...(isFields(schema) ? schema : schema ? {} : { not: {} }), $defs }
}
