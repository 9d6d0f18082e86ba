/** Reads the texts of a form or a parameter as the numbers, flags, lists and objects that a schema asks for. */
import { fromText } from '../from-text.ts'
import { type Fields, isFields, mapFields, own, tryJson } from '../json.ts'
import { alternativesOf, schemasAt } from './alternatives.ts'
import { boundsOf, hasType, type Shape, suits } from './shape.ts'
import type { Schema } from './structure.ts'

/** What clients put between the items of a list that they send as one text. */
const SEPARATORS = [',', '|', '\t', ' ']

/** A form has each of its files as such an object. */
const isUpload = (value: unknown): value is Fields =>
  isFields(value) && typeof value.name === 'string' && typeof value.type === 'string' && typeof value.size === 'number'

/** A list of the one object or list that the text holds, or else an empty one. */
export function jsonIn(text: string): unknown[] {
  const value = /^\s*[[{]/.test(text) ? tryJson(text) : undefined
  return value === undefined ? [] : [value]
}

/** All that a value may mean, the plainest first. */
function readingsOf(given: unknown): unknown[] {
  if (isUpload(given)) return [given, given.name, [given]]
  if (isFields(given))
    return [given, Object.keys(given).every((key) => /^\d+$/.test(key)) ? Object.values(given) : [given]]
  if (typeof given !== 'string') return [given]
  const scalars = [given, fromText(given, 'number'), fromText(given.toLowerCase(), 'boolean')].filter(
    (value, at) => !at || typeof value !== 'string',
  )
  const lists = SEPARATORS.filter((mark) => given.includes(mark)).map((mark) => given.split(mark))
  const nothing = given === '' ? [null, [], {}] : given === 'null' ? [null] : []
  return [...scalars, ...jsonIn(given), [given], ...lists, ...nothing]
}

/** A form is read as nested fields, but a schema may name them as they are sent: `track[title]`, `tags[]`. */
function withSentNames(form: Fields, { properties }: Shape): Fields {
  const named = [...properties.keys()].flatMap((name) => {
    const steps = name.includes('[') ? (name.match(/[^[\]]+/g) ?? []) : []
    const value = steps.length ? steps.reduce<unknown>(own, form) : undefined
    return value === undefined ? [] : [{ name, root: steps[0], value }]
  })
  if (!named.length) return form
  const others = Object.entries(form).filter(([key]) => properties.has(key) || !named.some(({ root }) => root === key))
  return Object.fromEntries([...others, ...named.map(({ name, value }) => [name, value])])
}

interface Reading {
  value: unknown
  /** How many of the values in it do not suit their schemas. */
  misfits: number
}

function readAs(root: Fields, shape: Shape, value: unknown, wrapped: boolean): Reading {
  let misfits = suits(shape, value) ? 0 : 1
  const child = (item: unknown, key: string | number): unknown => {
    const reading = read(root, schemasAt(shape, key), item, wrapped)
    misfits += reading.misfits
    return reading.value
  }
  if (Array.isArray(value)) {
    if (value.length < boundsOf(shape, 'minItems', 'maxItems')[0]) misfits++
    return { value: value.map(child), misfits }
  }
  if (!isFields(value)) return { value, misfits }
  const fields = withSentNames(value, shape)
  for (const name of shape.required) if (!Object.hasOwn(fields, name)) misfits++
  return { value: mapFields(fields, child), misfits }
}

/** Whether the schema speaks of fields, or of a list of objects with fields, other than those of an upload. */
function wantsData(root: Fields, shape: Shape): boolean {
  const shapes = shape.types.includes('array') ? alternativesOf(root, schemasAt(shape, 0)) : [shape]
  return shapes.some(({ properties }) => [...properties.keys()].some((key) => !['name', 'type', 'size'].includes(key)))
}

/** A value that has been `wrapped` in a list is not put in another. */
function read(root: Fields, schemas: unknown[], given: unknown, wrapped = false): Reading {
  let best: Reading | undefined
  const shapes = schemas.length ? alternativesOf(root, schemas) : []
  const isJsonPart = isUpload(given) && typeof given.json === 'string' && shapes.some((one) => wantsData(root, one))
  for (const value of readingsOf(isJsonPart ? given.json : given)) {
    const wraps = Array.isArray(value) && value[0] === given
    for (const shape of shapes) {
      if ((wraps && wrapped) || !(value === null ? shape.nullable : hasType(shape, value))) continue
      const reading = readAs(root, shape, value, wraps)
      if (!reading.misfits) return reading
      if (!best || reading.misfits < best.misfits) best = reading
    }
  }
  return best ?? { value: given, misfits: shapes.length ? 1 : 0 }
}

export function fromForm(schema: Schema, form: unknown): unknown {
  return isFields(schema) ? read(schema, [schema], form).value : form
}
