/** Puts our scripts into HTML that a framework writes, as it streams by. Such HTML never passes Vite's hook for this. */
import type { IncomingMessage, ServerResponse } from 'node:http'
import { setRequestHeader } from '../../runtime/app-server/caller.ts'
import { onHead } from '../../runtime/app-server/response.ts'
import { GATE_FILE } from '../shipped.ts'

/** All that may stand before the first child of the head. The text is Latin-1, so that each byte is one character. */
const OPENING = /^(?:\xef\xbb\xbf|\s|<!--.*?-->|<(?:!doctype|html|head)(?=[\s>])(?:"[^"]*"|'[^']*'|[^"'>])*>)*/is

/** Undefined while more must come to tell. */
function placeIn(text: string, isWhole: boolean): number | undefined {
  const { length } = OPENING.exec(text)?.[0] ?? ''
  const rest = text.slice(length)
  const isPast = /^(?:[^<\xef]|<(?!!|html|head[\s>])[^>]*>)/i.test(rest)
  return isWhole || isPast ? length : undefined
}

function isHtml(response: ServerResponse): boolean {
  const header = (name: string): string => String(response.getHeader(name) ?? '')
  return (
    /^text\/html/i.test(header('content-type')) &&
    !header('content-encoding') &&
    !header('content-disposition').startsWith('attachment')
  )
}

/** `tags` gets the nonce of the page's Content-Security-Policy, if it has one. */
export function injectInto(request: IncomingMessage, response: ServerResponse, tags: (nonce?: string) => string): void {
  setRequestHeader(request, 'accept-encoding', 'identity')
  onHead(response, () => {
    if (isHtml(response)) for (const name of ['content-length', 'etag', 'last-modified']) response.removeHeader(name)
  })
  let held: string | undefined = ''

  /** What to send in place of `chunk`. */
  function change(chunk: unknown, encoding: unknown, isLast: boolean): Buffer | undefined {
    if (held === undefined || !isHtml(response)) return undefined
    const given =
      typeof chunk === 'string'
        ? Buffer.from(chunk, typeof encoding === 'string' ? (encoding as BufferEncoding) : 'utf8')
        : chunk
    const text = held + (given instanceof Uint8Array ? Buffer.from(given).toString('latin1') : '')
    const at = placeIn(text, isLast)
    held = at === undefined ? text : undefined
    if (at === undefined) return Buffer.alloc(0)
    const nonce = /'nonce-([\w+/=-]+)'/.exec(String(response.getHeader('content-security-policy')))?.[1]
    const added = !text || text.includes(GATE_FILE) ? '' : tags(nonce)
    return Buffer.from(text.slice(0, at) + added + text.slice(at), 'latin1')
  }

  for (const name of ['write', 'end'] as const) {
    const original = response[name]
    response[name] = (...given: unknown[]) => {
      const changed = change(given[0], given[1], name === 'end')
      return Reflect.apply(
        original,
        response,
        changed ? [changed, given.find((one) => typeof one === 'function')] : given,
      )
    }
  }
}
