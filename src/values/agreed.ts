/** The rules that exist only so that agreed's files work as they do in agreed. */
import { type Fields, isFields, own, put } from './json.ts'

/** In a request, 2 equals "2" and null equals nothing. Beyond agreed, true equals "true". */
export function looselyEqual(expected: unknown, actual: unknown): boolean {
  if (isFields(actual) || (Array.isArray(actual) && actual.some((item) => item && typeof item === 'object')))
    return false
  // biome-ignore lint/suspicious/noDoubleEquals: the format compares loosely
  return expected == actual || (typeof expected === 'boolean' && actual === String(expected))
}

/** `{:leg.from}` also binds `leg` and `from`, each found beside the value or at the top of the request's part. */
export function bindSteps(bound: Fields, name: string, parent: unknown, whole: unknown): void {
  for (const step of name.includes('.') ? name.split('.') : []) {
    const near = (Array.isArray(parent) ? undefined : own(parent, step)) ?? own(whole, step)
    if (near !== undefined) put(bound, step, near)
  }
}

/** Under exactly application/json, a text body is sent as a JSON string even when the text is JSON itself. */
export const quotesAnyText = (mediaType: string): boolean => mediaType === 'application/json'

/** On a command line, `--hot false` sets the switch. */
export const isSwitchValue = (argument: string): boolean => argument === 'true' || argument === 'false'

/** A script may import these packages without installing them, and gets `convert`. */
export const isTypedPackage = (name: string): boolean => name === '@agreed/typed' || name === 'agreed-typed'

export const convert = (...agreements: unknown[]): unknown[] => agreements

/** As TypeScript compiles a script for agreed, `import * as list` of a CommonJS list gives that list. */
export const keepingLists = (compiled: string): string =>
  compiled.replace(
    'function _interopRequireWildcard(obj) {',
    `$& if (Array.isArray(obj)) return Object.defineProperty([...obj], 'default', { value: obj });`,
  )
