/** The one rule for where credentials stand in data and in text. Saving, importing and reports all use it. */
import { percentDecoded } from '../contract/path.ts'
import { type Fields, isFields, isNumber, isText, mapFields, stringify, tryJson } from '../values/json.ts'
import { KNOWN_FORMS, looksOrdinary, looksRandom } from './forms.ts'
import { isCountName, isPluralName, isSecretName, isSessionName, type Secrecy, secrecyOf } from './names.ts'

/** Gives the text that takes a credential's place. `isNamed` is false for a value that only lies below a secret name. */
export type Replace = (secret: string, isNamed: boolean) => string

/** In a body these mostly name plain data. */
const SECRET_IN_URL = /^(key|sig|ticket|code)$/i
/** A shorter value, such as the cookie `lang=en`, would be found in text that has nothing to do with it. */
export const SHORTEST = 8

export function isSecretInUrl(name: string, value: string): boolean {
  return SECRET_IN_URL.test(name) ? value.length >= SHORTEST : holdsSecret(name, value)
}

export function holdsSecret(name: string, value: unknown): boolean {
  const secrecy = secrecyOf(name)
  if (isNumber(value)) return secrecy === 'secret' && !isCountName(name)
  if (!isText(value) || secrecy !== 'doubtful') return secrecy === 'secret'
  return isPluralName(name) ? !looksOrdinary(value) : looksRandom(value)
}

const VALUE = /^(value|val)$/i

/** Whether a record such as `{ name: 'DB_PASSWORD', value }` says that its `value` is a credential. */
function namesSecret(record: Fields): boolean {
  return Object.entries(record).some(([key, item]) =>
    isText(item)
      ? /^(name|key|variable)$/i.test(key) && isSecretName(item)
      : item === true && /^(is_?)?(secret|sensitive|masked)$/i.test(key),
  )
}

/** What the names around a value say of it. */
interface Place {
  name: string
  around: Secrecy
  /** The name of the nearest field that is an object. */
  holder: string
}

function isSecretAt(value: string | number | bigint, { name, around, holder }: Place): boolean {
  if (holdsSecret(name, value)) return true
  if (!isText(value)) return around === 'secret' && !isCountName(name)
  if (around !== 'doubtful') return around === 'secret'
  return (
    looksRandom(value) || /^(value|access|refresh)$/i.test(name) || (isSessionName(holder) && /^(id|key)$/i.test(name))
  )
}

function mapAt(value: unknown, place: Place, replace: Replace): unknown {
  if (Array.isArray(value)) {
    // A name and its value, as headers are often listed.
    const isPair =
      value.length === 2 && isText(value[0]) && /^[\w-]+$/.test(value[0]) && secrecyOf(place.name) === 'plain'
    const isNamed = isPair && isSecretName(value[0]) && !(isText(value[1]) && looksOrdinary(value[1]))
    return value.map((item, at) => mapAt(item, isNamed && at ? { ...place, name: 'secret' } : place, replace))
  }
  if (isFields(value)) {
    const { name: holder } = place
    const own = isSessionName(holder) ? 'doubtful' : secrecyOf(holder)
    const around = place.around === 'secret' || own === 'plain' ? place.around : own
    const isPair = Object.keys(value).some((name) => VALUE.test(name)) && namesSecret(value)
    return mapFields(value, (item, name) =>
      mapAt(item, { name: isPair && VALUE.test(name) ? 'secret' : name, around, holder }, replace),
    )
  }
  if (!isText(value) && !isNumber(value)) return value
  if (value === '' || !isSecretAt(value, place)) return isText(value) ? mapSecretsInText(value, replace) : value
  const replaced = replace(String(value), holdsSecret(place.name, value))
  return isText(value) ? replaced : replaced === String(value) ? value : 0
}

/** A copy of JSON data with each credential replaced. A number becomes 0, so every field keeps its type. */
export function mapSecrets(data: unknown, replace: Replace): unknown {
  return mapAt(data, { name: '', around: 'plain', holder: '' }, replace)
}

/** Undefined for a text that is no JSON. Long integers keep their digits, and a text with no credential its layout. */
function mapJson(text: string, replace: Replace): string | undefined {
  const data = /^\s*[[{]/.test(text) ? tryJson(text) : undefined
  if (data === undefined) return undefined
  const mapped = stringify(mapSecrets(data, replace))
  return mapped === stringify(data) ? text : mapped
}

/** In lines of JSON, and in server-sent events. */
const JSON_LINE = /(?<=^|^data: ?)[[{].*/gm
/** In JSON that is cut short, in a script, or as an argument in GraphQL. */
const QUOTED_FIELD = /\b([\w-]{1,80})((?:\\*")?\s*:\s*\\*")([^"\\]+)/g
const PAIR = /(^|[?&#;\s]|\\u0026)([\w.%[\]-]{1,80})=([^&#;\s"'<>\\]+)/g
const ELEMENT = /<([\w:.-]{1,80})>([^<]+)(?=<\/)/g

/** Replaces the credentials in JSON, a form, a URL, XML or any other text. */
export function mapSecretsInText(text: string, replace: Replace): string {
  return (
    mapJson(text, replace) ??
    text
      .replace(JSON_LINE, (line) => mapJson(line, replace) ?? line)
      .replace(KNOWN_FORMS, (secret) => replace(secret, true))
      .replace(QUOTED_FIELD, (whole, name: string, colon: string, value: string) =>
        holdsSecret(name, value) ? name + colon + replace(value, true) : whole,
      )
      .replace(PAIR, (whole, start: string, name: string, value: string) =>
        isSecretInUrl(percentDecoded(name), value) ? `${start}${name}=${replace(value, true)}` : whole,
      )
      .replace(ELEMENT, (whole, name: string, value: string) =>
        holdsSecret(name, value) ? `<${name}>${replace(value, true)}` : whole,
      )
  )
}
