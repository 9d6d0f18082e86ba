import { decodeText } from '../http/media-type.ts'
import type { FormPart, Payload } from './payload.ts'
import type { ExampleRequest } from './request.ts'

/** For a POSIX shell, in which nothing is special between single quotes. */
const quoted = (text: string): string => (/^[\w%+,./:=@-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`)

/** A page turns a carriage return into a line feed, and a terminal acts on control characters. */
function bodyArgument(body: string): string {
  const controls = /[^\P{Cc}\n]/gu
  if (body.search(controls) < 0) return quoted(body)
  const escaped = body
    .replace(/[\\']/g, '\\$&')
    .replace(/\p{Cc}/gu, (mark) =>
      [...new TextEncoder().encode(mark)].map((byte) => `\\x${byte.toString(16).padStart(2, '0')}`).join(''),
    )
  return `$'${escaped}'`
}

function partArgument(part: FormPart): string {
  const field = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`
  if ('file' in part) return `-F ${bodyArgument(`${part.name}=@${field(part.file.name)};type=${part.file.type}`)}`
  if (part.type) return `-F ${bodyArgument(`${part.name}=${field(part.text)};type=${part.type}`)}`
  return `--form-string ${bodyArgument(`${part.name}=${part.text}`)}`
}

function bodyArguments({ parts, content, type }: Payload): string[] {
  if (parts) return parts.map(partArgument)
  return [`--data-raw ${bodyArgument(typeof content === 'string' ? content : decodeText(content, type))}`]
}

export function curlLine({ method, url, headers, body }: ExampleRequest): string {
  const verb = method === 'HEAD' ? ['--head'] : method === 'GET' && body === undefined ? [] : ['-X', quoted(method)]
  // curl expands brackets and braces in a URL.
  const start = ['curl', ...verb, ...(/[[\]{}]/.test(url) ? ['--globoff'] : []), quoted(url)]
  return [
    start.join(' '),
    // curl gives a multipart form a boundary of its own.
    ...Object.entries(headers)
      .filter(([name]) => !body?.parts || name !== 'content-type')
      .map(([name, value]) => `-H ${quoted(value ? `${name}: ${value}` : `${name};`)}`),
    ...(body ? bodyArguments(body) : []),
  ].join(' \\\n  ')
}
