import { canonical, type Fields, own } from '../json.ts'

const isOnly = (schema: unknown, key: string): boolean => Object.keys(schema as object).join() === key

/** A JSON Schema for any of these, as short as it can be. */
export function union<Choice extends Fields | boolean>(given: Choice[]): Choice | Fields {
  const flat = given.flatMap((schema) => (isOnly(schema, 'anyOf') ? ((schema as Fields).anyOf as Choice[]) : [schema]))
  const choices = [...new Map(flat.map((schema) => [canonical(schema), schema])).values()]
  if (!choices.length || choices.some((schema) => schema === true || canonical(schema) === '{}')) return {}
  if (choices.length === 1) return choices[0] as Choice
  if (choices.every((schema) => isOnly(schema, 'const'))) return { enum: choices.map((one) => own(one, 'const')) }
  if (choices.every((schema) => isOnly(schema, 'type')))
    return { type: [...new Set(choices.flatMap((one) => own(one, 'type')))] }
  return { anyOf: choices }
}
