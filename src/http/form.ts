/** Reads URL-encoded and multipart forms into nested fields. */

import { type Fields, isFields, mapFields, own, put } from '../values/json.ts'
import { decodeText, isJsonType } from './media-type.ts'

const DEEPEST = 32

/**
 * Keys that count from 0 make a list. Other numbers, as in `qty[1042]`, are ids and stay keys. The exception is a lone
 * number of nine digits or more, such as the timestamp that a form gives to a row that was just added.
 */
function withLists(value: unknown): unknown {
  if (Array.isArray(value) || !isFields(value) || Object.getPrototypeOf(value)) return value
  const fields = mapFields(value, withLists)
  const keys = Object.keys(fields)
  const isList = keys.every((key, at) => key === String(at)) || /^\d{9,}$/.test(keys.join())
  return keys.length && isList ? Object.values(fields) : fields
}

/**
 * Reads `user[name]`, `tags[]`, `ids[0]` and repeated keys, for both kinds of form. Query-string libraries
 * take no files, and they drop keys such as `__proto__`.
 */
export function nestForm(entries: Iterable<readonly [string, unknown]>): Fields {
  const root: Fields = Object.create(null)
  const appended = new Map<object, number>()
  for (const [name, value] of entries) {
    const nested = /^[^[\]]+(\[[^[\]]*\])+$/.test(name) ? name.replaceAll(']', '').split('[') : [name]
    const steps = nested.length > DEEPEST ? [name] : nested
    let holder = root
    for (const [at, step] of steps.entries()) {
      let key = step
      if (at && !step) {
        let next = appended.get(holder) ?? 0
        while (next in holder) next++
        appended.set(holder, next)
        key = String(next)
      }
      const earlier = own(holder, key)
      if (at < steps.length - 1) {
        const branch = isFields(earlier) && !Object.getPrototypeOf(earlier)
        if (!branch) put(holder, key, Object.assign(Object.create(null), earlier === undefined ? [] : [earlier].flat()))
        holder = own(holder, key) as Fields
      } else if (Array.isArray(earlier)) earlier.push(value)
      else put(holder, key, earlier === undefined ? value : [withLists(earlier), value])
    }
  }
  return mapFields(root, withLists)
}

/** A page can give a part a media type only by sending it as a Blob. JSON that comes so is a field, and no file. */
async function readPart(part: string | File): Promise<unknown> {
  if (typeof part === 'string') return part
  const { name, type, size } = part
  if (!isJsonType(type)) return { name, type, size }
  const text = await part.text()
  // Under any other name it is a file, unless the request's schema asks for its fields.
  return name === 'blob' ? text : Object.defineProperty({ name, type, size }, 'json', { value: text })
}

export async function parseForm(bytes: Uint8Array<ArrayBuffer>, type: string): Promise<Fields> {
  if (!/^multipart/i.test(type)) return nestForm(new URLSearchParams(decodeText(bytes, type)))
  const form = await new Response(bytes, { headers: { 'content-type': type } }).formData()
  return nestForm(await Promise.all([...form].map(async ([key, part]) => [key, await readPart(part)] as const)))
}
