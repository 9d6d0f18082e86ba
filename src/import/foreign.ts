/** Reads the values of a foreign file, any of which may have the wrong type. */

import { escapeRegex } from '../values/escape.ts'
import { type Fields, isFields } from '../values/json.ts'
import { holdsReserved, mapTexts } from '../values/template/inert.ts'
import { hasPlaceholder } from '../values/template/placeholder.ts'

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
