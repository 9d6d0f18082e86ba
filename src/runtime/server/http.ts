/** Between `node:http` and the engine's plain requests and replies. */

import type { IncomingMessage, ServerResponse } from 'node:http'
import { pipeline, Readable } from 'node:stream'
import type { ReadableStream as NodeStream } from 'node:stream/web'
import { type Incoming, type Reply, statusTextOf, TOO_LARGE, wireHeaders } from '../../http/exchange.ts'
import { isStream } from '../../http/stream.ts'
import { limits } from '../../values/limits.ts'

/** Reads the body and puts it back, so that whatever handles a miss can still read it. */
export function peekBody(request: IncomingMessage): Promise<Incoming['body']> | undefined {
  const { 'content-length': length, 'transfer-encoding': chunked } = request.headers
  if (request.readableEnded || (!chunked && !Number(length))) return undefined
  if (Number(length) > limits.requestBytes) return Promise.resolve(TOO_LARGE)
  return new Promise((resolve) => {
    const chunks: Buffer[] = []
    let size = 0
    const finish = (): void => {
      request.off('readable', read).off('close', finish).off('end', finish)
      const bytes = Buffer.concat(chunks)
      // In the same tick as the last read, or the stream would end.
      if (size) request.unshift(bytes)
      resolve(size > limits.requestBytes ? TOO_LARGE : bytes)
    }
    const read = (): void => {
      while (request.readableLength) {
        const chunk: Buffer = request.read()
        size += chunk.length
        chunks.push(chunk)
      }
      if (request.complete || size > limits.requestBytes) finish()
      else request.read(0)
    }
    request.on('readable', read).on('close', finish).on('end', finish)
  })
}

export function urlOf({ headers, url = '/' }: IncomingMessage): string {
  const host =
    /^[\w.-]+(:\d+)?$|^\[[\da-f:]+\](:\d+)?$/i.test(headers.host ?? '') && URL.canParse(`http://${headers.host}`)
      ? headers.host
      : 'localhost'
  return /^https?:/i.test(url) && URL.canParse(url) ? url : `http://${host}${url[0] === '/' ? '' : '/'}${url}`
}

export async function incomingOf(request: IncomingMessage & { body?: unknown }): Promise<Incoming> {
  const { headers, method = 'GET' } = request
  const incoming: Incoming = { method, url: urlOf(request), headers: { ...headers } as Record<string, string> }
  if (!request.readableEnded) incoming.body = await peekBody(request)
  else if (typeof request.body === 'string' || request.body instanceof Uint8Array)
    incoming.body = Buffer.from(request.body)
  else incoming.parsedBody = request.body
  return incoming
}

export function writeReply(response: ServerResponse, reply: Reply): void {
  const { status, encoded } = reply
  const [headers, body] = encoded ? [wireHeaders(reply.headers, encoded), encoded.bytes] : [reply.headers, reply.body]
  response.statusCode = status
  response.statusMessage = statusTextOf(reply)
  for (const [name] of headers) if (name !== 'set-cookie') response.removeHeader(name)
  for (const [name, value] of headers) response.appendHeader(name, value)
  // A body that nobody reads would block the connection's next request.
  response.req.resume()
  if (!isStream(body)) return void response.end(body ?? undefined)
  response.flushHeaders()
  // When either side breaks off, this ends the other.
  pipeline(Readable.fromWeb(body as NodeStream), response, () => {})
}

/** Fires when the client leaves before the response has ended. */
export function closing(response: ServerResponse): AbortSignal {
  const controller = new AbortController()
  if (response.destroyed) controller.abort()
  else response.once('close', () => response.writableFinished || controller.abort())
  return controller.signal
}
