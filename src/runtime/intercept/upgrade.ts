/** Answers a WebSocket that a library such as ws opens through `node:http`, over a connection within the process. */
import { createServer, type RequestOptions } from 'node:http'
import { type Duplex, duplexPair } from 'node:stream'
import { isToolSocket } from '../../http/socket.ts'
import type { Answerer } from '../../mock/offline.ts'
import { isFields, lowerKeys } from '../../values/json.ts'
import { answerUpgrade } from '../server/socket-server.ts'

function connectionTo(url: URL, answerer: Answerer, toNetwork: () => Duplex): Duplex {
  const [client, ours] = duplexPair()
  client.once('close', () => ours.destroy())
  // After what has been written is read.
  ours.once('close', () => setImmediate(() => client.destroy()))
  const server = createServer().on('upgrade', async (request, connection, head) => {
    const headers = request.headers as Record<string, string>
    const ask = (extra: object): ReturnType<Answerer> =>
      answerer({ method: 'GET', url: url.href, headers, ...extra }, true)
    if (await answerUpgrade(request, connection, head, ask)) return
    const network = toNetwork().on('error', () => connection.destroy())
    const lines = Object.entries(headers).map((pair) => pair.join(': '))
    network.write(`${[`GET ${request.url} HTTP/1.1`, ...lines].join('\r\n')}\r\n\r\n`)
    connection
      .once('close', () => network.destroy())
      .pipe(network)
      .pipe(connection)
  })
  server.emit('connection', ours)
  return client
}

/** The options with which the request reaches the mock. Undefined unless it opens a socket that the mock has a route for. */
export function socketOptions(given: unknown, isSecure: boolean, answerer: Answerer): RequestOptions | undefined {
  if (!isFields(given) || !isFields(given.headers)) return undefined
  const options = given as RequestOptions
  const { host, hostname = host ?? 'localhost', port, path = '/', createConnection } = options
  const { upgrade, 'sec-websocket-protocol': protocols = '' } = lowerKeys(given.headers)
  const address = `${isSecure ? 'https' : 'http'}://${hostname?.includes(':') ? `[${hostname}]` : hostname}:${port ?? ''}${path}`
  if (String(upgrade).toLowerCase() !== 'websocket' || !createConnection || !URL.canParse(address)) return undefined
  const url = new URL(address)
  if (isToolSocket(url.href, String(protocols).split(/\s*,\s*/)) || !answerer.hasSocket?.(url)) return undefined
  const toNetwork = (): Duplex => createConnection({ ...options }, () => {}) as Duplex
  return { ...options, agent: undefined, createConnection: () => connectionTo(url, answerer, toNetwork) }
}
