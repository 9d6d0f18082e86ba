/**
 * Serves one request of a client in this process, with Node's own HTTP server at the other end of a `MemorySocket`.
 * Timeouts, aborts and `Expect` then work as they do against any server.
 */
import { AsyncResource } from 'node:async_hooks'
import { EventEmitter } from 'node:events'
import { type ClientRequest, createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import { type Duplex, pipeline } from 'node:stream'
import type { Answerer } from '../../mock/offline.ts'
import { closing, incomingOf, writeReply } from '../server/http.ts'
import { answerUpgrade } from '../server/socket-server.ts'
import { isReleased } from './direct.ts'
import { MemorySocket } from './memory-socket.ts'

export interface Destination {
  origin: string
  /** With none, the request goes to the network. */
  answerer?: Answerer
  sentAt: number
  /** Starts the request as the client would have sent it: with its agent, proxy and TLS options. */
  toNetwork(head: { method?: string; path?: string; headers: string[] }): ClientRequest
}

const ends = new WeakMap<Duplex, { client: MemorySocket; destination: Destination }>()
const endsOf = ({ socket }: IncomingMessage) => ends.get(socket) as NonNullable<ReturnType<typeof ends.get>>

/** A request for a proxy has the whole URL in place of its path. */
function urlOf(request: IncomingMessage): string {
  const { url = '/' } = request
  return new URL(/^https?:/i.test(url) ? url : endsOf(request).destination.origin + url.replace(/^\/?/, '/')).href
}

/** The network's error reaches the client as it is, with its code. */
function sendOn(request: IncomingMessage, added: Record<string, string> = {}): ClientRequest {
  const { client, destination } = endsOf(request)
  const headers = [...request.rawHeaders, ...Object.entries(added).flat()]
  const sent = destination.toNetwork({ method: request.method, path: request.url, headers })
  client.once('close', () => sent.destroy())
  // Bound, or the client's retry would inherit the mark that lets `sent` past the mock.
  return sent.on(
    'error',
    AsyncResource.bind((error) => client.destroy(error)),
  )
}

async function onRequest(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const { answerer, sentAt } = endsOf(request).destination
  const [url, signal] = [urlOf(request), closing(response)]
  const incoming = answerer &&
    !isReleased(request.method, url) && { ...(await incomingOf(request)), url, signal, sentAt }
  if (signal.aborted) return
  const { reply, failed, addedHeaders } = incoming ? await answerer(incoming, true) : {}
  if (failed || signal.aborted) return void response.destroy()
  if (reply) return writeReply(response, reply)
  request.pipe(sendOn(request, addedHeaders)).on('response', (real: IncomingMessage) => {
    response.sendDate = false
    response.writeHead(real.statusCode as number, real.statusMessage, real.rawHeaders).flushHeaders()
    real.once('end', () => response.addTrailers(real.trailers))
    pipeline(real, response, () => {})
  })
}

function headOf({ statusCode, statusMessage, rawHeaders }: IncomingMessage): string {
  const lines = rawHeaders.map((text, at) => (at % 2 ? `${text}\r\n` : `${text}: `))
  return `HTTP/1.1 ${statusCode} ${statusMessage}\r\n${lines.join('')}\r\n`
}

async function onUpgrade(request: IncomingMessage, connection: Duplex, head: Buffer): Promise<void> {
  const { answerer } = endsOf(request).destination
  const incoming = { method: 'GET', url: urlOf(request), headers: request.headers as Record<string, string> }
  if (answerer && (await answerUpgrade(request, connection, head, (more) => answerer({ ...incoming, ...more }, true))))
    return
  sendOn(request)
    .on('response', (real) => {
      const rawHeaders = ['connection', 'close']
      connection.write(headOf({ ...real, rawHeaders } as IncomingMessage))
      pipeline(real, connection, () => {})
    })
    .on('upgrade', (real, network, first) => {
      connection.write(Buffer.concat([Buffer.from(headOf(real)), first]))
      pipeline(connection, network, connection, () => {})
    })
    .end()
}

const failing =
  <Rest extends unknown[]>(serve: (request: IncomingMessage, ...rest: Rest) => Promise<void>) =>
  (request: IncomingMessage, ...rest: Rest): void =>
    void serve(request, ...rest).catch((error) => endsOf(request).client.destroy(error))

const server = createServer({ maxHeaderSize: 2 ** 20, requireHostHeader: false }, failing(onRequest))
server.on('upgrade', failing(onUpgrade))
// The preload stands before the `emit` of every server, and this is none of the app's.
server.emit = EventEmitter.prototype.emit

/** Gives the client's end. */
export function connectTo(destination: Destination): MemorySocket {
  const [client, ours] = MemorySocket.pair()
  ends.set(ours, { client, destination })
  server.emit('connection', ours)
  return destination.origin.startsWith('https:') ? Object.assign(client, { encrypted: true, authorized: true }) : client
}
