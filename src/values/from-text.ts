import { integerOf, isFields, isText } from './json.ts'

/** Reads a number or a boolean from its text. Anything else comes back as it is. */
export function fromText(actual: unknown, type: string | undefined): unknown {
  if (typeof actual !== 'string') return actual
  if (type === 'number' && /^-?\d{16,400}$/.test(actual)) return integerOf(actual)
  if (type === 'number' && /^-?(\d+(\.\d+)?|\.\d+)(e[+-]?\d+)?$/i.test(actual)) return Number(actual)
  return type === 'boolean' && (actual === 'true' || actual === 'false') ? actual === 'true' : actual
}

/** In a query or a form, a list of one text or one file looks like that item alone. Numbered keys are a list too. */
export function listFromText(value: unknown): unknown {
  if (!isFields(value)) return isText(value) ? [value] : value
  return Object.keys(value).every((key) => /^\d+$/.test(key)) ? Object.values(value) : [value]
}
