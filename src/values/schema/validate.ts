/** Holds a value against a JSON Schema, through ajv. */
import { Ajv2020, type AnySchema, type ErrorObject, type ValidateFunction } from 'ajv/dist/2020.js'
import formats from 'ajv-formats'
import { type FieldPath, type Fields, isFields, listOf, own, show, showPath } from '../json.ts'
import { UNKNOWN } from '../template/scope.ts'
import { messageOf } from '../thrown.ts'
import { addDeferredRefs, deferRefs } from './deferred.ts'
import { modernise } from './modernise.ts'
import { FILE_MARK, pointerSteps } from './ref.ts'
import { mapSchema, type Schema } from './structure.ts'

/** One way in which a value breaks a schema. `keyword` is the one that failed, such as `required` or `type`. */
export type Breach = { path: FieldPath; field: string; expected: string; actual: string; keyword: string }

/** A validator with the schema files that it has taken in, so that each is compiled once. */
interface Pool {
  ajv: Ajv2020
  files: Map<string, unknown>
  uses: number
}

/** ajv keeps all that it has compiled, so a pool is let go after this many schemas. */
const POOL_USES = 20_000
/** With more files than this, each is compiled only when a value needs it. */
const EAGER_FILES = 50
let pool: Pool | undefined
const validators = new WeakMap<object, ValidateFunction | string>()

function poolFor(files: [string, unknown][]): Pool {
  const stale = files.some(([name, file]) => pool?.files.has(name) && pool.files.get(name) !== file)
  if (!pool || stale || ++pool.uses > POOL_USES) {
    const ajv = new Ajv2020({
      strict: false,
      allErrors: true,
      logger: false,
      addUsedSchema: false,
      inlineRefs: false,
      ownProperties: true,
      unicodeRegExp: false,
      multipleOfPrecision: 9,
      code: { optimize: false },
    })
    formats.default(ajv)
    addDeferredRefs(ajv)
    pool = { ajv, files: new Map(), uses: 0 }
  }
  return pool
}

const FILE_REF = new RegExp(`^#/\\$defs/${FILE_MARK}([^/]+)`)

function withPooledRefs(schema: unknown): AnySchema {
  return mapSchema(modernise(schema), (node) =>
    typeof node.$ref === 'string' ? { ...node, $ref: node.$ref.replace(FILE_REF, 'entente:/$1#') } : node,
  ) as AnySchema
}

function compile(schema: Fields): ValidateFunction | string {
  const defs = Object.entries(isFields(schema.$defs) ? schema.$defs : {})
  const files = defs.filter(([name]) => name.startsWith(FILE_MARK))
  const $defs = Object.fromEntries(defs.filter(([name]) => !name.startsWith(FILE_MARK)))
  const { ajv, files: taken, uses } = poolFor(files)
  try {
    for (const [name, file] of files) {
      if (taken.has(name)) continue
      const pooled = withPooledRefs(file)
      ajv.addSchema(files.length > EAGER_FILES ? (deferRefs(pooled) as AnySchema) : pooled, `entente:/${name.slice(1)}`)
      taken.set(name, file)
    }
    // Without an id, ajv cannot follow a `$ref` to the root.
    return ajv.compile({ $id: `entente:/own/${uses}`, ...(withPooledRefs({ ...schema, $defs }) as object) })
  } catch (error) {
    pool = undefined
    // The fault may be an `$id` that another schema has brought into the pool.
    if (uses > 0 && /more than one|already exists/.test(messageOf(error))) return compile(schema)
    return error instanceof EvalError ? "this page's Content-Security-Policy lacks 'unsafe-eval'" : messageOf(error)
  }
}

const NEVER = { not: {} }
const ALWAYS = {}

function validatorOf(given: Schema): ValidateFunction | string {
  const schema = given === true ? ALWAYS : given || NEVER
  const known = validators.get(schema) ?? compile(schema)
  validators.set(schema, known)
  return known
}

export function problem(schema: Schema): string | undefined {
  const validator = validatorOf(schema)
  return typeof validator === 'string' ? validator : undefined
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
  const validator = validatorOf(schema)
  if (typeof validator === 'string' || validator(value)) return []
  const breaches = new Map<string, Breach>()
  for (const error of validator.errors ?? []) {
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
