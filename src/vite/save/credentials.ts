/** Keeps what would let someone sign in out of files that get committed. */

import { Scrubber } from '../../credentials/scrubber.ts'
import { stringify } from '../../values/json.ts'
import type { Saving } from './request.ts'

export class Credentials {
  readonly #secrets = new Scrubber()
  readonly #typed: boolean
  /** Whether anything has been replaced or left out. */
  found = false

  /** Learns the values, so that they are also found where an answer repeats them under another name. */
  constructor({ request, response, typed }: Saving) {
    const secrets = this.#secrets
    this.#typed = typed
    for (const [name, value] of [request.headers, response.headers].flatMap(Object.entries))
      secrets.addHeader(name, value)
    for (const [name, value] of Object.entries(request.cookies)) secrets.addCookie(name, value)
    secrets.addFrom([request.url, request.body, typed ? undefined : response.body])
  }

  text(given: string): string {
    const text = this.#secrets.scrub(given)
    this.found ||= text !== given
    return text
  }

  request(data: unknown): unknown {
    return this.#secrets.scrubData(data)
  }

  /** An answer that a person typed is made up, so it loses only the request's own credentials. */
  answer(data: unknown): unknown {
    const masked = this.#typed ? this.#secrets.scrubRepeatsIn(data) : this.#secrets.scrubData(data)
    this.found ||= stringify(masked) !== stringify(data)
    return masked
  }
}
