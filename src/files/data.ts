/** Reads a JSON, JSON5 or YAML document into a value whose objects know where they were written. */

import { getHeapStatistics } from 'node:v8'
import { isFields, put } from '../values/json.ts'
import { countsIn } from '../values/json-size.ts'
import { limits } from '../values/limits.ts'
import { lonePlaceholder } from '../values/template/placeholder.ts'
import { parseJson5 } from './json5.ts'
import { noteDigits } from './long-integers.ts'
import { type Document, mark, type Origin, Refusal, type Spot } from './origins.ts'
import { parseYaml } from './yaml.ts'

export const isDataFile = (file: string): boolean => /\.(json5?|ya?ml)$/i.test(file)

export const isYamlFile = (file: string): boolean => /\.ya?ml$/i.test(file)

/** A file's value, and the place to blame when that is no object. */
export interface Content {
  value: unknown
  origin: Origin
}

/** YAML reads an unquoted `{:id}` as a map with the key ":id". */
function unquotedPlaceholder(value: unknown, { text }: Document, from: number): string | undefined {
  const keys = isFields(value) && Object.values(value).every((item) => item === null) ? Object.keys(value) : []
  const placeholder = keys[0]?.includes(':') ? lonePlaceholder(`{${keys.join()}}`)?.text : undefined
  return placeholder && text.slice(from, from + 500).includes(placeholder) ? placeholder : undefined
}

/** A value that knows its place in the file takes about this many bytes while it is read, and an object twice that. */
const BYTES_PER_VALUE = 600

/** Before the file is parsed, since that is what would run out of memory. */
function refuseCrowded(document: Document, isYaml: boolean): void {
  const fitting = Math.floor(getHeapStatistics().heap_size_limit / BYTES_PER_VALUE)
  if (document.text.length <= Math.min(limits.values, fitting)) return
  const { values, objects } = countsIn(document.text, isYaml)
  const refuse = (message: string, remedy: string): Refusal => Refusal.at(document, 0, message, remedy)
  if (values > limits.values)
    throw refuse(
      `The file has more than ${limits.values} values.`,
      'Split it, or generate the data with { $is: list }.',
    )
  if (values + objects > fitting)
    throw refuse(
      `Its ${values} values do not fit in Node's heap limit.`,
      'Split the file, or set NODE_OPTIONS=--max-old-space-size=4096.',
    )
}

export function parseData(document: Document, isYaml: boolean = isYamlFile(document.file)): Content {
  refuseCrowded(document, isYaml)
  const { value, spot } = isYaml ? parseYaml(document) : parseJson5(document)
  /** What each object holds once YAML's aliases are expanded. One that is still being visited holds itself. */
  const measures = isYaml ? new Map<object, { size: number; depth: number } | undefined>() : undefined
  const visit = (item: unknown, here: Spot): { size: number; depth: number } => {
    if (typeof item !== 'object' || item === null) return { size: 1, depth: 0 }
    const refuse = (message: string): Refusal =>
      Refusal.at(document, here.offset, message, 'Use fewer aliases, or generate the data with { $is: list }.')
    if (measures?.has(item)) {
      const known = measures.get(item)
      if (known) return known
      throw refuse('This alias is inside its own anchor.')
    }
    mark(item, { document, spot: here })
    measures?.set(item, undefined)
    const measure = { size: 1, depth: 1 }
    for (const [key, child] of Object.entries(item)) {
      const spot = here.children?.get(key) ?? { offset: here.offset }
      noteDigits(item, key, document, spot)
      const placeholder = isYaml && unquotedPlaceholder(child, document, spot.offset)
      if (placeholder) put(item, key, placeholder)
      const { size, depth } = visit(placeholder || child, spot)
      measure.size += size
      measure.depth = Math.max(measure.depth, depth + 1)
    }
    if (measure.size > limits.values) throw refuse(`This expands to more than ${limits.values} values.`)
    if (measure.depth > limits.nesting) throw refuse(`This nests more than ${limits.nesting} deep.`)
    measures?.set(item, measure)
    return measure
  }
  visit(value, spot)
  return { value: typeof value === 'bigint' ? Number(value) : value, origin: { document, spot } }
}
