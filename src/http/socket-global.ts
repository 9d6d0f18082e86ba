/** Takes over the global WebSocket with MSW's interceptor, for those sockets alone that the mock has a route for. */
import { type WebSocketConnectionData, WebSocketInterceptor } from '@mswjs/interceptors/WebSocket'
import { headerOf, type Incoming, type Reply } from './exchange.ts'
import type { Peer } from './peer.ts'
import { bytesOfMessage, handshake, isToolSocket, NATIVE } from './socket.ts'

/** With neither `reply` nor `failed`, the socket goes to the network. */
type Opener = (incoming: Incoming) => Promise<{ reply?: Reply; failed?: boolean }>

const ABNORMAL = 1006

function peerOf({ client }: WebSocketConnectionData): Peer {
  const { socket } = client
  return {
    send(data) {
      const bytes = typeof data === 'string' ? undefined : Uint8Array.from(data)
      client.send(bytes ? (socket.binaryType === 'blob' ? new Blob([bytes]) : bytes.buffer) : (data as string))
      return undefined
    },
    // Behind the messages that are on their way.
    close: (code, reason) => queueMicrotask(() => client.close(code, reason)),
    drop: () => queueMicrotask(() => client.close(ABNORMAL)),
  }
}

/** The socket opens when this settles, unless it has been closed. */
async function connect(connection: WebSocketConnectionData, open: Opener): Promise<void> {
  const { client, server, info } = connection
  const { socket } = client
  const gone = new AbortController()
  client.addEventListener('close', () => gone.abort())
  const incoming = handshake(socket.url, {}, [info.protocols ?? []].flat())
  const { reply, failed } = await open({ ...incoming, signal: gone.signal })
  if (gone.signal.aborted) return
  if (!reply && !failed) {
    server.connect()
    return new Promise((resolve) => {
      for (const type of ['open', 'close'] as const) server.addEventListener(type, () => resolve())
    })
  }
  const accept = reply?.socket
  if (!accept) {
    socket.dispatchEvent(new Event('error'))
    return client.close(ABNORMAL)
  }
  Object.defineProperty(socket, 'protocol', { get: () => headerOf(reply, 'sec-websocket-protocol') ?? '', set() {} })
  const start = (): void => {
    const listener = accept(peerOf(connection))
    let queue = Promise.resolve()
    client.addEventListener('message', ({ data }) => {
      queue = queue.then(async () => listener.receive(await bytesOfMessage(data)))
    })
    client.addEventListener('close', ({ code, reason }) => void queue.then(() => listener.closed(code, reason)))
  }
  socket.addEventListener('open', start, { once: true })
}

/** `choose` is asked as each socket is made. With undefined, that is the runtime's own. Gives the function that undoes it. */
export function patchWebSocket(choose: (url: URL) => Opener | undefined): () => void {
  const Native = globalThis.WebSocket
  if (!Native) return () => {}
  const openers = new WeakMap<object, Opener>()
  const interceptor = new WebSocketInterceptor()
  interceptor.apply()
  interceptor.on('connection', (connection) => {
    const open = openers.get(connection.client.socket)
    return open && connect(connection, open)
  })
  const Intercepted = globalThis.WebSocket
  const isSocket = (value: object): boolean => openers.has(value) || value instanceof Native
  const Patched: typeof WebSocket = new Proxy(Native, {
    get: (target, key) => (key === Symbol.hasInstance ? isSocket : key === NATIVE ? Native : Reflect.get(target, key)),
    construct(target, given, derived) {
      const [written, protocols] = [String(given[0]), [given[1] ?? []].flat()]
      const base = (globalThis as { location?: { href: string } }).location?.href
      const isCandidate = URL.canParse(written, base) && !isToolSocket(written, protocols)
      const open = isCandidate && choose(new URL(new URL(written, base).href.replace(/^ws/, 'http')))
      if (!open) return Reflect.construct(target, given, derived)
      const socket = Reflect.construct(Intercepted, given) as WebSocket
      openers.set(socket, open)
      // The interceptor calls every close clean.
      socket.addEventListener('close', (event) =>
        Object.defineProperty(event, 'wasClean', { value: event.code !== ABNORMAL }),
      )
      return socket
    },
  })
  Object.defineProperty(globalThis, 'WebSocket', { value: Patched, configurable: true, writable: true })
  return () => {
    interceptor.dispose()
    if (globalThis.WebSocket === Patched) globalThis.WebSocket = Native
  }
}
