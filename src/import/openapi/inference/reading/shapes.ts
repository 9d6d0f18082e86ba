/** The schemas of a description, as far as inference reads them: objects, their fields, and what each field holds. */
import { type Fields, isFields } from '../../../../values/json.ts'
import { alternativesOf, type Merged, merge, schemasAt } from '../../../../values/schema/alternatives.ts'
import { keywordOf } from '../../../../values/schema/shape.ts'
import { wordsOf } from './words.ts'

const isCompound = ({ types, values }: Merged): boolean =>
  !values && (types.includes('object') || types.includes('array'))

const schemaCount = ({ properties }: Merged): number =>
  [...properties.values()].reduce((sum, { length }) => sum + length, 0)

/** A field of an object, a parameter, or a whole body. */
export class Property {
  readonly name: string
  readonly words: string
  readonly schemas: unknown[]
  readonly required: boolean
  readonly isList: boolean
  readonly nullable: boolean
  /** The shape of the value itself. */
  readonly whole?: Merged
  /** The shape of the value, or of each item of a list. */
  readonly item?: Merged
  /** The type of a text, a number or a flag, or of a list of those. */
  readonly scalar?: string
  #object?: ObjectShape
  readonly #shapes: Shapes
  readonly #itemSchemas: unknown[]
  readonly #alternatives: Merged[]

  constructor(shapes: Shapes, name: string, schemas: unknown[], required: boolean) {
    const main = (all: Merged[]): Merged | undefined =>
      all.find(isCompound) ?? all.find(({ types }) => types.length) ?? all[0]
    const outer = alternativesOf(shapes.root, schemas)
    this.name = name
    this.words = wordsOf(name)
    this.schemas = schemas
    this.required = required
    this.nullable = outer.some(({ nullable, types, values }) => nullable && (types.length > 0 || !!values))
    this.whole = main(outer)
    this.isList = !!this.whole?.types.includes('array')
    this.#shapes = shapes
    this.#itemSchemas = this.whole && this.isList ? schemasAt(this.whole, 0) : schemas
    this.#alternatives = this.isList ? alternativesOf(shapes.root, this.#itemSchemas) : outer
    const item = (this.item = main(this.#alternatives))
    this.scalar = item && !isCompound(item) ? (item.types[0] ?? (item.values && typeof item.values[0])) : undefined
  }

  /** The object that it holds, or a list of which it holds. */
  get object(): ObjectShape | undefined {
    return this.scalar ? undefined : (this.#object ??= this.#shapes.objectOf(this.#itemSchemas, this.#alternatives))
  }

  keyword(key: string): unknown {
    return (this.whole && keywordOf(this.whole, key)) ?? (this.item && keywordOf(this.item, key))
  }
}

/** An object with declared fields. */
export class ObjectShape {
  /** The name of its schema, if it has one. */
  readonly name?: string
  readonly schemas: unknown[]
  /** One shape for each branch of a `oneOf`, or else one. */
  readonly variants: [Merged, ...Merged[]]
  readonly #shapes: Shapes
  #fields?: Map<string, Property>

  constructor(shapes: Shapes, schemas: unknown[], variants: [Merged, ...Merged[]]) {
    this.name = variants[0].names[0]?.replace(/-(request|response|upload|base)$/, '')
    this.schemas = schemas
    this.variants = variants
    this.#shapes = shapes
  }

  get fields(): Map<string, Property> {
    if (this.#fields) return this.#fields
    const fields = new Map<string, Property>()
    for (const { properties } of this.variants) {
      for (const [name, schemas] of properties) {
        const required = this.variants.every((variant) => variant.required.has(name))
        if (!fields.has(name)) fields.set(name, new Property(this.#shapes, name, schemas, required))
      }
    }
    return (this.#fields = fields)
  }

  /** The first field whose words fit. */
  find(words: RegExp): Property | undefined {
    for (const field of this.fields.values()) if (words.test(field.words)) return field
    return undefined
  }

  get examples(): Fields[] {
    return this.variants[0].parts.flatMap(({ example, examples }) => [example, examples].flat()).filter(isFields)
  }
}

/** Gives one `ObjectShape` for a schema, however many places refer to it. */
export class Shapes {
  /** The schema from which all references start. */
  readonly root: Fields
  readonly #properties = new Map<unknown, Property>()
  readonly #objects = new Map<unknown, ObjectShape>()

  constructor(root: Fields) {
    this.root = root
  }

  /** The property of a body or a parameter. Many operations share one schema. */
  property(name: string, schema: unknown, required = false): Property {
    const known = this.#properties.get(schema)
    const property =
      known?.name === name && known.required === required ? known : new Property(this, name, [schema], required)
    this.#properties.set(schema, property)
    return property
  }

  objectOf(schemas: unknown[], alternatives: Merged[]): ObjectShape | undefined {
    const [first, ...others] = alternatives.filter(({ properties }) => properties.size)
    if (!first) return undefined
    // In `allOf: [Page, { items }]` the name is that of a part, which other schemas have too.
    const named = first.parts.find(({ $ref }) => $ref)
    const isWhole =
      named &&
      (schemas[0] === named || schemaCount(merge(this.root, [named])) >= schemaCount(merge(this.root, schemas)))
    const identity = isWhole ? `${first.names[0]} ${first.properties.size} ${others.length}` : schemas[0]
    const shape = this.#objects.get(identity) ?? new ObjectShape(this, schemas, [first, ...others])
    this.#objects.set(identity, shape)
    return shape
  }
}
