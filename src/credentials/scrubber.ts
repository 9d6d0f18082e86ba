/** Learns the credentials in some traffic, and takes them out of it, also where they show up under another name. */
import { percentDecoded } from '../contract/path.ts'
import { escapeRegex } from '../values/escape.ts'
import { isFields, isText } from '../values/json.ts'
import { holdsSecret, mapSecrets, mapSecretsInText, SHORTEST } from './find.ts'
import { looksOrdinary } from './forms.ts'
import { isSecretName } from './names.ts'

export const REDACTED = 'redacted'

export class Scrubber {
  readonly #values = new Set<string>()
  readonly #mask: string
  readonly #shortest: number
  #pattern?: RegExp

  /** A credential that is shorter than `shortest` is replaced only where it stands under its name. */
  constructor(mask: string = REDACTED, shortest: number = SHORTEST) {
    this.#mask = mask
    this.#shortest = shortest
  }

  add(value: string): void {
    if (value.length < this.#shortest || this.#values.has(value)) return
    const decoded = percentDecoded(value)
    const inForm = new URLSearchParams({ '': decoded }).toString().slice(1)
    const inJson = JSON.stringify(value).slice(1, -1)
    for (const spelling of [
      value,
      decoded,
      inForm,
      inForm.replaceAll('+', '%20'),
      inJson,
      inJson.replaceAll('/', '\\/'),
    ])
      this.#values.add(spelling)
    this.#pattern = undefined
  }

  addHeader(name: string, value: string): void {
    if (name === 'cookie' || name === 'set-cookie') {
      const pairs =
        name === 'cookie' ? value.split(';') : value.split('\n').map((line) => line.split(';', 1)[0] as string)
      for (const pair of pairs)
        this.addCookie(pair.slice(0, pair.indexOf('=')), pair.slice(pair.indexOf('=') + 1).trim())
    } else if (holdsSecret(name, value)) this.add(value.replace(/^\w+ /, ''))
    else this.addFrom(value)
  }

  /** A cookie that holds a plain word or number, such as `view=products`, is no credential unless its name says so. */
  addCookie(name: string, value: string): void {
    if (isSecretName(name) || !/^([a-z]{1,15}|\d{1,15})$/i.test(value)) this.add(value.replace(/^"|"$/g, ''))
  }

  /** Takes JSON data or a text. */
  addFrom(data: unknown): void {
    mapSecrets(data, (value, isNamed) => {
      // A password such as "password" would otherwise take the keys of that name with it.
      const isName = /^[a-z_]{1,15}$/i.test(value) && isSecretName(value)
      if (isNamed ? !isName : !looksOrdinary(value)) this.add(value)
      return value
    })
  }

  /** Replaces only the credentials that were learnt. */
  scrubRepeats(text: string): string {
    this.#pattern ??= new RegExp(
      [...this.#values]
        .sort((a, b) => b.length - a.length)
        .map((value) => (/^\d+$/.test(value) ? `(?<![\\d.])${value}(?!\\d)` : escapeRegex(value)))
        .join('|') || '(?!)',
      'g',
    )
    // A contract's JSON must stay JSON, so a number stays a number there.
    return text.replace(this.#pattern, (value) =>
      this.#mask === REDACTED && /^[1-9]\d*$/.test(value) ? '0' : this.#mask,
    )
  }

  /** For a text that was cut short, perhaps in the middle of a credential. */
  scrubEnd(text: string): string {
    for (const secret of this.#values) {
      const cut = text.lastIndexOf(secret.slice(0, this.#shortest))
      if (cut >= 0 && secret.startsWith(text.slice(cut))) return text.slice(0, cut) + this.#mask
    }
    return text
  }

  scrub(text: string): string {
    return this.scrubRepeats(mapSecretsInText(text, () => this.#mask))
  }

  /** The same for JSON data, whose fields keep their types. */
  scrubData(data: unknown): unknown {
    return this.scrubRepeatsIn(mapSecrets(data, () => this.#mask))
  }

  scrubRepeatsIn(data: unknown): unknown {
    if (Array.isArray(data)) return data.map((item) => this.scrubRepeatsIn(item))
    if (!isFields(data)) return isText(data) ? this.scrubRepeats(data) : data
    return Object.fromEntries(Object.entries(data).map(([key, item]) => [this.scrub(key), this.scrubRepeatsIn(item)]))
  }
}
