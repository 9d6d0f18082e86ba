/** Keeps what would let someone sign in out of files that get committed. */
import { unescape as percentDecoded } from 'node:querystring'
import { isSecretInUrl } from '../../credentials/find.ts'
import { REDACTED, Scrubber } from '../../credentials/scrubber.ts'
import { asText, canonical, type FieldPath, own, showPath } from '../../values/json.ts'
import type { Exchange } from './request.ts'

export const REDACTED_NOTE: string = `Credentials were left out or replaced with "${REDACTED}". Read the result before you commit it.`

/** The places at which `masked` is not what `given` was. */
export function maskedPlaces(given: unknown, masked: unknown, path: FieldPath): string[] {
  if (canonical(given) === canonical(masked)) return []
  const keys = Object(given) === given && Object(masked) === masked ? Object.keys(masked as object) : []
  const inner = keys.flatMap((key) =>
    maskedPlaces(own(given, key), own(masked, key), Array.isArray(given) ? path : [...path, key]),
  )
  return inner.length ? [...new Set(inner)] : [showPath(path)]
}

export class Credentials {
  readonly #secrets = new Scrubber()

  /** Learns the values, so that they are also found where any of the calls repeats them under another name. */
  constructor(exchanges: readonly Exchange[]) {
    const secrets = this.#secrets
    for (const { request, response, typed } of exchanges) {
      for (const [name, value] of [request.headers, response.headers].flatMap(Object.entries))
        secrets.addHeader(name, value)
      for (const [name, value] of Object.entries(request.cookies)) secrets.addCookie(name, value)
      secrets.addFrom([request.url, request.body, typed ? undefined : response.body])
    }
  }

  text(given: string): string {
    return this.#secrets.scrub(given)
  }

  isInSegment(segment: string): boolean {
    return this.text(percentDecoded(segment)) !== percentDecoded(segment)
  }

  isInQuery(name: string, value: unknown): boolean {
    return (
      isSecretInUrl(name, asText(value)) || canonical(this.data({ [name]: value })) !== canonical({ [name]: value })
    )
  }

  /** An answer that a person `typed` is made up, so it loses only the request's own credentials. */
  data(given: unknown, typed = false): unknown {
    return typed ? this.#secrets.scrubRepeatsIn(given) : this.#secrets.scrubData(given)
  }
}
