/** What is wrong with a contract's schema, or with the names in its `fields`. */
import { GraphQLError, isInterfaceType, isLeafType, isObjectType } from 'graphql'
import { suggest } from '../suggest.ts'
import { schemaFrom, showError } from './sources.ts'
import type { GraphqlSchema } from './types.ts'

export function schemaProblem(written: GraphqlSchema): string | undefined {
  const schema = schemaFrom(written)
  return schema instanceof GraphQLError ? showError(schema) : undefined
}

/** `name` is a scalar's, or a field's such as `User.name`. */
export function fieldProblem(written: GraphqlSchema, name: string): [message: string, remedy: string] | undefined {
  const schema = schemaFrom(written)
  if (schema instanceof GraphQLError) return undefined
  const [typeName = '', field] = name.split('.')
  const type = schema.getType(typeName)
  if (!type) return [`The schema has no type "${typeName}".`, suggest(typeName, Object.keys(schema.getTypeMap()))]
  const fields = isObjectType(type) || isInterfaceType(type) ? Object.keys(type.getFields()) : []
  if (field === undefined)
    return isLeafType(type)
      ? undefined
      : [`"${name}" is no scalar.`, `Name a field, as in ${name}.${fields[0] ?? 'id'}.`]
  return fields.includes(field) ? undefined : [`"${typeName}" has no field "${field}".`, suggest(field, fields)]
}
