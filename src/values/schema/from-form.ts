/** Reads a form's texts as the numbers, booleans and lists that a schema asks for. */
import { fromText } from '../from-text.ts'
import { isFields, listOf, mapFields } from '../json.ts'
import { childSchemas, jsonType, type Schema, schemasFor } from './structure.ts'

export function fromForm(root: Schema, form: unknown): unknown {
  const visit = (schemas: unknown[], given: unknown): unknown => {
    const typed = (value: unknown): boolean =>
      schemasFor(root, schemas, value).some(({ type }) => listOf(type).length > 0)
    const readings = [given, fromText(given, 'number'), fromText(given, 'boolean'), [given]]
    const value = jsonType(given) === 'string' ? (readings.find(typed) ?? given) : given
    const own = schemasFor(root, schemas, value)
    if (Array.isArray(value))
      return value.map((item, at) => (item === given ? item : visit(childSchemas(own, at), item)))
    return isFields(value) ? mapFields(value, (item, key) => visit(childSchemas(own, key), item)) : value
  }
  return visit([root], form)
}
