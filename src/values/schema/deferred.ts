/**
 * ajv compiles all that a schema refers to at once, by recursion, and a few hundred files that refer to each other
 * overflow the stack. A deferred reference is compiled when a value first reaches it.
 */
import type { SchemaValidateFunction, ValidateFunction } from 'ajv'
import type { Ajv2020 } from 'ajv/dist/2020.js'
import { mapSchema } from './structure.ts'

const KEYWORD = 'ententeDeferredRef'

/** Defers the references to files below fields and items. `unevaluated…` must see through a reference. */
export function deferRefs(schema: unknown): unknown {
  if (JSON.stringify(schema).includes('"unevaluated')) return schema
  const defer = (part: unknown): unknown =>
    mapSchema(part, (node) => {
      const { $ref, ...rest } = node
      return typeof $ref === 'string' && $ref.startsWith('entente:') ? { ...rest, [KEYWORD]: $ref } : node
    })
  return mapSchema(schema, (node) => {
    const { properties, items, additionalProperties } = node
    const below = Object.entries(defer({ properties, items, additionalProperties }) as object)
    return { ...node, ...Object.fromEntries(below.filter(([, part]) => part !== undefined)) }
  })
}

export function addDeferredRefs(ajv: Ajv2020): void {
  const validate: SchemaValidateFunction = (ref: string, value, _, context) => {
    let target: ValidateFunction | undefined
    try {
      target = ajv.getSchema(ref) as ValidateFunction | undefined
    } catch {
      // As everywhere, an invalid schema is not checked.
    }
    const fits = !target || target(value, context)
    validate.errors = fits ? [] : (target?.errors ?? [])
    return fits
  }
  ajv.addKeyword({ keyword: KEYWORD, validate })
}
