/**
 * Answers the undici package, with any dispatcher, and a reference to Node's own fetch that a library has kept.
 * undici announces each request and each connection on a diagnostics channel, and the connection becomes ours.
 */
import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import http from 'node:http'
import net from 'node:net'
import { Duplex } from 'node:stream'
import tls from 'node:tls'
import type { Answerer } from '../../mock/offline.ts'
import type { Choose } from './client.ts'
import { connectTo, type Destination } from './connection.ts'
import { directly, isDirect } from './direct.ts'

interface UndiciRequest {
  origin: string | URL
  method: string
  path: string
  upgrade: string | null
  /** Closes the connection after this request. */
  reset: boolean | null
}

interface Message {
  request: UndiciRequest
  socket: Duplex
  connectParams: { protocol: string; host: string }
}

const originOf = ({ origin }: UndiciRequest): string => new URL(origin).origin

/**
 * For a connection that is not ours: a proxy's tunnel, or one from before the mock started. What undici writes goes to
 * the mock. The network's answer needs no help, since undici still reads from this socket.
 */
function takeOver(socket: Duplex, origin: string, answerer: Answerer): void {
  if (Reflect.get(socket, 'alpnProtocol') === 'h2')
    return void socket.destroy(new Error(`Entente cannot answer on the HTTP/2 connection that is open to ${origin}.`))
  const write = socket.write.bind(socket)
  const createConnection = (): Duplex => new Duplex({ read() {}, write: (chunk, _, done) => void write(chunk, done) })
  const toNetwork: Destination['toNetwork'] = (head) => directly(() => http.request({ ...head, createConnection }))
  const ours = connectTo({ origin, answerer, toNetwork, sentAt: Date.now() })
  socket.write = ours.write.bind(ours)
  socket.once('close', () => ours.destroy())
  ours.on('data', (chunk) => socket.push(chunk)).on('drain', () => socket.emit('drain'))
  ours.on('end', () => socket.push(null)).on('error', (error) => socket.destroy(error))
}

/** Gives the function that undoes the patch. */
export function patchUndici(choose: Choose): () => void {
  /** The requests for a mock that have no connection yet. */
  const waiting = new Map<UndiciRequest, Answerer>()
  const destinations = new WeakMap<Duplex, Destination>()

  function onRequest({ request }: Message): void {
    const answerer = request.upgrade || request.method === 'CONNECT' ? undefined : choose()
    // A connection that stayed open would take a later request past the mock, or to the mock of another test.
    if (answerer || isDirect()) request.reset = true
    if (answerer) waiting.set(request, answerer)
  }

  /** undici calls `net.connect` or `tls.connect` straight after it has announced the connection. */
  function onConnect({ connectParams: { protocol, host } }: Message): void {
    const { origin } = new URL(`${protocol}//${host}`)
    if (![...waiting.keys()].some((request) => originOf(request) === origin)) return
    const module = (protocol === 'https:' ? tls : net) as unknown as { connect(options: object): Duplex }
    const { connect } = module
    const restore = (): void => {
      if (module.connect === ours) module.connect = connect
    }
    const ours = (options: object): Duplex => {
      restore()
      const createConnection = (): Duplex => connect({ ...options, ALPNProtocols: ['http/1.1'] })
      const destination: Destination = {
        origin,
        sentAt: Date.now(),
        toNetwork: (head) => directly(() => http.request({ ...head, createConnection })),
      }
      const socket = connectTo(destination)
      destinations.set(socket, destination)
      process.nextTick(() => socket.emit(protocol === 'https:' ? 'secureConnect' : 'connect'))
      return socket
    }
    module.connect = ours
    queueMicrotask(restore)
  }

  function onSend({ request, socket }: Message): void {
    const [answerer, destination] = [waiting.get(request), destinations.get(socket)]
    waiting.delete(request)
    if (destination) destination.answerer = answerer
    else if (answerer) takeOver(socket, originOf(request), answerer)
  }

  const listeners = Object.entries({
    'undici:request:create': onRequest,
    'undici:client:beforeConnect': onConnect,
    'undici:client:sendHeaders': onSend,
    'undici:request:error': ({ request }: Message) => waiting.delete(request),
  }) as [string, (message: unknown) => void][]
  for (const [channel, listener] of listeners) subscribe(channel, listener)
  return () => {
    for (const [channel, listener] of listeners) unsubscribe(channel, listener)
  }
}
