/** A schema's `pattern` as a regular expression. */

/** With Unicode classes such as `\p{L}` where the pattern allows that: many have escapes that the flag forbids. */
export function compilePattern(pattern: string): RegExp {
  // Ruby and Java mark the start and the end in this way.
  const source = pattern.replace(/\\./gs, (escaped) => (escaped === '\\A' ? '^' : /[zZ]/.test(escaped) ? '$' : escaped))
  try {
    return new RegExp(source, 'u')
  } catch {
    if (!/\\[pP]\{/.test(source)) return new RegExp(source)
    const needless = /\\([^\w^$\\.*+?()[\]{}|/]|_)|\\./gs
    const asCode = (char: string): string => `\\u{${char.charCodeAt(0).toString(16)}}`
    return new RegExp(
      source.replace(needless, (escaped, char) => (char ? asCode(char) : escaped)),
      'u',
    )
  }
}

export function isPattern(value: unknown): boolean {
  try {
    return typeof value === 'string' && !!compilePattern(value)
  } catch {
    return false
  }
}
