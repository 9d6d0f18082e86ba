/** Windows keeps some names for devices, and the loader gives others a meaning. */
const RESERVED = /^(con|prn|aux|nul|com\d|lpt\d|index|package(-lock)?|[jt]sconfig|node_modules)$/i

/** Any text as one step of a path: it has no dot and no slash, and does not start with `_`. */
export function fileStem(text: string): string {
  const words = text.normalize('NFC').match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}_]*/gu) ?? ['api']
  const stem = [...words.join('-')].slice(0, 50).join('')
  return RESERVED.test(stem) ? `${stem}-api` : stem
}

/** A name that both a path and a placeholder can hold. */
export function variableName(text: string): string {
  return text.replace(/\W+(\w?)/g, (_, next: string, at: number) => (at ? next.toUpperCase() : next)) || 'value'
}

/** The first step of a path that says what it is about: `orders` for `/api/v2/orders/7`. */
export function topicOf(path: string): string {
  return path.split('/').find((step) => /\p{L}/u.test(step) && !/^(api|rest|v[\d.]+)$|^[{:]/i.test(step)) ?? 'api'
}

/** Hands out each name once. Case does not tell names apart, as on most disks. */
export class Names {
  readonly #counts = new Map<string, number>()
  readonly #separator: string

  constructor(separator = '-') {
    this.#separator = separator
  }

  take(wanted: string): string {
    let count = this.#counts.get(wanted.toLowerCase()) ?? 1
    let name = wanted
    while (this.#counts.has(name.toLowerCase())) name = `${wanted}${this.#separator}${++count}`
    this.#counts.set(name.toLowerCase(), 1).set(wanted.toLowerCase(), count)
    return name
  }
}

export const idTaken = (wanted: unknown, given: unknown): string =>
  `The id "${wanted}" is taken, so this one is "${given}".`
