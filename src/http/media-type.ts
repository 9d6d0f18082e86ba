/** What a Content-Type says of a body. */

/** A Content-Type without parameters such as the charset. */
export const mediaType = (type: unknown): string => (String(type).split(';', 1)[0] as string).trim().toLowerCase()

/** A media type's parameters, with names in lower case and values unquoted. */
export const parametersOf = (type: string): [name: string, value: string][] =>
  [...type.matchAll(/;\s*([^\s;=]+)=(?:"([^"]*)"|([^\s;]*))/g)].map(([, name = '', quoted, plain = '']) => [
    name.toLowerCase(),
    quoted ?? plain,
  ])

export const charsetOf = (type: string): string | undefined => new Map(parametersOf(type)).get('charset')?.toLowerCase()

const JSON_TYPE = /^[^;]*[/+]json\s*(;|$)/i
const FORM_TYPE = /^(application\/x-www-form-urlencoded|multipart\/form-data)/i

export const isJsonType = (type = ''): boolean => JSON_TYPE.test(type)

export const isJsonLinesType = (type: string): boolean => /[/-](jsonl|ndjson|jsonlines)$/.test(mediaType(type))

export const isFormType = (type = ''): boolean => FORM_TYPE.test(type)

/** The standard name of its charset. One that names no encoding, such as `binary`, counts as UTF-8. */
export function encodingOf(type: string): string {
  try {
    return /charset=(?!utf-8)/i.test(type) ? new TextDecoder(charsetOf(type)).encoding : 'utf-8'
  } catch {
    return 'utf-8'
  }
}

export function decodeText(bytes: Uint8Array, type: string): string {
  return new TextDecoder(encodingOf(type), { fatal: isJsonType(type) }).decode(bytes)
}
