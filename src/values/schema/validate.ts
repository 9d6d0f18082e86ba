/** Holds a value against a JSON Schema, through ajv. */
import type { ErrorObject } from 'ajv/dist/2020.js'
import { canonical, type FieldPath, type Fields, listOf, mapFields, own, rounded, show, showPath } from '../json.ts'
import { UNKNOWN } from '../template/scope.ts'
import { messageOf } from '../thrown.ts'
import { errorsUnder } from './compile.ts'
import { faultIn } from './problem.ts'
import { pointerSteps } from './ref.ts'
import { asFields, type Schema } from './structure.ts'

/** One way in which a value breaks a schema. `keyword` is the one that failed, such as `required` or `type`. */
export type Breach = { path: FieldPath; field: string; expected: string; actual: string; keyword: string }

function faultOfRuntime(): string | undefined {
  try {
    errorsUnder(asFields(true), null)
    return undefined
  } catch (error) {
    return error instanceof EvalError ? "this page's Content-Security-Policy lacks 'unsafe-eval'" : messageOf(error)
  }
}

const problems = new WeakMap<object, string | undefined>()

/** Why the schema cannot be used, if that is so. */
export function problem(given: Schema): string | undefined {
  const schema = asFields(given)
  if (!problems.has(schema)) problems.set(schema, faultIn(schema) ?? faultOfRuntime())
  return problems.get(schema)
}

/** ajv knows no BigInt. A value that holds none comes back as it is. */
function withoutBigInts(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return rounded(value)
  const plain = Array.isArray(value) ? value.map(withoutBigInts) : mapFields(value as Fields, withoutBigInts)
  return Object.entries(plain).every(([key, item]) => item === own(value, key)) ? value : plain
}

const hasRepeats = (items: unknown[]): boolean => new Set(items.map(canonical)).size < items.length

function errorsOf(given: Schema, value: unknown): ErrorObject[] {
  const schema = asFields(given)
  if (problem(schema)) return []
  try {
    const errors = errorsUnder(schema, value)
    const plain = errors.length ? withoutBigInts(value) : value
    if (plain === value) return errors
    // Long integers that differ may be equal once they are rounded.
    const isReal = ({ keyword, instancePath }: ErrorObject): boolean =>
      keyword !== 'uniqueItems' || hasRepeats(pointerSteps(instancePath).reduce(own, value) as unknown[])
    return errorsUnder(schema, plain).filter(isReal)
  } catch (error) {
    problems.set(schema, error instanceof RangeError ? 'a reference leads back to itself' : messageOf(error))
    return []
  }
}

function expectation({ keyword, params, message = '' }: ErrorObject): string {
  if (keyword === 'required') return 'a value'
  if (keyword === 'additionalProperties' || keyword === 'unevaluatedProperties') return 'no such field'
  if (keyword === 'enum') return (params.allowedValues as unknown[]).map(show).join(' or ')
  if (keyword === 'const') return show(params.allowedValue)
  if (keyword === 'type') return `the type ${[params.type].flat().join(' or ')}`
  return `it to ${message.replace(/^must /, '').replace('NOT', 'not')}`
}

export function validate(schema: Schema, value: unknown, root: string): Breach[] {
  const breaches = new Map<string, Breach>()
  for (const error of errorsOf(schema, value)) {
    // It only repeats that `then` or `else` has failed, whose own errors say why.
    if (error.keyword === 'if') continue
    const { missingProperty, additionalProperty, unevaluatedProperty } = error.params
    const named = missingProperty ?? additionalProperty ?? unevaluatedProperty
    const path: (string | number)[] = []
    let actual: unknown = value
    for (const step of [...pointerSteps(error.instancePath), ...listOf(named)]) {
      path.push(Array.isArray(actual) ? Number(step) : step)
      actual = own(actual, step)
    }
    const field = showPath([root, ...path])
    if (actual === UNKNOWN || breaches.has(field)) continue
    breaches.set(field, { path, field, expected: expectation(error), actual: show(actual), keyword: error.keyword })
  }
  return [...breaches.values()]
}
