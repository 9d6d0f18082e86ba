import { isSecretName } from '../credentials/names.ts'
import { escapeRegex } from '../values/escape.ts'
import { walk } from '../values/json.ts'
import type { VerifyResult } from './types.ts'

const MASK = '***'
const SHORTEST = 4

/** Learns the credentials that a run sends and gets, and takes them out of its results. */
export class Secrets {
  readonly #values = new Set<string>()

  /** Segments of paths that the run itself made up. They are shown even where they look like a credential. */
  readonly madeUp: Set<string> = new Set()

  add(value: string): void {
    // "Bearer abc" and "session=abc" may come back as "abc" alone.
    const parts = [
      value,
      value.replace(/^\w+ /, ''),
      ...value
        .split(/; ?/, 20)
        .slice(0, /path=/i.test(value) ? 1 : undefined)
        .map((pair) => pair.replace(/^[^=]*=/, '')),
    ]
    for (const part of parts.filter(({ length }) => length >= SHORTEST)) {
      for (const form of [
        part,
        JSON.stringify(part).slice(1, -1),
        new URLSearchParams({ _: part }).toString().slice(2).replaceAll('+', '%20'),
      ])
        this.#values.add(form)
    }
  }

  /** Takes every text that stands under a credential's name. */
  learn(data: unknown): void {
    walk(data, (value, path) => {
      if (typeof value === 'string' && isSecretName(String(path.at(-1) ?? ''))) this.add(value)
    })
  }

  text(given: string): string {
    let text = given.replace(/([?&]([^=&]*)=)[^&]*/g, (whole, start, name) =>
      isSecretName(name) ? start + MASK : whole,
    )
    for (const secret of [...this.#values].sort((a, b) => b.length - a.length)) {
      text = text.replaceAll(secret, MASK)
      // A long value is cut short where it is quoted, perhaps in the middle of a secret.
      const cut = text.endsWith('…') ? text.lastIndexOf(secret.slice(0, SHORTEST)) : -1
      if (cut >= 0 && secret.startsWith(text.slice(cut, -1))) text = `${text.slice(0, cut)}${MASK}…`
    }
    return text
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
