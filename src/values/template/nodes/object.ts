/** An object whose fields are templates. */
import { type Difference, differs, NO_SUCH_FIELD } from '../../difference.ts'
import { type FieldPath, type Fields, isFields, own, put } from '../../json.ts'
import type { Scope } from '../scope.ts'
import { type Check, type Reading, Template } from '../template.ts'
import { poolExamples } from './examples.ts'
import { ABSENT } from './literal.ts'

export class ObjectTemplate extends Template<Fields> {
  readonly fields: Map<string, Template>
  readonly #varying: [string, Template][]

  constructor(written: Fields, fields: Map<string, Template>) {
    super(written)
    this.fields = fields
    // A Date does not vary, but its text must take its place.
    this.#varying = [...fields].filter(([key, field]) => field.varies || !Object.is(field.written, written[key]))
  }

  make(scope: Scope, at: string): unknown {
    if (!this.varies) return this.written
    const result = { ...this.written }
    for (const [key, field] of this.#varying) put(result, key, field.make(scope, `${at}.${key}`))
    return result
  }

  protected compare(actual: unknown, path: FieldPath, how: Check): Difference[] {
    const { fields } = this
    const fits = how.mode === 'request' ? actual && (!fields.size || typeof actual === 'object') : isFields(actual)
    if (!fits) return differs(path, 'an object', actual)
    const found: Difference[] = []
    for (const [key, field] of fields)
      for (const difference of field.check(own(actual, key), [...path, key], how, actual)) found.push(difference)
    if (how.mode !== 'shape' || !how.closed || !fields.size) return found
    const extra = Object.entries(actual as Fields).filter(([key, value]) => !fields.has(key) && value !== undefined)
    return [...found, ...extra.flatMap(([key, value]) => differs([...path, key], NO_SUCH_FIELD, value))]
  }

  describe(reading: Reading): Fields {
    const reference = reading.named?.(this.written)
    if (reference) return reference
    const fields = [...this.fields]
    // In a request, null also matches a field that is not there.
    const required = fields
      .filter(([, { traits, written }]) => !traits.optional && !(reading.exact && written === null))
      .map(([name]) => name)
    const properties = Object.fromEntries(fields.map(([name, field]) => [name, field.describe(reading)]))
    return { type: 'object', ...(fields.length && { properties }), ...(required.length && { required }) }
  }

  override get varies(): boolean {
    return this.#varying.length > 0
  }

  override children(): [FieldPath, Template][] {
    return [...this.fields].map(([key, field]) => [[key], field])
  }

  override get shapeKey(): string {
    return 'an object'
  }

  /** A field that some of the objects lack is optional. */
  override merge(objects: this[]): Template {
    if (objects.length === 1) return this
    const names = [...new Set(objects.flatMap(({ fields }) => [...fields.keys()]))]
    const pooled = (name: string): Template => poolExamples(objects.map(({ fields }) => fields.get(name) ?? ABSENT))
    return new ObjectTemplate(this.written, new Map(names.map((name) => [name, pooled(name)])))
  }
}
