/** Writes a schema of the library's form as a TypeScript type. */

import { COMBINERS, refName, typesOf } from '../../surface/schema-library.ts'
import { type Fields, isFields, listOf, own } from '../../values/json.ts'
import type { Schema } from '../../values/schema/structure.ts'

/** `joined` says that it needs brackets inside another type. */
interface Type {
  text: string
  joined?: boolean
}

const UNKNOWN: Type = { text: 'unknown' }

export const quote = (text: string): string =>
  JSON.stringify(text).replace(/[\u2028\u2029]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16)}`)

const indent = (text: string): string => text.replace(/^(?=.)/gm, '  ')

export const block = (members: string[]): string => (members.length ? `{\n${indent(members.join('\n'))}\n}` : '{}')

export function comment(...parts: unknown[]): string {
  const text = parts.filter((part) => typeof part === 'string' && part.trim()).join('\n\n')
  const lines = text
    .trim()
    .replaceAll('*/', '*\\/')
    .split(/\r\n?|[\n\u2028\u2029]/)
  if (lines.length === 1) return text && `/** ${lines[0]} */\n`
  return `/**\n${lines.map((line) => ` * ${line}`.trimEnd()).join('\n')}\n */\n`
}

export function member(name: string, type: string, optional = false): string {
  return `${/^[a-z_$][\w$]*$/i.test(name) ? name : quote(name)}${optional ? '?' : ''}: ${type}`
}

const bracketed = ({ text, joined }: Type): string => (joined ? `(${text})` : text)

function join(sign: '|' | '&', given: Type[]): Type {
  const [neutral, absorbing] = sign === '|' ? ['never', 'unknown'] : ['unknown', 'never']
  const types = [...new Map(given.map((type) => [type.text, type])).values()].filter(({ text }) => text !== neutral)
  if (types.some(({ text }) => text === absorbing)) return { text: absorbing }
  if (types.length < 2) return types[0] ?? { text: neutral }
  return { text: types.map((type) => (sign === '&' ? bracketed(type) : type.text)).join(` ${sign} `), joined: true }
}

function literal(value: unknown): Type {
  if (typeof value === 'string') return { text: quote(value) }
  if (Array.isArray(value)) return { text: `[${value.map((item) => literal(item).text).join(', ')}]` }
  if (!isFields(value)) return { text: JSON.stringify(value) ?? 'undefined' }
  return { text: block(Object.entries(value).map(([name, item]) => member(name, literal(item).text))) }
}

function arrayType({ items, prefixItems, minItems = 0 }: Fields): Type {
  const rest = `${bracketed(convert(items))}[]`
  if (!Array.isArray(prefixItems)) return { text: rest }
  const fixed = prefixItems.map((item, at) => `${bracketed(convert(item))}${at < Number(minItems) ? '' : '?'}`)
  return { text: `[${[...fixed, ...(items === false ? [] : [`...${rest}`])].join(', ')}]` }
}

function objectType(schema: Fields, isPart: boolean): Type {
  const properties = isFields(schema.properties) ? schema.properties : {}
  const required = new Set(listOf(schema.required).map(String))
  const members = [...new Set([...Object.keys(properties), ...required])].map((name) => {
    const property = own(properties, name)
    const note = comment(own(property, 'description'), own(property, 'deprecated') === true && '@deprecated')
    return note + member(name, convert(property).text, !required.has(name))
  })
  const more = schema.additionalProperties ?? schema.unevaluatedProperties
  const others = [...Object.values(schema.patternProperties ?? {}), ...(more ? [more] : [])]
  // An index signature must also admit the named fields.
  if (members.length) return { text: block(others.length ? [...members, '[key: string]: unknown'] : members) }
  if (isPart && !others.length) return UNKNOWN
  const value = others.length
    ? join(
        '|',
        others.map((other) => convert(other)),
      )
    : convert(more)
  return { text: `{ [key: string]: ${value.text} }` }
}

/** `isCycle` picks the names that cannot stand here, outside any object or list. */
function convert(schema: unknown, isCycle?: (name: string) => boolean): Type {
  if (!isFields(schema)) return schema === false ? { text: 'never' } : UNKNOWN
  if ('const' in schema) return literal(schema.const)
  if (Array.isArray(schema.enum)) return join('|', schema.enum.map(literal))
  const name = refName(schema)
  const isPart = !!name || COMBINERS.some((key) => key in schema)
  const plain = typesOf(schema).map((type): Type => {
    if (type === 'object') return objectType(schema, isPart)
    return type === 'array' ? arrayType(schema) : { text: type === 'integer' ? 'number' : type }
  })
  const parts = (key: string): Type[] => listOf(schema[key]).map((part) => convert(part, isCycle))
  return join('&', [
    ...(name && !isCycle?.(name) ? [{ text: name }] : []),
    ...parts('allOf'),
    ...[plain, parts('anyOf'), parts('oneOf')].flatMap((choices) => (choices.length ? join('|', choices) : [])),
  ])
}

export const typeOf = (schema: Schema): string => convert(schema).text

function directNames(schema: unknown): string[] {
  return [...listOf(refName(schema)), ...COMBINERS.flatMap((key) => listOf(own(schema, key)).flatMap(directNames))]
}

/** TypeScript lets an alias lead back to itself only through an object or a list. */
export function aliasOf(name: string, named: Map<string, Schema>): string {
  const leadsBack = (start: string): boolean => {
    const reached = new Set([start])
    for (const next of reached) for (const other of directNames(named.get(next))) reached.add(other)
    return reached.has(name)
  }
  const schema = named.get(name)
  return `${comment(own(schema, 'description'))}export type ${name} = ${convert(schema, leadsBack).text}`
}
