/** Holds examples against their schemas, and makes the missing ones. */
import { showDifference } from '../../values/difference.ts'
import { seeded } from '../../values/random.ts'
import { sample } from '../../values/schema/sample.ts'
import { validate } from '../../values/schema/validate.ts'
import type { Conversion } from '../conversion.ts'
import { brokenExample, type ConvertedSchema } from './converter.ts'

export interface Example {
  value: unknown
  name?: string
  /** Where it was written. */
  holder: unknown
  key: string
}

export function fits(schema: ConvertedSchema, value: unknown): boolean {
  return !validate(schema.whole(), value, '').length
}

/** Notes an example that breaks its schema. */
export function isSound(example: Example, schema: ConvertedSchema | undefined, conversion: Conversion): boolean {
  const [breach] = schema ? validate(schema.whole(), example.value, 'example') : []
  if (breach) conversion.note(example.holder, example.key, brokenExample(showDifference(breach)))
  return !breach
}

export const NO_VALUE = 'No value was found that fits this schema, so the answer is unchecked.'

const made = new WeakMap<ConvertedSchema, unknown>()

/** The same on every run. Undefined when no value was found that fits. */
export function generated(schema: ConvertedSchema): unknown {
  if (made.has(schema)) return made.get(schema)
  let value: unknown
  try {
    value = sample(schema.whole(), seeded('import'))
  } catch {
    // The caller says what becomes of a schema with no value.
  }
  made.set(schema, value !== undefined && fits(schema, value) ? value : undefined)
  return made.get(schema)
}
