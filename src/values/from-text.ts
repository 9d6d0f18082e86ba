/** Reads a number or a boolean from its text. Anything else comes back as it is. */
export function fromText(actual: unknown, type: string | undefined): unknown {
  if (typeof actual !== 'string') return actual
  if (type === 'number' && /^-?(\d+(\.\d+)?|\.\d+)(e[+-]?\d+)?$/i.test(actual)) return Number(actual)
  return type === 'boolean' && (actual === 'true' || actual === 'false') ? actual === 'true' : actual
}
