/** Keeps what would let someone sign in out of files that get committed. */
import type { SaveRequest } from '../../../devtools-panel/host.ts'
import { isFields } from '../../contract/json.ts'
import { walk } from '../../template/walk.ts'
import { isCredential, Secrets } from '../../verify/secrets.ts'

const MASK = '***'
/** A shorter value, such as that of a cookie `theme=dark`, would be found all over ordinary text. */
const TELLING_LENGTH = 8
const JWT = /\beyJ[\w-]+\.[\w-]+\.[\w-]*/g
const SCHEME = /\b(Bearer|Basic) (?=[a-z]*[\d_=+/.-]|\w{20})[\w=+/.~-]{8,}/g
const USER_IN_URL = /(?<=:\/\/)[^\s/@:]*:[^\s/@]+(?=@)/g
const ASSIGNMENT = /\b([\w-]{1,40})(["']\s*:\s*["']|=["']?)([^\s"'&<>,;?]+)/g

export const isSecretField = (name: string): boolean =>
  isCredential(name) || /^(pin|otp|cvv|cvc|pass|sid)$|passphrase|passcode/i.test(name)

export const isSecretParameter = (name: string): boolean => isSecretField(name) || /^(key|sig)$/i.test(name)

export class Credentials {
  readonly #secrets = new Secrets()
  /** Whether anything has been masked or left out. */
  found = false

  /** Learns the values, so that they are also found where an answer repeats them under another name. */
  constructor({ request, response }: SaveRequest) {
    const { query, headers, cookies, body } = request
    const learn = (data: unknown, isSecret: (name: string) => boolean): void =>
      walk(data, (value, path) => {
        const name = String(path.findLast((step) => typeof step === 'string') ?? '')
        if (typeof value !== 'string' || name === 'cookie' || !isSecret(name)) return
        if (value.length >= TELLING_LENGTH || /pass|pwd/i.test(name)) this.#secrets.add(value)
      })
    learn(query, isSecretParameter)
    learn(cookies, () => true)
    learn([headers, body, response.headers, response.body], isSecretField)
  }

  text(given: string): string {
    const text = this.#secrets
      .text(given)
      .replace(JWT, MASK)
      .replace(SCHEME, `$1 ${MASK}`)
      .replace(USER_IN_URL, MASK)
      .replace(ASSIGNMENT, (whole, name: string, sign: string) =>
        (sign === '=' ? isSecretParameter : isSecretField)(name) ? name + sign + MASK : whole,
      )
    this.found ||= text !== given
    return text
  }

  /** Fields keep their types, so that the app and the agreement still get what they expect. */
  mask(value: unknown, isSecret = false): unknown {
    if (Array.isArray(value)) return value.map((item) => this.mask(item, isSecret))
    if (isFields(value)) {
      const fields = Object.entries(value)
      return Object.fromEntries(
        fields.map(([name, item]) => [this.text(name), this.mask(item, isSecret || isSecretField(name))]),
      )
    }
    if (typeof value !== 'string' && typeof value !== 'number') return value
    if (!isSecret) return typeof value === 'string' ? this.text(value) : value
    this.found = true
    return typeof value === 'string' ? MASK : 0
  }
}
