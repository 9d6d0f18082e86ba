import { isSecretName } from '../../credentials/names.ts'
import { Scrubber } from '../../credentials/scrubber.ts'
import { curlLine } from '../../examples/curl.ts'
import type { ExampleRequest } from '../../examples/request.ts'
import { escapeRegex } from '../../values/escape.ts'
import { isText, mapFields } from '../../values/json.ts'
import type { Observed } from '../compare.ts'
import type { VerifyCheck } from '../types.ts'

const MASK = '***'
const SHORTEST = 4
const MESSAGE_LENGTH = 300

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

  #curl(request: ExampleRequest): string {
    const header = (value: string, name: string): string => {
      if (name === 'cookie') return value.replace(/=[^;]*/g, `=${MASK}`)
      return isSecretName(name) ? value.replace(/^(\w+ )?.*/, `$1${MASK}`) : this.text(value)
    }
    const { body } = request
    const parts = body?.parts?.map((part) =>
      'text' in part ? { ...part, text: isSecretName(part.name) ? MASK : this.text(part.text) } : part,
    )
    const masked = body && { ...body, parts, content: isText(body.content) ? this.text(body.content) : body.content }
    const line = curlLine({
      ...request,
      url: this.#url(request.url),
      headers: mapFields(request.headers, header),
      body: masked,
    })
    return line.replaceAll(' \\\n  ', ' ')
  }

  /** A check as the report has it, with what shows its request and the backend's own words. */
  mask(check: VerifyCheck, request?: ExampleRequest, actual?: Observed): VerifyCheck {
    const side = (field: string, text: string): string =>
      isSecretName(field.split('.').at(-1) as string) && text[0] === '"'
        ? text.replace(/^".*["…]/s, `"${MASK}"`)
        : this.text(text)
    const isShown = check.outcome !== 'passed'
    const said =
      isShown && actual?.text && actual.status >= 400
        ? this.text(actual.text.slice(0, 100 * MESSAGE_LENGTH))
            .replace(/\s+/g, ' ')
            .trim()
        : ''
    return {
      ...check,
      request: request && { method: request.method, url: this.#url(request.url) },
      reason: check.reason && this.text(check.reason),
      differences: check.differences.map(({ field, expected, actual: got }) => ({
        field,
        expected: side(field, expected),
        actual: side(field, got),
      })),
      status: actual?.status,
      curl: isShown && request ? this.#curl(request) : undefined,
      message: said.length > MESSAGE_LENGTH ? `${said.slice(0, MESSAGE_LENGTH)}…` : said || undefined,
    }
  }
}
