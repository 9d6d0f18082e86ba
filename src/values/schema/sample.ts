/** Makes a value from a JSON Schema. */
import { generateSync, type JsonSchema } from 'json-schema-faker'
import { type Fields, isFields, listOf, mapFields, own } from '../json.ts'
import { limits } from '../limits.ts'
import { between, type Random, seeded } from '../random.ts'
import { uuid, words } from '../words.ts'
import { modernise } from './modernise.ts'
import { mapSchema, type Schema } from './structure.ts'
import { unfold } from './unfold.ts'
import { validate } from './validate.ts'

const FORMATS: Record<string, (random: Random) => string> = {
  email: (random) => `${words(random, 2).replace(' ', '.')}@example.com`,
  uri: (random) => `https://example.com/${words(random, 1)}`,
  url: (random) => `https://example.com/${words(random, 1)}`,
  hostname: (random) => `${words(random, 1)}.example.com`,
  uuid,
  byte: (random) => btoa(words(random, 2)),
}

const verdicts = new Map<string, boolean>()

/** The same examples stand in many schemas, and each check is a compilation. */
function fits(schema: Fields, example: unknown): boolean {
  const key = JSON.stringify([schema, example])
  if (verdicts.size > limits.counters) verdicts.clear()
  if (!verdicts.has(key)) verdicts.set(key, !validate(schema, example, '').length)
  return verdicts.get(key) as boolean
}

/** Narrows a schema to values that look real, and to its own example where it has one. */
function guide(node: Fields, original: Fields, hints: boolean): Fields {
  const { example, examples, default: fallback, $id: _, ...rest } = node
  for (const key of ['minItems', 'minLength', 'minProperties']) {
    if (Number(rest[key]) > limits.count) throw new Error(`"${key}" asks for more than ${limits.count}`)
  }
  if (!hints) return rest
  const given = [fallback, ...(Array.isArray(examples) ? examples : []), example].find((value) => value != null)
  if (given !== undefined && fits(original, given)) return { const: given }
  const types = listOf(rest.type).filter((type) => type !== 'null')
  if (types.length === 1 && !rest.enum && !('const' in rest)) rest.type = types[0]
  const bounded = ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum'].some((key) => key in rest)
  if ((rest.type === 'integer' || rest.type === 'number') && !bounded) return { minimum: 1, maximum: 1000, ...rest }
  return rest.type === 'array' && rest.maxItems !== 0 && !rest.prefixItems ? { minItems: 1, ...rest } : rest
}

/** Random letters become words, and long decimals short ones. */
function polish(value: unknown, schema: unknown, random: Random): unknown {
  if (!isFields(schema) || 'const' in schema || schema.enum || schema.pattern || schema.multipleOf) return value
  if (typeof value === 'number') {
    const short = Math.round(value * 100) / 100
    const least = Number(schema.exclusiveMinimum ?? schema.minimum ?? -Infinity)
    return short > least && short < Number(schema.exclusiveMaximum ?? schema.maximum ?? Infinity) ? short : value
  }
  if (typeof value !== 'string' || schema.type !== 'string') return value
  if (schema.format) return (own(FORMATS, String(schema.format)) as (typeof FORMATS)[string])?.(random) ?? value
  const least = Number(schema.minLength ?? 0)
  return words(random, Math.max(2, Math.ceil(least / 5))).slice(0, Number(schema.maxLength ?? Infinity))
}

/** Each attempt asks for less than the one before: how deep optional parts go, and whether examples count. */
const PLANS = [
  { depth: 3, hints: true, optionals: 1 },
  { depth: 1, hints: true, optionals: 1 },
  { depth: 0, hints: true, optionals: 0.5 },
  { depth: 0, hints: true, optionals: 0 },
  { depth: 1, hints: false, optionals: 0.5 },
  { depth: 0, hints: false, optionals: 0 },
]
const TRIES = 4
/** In characters of JSON. A richer schema gives an answer that nobody could read. */
const RICHEST = 60_000

const prepared = new WeakMap<object, unknown[]>()

function formOf(schema: Fields, at: number): unknown {
  const { depth, hints } = PLANS[at] as (typeof PLANS)[number]
  const forms = prepared.get(schema) ?? []
  prepared.set(schema, forms)
  if (!(at in forms)) {
    const finite = unfold(modernised(schema), depth)
    const tooRich = finite === undefined || (depth > 0 && JSON.stringify(finite).length > RICHEST)
    forms[at] = tooRich ? undefined : mapSchema(finite, (node, original) => guide(node, original, hints))
  }
  return forms[at]
}

const modernFiles = new WeakMap<object, unknown>()

/** Many agreements share the same schema files, so each is rewritten once. */
function modernised({ $defs, ...rest }: Fields): Fields {
  const defs = mapFields(isFields($defs) ? $defs : {}, (def) => {
    if (isFields(def) && !modernFiles.has(def)) modernFiles.set(def, modernise(def))
    return isFields(def) ? modernFiles.get(def) : def
  })
  return { ...(modernise(rest) as Fields), $defs: defs }
}

/** A value that fits the schema, or else the one that came closest. */
export function sample(schema: Schema, random: Random): unknown {
  if (!isFields(schema)) return {}
  let best: { value: unknown; breaches: number } | undefined
  let failure: unknown = new Error('its schema requires a value that holds itself')
  for (const [at, { hints, optionals }] of PLANS.entries()) {
    const form = formOf(schema, at)
    for (let tries = 0; form !== undefined && tries < TRIES; tries++) {
      const seed = between(random, 1, 2 ** 31)
      try {
        const value = generateSync(form as JsonSchema, {
          seed,
          maxDepth: limits.nesting,
          maxDefaultItems: 3,
          optionalsProbability: optionals,
          failOnInvalidTypes: false,
          minDateTime: '2020-01-01T00:00:00Z',
          maxDateTime: '2025-12-31T00:00:00Z',
          outputTransform: hints ? (made, node, path) => polish(made, node, seeded(seed + path)) : undefined,
        })
        const breaches = validate(schema, value, '').length
        if (!breaches) return value
        if (!best || breaches < best.breaches) best = { value, breaches }
      } catch (error) {
        failure = error
      }
    }
  }
  if (!best) throw failure
  return best.value
}
