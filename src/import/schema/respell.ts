/** Spells what Swagger 2 and draft 3 say as the later drafts do. */
import { type Fields, listOf } from '../../values/json.ts'
import { dropDraft3 } from '../../values/schema/modernise.ts'
import { jsonType } from '../../values/schema/structure.ts'

export function respelled(written: Fields): Fields {
  const { extends: parents, divisibleBy, 'x-nullable': nullable, ...schema } = written
  if (parents) schema.allOf = [...listOf(parents), ...listOf(schema.allOf)]
  if (divisibleBy) schema.multipleOf = divisibleBy
  if (nullable) schema.nullable = nullable
  if (schema.type === 'file') Object.assign(schema, { type: 'string', format: 'binary' })
  if (Array.isArray(schema.type)) schema.type = [...new Set(schema.type.map((type) => type ?? 'null'))]
  // A discriminator picks the one choice, so a value may well fit several.
  if (schema.discriminator && schema.oneOf && !schema.anyOf) {
    schema.anyOf = schema.oneOf
    delete schema.oneOf
  }
  dropDraft3(schema, written)
  mendSlips(schema)
  return schema
}

/** A pattern in a schema has no flags, so each letter is written in both cases. */
function inEitherCase(source: string): string {
  const both = (letters: string): string => letters.toLowerCase() + letters.toUpperCase()
  return source.replace(/\\.|\[(?:\\.|[^\]])*\]|[a-z]/gi, (piece) => {
    if (piece.length === 1) return `[${both(piece)}]`
    return piece.replace(/\\.|[a-z](-[a-z])?/gi, (part) => (part.startsWith('\\') ? part : both(part)))
  })
}

/** Common slips that would let no value pass. Each is read as its author meant it. */
function mendSlips(schema: Fields): void {
  const { pattern, type, enum: values } = schema
  const [, source, flags] = /^\/(\^.*)\/([gimu]*)$/s.exec(String(pattern)) ?? []
  if (source) schema.pattern = flags?.includes('i') ? inEitherCase(source) : source
  const types = listOf(type).map((one) => (one === 'integer' ? 'number' : one))
  if (type && Array.isArray(values) && !values.some((value) => types.includes(jsonType(value)))) {
    if (type === 'array') schema.items = { enum: values }
    delete schema[type === 'array' ? 'enum' : 'type']
  }
  if (schema.allOf && schema.additionalProperties === false && !schema.properties) delete schema.additionalProperties
}
