/** Finds the credentials in recorded traffic, so that none reaches a contract, wherever it shows up again. */
import { unescape as percentDecoded } from 'node:querystring'
import { escapeRegex } from '../values/escape.ts'
import { isSecretName } from './names.ts'

export const REDACTED = 'redacted'

/** In a body these mostly name plain data. */
const SECRET_IN_URL = /^(key|sig|ticket)$/i
/** A shorter value, such as the cookie `lang=en`, would be found in text that has nothing to do with it. */
const SHORTEST = 8

const STRING = String.raw`"[^"\\]*(?:\\.[^"\\]*)*"`
const JSON_FIELD = new RegExp(
  String.raw`(${STRING})(?:(\s*:\s*)(${STRING}|\d+(?![\d.e])|\[(?:\s*${STRING}\s*,?)+\]))?`,
  'g',
)
const PAIR = /(^|[?&#;]|\\u0026)([\w.%[\]-]{1,80})=([^&#;\s"'<>\\]+)/g
/** Inside a JSON text: more JSON, or an argument in GraphQL. */
const NESTED_FIELD = /\b([\w-]{1,80})((?:\\+")?\s*:\s*\\+")([^"\\]+)/g
const ELEMENT = /<([\w:.-]{1,80})>([^<]+)(?=<\/)/g
const JWT = /\beyJ[\w-]{5,}\.[\w-]{2,}\.[\w-]*/g
const SCHEME = /\b(Bearer) [\w.~+/-]{16,}=*/g

export function isSecretInUrl(name: string, value: string): boolean {
  return isSecretName(name) || ((SECRET_IN_URL.test(name) || name === 'code') && value.length >= SHORTEST)
}

/** Changes each value that stands under a secret's name, in JSON, a form, a URL or XML. */
function mapNamed(text: string, change: (value: string) => string): string {
  const inJson = (value: string): string =>
    /^\d/.test(value) ? '0' : value.replace(new RegExp(STRING, 'g'), (quoted) => `"${change(quoted.slice(1, -1))}"`)
  return text
    .replace(JSON_FIELD, (whole, key: string, colon?: string, value?: string) => {
      // A number under "tokens" or "session" is a count or an id.
      const counts = /^\d/.test(value ?? '') && /(tokens?|sessions?|session_?id)"$/i.test(key)
      return value && value !== '""' && !counts && isSecretName(key.slice(1, -1)) ? key + colon + inJson(value) : whole
    })
    .replace(NESTED_FIELD, (whole, name: string, colon: string, value: string) =>
      isSecretName(name) ? name + colon + change(value) : whole,
    )
    .replace(PAIR, (whole, start: string, name: string, value: string) =>
      isSecretInUrl(percentDecoded(name), value) ? `${start}${name}=${change(value)}` : whole,
    )
    .replace(ELEMENT, (whole, name: string, value: string) =>
      isSecretName(name) ? `<${name}>${change(value)}` : whole,
    )
}

export class Scrubber {
  readonly #values = new Set<string>()
  #pattern?: RegExp

  add(value: string): void {
    if (value.length < SHORTEST) return
    const decoded = percentDecoded(value)
    const spellings = [
      value,
      decoded,
      new URLSearchParams({ '': decoded }).toString().slice(1),
      value.replaceAll('\\/', '/'),
    ]
    for (const spelling of [...spellings, value.replaceAll('/', '\\/')]) this.#values.add(spelling)
    this.#pattern = undefined
  }

  addHeader(name: string, value: string): void {
    if (name === 'cookie' || name === 'set-cookie') {
      const pairs =
        name === 'cookie' ? value.split(';') : value.split('\n').map((line) => line.split(';', 1)[0] as string)
      for (const pair of pairs)
        this.addCookie(pair.slice(0, pair.indexOf('=')), pair.slice(pair.indexOf('=') + 1).trim())
    } else if (isSecretName(name)) this.add(value.replace(/^\w+ /, ''))
    else this.addFrom(value)
  }

  /** A cookie that holds a plain word or number, such as `view=products`, is no credential unless its name says so. */
  addCookie(name: string, value: string): void {
    if (isSecretName(name) || !/^([a-z]{1,15}|\d{1,15})$/i.test(value)) this.add(value.replace(/^"|"$/g, ''))
  }

  addFrom(text: string): void {
    mapNamed(text, (value) => {
      // A password such as "password" would otherwise take the keys of that name with it.
      if (!/^[a-z_]{1,15}$/i.test(value) || !isSecretName(value)) this.add(value)
      return value
    })
  }

  scrub(text: string): string {
    this.#pattern ??= new RegExp(
      [...this.#values]
        .sort((a, b) => b.length - a.length)
        .map((value) => (/^\d+$/.test(value) ? `(?<![\\d.])${value}(?!\\d)` : escapeRegex(value)))
        .join('|') || '(?!)',
      'g',
    )
    return mapNamed(text, () => REDACTED)
      .replace(JWT, REDACTED)
      .replace(SCHEME, `$1 ${REDACTED}`)
      .replace(this.#pattern, (value) => (/^[1-9]\d*$/.test(value) ? '0' : REDACTED))
  }
}
