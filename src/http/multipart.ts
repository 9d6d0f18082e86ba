/** Writes and reads a multipart form, for where the platform's FormData cannot. */
import { isText } from '../values/json.ts'
import { joinBytes } from './stream.ts'

export interface Part {
  name: string
  content: string | Uint8Array
  filename?: string
  type?: string
}

export function writeMultipart(parts: Part[], boundary: string): Uint8Array<ArrayBuffer> {
  const quoted = (text: string): string => `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`
  const pieces = parts.flatMap(({ name, content, filename, type }) => [
    `--${boundary}\r\nContent-Disposition: form-data; name=${quoted(name)}`,
    filename === undefined ? '' : `; filename=${quoted(filename)}`,
    type ? `\r\nContent-Type: ${type}\r\n\r\n` : '\r\n\r\n',
    content,
    '\r\n',
  ])
  return joinBytes([...pieces, `--${boundary}--\r\n`].map((one) => (isText(one) ? new TextEncoder().encode(one) : one)))
}

/** Throws for a form that is cut short, or that has a part with no name. */
export function readMultipart(bytes: Uint8Array, boundary: string): (Part & { content: Uint8Array })[] {
  // With one character for each byte, a place in the text is the same in the bytes.
  const text = Array.from(bytes, (byte) => String.fromCharCode(byte)).join('')
  const [preamble = '', ...sections] = `\r\n${text}`.split(`\r\n--${boundary}`)
  if (!sections.pop()?.startsWith('--')) throw new TypeError('The form lacks its last boundary.')
  let end = preamble.length - 2
  return sections.map((section) => {
    const start = end + boundary.length + 4
    const headEnd = start + section.indexOf('\r\n\r\n')
    end = start + section.length
    const head = new TextDecoder().decode(bytes.subarray(start, headEnd))
    const [name, filename] = ['name', 'filename'].map((key) =>
      new RegExp(`;\\s*${key}="([^"]*)"`, 'i').exec(head)?.[1]?.replace(/%(22|0D|0A)/g, decodeURIComponent),
    )
    if (name === undefined) throw new TypeError('A part of the form has no name.')
    return { name, filename, type: /^content-type: *(.*)/im.exec(head)?.[1], content: bytes.subarray(headEnd + 4, end) }
  })
}
