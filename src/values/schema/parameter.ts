/** Reads and writes the parameters of a request in OpenAPI's styles. */
import { asText, type Fields, isFields, listOf, own, stringify } from '../json.ts'
import { alternativesOf } from './alternatives.ts'
import { fromForm, jsonIn } from './from-form.ts'
import { asFields, type Schema } from './structure.ts'

export interface Parameter {
  name: string
  in: 'path' | 'query' | 'header' | 'cookie'
  required?: boolean
  schema?: Schema | string
  /** How a list or an object is written. By default `form` in a query or a cookie, and `simple` elsewhere. */
  style?:
    | 'form'
    | 'simple'
    | 'label'
    | 'matrix'
    | 'spaceDelimited'
    | 'pipeDelimited'
    | 'tabDelimited'
    | 'deepObject'
    | 'json'
  /** Whether each item or field is a parameter of its own. By default only in the style `form`. */
  explode?: boolean
  /** What `verify` sends. */
  example?: unknown
  description?: string
}

const SEPARATORS: Fields = { spaceDelimited: ' ', pipeDelimited: '|', tabDelimited: '\t' }

export function styleOf(parameter: Parameter): { style: string; explode: boolean; prefix: string; separator: string } {
  const style = parameter.style ?? (parameter.in === 'query' || parameter.in === 'cookie' ? 'form' : 'simple')
  const explode = parameter.explode ?? style === 'form'
  const prefix = style === 'label' ? '.' : style === 'matrix' ? `;${parameter.name}=` : ''
  return { style, explode, prefix, separator: String(own(SEPARATORS, style) ?? ((explode && prefix) || ',')) }
}

/** `a=1,b=2` or `a,1,b,2`. */
function fieldsIn(items: string[], explode: boolean): Fields {
  const pairs = explode
    ? items.map((item) => item.split(/=(.*)/s))
    : items.flatMap((item, at) => (at % 2 ? [] : [[item, items[at + 1]]]))
  return Object.fromEntries(pairs)
}

/** The value of a parameter among all that were `sent` in its place, with the types that its schema asks for. */
export function readParameter(parameter: Parameter, sent: Fields): unknown {
  const { style, explode, prefix, separator } = styleOf(parameter)
  const schema = asFields(parameter.schema ?? true)
  const shapes = alternativesOf(schema, [schema]).filter(({ types }) => types.length)
  const isAlways = (type: string): boolean => shapes.length > 0 && shapes.every(({ types }) => types.join() === type)
  let value = own(sent, parameter.in === 'header' ? parameter.name.toLowerCase() : parameter.name)

  if (value === undefined && style === 'form' && explode && isAlways('object')) {
    const declared = Object.entries(sent).filter(([name]) =>
      shapes.some(({ properties }) => !properties.size || properties.has(name)),
    )
    value = declared.length || parameter.required ? Object.fromEntries(declared) : undefined
  }
  if (typeof value !== 'string') return value === undefined ? value : fromForm(schema, value)
  if (style === 'json') return jsonIn(value)[0] ?? fromForm(schema, value)
  const text = value.startsWith(prefix) ? value.slice(prefix.length) : value
  const isWhole = (style === 'form' && explode) || jsonIn(text).length > 0
  if (isWhole || !(isAlways('array') || isAlways('object'))) return fromForm(schema, text)
  const items = text.split(parameter.in === 'header' ? /\s*,\s*/ : separator)
  return fromForm(schema, isAlways('array') ? items : fieldsIn(items, explode))
}

function nestedPairs(name: string, value: unknown): [string, string][] {
  if (typeof value !== 'object' || value === null) return [[name, asText(value)]]
  return Object.entries(value).flatMap(([key, item]) => nestedPairs(`${name}[${key}]`, item))
}

/** The names and texts by which a value is sent. */
export function writeParameter(parameter: Parameter, value: unknown): [name: string, text: string][] {
  const { name } = parameter
  const { style, explode, prefix, separator } = styleOf(parameter)
  if (style === 'json') return [[name, stringify(value)]]
  if (style === 'deepObject') return nestedPairs(name, value)
  if (explode && parameter.in === 'query') {
    const pairs = isFields(value) ? Object.entries(value) : [[name, value] as const]
    return pairs.flatMap(([key, items]) => listOf(items).flatMap((item) => nestedPairs(key, item)))
  }
  const pairs =
    isFields(value) && Object.entries(value).map(([key, item]) => [key, asText(item)].join(explode ? '=' : ','))
  return [[name, prefix + (pairs || listOf(value).map(asText)).join(separator)]]
}
