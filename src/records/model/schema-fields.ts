/** Reads the fields that a store's JSON Schema declares. */
import { type Fields, isFields, isText } from '../../values/json.ts'
import { fitting } from '../../values/matchers/schema.ts'
import { alternativesOf } from '../../values/schema/alternatives.ts'
import { sharedFilesOf } from '../../values/schema/ref.ts'
import { keywordOf } from '../../values/schema/shape.ts'
import { mapSchema } from '../../values/schema/structure.ts'
import type { Field } from './field.ts'

/** The schema with all that it refers to in `$defs`, so that each property can be a schema by itself. */
function selfContained(schema: Fields): Fields {
  if (sharedFilesOf(schema)) return schema
  let refers = false
  const record = mapSchema(schema, (node) => {
    if (!isText(node.$ref)) return node
    refers = true
    return /^#(\/|$)/.test(node.$ref) ? { ...node, $ref: `#/$defs/record${node.$ref.slice(1)}` } : node
  })
  return refers ? { $ref: '#/$defs/record', $defs: { record } } : schema
}

const allOf = (schemas: unknown[]): unknown => (schemas.length > 1 ? { allOf: schemas } : schemas[0])

/** Where the schema has alternatives, a field is required if they all require it, and may be what any of them allows. */
export function schemaFields(written: Fields): Field[] {
  const root = selfContained(written)
  const variants = alternativesOf(root, [root]).filter(({ properties }) => properties.size)
  const names = new Set(variants.flatMap(({ properties }) => [...properties.keys()]))
  return [...names].map((name) => {
    const lists = variants.map(({ properties }) => properties.get(name) ?? []).filter(({ length }) => length)
    const choices = [...new Set(lists.map(allOf))]
    const choice = choices.length > 1 ? { anyOf: choices } : choices[0]
    const part = isFields(choice) ? choice : { allOf: [choice] }
    const shapes = alternativesOf(root, [part])
    const keyword = (key: string): unknown => shapes[0] && keywordOf(shapes[0], key)
    const schema = root.$defs ? { ...part, $defs: root.$defs } : part
    const value = fitting(schema)
    const required = variants.every((variant) => variant.required.has(name))
    return {
      name,
      type: required ? value : { $is: 'optional', of: value },
      schema,
      required,
      nullable: shapes.some(({ nullable, types, values }) => nullable && (types.length > 0 || !!values)),
      readOnly: keyword('readOnly') === true,
      hidden: keyword('writeOnly') === true,
      default: keyword('default'),
    }
  })
}
