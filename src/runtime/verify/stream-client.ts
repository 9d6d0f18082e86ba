/** The client's side of a real stream or WebSocket, for `verify`. */
import type { IncomingMessage } from 'node:http'
import type { StreamKind } from '../../http/framing.ts'
import { type Observed, observed } from '../../verify/compare.ts'
import { Conversation, splitter } from '../../verify/streams/conversation.ts'

const ABNORMAL = 1006

export function headOf(
  { statusCode, headersDistinct }: IncomingMessage,
  bytes: Uint8Array = new Uint8Array(),
): Observed {
  const pairs = Object.entries(headersDistinct).flatMap(([name, texts = []]) =>
    texts.map((text): [string, string] => [name, text]),
  )
  return observed(statusCode as number, pairs, bytes)
}

/** The stream ends by itself after `ms`. */
function timed(ms: number, close: () => void, send?: (text: string) => void): Conversation {
  const timer = setTimeout(() => conversation.end({ how: 'timed out' }), ms)
  const conversation = new Conversation(() => {
    clearTimeout(timer)
    close()
  }, send)
  return conversation
}

export function listenTo(response: IncomingMessage, kind: StreamKind, ms: number): Observed {
  const stream = timed(ms, () => response.destroy())
  const feed = splitter(kind, (message) => stream.hear(message))
  response.setEncoding('utf8').on('data', feed)
  response.on('error', () => stream.end({ how: 'lost' }))
  response.on('end', () => {
    feed()
    stream.end({ how: 'closed' })
  })
  return { ...headOf(response), stream }
}

/** `onRefusal` gets the ordinary answer of a server that does not upgrade. */
export async function openSocket(
  url: string,
  given: Record<string, string>,
  ms: number,
  onRefusal: (response: IncomingMessage) => Promise<Observed>,
): Promise<Observed> {
  const { WebSocket } = await import('ws')
  const { 'sec-websocket-protocol': protocols, upgrade: _, ...headers } = given
  const socket = new WebSocket(url, protocols?.split(/\s*,\s*/), { headers, handshakeTimeout: ms })
  return new Promise((resolve, reject) => {
    socket.on('error', reject).on('unexpected-response', (_, response) => resolve(onRefusal(response)))
    socket.once('upgrade', (response) =>
      socket.once('open', () => {
        const stream = timed(
          ms,
          () => socket.terminate(),
          (text) => socket.send(text),
        )
        socket.on('message', (data) => stream.hear({ text: String(data) }))
        socket.on('close', (code) => stream.end({ how: code === ABNORMAL ? 'lost' : 'closed', code }))
        resolve({ ...headOf(response), stream })
      }),
    )
  })
}
