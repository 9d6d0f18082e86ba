import { generateSync, type JsonSchema } from 'json-schema-faker'
import { type Fields, isFields, listOf, own } from '../../contract/json.ts'
import { limits } from '../../contract/limits.ts'
import type { Schema } from '../../contract/types.ts'
import { between, type Random, seeded, uuid, words } from '../random.ts'
import { modernise } from './modernise.ts'
import { mapSchema } from './structure.ts'
import { validate } from './validate.ts'

const TRIES = 24

const FORMATS: Record<string, (random: Random) => string> = {
  email: (random) => `${words(random, 2).replace(' ', '.')}@example.com`,
  uri: (random) => `https://example.com/${words(random, 1)}`,
  url: (random) => `https://example.com/${words(random, 1)}`,
  hostname: (random) => `${words(random, 1)}.example.com`,
  uuid,
  byte: (random) => btoa(words(random, 2)),
}

/** Narrows a schema to values that look real, and to its own example where it has one. */
function guide(node: Fields, hints: boolean): Fields {
  const { example, examples, default: fallback, $id: _, ...rest } = node
  for (const key of ['minItems', 'minLength', 'minProperties']) {
    if (Number(rest[key]) > limits.count) throw new Error(`"${key}" asks for more than ${limits.count}`)
  }
  if (!hints) return rest
  const given = [fallback, ...(Array.isArray(examples) ? examples : []), example].find((value) => value != null)
  const alone = !JSON.stringify(rest).includes('"$ref"')
  if (given !== undefined && (!alone || !validate(rest, given, '').length)) return { ...rest, const: given }
  const types = listOf(rest.type).filter((type) => type !== 'null')
  if (types.length === 1 && !rest.enum && !('const' in rest)) rest.type = types[0]
  const bounded = ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum'].some((key) => key in rest)
  if ((rest.type === 'integer' || rest.type === 'number') && !bounded) return { minimum: 1, maximum: 1000, ...rest }
  return rest.type === 'array' && rest.maxItems !== 0 && !rest.prefixItems ? { minItems: 1, ...rest } : rest
}

/** Random letters become words, and long decimals short ones. */
function polish(value: unknown, schema: unknown, random: Random): unknown {
  if (!isFields(schema) || 'const' in schema || schema.enum || schema.pattern || schema.multipleOf) return value
  if (typeof value === 'number') return Math.round(value * 100) / 100
  if (typeof value !== 'string' || schema.type !== 'string') return value
  if (schema.format) return (own(FORMATS, String(schema.format)) as (typeof FORMATS)[string])?.(random) ?? value
  const least = Number(schema.minLength ?? 0)
  return words(random, Math.max(2, Math.ceil(least / 5))).slice(0, Number(schema.maxLength ?? Infinity))
}

const prepared = new WeakMap<object, unknown[]>()

/** A value that fits. Early tries use examples and fill every field; later ones ask for less. */
export function sample(schema: Schema, random: Random): unknown {
  if (!isFields(schema)) return {}
  const forms = prepared.get(schema) ?? []
  prepared.set(schema, forms)
  let best: { value: unknown; breaches: number } | undefined
  for (let tries = 0; tries < TRIES && best?.breaches !== 0; tries++) {
    const hints = tries < TRIES / 2
    const full = tries % (TRIES / 2) < 3
    forms[+hints] ??= mapSchema(modernise(schema), (node) => guide(node, hints))
    const seed = between(random, 1, 2 ** 31)
    try {
      const value = generateSync(forms[+hints] as JsonSchema, {
        seed,
        maxDepth: full ? 6 : 12,
        refDepthMax: full ? 1 : 4,
        maxDefaultItems: 3,
        optionalsProbability: full ? 1 : tries % 2 ? 0.5 : 0,
        failOnInvalidTypes: false,
        minDateTime: '2020-01-01T00:00:00Z',
        maxDateTime: '2025-12-31T00:00:00Z',
        outputTransform: hints ? (made, node, path) => polish(made, node, seeded(seed + path)) : undefined,
      })
      const breaches = validate(schema, value, '').length
      if (!best || breaches < best.breaches) best = { value, breaches }
    } catch (error) {
      if (tries === TRIES - 1 && !best) throw error
    }
  }
  return best?.value
}
