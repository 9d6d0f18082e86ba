/** One entry of a capture, and whether it is an API call. */

import { headerOf } from '../../http/exchange.ts'
import { mediaType } from '../../http/media-type.ts'
import { type Fields, listOf, own } from '../../values/json.ts'
import { fieldsOf } from '../foreign.ts'
import { FORM } from '../request.ts'

type Pair = [name: string, value: string]

export interface Message {
  /** Names are in lower case. */
  headers: Pair[]
  cookies: Pair[]
  type: string
  /** The body, if it is text. */
  text?: string
  bytes?: Buffer
}

export interface Exchange {
  entry: Fields
  method: string
  url: URL
  status: number
  request: Message
  response: Message
}

const ASSET_TYPE = /^(font\/|text\/css$)|(java|ecma)script$|font-|wasm$|manifest\+json$/
const PAGE_TYPE = /^(image|audio|video)\/|html/
const ASSET_NAME = /\.([cm]?js|css|map|woff2?|[ot]tf|eot|ico|wasm|webmanifest)$/i
const PAGE_NAME = /\.(png|jpe?g|gif|svg|webp|avif|mp[34]|webm|html?)$/i

const pairsOf = (list: unknown): Pair[] =>
  listOf(list).map((pair) => [String(own(pair, 'name') ?? ''), String(own(pair, 'value') ?? '')])

function decoded(base64: string, type: string): Pick<Message, 'text' | 'bytes'> {
  const bytes = Buffer.from(base64, 'base64')
  try {
    const encoding = /charset="?([\w-]+)/i.exec(type)?.[1]
    if (/^text\/|json|xml|urlencoded/i.test(type))
      return { text: new TextDecoder(encoding, { fatal: true }).decode(bytes) }
  } catch {
    // What is not the text that it claims to be is kept as it came.
  }
  return { bytes }
}

function messageOf(half: Fields, content: Fields): Message {
  const headers = pairsOf(half.headers).map(([name, value]): Pair => [name.toLowerCase(), value])
  const type = headerOf({ headers }, 'content-type') ?? String(content.mimeType ?? '').replace('x-unknown', '')
  const message = { headers, cookies: pairsOf(half.cookies), type }
  const fields = pairsOf(content.params)
  if (fields.length && (!content.text || mediaType(type) !== FORM))
    return { ...message, text: String(new URLSearchParams(fields)) }
  if (typeof content.text !== 'string' || mediaType(type).startsWith('multipart/form')) return message
  return { ...message, ...(content.encoding === 'base64' ? decoded(content.text, type) : { text: content.text }) }
}

/** Undefined when it has no request with a URL. */
export function exchangeOf(written: unknown): Exchange | undefined {
  const entry = fieldsOf(written)
  const [request, response] = [fieldsOf(entry.request), fieldsOf(entry.response)]
  if (!URL.canParse(String(request.url))) return undefined
  return {
    entry,
    method: String(request.method ?? 'GET').toUpperCase(),
    url: new URL(String(request.url)),
    status: Math.max(0, Number(response.status) || 0),
    request: messageOf(request, fieldsOf(request.postData)),
    response: messageOf(response, fieldsOf(response.content)),
  }
}

/** What it is, if it is no API call. Chromium says so itself; for other tools the headers and the name must tell. */
export function otherKind({ entry, method, url, status, request, response }: Exchange): string | undefined {
  if (!/^https?:$/.test(url.protocol) || (status > 0 && status < 200) || method === 'CONNECT')
    return 'no plain HTTP request'
  if (method === 'OPTIONS' && headerOf(request, 'access-control-request-method')) return 'a CORS preflight'
  if (/ABORTED|BLOCKED_BY_CLIENT/.test(String(own(entry.response, '_error'))) && !status) return 'a cancelled request'
  const type = mediaType(response.type)
  const kind = String(entry._resourceType ?? '')
    .toLowerCase()
    .replace(/^(other|websocket)$/, '')
  const destination = kind || headerOf(request, 'sec-fetch-dest')
  const isAsset = method === 'GET' && (ASSET_TYPE.test(type) || (ASSET_NAME.test(url.pathname) && !/json/.test(type)))
  const byScript = destination ? /^(xhr|fetch|empty|eventsource)$/.test(destination) : undefined
  const looksLikePage = method === 'GET' && (PAGE_TYPE.test(type) || PAGE_NAME.test(url.pathname))
  const isCall =
    byScript ?? (!looksLikePage || !!headerOf(request, 'x-requested-with') || /^\/api\//.test(url.pathname))
  // JSON that was opened in a tab is an API's all the same.
  return (isCall && !isAsset) || (destination === 'document' && /json/.test(type)) ? undefined : 'a page or an asset'
}

export const isCacheBuster = (name: string, value: string): boolean =>
  /^(_|_?ts?|cb|nocache|timestamp)$/.test(name) && /^[\d.]{10,}$/.test(value)
