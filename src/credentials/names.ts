/** What the name of a header, a parameter or a field says about its value. */

/**
 * `secret` is a credential, with everything below it. `doubtful` is a name that ordinary data has too, such as
 * `sessions` or `projectKey`, so the value's form decides.
 */
export type Secrecy = 'secret' | 'doubtful' | 'plain'

/** `X-APIKey`, `api_key` and `user[apiKey]` all end in "api key". */
function wordsOf(name: string): string {
  return (name.match(/[A-Z]+s?(?![a-z])|[A-Z]?[a-z]+/g) ?? []).join(' ').toLowerCase()
}

const either = (words: string): string => `(?:${words.replaceAll(' ', '|')})`

/** These words say how a value is written, and leave it what it was: a password's hash is as secret as the password. */
const SPELLING = new RegExp(
  `(?: ?${either('hash hashed digest value string text plain plaintext raw hex pem encrypted confirm confirmation')}| base)+$`,
)
const NOUNS = either(
  'token secret password passwd passphrase passcode credential authorization authorisation authentication cookie ' +
    'signature session csrf xsrf jwt bearer mnemonic',
)
const KEYS = either(
  'api access secret private priv auth subscription session signing sign encryption decryption master license ' +
    'licence client consumer app application service server admin shared hmac webhook recovery account deploy',
)
const CODES = either('recovery backup verification auth authorization reset otp totp mfa fa security access pin')
const SECRET = new RegExp(
  `${either(
    [
      NOUNS,
      `${KEYS}\\s?key`,
      `${CODES}\\s?code`,
      `${either('totp otp mfa fa wallet seed recovery')}\\s?${either('seed phrase')}`,
      `${either('db database smtp mail ftp user admin root')}\\s?pass`,
      `${either('card user security')}\\s?pin`,
      'sess(?:ion)?\\s?id code\\s?verifier security\\s?answer basic\\s?auth',
      `\\b${either('pwd otp totp cvv cvc')}`,
      `^(?:x\\s?)?${either('auth sid pass pin')}`,
    ].join(' '),
  )}s?$`,
)
/** A cursor is no credential, and neither is a key that is meant to be seen. */
const PUBLIC = /(?:page|next|continuation|sync) ?token$|\b(?:public|publishable|idempotency|cache) key$/
const ALSO_ORDINARY = /(?:token|session|cookie|signature|pin|authorization)s$/
const HAS_SECRET_WORD = new RegExp(`\\b${NOUNS}s?\\b|\\bkeys?$|\\bsalt$`)
/** The last word of a name that tells about a credential, as `token_type` and `passwordChangedAt` do. */
const ABOUT = new RegExp(
  ` ${either('type at on date time id url uri name label hint policy rule strength status error message endpoint')}s?$`,
)
const COUNT = /\b(?:tokens|sessions|count|total|length|size|limit|ttl|expires|expiry|age|attempts|min|max)\b/

export function secrecyOf(name: string): Secrecy {
  const words = wordsOf(name).replace(SPELLING, '')
  if (PUBLIC.test(words)) return 'plain'
  if (SECRET.test(words)) return ALSO_ORDINARY.test(words) ? 'doubtful' : 'secret'
  if (ABOUT.test(words)) return 'plain'
  if (/\bpassword\b/.test(words)) return 'secret'
  return HAS_SECRET_WORD.test(words) ? 'doubtful' : 'plain'
}

export const isSecretName = (name: string): boolean => secrecyOf(name) === 'secret'

/** Whether a number under this name counts something or names a record, and so is no credential. */
export function isCountName(name: string): boolean {
  const words = wordsOf(name)
  return COUNT.test(words) || /\b(?:token|session(?: id)?)$/.test(words)
}

/** A `session` is as often a talk or a user's profile as a credential. */
export const isSessionName = (name: string): boolean => /\bsession$/.test(wordsOf(name))

export const isPluralName = (name: string): boolean => ALSO_ORDINARY.test(wordsOf(name))
