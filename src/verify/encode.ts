/** Turns an example body into what a client would send. */
import { isJsonType } from '../http/media-type.ts'
import { hash } from '../values/random.ts'

/** `{ user: { name } }` as `user[name]`. */
function formFields(value: unknown, name: string): [string, string][] {
  if (typeof value !== 'object' || value === null) return value === undefined ? [] : [[name, String(value ?? '')]]
  return Object.entries(value).flatMap(([key, item]) => formFields(item, name ? `${name}[${key}]` : key))
}

/** A request's body in the type that its agreement names. With none, text is text and all else is JSON. */
export function encodeBody(value: unknown, declared: string | undefined): { type: string; text: string } {
  const type = declared ?? (typeof value === 'string' ? 'text/plain; charset=utf-8' : 'application/json')
  if (typeof value === 'string' && !isJsonType(type)) return { type, text: value }
  if (/^application\/x-www-form-urlencoded/i.test(type))
    return { type, text: String(new URLSearchParams(formFields(value, ''))) }
  if (!/^multipart\/form-data/i.test(type)) return { type, text: JSON.stringify(value) }
  const boundary = `entente-${hash(JSON.stringify(value))}`
  const parts = formFields(value, '').map(
    ([name, text]) =>
      `--${boundary}\r\nContent-Disposition: form-data; name="${name.replace(/["\r\n]/g, encodeURIComponent)}"\r\n\r\n${text}\r\n`,
  )
  return { type: `multipart/form-data; boundary=${boundary}`, text: `${parts.join('')}--${boundary}--\r\n` }
}
