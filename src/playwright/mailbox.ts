/**
 * Playwright cannot route a beacon or a keepalive request that a closing page sends. The page's script therefore
 * addresses those to this server, in the test's process, as beacons that need no preflight. The query has the real URL,
 * method and headers.
 */
import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import type { Incoming } from '../http/exchange.ts'
import { incomingOf } from '../runtime/server/http.ts'

type Receiver = (incoming: Incoming) => Promise<unknown>

const receivers = new Map<string, Receiver>()
let listening: Promise<number> | undefined

async function receive(request: IncomingMessage, response: ServerResponse): Promise<void> {
  const { url, headers, body } = await incomingOf(request)
  const { pathname, search } = new URL(url)
  const head: Pick<Incoming, 'url' | 'method' | 'headers'> = JSON.parse(decodeURIComponent(search.slice(1)))
  const { host: _, 'content-type': type, ...common } = headers
  const ofForm = type?.startsWith('multipart/') && { 'content-type': type }
  await receivers.get(pathname)?.({
    url: head.url,
    method: head.method,
    headers: { ...common, ...ofForm, ...head.headers },
    body,
  })
  response.writeHead(204).end()
}

async function listen(): Promise<number> {
  const server = createServer((request, response) => void receive(request, response).catch(() => response.destroy()))
  await once(server.listen(0, '127.0.0.1').unref(), 'listening')
  return (server.address() as AddressInfo).port
}

export async function openMailbox(receiver: Receiver): Promise<{ url: string; close(): void }> {
  const path = `/${randomUUID()}`
  receivers.set(path, receiver)
  return { url: `http://127.0.0.1:${await (listening ??= listen())}${path}`, close: () => void receivers.delete(path) }
}
