/** The values that JSON would turn into something else without a word, such as a Map into `{}`. */

const LOST =
  /^((Weak)?(Map|Set)|Promise|Error|RegExp|Blob|File|FormData|URLSearchParams|Headers|Request|Response|ReadableStream|(Async)?Generator|ArrayBuffer|DataView|\w+Array)$/

export const classOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1)

/** The name of such an object's class. Undefined for any other value. */
export function uncarried(value: unknown): string | undefined {
  if (typeof value !== 'object' || value === null || Object.getPrototypeOf(value) === Object.prototype) return undefined
  return LOST.exec(classOf(value))?.[0]
}
