import { isSecretName } from '../credentials/names.ts'
import { Scrubber } from '../credentials/scrubber.ts'
import { escapeRegex } from '../values/escape.ts'
import type { VerifyResult } from './types.ts'

const MASK = '***'
const SHORTEST = 4

/** Learns the credentials that a run sends and gets, and takes them out of its results. */
export class Secrets {
  readonly #scrubber = new Scrubber(MASK, SHORTEST)

  /** Segments of paths that the run itself made up. They are shown even where they look like a credential. */
  readonly madeUp: Set<string> = new Set()

  /** Takes a header that was given as a credential. "Bearer abc" and "session=abc" may come back as "abc" alone. */
  add(value: string): void {
    const cookies = value.split(/; ?/, 20).map((pair) => pair.replace(/^[^=]*=/, ''))
    for (const part of [value.replace(/^\w+ /, ''), ...cookies]) this.#scrubber.add(part)
  }

  learn(headers: [string, string][], data: unknown): void {
    for (const [name, value] of headers) this.#scrubber.addHeader(name, value)
    this.#scrubber.addFrom(data)
  }

  text(given: string): string {
    const text = this.#scrubber.scrub(given)
    return text.endsWith('…') ? `${this.#scrubber.scrubEnd(text.slice(0, -1))}…` : text
  }

  #url(url: string): string {
    const shown = [...new Set(url.split(/[/?]/))].filter((segment) => segment && this.madeUp.has(segment))
    const pieces = shown.length
      ? url.split(new RegExp(`(/(?:${shown.map(escapeRegex).join('|')}))(?=[/?]|$)(?<!\\?.*)`))
      : [url]
    return pieces.map((piece, at) => (at % 2 ? piece : this.text(piece))).join('')
  }

  mask(result: VerifyResult): VerifyResult {
    const side = (field: string, text: string): string =>
      isSecretName(field.split('.').at(-1) as string) && text[0] === '"' ? `"${MASK}"` : this.text(text)
    return {
      ...result,
      request: result.request && { ...result.request, url: this.#url(result.request.url) },
      reason: result.reason && this.text(result.reason),
      differences: result.differences.map(({ field, expected, actual }) => ({
        field,
        expected: side(field, expected),
        actual: side(field, actual),
      })),
    }
  }
}
