/** The JSON Schema that a template stands for, read as the engine reads it when it checks an overlay. */
import { canonical, type Fields, isFields, own, serialisable } from '../../values/json.ts'
import { isMatcher, type MatcherData } from '../../values/matchers/types.ts'
import { OPERATIONS } from '../../values/template/operations.ts'
import { hasPlaceholder, isSlice, lonePlaceholder, lookUp, stepsOf } from '../../values/template/placeholder.ts'

export interface Reading {
  /** The examples of the placeholders. */
  values: Fields
  funcs?: Fields
  /** Names that the mock echoes as text, whatever their examples are. */
  fromText?: Set<string>
  /** A literal stands for itself and not for its type, as in a request. */
  exact?: boolean
}

const defined = (fields: Fields): Fields =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined))

const isOnly = (schema: unknown, key: string): boolean => Object.keys(schema as object).join() === key

/** A schema for any of these, as short as it can be. */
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

function ofChoice(choice: unknown, reading: Reading): Fields {
  const isLiteral = choice === null || (typeof choice !== 'object' && !hasPlaceholder(choice))
  return isLiteral ? { const: choice } : ofAll([choice], reading)
}

function ofMatcher(matcher: MatcherData, reading: Reading): Fields {
  const { $is, gt, gte, lt, lte, of, values = [] } = matcher
  switch ($is) {
    case 'integer':
    case 'float': {
      const bounds = { exclusiveMinimum: gt, minimum: gte, exclusiveMaximum: lt, maximum: lte }
      return defined({ type: $is === 'float' ? 'number' : $is, ...bounds })
    }
    case 'date': {
      const format = !matcher.format ? 'date-time' : matcher.format === 'YYYY-MM-DD' ? 'date' : undefined
      return defined({ type: 'string', format })
    }
    case 'regex':
      // A schema's pattern has no flags, and without them it would refuse too much.
      return matcher.flags ? { type: 'string' } : { type: 'string', pattern: `^(?:${matcher.pattern})$` }
    case 'email':
      return { type: 'string', format: 'email' }
    case 'uuid4':
      return { type: 'string', format: 'uuid' }
    case 'text':
    case 'name':
    case 'phone':
    case 'address':
      return { type: 'string' }
    case 'boolean':
      return { type: 'boolean' }
    case 'sum':
    case 'subtract':
    case 'multiply':
    case 'divide':
      return { type: 'number' }
    case 'anyOf':
      return union(values.map((choice) => ofChoice(choice, reading)))
    case 'like':
      return ofAll([of], { ...reading, exact: false })
    case 'optional':
      return ofAll([of], reading)
    case 'list':
      return defined({ type: 'array', items: ofAll([of], reading), minItems: matcher.min, maxItems: matcher.max })
    case 'value':
      return union([matcher.stub, matcher.test].map((side) => ofAll([side], reading)))
    default:
      return {}
  }
}

export function isOptional(template: unknown): boolean {
  if (!isMatcher(template)) return template === undefined
  const { $is, of, values = [], stub } = template
  if ($is === 'anyOf') return values.some(isOptional)
  return $is === 'optional' || ($is === 'like' && isOptional(of)) || ($is === 'value' && isOptional(stub))
}

function ofText(text: string, reading: Reading): Fields {
  const placeholder = lonePlaceholder(text)
  if (!placeholder) return { type: 'string' }
  const { operation, names } = placeholder
  const [name = ''] = names
  if (operation) {
    if (!Object.hasOwn(OPERATIONS, operation) || own(reading.funcs, operation)) return {}
    return { type: operation === 'randomString' ? 'string' : 'integer' }
  }
  const example = names.length === 1 ? lookUp(reading.values, name) : undefined
  const asText = reading.fromText?.has(stepsOf(name)[0] as string) ? [{ type: 'string' }] : []
  // Values are data: a placeholder in one is not followed.
  return union([...(example == null ? [] : [ofAll([example], { values: {} })]), ...asText])
}

/** A field that some of the objects lack is optional. */
function ofObjects(objects: Fields[], reading: Reading): Fields {
  const names = [...new Set(objects.flatMap(Object.keys))]
  const templatesOf = (name: string): unknown[] => objects.map((object) => own(object, name))
  // In a request, null also matches a field that is not there.
  const required = names.filter(
    (name) => !templatesOf(name).some((template) => isOptional(template) || (reading.exact && template === null)),
  )
  const properties = Object.fromEntries(names.map((name) => [name, ofAll(templatesOf(name), reading)]))
  return { type: 'object', ...(names.length && { properties }), ...(required.length && { required }) }
}

function ofLists(lists: unknown[][], given: Reading): Fields {
  const reading = { ...given, exact: false }
  const items = lists.flat().flatMap((item) => {
    const placeholder = lonePlaceholder(item)
    return isSlice(placeholder) ? (lookUp(reading.values, placeholder?.names[0] as string) ?? []) : [item]
  })
  return items.length ? { type: 'array', items: ofAll(items, reading) } : { type: 'array' }
}

/** `written` are alternatives, such as the items of an example list. */
function ofAll(written: unknown[], reading: Reading): Fields {
  const templates = [...new Set(written.map(serialisable))].filter((template) => template !== undefined)
  // An example that is only ever null says nothing of the type.
  if (templates.every((template) => template === null)) return {}
  const objects = templates.filter((template) => isFields(template) && !isMatcher(template)) as Fields[]
  const lists = templates.filter(Array.isArray)
  const others = templates.flatMap((template): Fields[] => {
    if (isMatcher(template)) return [ofMatcher(template, reading)]
    if (hasPlaceholder(template)) return [ofText(template, reading)]
    if (template === null) return [{ type: 'null' }]
    if (typeof template === 'object') return []
    if (!['string', 'number', 'boolean'].includes(typeof template)) return [{}]
    return [reading.exact ? { const: template } : { type: typeof template }]
  })
  return union([
    ...(objects.length ? [ofObjects(objects, reading)] : []),
    ...(lists.length ? [ofLists(lists, reading)] : []),
    ...others,
  ])
}

export const schemaOfTemplate = (template: unknown, reading: Reading): Fields => ofAll([template], reading)
