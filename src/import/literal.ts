/** Keeps foreign data from being read as placeholders or matchers. */

import { type Fields, isFields, mapFields } from '../contract/json.ts'
import { escapeRegex } from '../contract/regex.ts'
import { isMatcher } from '../template/matchers/types.ts'
import { hasPlaceholder } from '../template/placeholder.ts'

/** Why a part of the input cannot be converted, with where it stands. */
export class Unconvertible extends Error {
  readonly holder: unknown
  readonly key: string | undefined

  constructor(holder: unknown, key: string | undefined, message: string) {
    super(message)
    this.holder = holder
    this.key = key
  }
}

/** Whether it holds an object that the loader reads as a matcher. */
export function holdsReserved(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false
  return isMatcher(value) || Object.values(value).some(holdsReserved)
}

export function mapTexts(value: unknown, change: (text: string) => unknown): unknown {
  if (typeof value === 'string') return change(value)
  if (Array.isArray(value)) return value.map((item) => mapTexts(item, change))
  return isFields(value) ? mapFields(value, (item) => mapTexts(item, change)) : value
}

/** For a response. Text that looks like a placeholder moves to `values`, from where it is inserted as it is. */
export function asTemplate(data: unknown, values: Fields, stem = 'literal'): unknown {
  let count = 0
  return mapTexts(data, (text) => {
    if (!hasPlaceholder(text)) return text
    do count++
    while (Object.hasOwn(values, stem + count))
    values[stem + count] = text
    return `{:${stem}${count}}`
  })
}

/** For a request: a pattern that the data itself matches. */
export function asPattern(data: unknown): unknown {
  if (holdsReserved(data)) {
    throw new Unconvertible(data, undefined, 'The request holds a key that contracts reserve, such as "$is".')
  }
  return mapTexts(data, (text) => (hasPlaceholder(text) ? { $is: 'regex', pattern: escapeRegex(text) } : text))
}

/** Undefined for an object or a list with nothing in it, so that its key is not written. */
export function filled<Value extends object>(value: Value): Value | undefined {
  return Object.values(value).some((item) => item !== undefined) ? value : undefined
}

export const fieldsOf = (value: unknown): Fields => (isFields(value) ? value : {})

export const textOf = (value: unknown): string | undefined =>
  (typeof value === 'string' || typeof value === 'number') && String(value).trim() ? String(value).trim() : undefined

/** Undefined when the text is no JSON. */
export function jsonIn(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}
