/** The keywords of JSON Schema, by what each holds. */
import { type Fields, isFields, isText, listOf } from '../json.ts'
import { isPattern } from './pattern.ts'

export const CHOICES: string[] = ['anyOf', 'oneOf']
export const SCHEMA_LISTS: string[] = [...CHOICES, 'allOf', 'prefixItems']
export const SCHEMA_MAPS: string[] = ['properties', 'patternProperties', 'dependentSchemas', 'dependencies']
export const SINGLE_SCHEMAS: string[] = [
  ...['items', 'additionalItems', 'unevaluatedItems', 'contains', 'not', 'if', 'then', 'else'],
  ...['additionalProperties', 'unevaluatedProperties', 'propertyNames'],
]
/** These keywords place a schema or hold others. What they hold is reached through references. */
export const SCAFFOLDING: string[] = ['$schema', '$id', 'id', '$anchor', '$defs', 'definitions']

const TYPES: unknown[] = ['string', 'number', 'integer', 'boolean', 'array', 'object', 'null']

type Test = (value: unknown) => boolean

const isFlag: Test = (value) => typeof value === 'boolean'
const isCount: Test = (value) => Number.isInteger(value) && Number(value) >= 0
const all = (test: Test, ...keys: string[]): Record<string, Test> => Object.fromEntries(keys.map((key) => [key, test]))

/** The keywords that hold no schema, each with a test of its value. */
export const PLAIN: Record<string, Test> = {
  ...all(isText, 'title', 'description', 'format', '$comment', 'contentMediaType', 'contentEncoding'),
  ...all(isFlag, 'nullable', 'readOnly', 'writeOnly', 'deprecated', 'uniqueItems'),
  ...all(isCount, 'minLength', 'maxLength', 'minItems', 'maxItems', 'minProperties', 'maxProperties'),
  ...all(isCount, 'minContains', 'maxContains'),
  ...all(Number.isFinite, 'minimum', 'maximum'),
  ...all((value) => isFlag(value) || Number.isFinite(value), 'exclusiveMinimum', 'exclusiveMaximum'),
  ...all(() => true, 'const', 'default', 'example', 'discriminator'),
  type: (value) => listOf(value).length > 0 && listOf(value).every((type) => TYPES.includes(type)),
  enum: (value) => Array.isArray(value) && value.length > 0,
  required: (value) => Array.isArray(value) && value.every(isText),
  examples: Array.isArray,
  multipleOf: (value) => typeof value === 'number' && value > 0,
  pattern: isPattern,
  dependentRequired: (value) => isFields(value) && Object.values(value).every(Array.isArray),
}

/** The schemas directly inside a schema. */
export function partsOf(schema: Fields): unknown[] {
  return Object.keys(schema).flatMap((key) => {
    if (SCHEMA_MAPS.includes(key)) return Object.values(schema[key] ?? {})
    return SCHEMA_LISTS.includes(key) || SINGLE_SCHEMAS.includes(key) ? listOf(schema[key]) : []
  })
}
