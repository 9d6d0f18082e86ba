/**
 * Compiles schemas with ajv, one `$ref` target at a time and only when a value first reaches it. ajv by itself
 * compiles all that a schema refers to at once, which takes seconds for a large API and can overflow the stack.
 */

import type { SchemaValidateFunction } from 'ajv'
import { Ajv2020, type AnySchema, type ErrorObject, type ValidateFunction } from 'ajv/dist/2020.js'
import formats from 'ajv-formats'
import { type Fields, isFields, listOf, mapFields } from '../json.ts'
import { asConditions, taggedChoice } from './discriminator.ts'
import { CHOICES, SCAFFOLDING, SCHEMA_LISTS, SCHEMA_MAPS, SINGLE_SCHEMAS } from './keywords.ts'
import { moderniseNode } from './modernise.ts'
import { compilePattern } from './pattern.ts'
import { FILE_REF, sharedFilesOf, type Target, targetOf } from './ref.ts'

const LAZY_REF = 'ententeLazyRef'
/** These keywords apply to the same value as the schema that has them. */
const IN_PLACE = [...CHOICES, 'allOf', 'if', 'then', 'else', 'dependentSchemas']
const ANNOTATIONS = ['title', 'description', 'example', 'examples', 'default', 'discriminator', '$dynamicAnchor']
/** ajv keeps all that it has compiled, so an instance is let go after this many characters of code. */
const MOST_CODE = 2_000_000
/** The verdict of a reference is remembered when it took this many others to reach it. */
const COSTLY_STEPS = 50

const MOST_INLINED = 500

let inlinedRefs = 0
let steps = 0
let verdicts = new Map<ValidateFunction, Map<string, { value: unknown; errors: ErrorObject[] }>>()

/** Schemas that reach one target in several ways would otherwise take twice the time with each level. */
const followRef: SchemaValidateFunction = (validator: () => ValidateFunction, value, _, context) => {
  const target = validator()
  const place = context?.instancePath ?? ''
  let verdict = verdicts.get(target)?.get(place)
  if (!verdict || verdict.value !== value) {
    const before = steps++
    verdict = { value, errors: target(value, context) ? [] : [...new Set(target.errors)] }
    if (steps - before > COSTLY_STEPS) verdicts.set(target, (verdicts.get(target) ?? new Map()).set(place, verdict))
  }
  followRef.errors = [...verdict.errors]
  return !verdict.errors.length
}

let current: Ajv2020 | undefined
let codeSize = 0

function measured(code: string): string {
  codeSize += code.length
  return code
}

function ajv(): Ajv2020 {
  if (current && codeSize < MOST_CODE) return current
  codeSize = 0
  current = new Ajv2020({
    strict: false,
    allErrors: true,
    logger: false,
    meta: false,
    validateSchema: false,
    addUsedSchema: false,
    ownProperties: true,
    multipleOfPrecision: 9,
    code: {
      optimize: false,
      process: measured,
      regExp: Object.assign((pattern: string) => compilePattern(pattern), { code: 'pattern' }),
    },
  })
  formats.default(current, { keywords: false })
  // No standard defines `url`. The library's takes only the web's addresses, which would refuse generated pictures.
  const webUrl = formats.default.get('url') as RegExp
  current.addFormat('url', (text: string) => text.startsWith('data:image/') || webUrl.test(text))
  return current.addKeyword({ keyword: LAZY_REF, validate: followRef })
}

/** Validators by their schema, for each root schema, or for each set of files that several roots share. */
const compiled = new WeakMap<object, Map<unknown, ValidateFunction>>()

function validatorOf(root: Fields, target: Target, owner: object): ValidateFunction {
  const known = compiled.get(owner) ?? new Map<unknown, ValidateFunction>()
  compiled.set(owner, known)
  inlinedRefs = 0
  const validator = known.get(target.schema) ?? ajv().compile(translate(root, target) as AnySchema)
  known.set(target.schema, validator)
  return validator
}

/**
 * The schema in draft 2020-12, with no `$ref`. `unevaluated…` must see through references, so below such a keyword
 * they are written out, and `inlined` has the ones that this is inside of.
 */
function translate(root: Fields, { schema, base: around }: Target, inlined?: unknown[]): unknown {
  if (!isFields(schema)) return schema
  const base = schema.$id ? schema : around
  const trail = inlined ?? ('unevaluatedProperties' in schema || 'unevaluatedItems' in schema ? [] : undefined)
  const { $ref, $dynamicRef, ...own } = schema
  const node = mapFields(own, (value, key) => {
    const inner = (part: unknown): unknown =>
      translate(root, { schema: part, base }, IN_PLACE.includes(key) ? trail : undefined)
    if (SCHEMA_MAPS.includes(key)) return mapFields(value as Fields, inner)
    if (!SCHEMA_LISTS.includes(key) && !SINGLE_SCHEMAS.includes(key)) return value
    return Array.isArray(value) ? value.map(inner) : inner(value)
  })
  for (const key of CHOICES) {
    const tagged = Array.isArray(schema[key]) && taggedChoice(root, schema[key], schema.discriminator)
    if (!tagged) continue
    node.allOf = [...listOf(node.allOf), ...asConditions(tagged, node[key] as unknown[])]
    delete node[key]
  }
  for (const key of [...SCAFFOLDING, ...ANNOTATIONS]) delete node[key]

  const ref = $ref ?? $dynamicRef
  const target = typeof ref === 'string' ? targetOf(root, ref, base) : undefined
  if (target && !trail?.includes(target.schema)) {
    const owner = (String(ref).startsWith(FILE_REF) && sharedFilesOf(root)) || root
    let validator: ValidateFunction | undefined
    if (trail && ++inlinedRefs > MOST_INLINED)
      throw new Error(`"unevaluated…" looks through more than ${MOST_INLINED} references`)
    const referred = trail
      ? translate(root, target, [...trail, target.schema])
      : { [LAZY_REF]: () => (validator ??= validatorOf(root, target, owner)) }
    node.allOf = [referred, ...listOf(node.allOf)]
  }
  return moderniseNode(node, schema)
}

/** Throws for a schema that cannot be compiled. */
export function errorsUnder(root: Fields, value: unknown): ErrorObject[] {
  const validator = validatorOf(root, { schema: root, base: root }, root)
  try {
    return validator(value) ? [] : (validator.errors ?? [])
  } finally {
    steps = 0
    if (verdicts.size) verdicts = new Map()
  }
}
