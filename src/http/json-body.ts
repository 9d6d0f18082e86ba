/** The one place where the bytes of a body become JSON. */
import { nestsDeeperThan, parseJson } from '../values/json.ts'
import { countsIn } from '../values/json-size.ts'
import { LimitError, limits } from '../values/limits.ts'
import { decodeText } from './media-type.ts'

/** Throws a LimitError that says what was expected, or else an error that says what is malformed. */
export function readJson(body: string | Uint8Array, type = 'application/json'): unknown {
  const text = typeof body === 'string' ? body : decodeText(body, type)
  if (text.length > limits.values && countsIn(text).values > limits.values)
    throw new LimitError(`at most ${limits.values} values`)
  const value = parseJson(text)
  if (nestsDeeperThan(value, limits.nesting)) throw new LimitError(`at most ${limits.nesting} levels of nesting`)
  return value
}

/** Undefined for a body that `readJson` refuses. */
export function jsonIn(body: string | Uint8Array, type?: string): unknown {
  try {
    return readJson(body, type)
  } catch {
    return undefined
  }
}

/** JSON as a value, and any other text as it is. */
export function dataIn(text: string): unknown {
  const value = jsonIn(text)
  return value === undefined ? text : value
}
