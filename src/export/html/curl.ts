import type { ExampleRequest } from '../../verify/example.ts'

/** For a POSIX shell, in which nothing is special between single quotes. */
const quoted = (text: string): string => (/^[\w%+,./:=@-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`)

/** A page turns a carriage return into a line feed, and a terminal acts on control characters. */
function bodyArgument(body: string): string {
  const controls = /[^\P{Cc}\n]/gu
  if (body.search(controls) < 0) return quoted(body)
  const escaped = body
    .replace(/[\\']/g, '\\$&')
    .replace(/\p{Cc}/gu, (mark) =>
      [...Buffer.from(mark)].map((byte) => `\\x${byte.toString(16).padStart(2, '0')}`).join(''),
    )
  return `$'${escaped}'`
}

export function curlLine({ method, url, headers, body }: ExampleRequest): string {
  const verb = method === 'HEAD' ? ['--head'] : method === 'GET' && body === undefined ? [] : ['-X', quoted(method)]
  // curl expands brackets and braces in a URL.
  const start = ['curl', ...verb, ...(/[[\]{}]/.test(url) ? ['--globoff'] : []), quoted(url)]
  return [
    start.join(' '),
    ...Object.entries(headers).map(([name, value]) => `-H ${quoted(value ? `${name}: ${value}` : `${name};`)}`),
    ...(body === undefined ? [] : [`--data-raw ${bodyArgument(body)}`]),
  ].join(' \\\n  ')
}
