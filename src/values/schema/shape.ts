/** The keywords of several schemas that apply to one value, merged, and a quick test of a value against them. */
import { canonical, type Fields, isFields, isInteger, isNumber, listOf, own, rounded } from '../json.ts'
import { compilePattern } from './pattern.ts'
import { jsonType } from './structure.ts'

export interface Shape {
  parts: Fields[]
  /** Without `null`. Empty when nothing says what the value is. */
  types: string[]
  nullable: boolean
  /** From `enum` and `const`. */
  values?: unknown[]
  /** The schemas of each declared field. */
  properties: Map<string, unknown[]>
  required: Set<string>
}

const IMPLIED: [type: string, keywords: string[]][] = [
  ['object', ['properties', 'additionalProperties', 'patternProperties', 'minProperties']],
  ['array', ['items', 'prefixItems', 'minItems', 'contains']],
  ['string', ['pattern', 'minLength', 'maxLength', 'format']],
  ['number', ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf']],
]

/** The types that both lists allow. An integer is a number. */
function commonTypes(a: string[], b: string[]): string[] {
  const allows = (types: string[], type: string): boolean =>
    types.includes(type) || (type === 'integer' && types.includes('number'))
  return [...new Set([...a, ...b])].filter((type) => allows(a, type) && allows(b, type))
}

export function shapeOf(parts: Fields[]): Shape {
  const shape: Shape = { parts, types: [], nullable: false, properties: new Map(), required: new Set() }
  let types: string[] | undefined
  for (const part of parts) {
    if (part.type && part.type !== 'any') {
      const allowed = listOf(part.type).map(String)
      types = types ? commonTypes(types, allowed) : allowed
    }
    const values = 'const' in part ? [part.const] : Array.isArray(part.enum) ? part.enum : undefined
    if (values) shape.values = shape.values?.filter((value) => isAmong(values, value)) ?? values
    if (Array.isArray(part.required)) for (const name of part.required) shape.required.add(name)
    if (!isFields(part.properties)) continue
    for (const [name, schema] of Object.entries(part.properties)) {
      shape.properties.set(name, [...(shape.properties.get(name) ?? []), schema])
      if (own(schema, 'required') === true) shape.required.add(name)
    }
  }
  const implied = (): string[] =>
    listOf(
      IMPLIED.find(([, keys]) => parts.some((part) => keys.some((key) => key in part)))?.[0] ??
        (shape.required.size ? 'object' : undefined),
    )
  shape.types = types?.filter((type) => type !== 'null') ?? implied()
  const admitsNull = (types?.includes('null') ?? !shape.types.length) && (shape.values?.includes(null) ?? true)
  shape.nullable = admitsNull || parts.some((part) => part.nullable === true)
  if (types && !shape.types.length && shape.nullable) shape.values = [null]
  return shape
}

function isAmong(values: unknown[], value: unknown): boolean {
  if (typeof value !== 'object') return values.includes(value) || values.includes(rounded(value))
  return values.some((one) => canonical(one) === canonical(value))
}

/** The value of a keyword in the first part that has it. */
export const keywordOf = ({ parts }: Shape, key: string): unknown =>
  parts.find((part) => part[key] !== undefined)?.[key]

/** The tightest of a pair of bounds, such as `minItems` and `maxItems`. */
export function boundsOf({ parts }: Shape, lower: string, upper: string): [least: number, most: number] {
  let [least, most] = [-Infinity, Infinity]
  for (const part of parts) {
    if (typeof part[lower] === 'number') least = Math.max(least, part[lower])
    if (typeof part[upper] === 'number') most = Math.min(most, part[upper])
  }
  return [least, most]
}

export function hasType({ types }: Shape, value: unknown): boolean {
  return !types.length || types.includes(jsonType(value)) || (isInteger(value) && types.includes('integer'))
}

function numberSuits(part: Fields, value: number): boolean {
  const { minimum, maximum, exclusiveMinimum: above, exclusiveMaximum: below, multipleOf } = part
  if (value < Number(minimum ?? -Infinity) || value > Number(maximum ?? Infinity)) return false
  // In draft 4 these are flags on `minimum` and `maximum`.
  if (typeof above === 'number' ? value <= above : above && value === minimum) return false
  if (typeof below === 'number' ? value >= below : below && value === maximum) return false
  const times = value / Number(multipleOf)
  return !multipleOf || Math.abs(times - Math.round(times)) < 1e-9
}

function textSuits({ minLength, maxLength, pattern }: Fields, text: string): boolean {
  const { length } = minLength || maxLength ? [...text] : text
  if (length < Number(minLength ?? 0) || length > Number(maxLength ?? Infinity)) return false
  return typeof pattern !== 'string' || compilePattern(pattern).test(text)
}

/** Whether a value has the type, and keeps to the bounds. Formats, fields and items are left to the validator. */
export function suits(shape: Shape, value: unknown): boolean {
  if (value === null) return shape.nullable
  if (!hasType(shape, value) || (shape.values && !isAmong(shape.values, value))) return false
  if (isNumber(value)) return shape.parts.every((part) => numberSuits(part, Number(value)))
  return typeof value !== 'string' || shape.parts.every((part) => textSuits(part, value))
}
