/** A schema's `pattern` as a regular expression. */

const CLASS = String.raw`\[(?:\\.|[^\]\\])*\]`
/** A repeated character in a repeated group, or else an escape or a class, in which a bracket is no group. */
const NESTED_REPEAT = new RegExp(String.raw`\(((?:\?:)?(?:${CLASS}|\\[a-z]|[\w.]))([*+])\)([*+])|\\.|${CLASS}`, 'gis')

/** `([\w.]*)*`, as in a much copied pattern for URLs, takes for ever to refuse a text. `([\w.]*)` accepts the same texts. */
function withoutNestedRepeats(source: string): string {
  if (/\\[1-9k]/.test(source)) return source
  return source.replace(NESTED_REPEAT, (whole, character, inner, outer, at) =>
    character && source[at + whole.length] !== '?' ? `(${character}${inner === outer ? inner : '*'})` : whole,
  )
}

/** With Unicode classes such as `\p{L}` where the pattern allows that: many have escapes that the flag forbids. */
export function compilePattern(pattern: string): RegExp {
  // Ruby and Java mark the start and the end in this way.
  const source = withoutNestedRepeats(pattern).replace(/\\./gs, (escaped) =>
    escaped === '\\A' ? '^' : /[zZ]/.test(escaped) ? '$' : escaped,
  )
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
