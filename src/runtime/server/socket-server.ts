/** Answers the upgrade of a `node:http` request to a WebSocket. The package ws speaks the protocol. */
import type { IncomingMessage } from 'node:http'
import type { Duplex } from 'node:stream'
import type { WebSocket } from 'ws'
import { headerOf, type Incoming, type Reply, statusTextOf } from '../../http/exchange.ts'
import type { Peer } from '../../http/peer.ts'
import { cancelStream, isStream } from '../../http/stream.ts'
import { limits } from '../../values/limits.ts'

/** With more than this unsent, the client is behind. */
const BUFFERED_BYTES = 64 * 1024

export const isSocketRequest = ({ headers }: IncomingMessage): boolean => headers.upgrade?.toLowerCase() === 'websocket'

function peerOf(socket: WebSocket): Peer {
  return {
    send(data) {
      if (socket.bufferedAmount < BUFFERED_BYTES) return void socket.send(data)
      // What a client sends while it does not read would only add replies that wait.
      socket.pause()
      return new Promise((resolve) => socket.send(data, resolve)).then(() => {
        if (socket.bufferedAmount < BUFFERED_BYTES) socket.resume()
      })
    },
    close: (code, reason) => socket.close(code, reason),
    drop: () => socket.terminate(),
  }
}

/** An ordinary answer in place of the upgrade. */
export function refuseUpgrade(connection: Duplex, reply: Reply): void {
  const { status, headers, body } = reply
  if (isStream(body)) cancelStream(body)
  const lines = [
    `HTTP/1.1 ${status} ${statusTextOf(reply)}`,
    ...headers.map((pair) => pair.join(': ')),
    'connection: close',
  ]
  connection.write(`${lines.join('\r\n')}\r\n\r\n`)
  connection.end(isStream(body) ? undefined : (body ?? undefined), () => connection.destroy())
}

type Ask = (extra: Pick<Incoming, 'socket' | 'signal'>) => Promise<{ reply?: Reply; failed?: boolean }>

/** False when the mock leaves it to the network. */
export async function answerUpgrade(
  request: IncomingMessage,
  connection: Duplex,
  head: Buffer,
  ask: Ask,
): Promise<boolean> {
  const gone = new AbortController()
  const abort = (): void => gone.abort()
  connection.on('error', abort).on('close', abort)
  const { reply, failed } = await ask({ socket: true, signal: gone.signal })
  if (!reply && !failed) return false
  const accept = reply?.socket
  if (!reply) connection.destroy()
  else if (!accept) refuseUpgrade(connection, reply)
  else {
    const { WebSocketServer } = await import('ws')
    const handleProtocols = (): string | false => headerOf(reply, 'sec-websocket-protocol') ?? false
    const server = new WebSocketServer({
      noServer: true,
      clientTracking: false,
      maxPayload: limits.requestBytes,
      handleProtocols,
    })
    const others = reply.headers.filter(([name]) => !/^(sec-websocket-|upgrade$|connection$)/.test(name))
    server.on('headers', (lines) => lines.push(...others.map((pair) => pair.join(': '))))
    server.handleUpgrade(request, connection, head, (socket) => {
      const listener = accept(peerOf(socket))
      socket.on('message', (data: Buffer, isBinary) => listener.receive(isBinary ? data : String(data)))
      socket.on('close', (code, reason) => listener.closed(code, String(reason))).on('error', () => listener.closed())
    })
  }
  return true
}
