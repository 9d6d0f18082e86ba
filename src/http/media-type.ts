/** What a Content-Type says of a body. */

/** A Content-Type without parameters such as the charset. */
export const mediaType = (type: unknown): string => (String(type).split(';', 1)[0] as string).trim().toLowerCase()

const JSON_TYPE = /^[^;]*[/+]json\s*(;|$)/i
const FORM_TYPE = /^(application\/x-www-form-urlencoded|multipart\/form-data)/i

export const isJsonType = (type = ''): boolean => JSON_TYPE.test(type)

export const isFormType = (type = ''): boolean => FORM_TYPE.test(type)

export function decodeText(bytes: Uint8Array, type: string): string {
  return new TextDecoder(/charset="?([\w-]+)/i.exec(type)?.[1], { fatal: isJsonType(type) }).decode(bytes)
}
