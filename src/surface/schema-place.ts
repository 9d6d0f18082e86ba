import { type FieldPath, type Fields, isFields } from '../values/json.ts'
import { alternativesOf, type Merged, schemasAt } from '../values/schema/alternatives.ts'
import { mainShape } from '../values/schema/generate/envelope.ts'
import { keywordOf } from '../values/schema/shape.ts'
import { compile } from '../values/template/compile.ts'

const wholes = new WeakMap<object, Fields>()

/** The schemas that speak of one value, within the document that their references start from. */
export class SchemaPlace {
  readonly root: Fields
  readonly schemas: unknown[]
  #shape?: Merged

  constructor(root: Fields, schemas: unknown[] = [root]) {
    this.root = root
    this.schemas = schemas
  }

  static of(schema: unknown): SchemaPlace {
    return new SchemaPlace(isFields(schema) ? schema : {})
  }

  static ofTemplate(template: unknown): SchemaPlace {
    return new SchemaPlace(template === undefined ? {} : compile(template).describe({ values: {} }))
  }

  get alternatives(): Merged[] {
    return alternativesOf(this.root, this.schemas)
  }

  /** Of its alternatives, the one that says most. */
  get shape(): Merged {
    const notNull = (): Merged | undefined => this.alternatives.find(({ types }) => types.length)
    if (this.#shape) return this.#shape
    const main = mainShape(this.root, this.schemas) as Merged
    return (this.#shape = main.types.length ? main : (notNull() ?? main))
  }

  get type(): string | undefined {
    const { types, values } = this.shape
    return types[0] ?? (values && typeof values[0])
  }

  /** The values of its enum, if it can have no others. */
  get choices(): unknown[] | undefined {
    const all = this.alternatives
    const values = all.every((one) => one.values) ? all.flatMap((one) => one.values ?? []) : []
    const choices = [...new Set(values)].filter((value) => value !== null)
    return choices.length ? choices : undefined
  }

  keyword(name: string): unknown {
    return keywordOf(this.shape, name)
  }

  has(field: string): boolean {
    return this.alternatives.some(({ properties }) => properties.has(field))
  }

  at(...path: FieldPath): SchemaPlace {
    const holder = (place: SchemaPlace, key: string | number): Merged =>
      place.shape.properties.has(String(key))
        ? place.shape
        : (place.alternatives.find(({ properties }) => properties.has(String(key))) ?? place.shape)
    return path.reduce<SchemaPlace>(
      (place, key) => new SchemaPlace(place.root, schemasAt(holder(place, key), key)),
      this,
    )
  }

  /** The place of a field or of an item in each of its alternatives. */
  each(key: string | number): SchemaPlace[] {
    return this.alternatives.map((one) => new SchemaPlace(this.root, schemasAt(one, key)))
  }

  /** As a schema by itself, for the generator and the validator. */
  get whole(): Fields {
    const { root, schemas } = this
    const { $defs, definitions } = root
    if (schemas.includes(root)) return root
    // The validator compiles each object once, so the same place must give the same one.
    const key = schemas.length === 1 && isFields(schemas[0]) ? schemas[0] : this
    const whole = wholes.get(key) ?? {
      ...(schemas.length && { allOf: schemas }),
      ...($defs ? { $defs } : {}),
      ...(definitions ? { definitions } : {}),
    }
    wholes.set(key, whole)
    return whole
  }
}
