/** Finds the record, or the list of records, in the schema of a body. */
import { wordsOf } from '../../../values/believable/field.ts'
import { type Fields, isFields, own } from '../../../values/json.ts'
import { alternativesOf, type Merged, schemasAt } from '../../../values/schema/alternatives.ts'
import { envelopeOf, mainShape } from '../../../values/schema/generate/envelope.ts'
import type { ConvertedSchema } from '../../schema/examples.ts'

export interface Subject {
  /** The keys of the envelopes around it, outermost first. */
  path: string[]
  isList: boolean
  /** Of one record, and the schema that its references start from. */
  schemas: unknown[]
  root: Fields
  shape: Merged
  /** The name of the record's schema, if it has one. */
  name?: string
  /** Whole records from the body's example. */
  examples: Fields[]
}

const DEEPEST_ENVELOPE = 3

/**
 * Undefined when the body holds no object with declared fields. `noun` is the last word of the path, under which a
 * list may stand among fields that we do not know.
 */
export function subjectOf(body: ConvertedSchema | undefined, noun?: string): Subject | undefined {
  const root = body?.whole() ?? {}
  const path: string[] = []
  let schemas: unknown[] = [root]
  let shape = mainShape(root, schemas)
  let example = shape?.parts.find((part) => part.example !== undefined)?.example
  while (shape?.properties.size && path.length < DEEPEST_ENVELOPE) {
    const { properties } = shape
    const isRows = (key: string): boolean =>
      [noun, 'data', 'items', 'results', 'content'].includes(wordsOf(key)) &&
      !!mainShape(root, properties.get(key) ?? [])?.types.includes('array')
    const key = (noun && !properties.has('id') && [...properties.keys()].find(isRows)) || envelopeOf(root, shape)?.key
    const inner = key && mainShape(root, schemasAt(shape, key))
    // Where one record is expected, a list in it is one of its fields.
    if (!key || !inner || (noun === undefined && inner.types.includes('array') && path.length > 0)) break
    path.push(key)
    schemas = schemasAt(shape, key)
    example = own(example, key)
    shape = inner
  }
  const isList = !!shape?.types.includes('array')
  if (shape && isList) {
    schemas = schemasAt(shape, 0)
    shape = mainShape(root, schemas)
  }
  if (!shape?.properties.size) return undefined
  const name = shape.names[0]?.replace(/-(request|response|upload)$/, '')
  return { path, isList, schemas, root, shape, name, examples: [example].flat().filter(isFields) }
}

/** The types of a field that holds a text, a number or a flag. Empty for any other field. */
export function scalarTypes({ root, shape }: Subject, field: string): string[] {
  const schemas = shape.properties.get(field)
  const alternatives = schemas ? alternativesOf(root, schemas) : []
  return alternatives.flatMap(({ types }) => types).filter((type) => type !== 'object' && type !== 'array')
}

/** `value` inside of the envelopes. */
export const wrapped = ({ path }: Subject, value: unknown): unknown =>
  path.reduceRight((inner, key) => ({ [key]: inner }), value)
