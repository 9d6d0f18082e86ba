/** Turns a body into what goes on the wire, by its Content-Type. */

import { quotesAnyText } from '../values/agreed.ts'
import { isText, stringify, tryJson } from '../values/json.ts'
import { toCsv } from './csv.ts'
import { charsetOf, encodingOf, isJsonLinesType, isJsonType, mediaType } from './media-type.ts'

const isJsonDocument = (text: string): boolean => /^\s*[[{]/.test(text) && !!tryJson(text)

function textOf(value: unknown, type: string): string {
  if (!isText(value)) {
    if (mediaType(type) === 'text/csv') return toCsv(value)
    if (!isJsonLinesType(type)) return stringify(value)
    return (Array.isArray(value) ? value : [value]).map((line) => `${stringify(line)}\n`).join('')
  }
  // Under a type such as application/hal+json, a text may be JSON already.
  const isQuoted = quotesAnyText(mediaType(type)) || (isJsonType(type) && !!value && !isJsonDocument(value))
  return isQuoted ? stringify(value) : value
}

/** The platform encodes only UTF-8, so the other tables come from its decoders. */
function inCharset(text: string, encoding: string, charset: string | undefined): Uint8Array<ArrayBuffer> {
  const units = Array.from({ length: text.length }, (_, at) => text.charCodeAt(at))
  if (encoding === 'utf-16le') return Uint8Array.from(units.flatMap((unit) => [unit & 255, unit >> 8]))
  if (encoding === 'utf-16be') return Uint8Array.from(units.flatMap((unit) => [unit >> 8, unit & 255]))
  const decoder = new TextDecoder(encoding)
  const bytes = new Map(Array.from({ length: 256 }, (_, byte) => [decoder.decode(Uint8Array.of(byte)), byte]))
  bytes.delete('\ufffd')
  return Uint8Array.from(text, (sign) => {
    const byte = bytes.get(sign)
    if (byte !== undefined) return byte
    throw new Error(`"${sign}" cannot be written in the charset ${charset}. Use UTF-8, or give the bytes in a "file"`)
  })
}

/** Text that comes back is to be sent as UTF-8. Throws for a sign that the charset lacks. */
export function encodeBody(value: unknown, type: string): string | Uint8Array<ArrayBuffer> {
  const text = textOf(value, type)
  const encoding = encodingOf(type)
  if (encoding === 'utf-8') return text
  // `response.json()` takes any JSON for UTF-8, and an escape is right in both.
  if (isJsonType(type) && !encoding.startsWith('utf-16'))
    return text.replace(/[^\0-\x7f]/g, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`)
  return inCharset(text, encoding, charsetOf(type))
}
