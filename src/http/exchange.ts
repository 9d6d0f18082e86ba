/**
 * Requests and answers as plain data. Adapters use these and not Request and Response, which in a browser
 * drop the Cookie and Set-Cookie headers.
 */

import { lowerKeys, stringify } from '../values/json.ts'
import { limits } from '../values/limits.ts'
import type { Listener, Peer } from './peer.ts'
import { statusText } from './status.ts'
import type { ByteStream } from './stream.ts'
import { cancelStream, joinBytes } from './stream.ts'

export const TOO_LARGE = 'too large'

export interface Incoming {
  method: string
  url: string
  /** Names in lower case. */
  headers: Record<string, string>
  body?: Uint8Array<ArrayBuffer> | typeof TOO_LARGE
  /** A body that a parser in front of the mock has read already. */
  parsedBody?: unknown
  signal?: AbortSignal
  credentials?: Request['credentials']
  /** The Cookie header for an MSW handler, which gets the cookies of earlier answers whatever `credentials` says. */
  handlerCookies?: string
  /** When the client sent it. A delay counts from here, since a fake clock may move on while the body is being read. */
  sentAt?: number
  /** In place of the active scenarios, for this request alone. */
  scenarios?: string[]
  /** No API call, so no miss when nothing matches. */
  asset?: boolean
  /** The request has gone to the network already, so it is only noted as a miss. */
  bypassed?: boolean
  /** The app's server sends it. */
  fromServer?: boolean
  /** The request opens a WebSocket. */
  socket?: boolean
  /** Agreements match whatever host they name. */
  anyHost?: boolean
}

export interface Reply {
  status: number
  /** In place of the usual one for the status. */
  statusText?: string
  headers: [string, string][]
  /** Whoever gets a stream must read it or cancel it. */
  body: string | Uint8Array<ArrayBuffer> | ByteStream | null
  /** The body as a function compressed it. A server sends this, and a client in the same process gets `body`. */
  encoded?: { coding: string; bytes: Uint8Array }
  /** With the status 101: call it once the WebSocket is open. */
  socket?(peer: Peer): Listener
}

export const BODILESS: number[] = [204, 205, 304]
/** These headers describe bytes on a wire. The ones that a contract gives would be wrong for ours. */
export const FRAMING: string[] = ['content-length', 'content-encoding', 'transfer-encoding']

export function jsonReply(status: number, body: unknown, headers: [string, string][] = []): Reply {
  return {
    status,
    headers: headerOf({ headers }, 'content-type')
      ? headers
      : [['content-type', 'application/json; charset=utf-8'], ...headers],
    body: stringify(body),
  }
}

export function headerOf({ headers }: Pick<Reply, 'headers'>, name: string): string | undefined {
  return headers.find(([key]) => key === name)?.[1]
}

/** Stops reading at the limit. */
export async function readLimited(stream: ReadableStream<Uint8Array>): Promise<NonNullable<Incoming['body']>> {
  const chunks: Uint8Array[] = []
  const reader = stream.getReader()
  let size = 0
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length
    if (size > limits.requestBytes) {
      cancelStream(reader)
      return TOO_LARGE
    }
    chunks.push(next.value)
  }
  return joinBytes(chunks)
}

const limited = (bytes: Uint8Array<ArrayBuffer>): Incoming['body'] =>
  bytes.length > limits.requestBytes ? TOO_LARGE : bytes

const texts = new WeakMap<Request, string>()

/** A Request whose text `fromRequest` gets at once. A browser would take a task to read it, and fake timers do not wait. */
export function newRequest(input: string | URL | Request, init?: RequestInit): Request {
  const request = new Request(input, init)
  if (typeof init?.body === 'string') texts.set(request, init.body)
  return request
}

/** Leaves the request unread, so that it can still go to the network. */
export async function fromRequest(request: Request): Promise<Incoming> {
  const { method, url, signal, credentials } = request
  // happy-dom keeps the letter case of a header's name.
  const incoming: Incoming = {
    method,
    url,
    signal,
    credentials,
    sentAt: Date.now(),
    headers: lowerKeys(Object.fromEntries(request.headers)),
  }
  if (method === 'GET' || method === 'HEAD') return incoming
  const text = texts.get(request)
  if (text !== undefined) return { ...incoming, body: limited(new TextEncoder().encode(text)) }
  const unread = request.clone()
  if (unread.body) return { ...incoming, body: await readLimited(unread.body) }
  // Firefox has no `body` on any Request.
  return { ...incoming, body: limited(new Uint8Array(await unread.arrayBuffer())) }
}

export const statusTextOf = (reply: Reply): string => reply.statusText || statusText(reply.status) || 'Unknown'

export const wireHeaders = (
  headers: Reply['headers'],
  { coding, bytes }: NonNullable<Reply['encoded']>,
): Reply['headers'] => [
  ...headers.filter(([name]) => name !== 'content-length'),
  ['content-encoding', coding],
  ['content-length', String(bytes.length)],
]

export function toResponse(reply: Reply): Response {
  const { status, body, encoded } = reply
  const headers = encoded ? wireHeaders(reply.headers, encoded) : reply.headers
  // A Response gives text a Content-Type if it has none.
  const content = typeof body === 'string' && !headerOf(reply, 'content-type') ? new TextEncoder().encode(body) : body
  return new Response(content, { status, statusText: statusTextOf(reply), headers })
}
