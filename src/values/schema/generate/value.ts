/** Makes the value of one place, whatever its type. References are followed as the value needs them. */

import { spend } from '../../budget.ts'
import { isFields, listOf } from '../../json.ts'
import { limits } from '../../limits.ts'
import { alternativesOf } from '../alternatives.ts'
import { hasType, keywordOf, type Shape, suits } from '../shape.ts'
import { jsonType } from '../structure.ts'
import { choose } from './choose.ts'
import { failureField } from './echo.ts'
import { makeList } from './list.ts'
import { makeObject } from './object.ts'
import { ABSENT, type Attempt, keyOf, PLAINEST, type Place, refusalsAt } from './place.ts'
import { makeScalar } from './scalar.ts'

/** An object is left out, where it may be, when its place allows fewer values or is inside of more schemas. */
const LEAST_ALLOWANCE = 4
const DEEPEST_TRAIL = 7

/** Swagger's editors write the name of a type where nobody has given an example. */
const isUseful = (example: unknown): boolean => example != null && example !== '' && example !== 'string'

/** The place with the schema's own example, unless an example further out has a value for it. */
function withExample({ hints }: Attempt, shape: Shape, place: Place): Place {
  if (place.example !== undefined) return place
  const examples = shape.parts
    .flatMap(({ example, examples: list }) =>
      example === undefined && !list ? [] : [example, ...(Array.isArray(list) ? list : [])],
    )
    .filter(isUseful)
  const fallback = shape.parts
    .map((part) => part.default)
    .find((value) => typeof value === 'object' && Object.keys(value ?? {}).length)
  const example =
    examples[place.index % examples.length] ?? fallback ?? failureField(place, hints, shape.types.join() === 'string')
  if (example === undefined) return place
  const isList = shape.types.includes('array') && !isFields(example)
  return { ...place, example: isList ? listOf(example) : example, exact: place.index < Math.max(1, examples.length) }
}

function typeAt(shape: Shape, { known, example, path }: Place): string {
  const given = [known, example].find((value) => value != null && hasType(shape, value))
  if (given !== undefined) return jsonType(given)
  // A file's schema may allow an object too, which is how the mock reads an upload.
  if (shape.types.includes('string') && keywordOf(shape, 'format') === 'binary') return 'string'
  return (
    shape.types.find((type) => type === 'object' || type === 'array') ?? shape.types[0] ?? (path ? 'string' : 'object')
  )
}

/** Records refer to each other without end, so an answer follows them only this deep, unless its schema requires more. */
const DEEPEST_RECORD = 4

/** What stands for records that lie too deep: their ids where the schema allows, or else nothing. */
function cutShort({ root }: Attempt, schemas: unknown[], place: Place): Place {
  const { known, depth = 0, optional } = place
  if (keyOf(Array.isArray(known) ? known[0] : known) === undefined) return place
  const shapes = depth ? alternativesOf(root, schemas) : []
  const takesId =
    !Array.isArray(known) &&
    shapes.some(({ types, values }) => !values && types.some((type) => type === 'string' || type === 'integer'))
  if (takesId) return { ...place, known: keyOf(known) }
  const isDeep = depth >= DEEPEST_RECORD || (depth > 1 && place.allowance < LEAST_ALLOWANCE)
  if (Array.isArray(known)) return isDeep ? { ...place, known: optional ? CUT : [] } : place
  if (isDeep && (optional || shapes.some(({ nullable }) => nullable))) return { ...place, known: optional ? CUT : null }
  return { ...place, depth: depth + 1 }
}

const CUT = Symbol('cut')

/** Where the schema has no room for a record, the record's id stands for it. */
function withKeyForScalar({ types }: Shape, place: Place): Place {
  const key = keyOf(place.known)
  return key === undefined || !types.length || types.includes('object') ? place : { ...place, known: key }
}

export function makeValue(attempt: Attempt, schemas: unknown[], whole: Place): unknown {
  const at = cutShort(attempt, schemas, whole)
  if (at.known === CUT) return ABSENT
  // The rows of a store have been paid for, and a value takes longer the deeper it lies.
  if (at.known === undefined) spend(1 + Math.floor(at.trail.length / 4))
  const refusals = refusalsAt(attempt, at)
  if (at.optional && refusals >= PLAINEST && !/\/\d+$/.test(at.path)) return ABSENT
  const isNothing = at.known === ABSENT
  const asked = isNothing ? { ...at, known: undefined } : at
  const shape = choose(attempt, schemas, asked)
  if (isNothing && !refusals) {
    const nothing = shape.nullable ? null : at.optional ? ABSENT : [''].find((text) => suits(shape, text))
    if (nothing !== undefined) return nothing
  }
  const place = withExample(attempt, shape, withKeyForScalar(shape, asked))
  const given = place.known === undefined ? place.example : place.known
  if (given === null && shape.nullable && !refusals) return null
  const type = typeAt(shape, place)
  if (shape.values || (type !== 'object' && type !== 'array'))
    return makeScalar(attempt, shape, shape.mayBeRecord ? { ...place, name: `${place.name} id` } : place)

  const holdsItself = shape.parts.some((part) => place.trail.includes(part))
  const isTooMuch = holdsItself || place.allowance < LEAST_ALLOWANCE || place.trail.length > DEEPEST_TRAIL
  const isWanted = place.known != null || asked.example != null
  if (isTooMuch && !isWanted && place.optional) return ABSENT
  if (type === 'array') return makeList(attempt, shape, place, makeValue)
  if (isTooMuch && !isWanted && shape.nullable && !refusals) return null
  if (place.trail.length > limits.nesting) throw new Error('its schema requires a value that holds itself')
  return makeObject(attempt, shape, place, makeValue)
}
