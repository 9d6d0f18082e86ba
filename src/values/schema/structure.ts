/** Reading a JSON Schema's structure. The loader has turned every `$ref` to a file into a local one. */
import { type Fields, isFields, listOf, mapFields, own, rounded } from '../json.ts'
import { resolveRef } from './ref.ts'

const NAMED_SCHEMAS = ['properties', 'patternProperties', '$defs', 'definitions', 'dependentSchemas', 'dependencies']
const DATA = ['enum', 'const', 'default', 'examples', 'example', 'required', 'dependentRequired', 'discriminator']

/** Rebuilds a schema from the leaves up. It tells keywords from data and from properties of the same name. */
export function mapSchema(schema: unknown, change: (node: Fields, original: Fields) => unknown): unknown {
  if (Array.isArray(schema)) return schema.map((item) => mapSchema(item, change))
  if (!isFields(schema)) return schema
  const node = mapFields(schema, (value, key) => {
    if (DATA.includes(key)) return value
    const named = NAMED_SCHEMAS.includes(key) && isFields(value)
    return named ? mapFields(value, (item) => mapSchema(item, change)) : mapSchema(value, change)
  })
  return change(node, schema)
}

export type Schema = boolean | Fields

const NEVER = { not: {} }
const ALWAYS = {}

/** `true` and `false` as the objects that mean the same. */
export const asFields = (schema: unknown): Fields => (isFields(schema) ? schema : schema ? ALWAYS : NEVER)

export function jsonType(value: unknown): string {
  return value === null ? 'null' : Array.isArray(value) ? 'array' : typeof rounded(value)
}

function admitsType(schema: Fields, value: unknown): boolean {
  const types = listOf(schema.type).map((type) => (type === 'integer' ? 'number' : type))
  return !types.length || types.includes(jsonType(value))
}

/** The plain schemas that speak of `value`: through `$ref` and `allOf`, and the choices that could be it. */
export function schemasFor(root: unknown, schemas: unknown[], value: unknown): Fields[] {
  const found = new Set<Fields>()
  const visit = (schema: unknown): void => {
    if (!isFields(schema) || found.has(schema) || !admitsType(schema, value)) return
    found.add(schema)
    if (typeof schema.$ref === 'string') visit(resolveRef(root, schema.$ref))
    for (const key of ['allOf', 'anyOf', 'oneOf']) listOf(schema[key]).forEach(visit)
  }
  schemas.forEach(visit)
  return [...found]
}

/** The schemas of one field or item of a value that `schemas` speak of. */
export function childSchemas(schemas: Fields[], key: string | number): unknown[] {
  return schemas.flatMap((schema) => {
    if (typeof key === 'string') return listOf(own(schema.properties, key) ?? schema.additionalProperties)
    const tuple = Array.isArray(schema.items) ? schema.items : schema.prefixItems
    return listOf(own(tuple, key) ?? (Array.isArray(schema.items) ? schema.additionalItems : schema.items))
  })
}

export function admitsNull(root: unknown, schemas: unknown[]): boolean {
  const declared = (schema: Fields): boolean => listOf(schema.type).includes('null') || schema.const === null
  return (
    schemas.some((schema) => own(schema, 'nullable') === true) ||
    schemasFor(root, schemas, null).some((schema) => declared(schema) || listOf(schema.enum).includes(null))
  )
}
