import { headerOf, type Reply } from '../../http/exchange.ts'
import { jsonIn } from '../../http/json-body.ts'
import { isJsonType, mediaType } from '../../http/media-type.ts'
import { isStream } from '../../http/stream.ts'

export interface Content {
  /** Without parameters such as the charset. */
  type: string
  bytes: number
  /** Undefined for what is no text. */
  value?: unknown
  isJson: boolean
}

const TEXT_TYPE = /^text\/|[/+](json|xml|yaml|javascript|x-ndjson|x-www-form-urlencoded)$/

/** A body as a reader should see it. Undefined when there is none. */
export function contentOf(body: Reply['body'] | undefined, contentType = ''): Content | undefined {
  const type = mediaType(contentType) || 'application/octet-stream'
  if (isStream(body) || !body?.length) return undefined
  const bytes = Buffer.byteLength(body)
  if (typeof body !== 'string' && !TEXT_TYPE.test(type)) return { type, bytes, isJson: false }
  const text = typeof body === 'string' ? body : new TextDecoder().decode(body)
  // A contract may send malformed JSON on purpose.
  const json = isJsonType(type) ? jsonIn(text) : undefined
  return { type, bytes, value: json === undefined ? text : json, isJson: json !== undefined }
}

export const replyContent = (reply: Reply | undefined): Content | undefined =>
  reply && contentOf(reply.body, headerOf(reply, 'content-type'))
