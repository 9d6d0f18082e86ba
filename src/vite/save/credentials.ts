/** Keeps what would let someone sign in out of files that get committed. */
import type { SaveRequest } from '../../../devtools-panel/host.ts'
import { isSecretName } from '../../credentials/names.ts'
import { REDACTED, Scrubber } from '../../credentials/scrubber.ts'
import { isFields } from '../../values/json.ts'

const USER_IN_URL = /(?<=:\/\/)[^\s/@:]*:[^\s/@]+(?=@)/g

export class Credentials {
  readonly #secrets = new Scrubber()
  /** Whether anything has been replaced or left out. */
  found = false

  /** Learns the values, so that they are also found where an answer repeats them under another name. */
  constructor({ request, response }: SaveRequest) {
    const secrets = this.#secrets
    for (const [name, value] of [request.headers, response.headers].flatMap(Object.entries))
      secrets.addHeader(name, value)
    for (const [name, value] of Object.entries(request.cookies)) secrets.addCookie(name, value)
    for (const part of [request.url, request.body, response.body])
      secrets.addFrom(typeof part === 'string' ? part : (JSON.stringify(part) ?? ''))
  }

  text(given: string): string {
    const text = this.#secrets.scrub(given).replace(USER_IN_URL, REDACTED)
    this.found ||= text !== given
    return text
  }

  /** Fields keep their types, so that the app and the agreement still get what they expect. */
  mask(value: unknown, isSecret = false): unknown {
    if (Array.isArray(value)) return value.map((item) => this.mask(item, isSecret))
    if (isFields(value)) {
      const fields = Object.entries(value)
      return Object.fromEntries(
        fields.map(([name, item]) => [this.text(name), this.mask(item, isSecret || isSecretName(name))]),
      )
    }
    if (typeof value !== 'string' && typeof value !== 'number') return value
    if (!isSecret) return typeof value === 'string' ? this.text(value) : value
    this.found = true
    return typeof value === 'string' ? REDACTED : 0
  }
}
