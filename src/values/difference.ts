/** How a value differs from what was expected of it. */
import { type FieldPath, show, showPath } from './json.ts'

/** One field in which a request or a response is not what the agreement says. */
export interface Difference {
  /** Such as `query.page` or `body.lines[0].sku`. */
  field: string
  expected: string
  actual: string
}

export const NO_SUCH_FIELD = 'no such field'

export function differs(path: FieldPath, expected: string, actual: unknown): Difference[] {
  return [{ field: showPath(path), expected, actual: show(actual) }]
}

/** Without what a validator adds for its own use. */
export const plainDifference = ({ field, expected, actual }: Difference): Difference => ({ field, expected, actual })

export function showDifference({ field, expected, actual }: Difference): string {
  return `${field}: expected ${expected}, got ${actual}`
}
