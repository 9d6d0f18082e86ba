/** Holds examples against their schemas, and makes the missing ones. */
import { showDifference } from '../../values/difference.ts'
import { type Fields, listOf, own } from '../../values/json.ts'
import { library } from '../../values/lazy.ts'
import { seeded } from '../../values/random.ts'
import type { Conversion } from '../conversion.ts'

export interface ConvertedSchema {
  /** For the `schema` key of a contract. */
  written: unknown
  /** Self-contained, for checking and making values. */
  whole(): Fields
}

const brokenExample = (breach: string): string =>
  `The example breaks its own schema, and what breaks it is replaced. ${breach}.`

export interface Example {
  value: unknown
  name?: string
  /** Where it was written. */
  holder: unknown
  key: string
}

export function fits(schema: ConvertedSchema, value: unknown): boolean {
  return !library('schema').validate(schema.whole(), value, '').length
}

/** Notes an example that breaks its schema. */
export function isSound(example: Example, schema: ConvertedSchema | undefined, conversion: Conversion): boolean {
  const [breach] = schema ? library('schema').validate(schema.whole(), example.value, 'example') : []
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
    value = library('schema').sample(schema.whole(), seeded('import'))
  } catch {
    // The caller says what becomes of a schema with no value.
  }
  made.set(schema, value !== undefined && fits(schema, value) ? value : undefined)
  return made.get(schema)
}

/** The examples of texts, numbers and flags. Most share their constraints with many others, and so their validator. */
export class LeafExamples {
  readonly #conversion: Conversion
  readonly #leaves = new Map<string, Fields>()

  constructor(conversion: Conversion) {
    this.#conversion = conversion
  }

  dropBroken(schema: Fields, foreign: Fields): void {
    const { example, examples, default: _, title: __, description: ___, ...constraints } = schema
    if (example === undefined && !examples) return
    if (!['string', 'number', 'integer', 'boolean'].includes(String(schema.type))) return
    const text = JSON.stringify(constraints)
    if (text.includes('"$ref"')) return
    const leaf = this.#leaves.get(text) ?? constraints
    this.#leaves.set(text, leaf)
    for (const key of ['example', 'examples']) {
      const [breach] = listOf(key === 'example' ? [example ?? undefined] : examples)
        .filter((value) => value !== undefined)
        .flatMap((value) => library('schema').validate(leaf, value, 'example'))
      if (!breach) continue
      this.#conversion.note(foreign, key, brokenExample(showDifference(breach)))
      delete schema[key]
    }
  }
}

function sharesValue(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || a === null) return a === b
  return Object.entries(a).some(([key, item]) => sharesValue(item, own(b, key)))
}

/** The example with new values where it breaks the schema. Undefined when nothing of it is left. */
export function mendedExample(example: unknown, schema: ConvertedSchema): unknown {
  const whole = { ...schema.whole(), example }
  const mended = generated({ written: whole, whole: () => whole })
  return sharesValue(example, mended) ? mended : undefined
}
