/** An operation's result and variables as JSON Schema, which the checks, the scenarios and the exports all read. */
import {
  type GraphQLInputType,
  type GraphQLLeafType,
  type GraphQLOutputType,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isLeafType,
  isListType,
  isNonNullType,
} from 'graphql'
import { type Fields, isFields, own } from '../json.ts'
import type { Branch, Selection } from './selection.ts'

const JSON_TYPES: Fields = { Int: 'integer', Float: 'number', String: 'string', ID: 'string', Boolean: 'boolean' }
/** These fields only lead to the rows of a connection. */
const TO_ROWS = ['edges', 'nodes', 'node', 'pageInfo']

const ERRORS = {
  type: 'array',
  items: { type: 'object', required: ['message'], properties: { message: { type: 'string' } } },
}

/** A custom scalar may be sent as any JSON. */
function leafSchema(type: GraphQLLeafType, nullable: boolean): Fields {
  if (isEnumType(type)) return { enum: [...type.getValues().map(({ name }) => name), ...(nullable ? [null] : [])] }
  const known = own(JSON_TYPES, type.name)
  if (known) return { type: nullable ? [known, 'null'] : known }
  return nullable ? { nullable } : { not: { type: 'null' } }
}

/** With `filled`, what a page needs in order to show anything at all cannot be null. */
function objectSchema({ types, fields }: Branch, filled: boolean, isRoot: boolean): Fields {
  const typename = { enum: types.map(({ name }) => name) }
  const properties = fields.map(({ key, definition: { name, type }, selection }) => {
    const stays = filled && !!selection && (isRoot || TO_ROWS.includes(name))
    return [key, name === '__typename' ? typename : outputSchema(type, selection, filled, stays)]
  })
  return {
    type: 'object',
    required: fields.filter(({ optional }) => filled || !optional).map(({ key }) => key),
    // Clients add it to every selection.
    properties: Object.fromEntries([['__typename', typename], ...properties]),
    additionalProperties: false,
  }
}

function selectionSchema({ branches }: Selection, nullable: boolean, filled: boolean, isRoot = false): Fields {
  const type = nullable ? ['object', 'null'] : 'object'
  const objects = branches.map((branch) => ({ ...objectSchema(branch, filled, isRoot), type }))
  return objects.length > 1 ? { anyOf: objects } : (objects[0] ?? { type })
}

function outputSchema(
  written: GraphQLOutputType,
  selection: Selection | undefined,
  filled: boolean,
  stays: boolean,
): Fields {
  const nullable = !isNonNullType(written) && !stays
  const type = getNullableType(written)
  if (isListType(type))
    return { type: nullable ? ['array', 'null'] : 'array', items: outputSchema(type.ofType, selection, filled, filled) }
  return selection ? selectionSchema(selection, nullable, filled) : leafSchema(type as GraphQLLeafType, nullable)
}

/** A result may lack `data` only if it has `errors`. */
export const resultSchema = (root: Selection): Fields => ({
  type: 'object',
  properties: { data: selectionSchema(root, true, false), errors: ERRORS, extensions: { type: 'object' } },
  additionalProperties: false,
  if: { required: ['errors'] },
  else: { required: ['data'], properties: { data: { type: 'object' } } },
})

/** How far the built-in scenarios may change `data`. */
export const variationSchema = (root: Selection): Fields => selectionSchema(root, false, true, true)

export interface Input {
  name: string
  type: GraphQLInputType
  defaultValue?: unknown
}

export const isRequired = ({ type, defaultValue }: Input): boolean => isNonNullType(type) && defaultValue === undefined

export function variablesSchema(variables: readonly Input[]): Fields {
  const $defs: Fields = {}
  const objectOf = (inputs: readonly Input[]): Fields => ({
    type: 'object',
    required: inputs.filter(isRequired).map(({ name }) => name),
    properties: Object.fromEntries(inputs.map(({ name, type }) => [name, inputSchema(type)])),
  })
  const inputSchema = (written: GraphQLInputType): Fields => {
    const nullable = !isNonNullType(written)
    const type = getNullableType(written)
    if (isLeafType(type)) return leafSchema(type, nullable)
    if (!isInputObjectType(type))
      return { type: nullable ? ['array', 'null'] : 'array', items: inputSchema(type.ofType) }
    if (!$defs[type.name]) {
      $defs[type.name] = {}
      $defs[type.name] = objectOf(Object.values(type.getFields()))
    }
    const reference = { $ref: `#/$defs/${type.name}` }
    return nullable ? { anyOf: [reference, { type: 'null' }] } : reference
  }
  return { ...objectOf(variables), $defs }
}

/** Adds each `__typename` that is selected and that a written value lacks. Among several types, its fields decide. */
export function withTypenames(value: unknown, selection: Selection | undefined): unknown {
  if (Array.isArray(value)) return value.map((item) => withTypenames(item, selection))
  if (!selection || !isFields(value)) return value
  const fits = ({ types, fields }: Branch): boolean =>
    value.__typename === undefined
      ? Object.keys(value).every((name) => fields.some(({ key }) => key === name))
      : types.some(({ name }) => name === value.__typename)
  const branch = selection.branches.length > 1 ? selection.branches.find(fits) : selection.branches[0]
  const result = { ...value }
  for (const { key, definition, selection: inner } of branch?.fields ?? []) {
    if (Object.hasOwn(value, key)) result[key] = withTypenames(value[key], inner)
    else if (definition.name === '__typename') result[key] = value.__typename ?? branch?.types[0]?.name
  }
  return result
}
