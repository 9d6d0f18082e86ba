/** Gives MSW's `ws` handlers the two ends that they expect of a connection: `client`, and `server` for the real one. */
import type { SocketHandler } from '../contract/handler.ts'
import type { Listener, Peer } from '../http/peer.ts'
import { bytesOfMessage, networkSocket, type SocketData } from '../http/socket.ts'

/** Node 20 has no CloseEvent. */
const closeEvent = (code = 1000, reason = ''): Event =>
  Object.assign(new Event('close', { cancelable: true }), { code, reason, wasClean: code === 1000 })

const messageEvent = (data: unknown, { origin }: URL): Event =>
  new MessageEvent('message', { data, origin, cancelable: true })

class Client extends EventTarget {
  readonly id: string = Math.random().toString(16).slice(2)
  readonly url: URL
  readonly #peer: Peer
  /** A Blob takes time to read, and what is sent after it must not overtake it. */
  #queue: Promise<unknown> = Promise.resolve()

  constructor(url: URL, peer: Peer) {
    super()
    this.url = url
    this.#peer = peer
  }

  send(data: SocketData): void {
    this.#queue = this.#queue.then(async () => this.#peer.send(await bytesOfMessage(data)))
  }

  close(code = 1000, reason?: string): void {
    this.#queue = this.#queue.then(() => this.#peer.close(code, reason))
  }
}

/** Once it is connected, each message and the close go on to the other side, unless a listener prevents that. */
class Server extends EventTarget {
  readonly #client: Client
  readonly #protocols: string[]
  #socket?: WebSocket

  constructor(client: Client, protocols: string[]) {
    super()
    this.#client = client
    this.#protocols = protocols
  }

  get socket(): WebSocket {
    if (!this.#socket) throw new Error('The handler has not called server.connect().')
    return this.#socket
  }

  connect(): void {
    const client = this.#client
    const socket = networkSocket(client.url.href, this.#protocols)
    this.#socket = socket
    socket.binaryType = 'arraybuffer'
    for (const type of ['open', 'error']) socket.addEventListener(type, () => this.dispatchEvent(new Event(type)))
    socket.addEventListener(
      'message',
      ({ data }) => this.dispatchEvent(messageEvent(data, client.url)) && client.send(data),
    )
    socket.addEventListener('close', ({ code, reason }) => {
      const passesOn = this.dispatchEvent(closeEvent(code, reason)) && this.#socket === socket
      // The other codes say that no code came, and cannot be sent.
      if (passesOn) client.close([1005, 1006].includes(code) ? 1000 : code, reason)
    })
  }

  send(data: SocketData): void {
    const { socket } = this
    const send = (): void => socket.send(data as string)
    if (socket.readyState === socket.CONNECTING) socket.addEventListener('open', send, { once: true })
    else if (socket.readyState === socket.OPEN) send()
  }

  /** The client stays connected. */
  close(): void {
    this.#socket?.close()
    this.#socket = undefined
  }

  get isConnected(): boolean {
    return !!this.#socket
  }
}

/** As under MSW, every handler whose URL matches gets the connection. */
export function converse(handlers: SocketHandler[], url: URL, protocols: string[], peer: Peer): Listener {
  const client = new Client(url, peer)
  const server = new Server(client, protocols)
  const info = { protocols: protocols.length ? protocols : undefined }
  const connect = async (): Promise<void> => {
    for (const handler of handlers) await handler.run({ client, server, info }, { baseUrl: url.origin, quiet: true })
  }
  const connected = connect().catch((error) => {
    console.error('[entente] A WebSocket handler failed:', error)
    client.close(1011, String(error?.message).slice(0, 100))
  })
  return {
    receive: (data) =>
      void connected.then(() => {
        const given = typeof data === 'string' ? data : Uint8Array.from(data).buffer
        if (client.dispatchEvent(messageEvent(given, url)) && server.isConnected) server.send(given)
      }),
    closed: (code, reason) =>
      void connected.then(() => {
        client.dispatchEvent(closeEvent(code, reason))
        server.close()
      }),
  }
}
