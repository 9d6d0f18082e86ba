/**
 * Carries the requests of an app's server to a mock in another process or thread, and the answers back. Both ends are
 * here. The address is always the loopback one, and only data crosses.
 */
import { once } from 'node:events'
import { createServer, type IncomingMessage, type ServerResponse, request as send } from 'node:http'
import type { AddressInfo } from 'node:net'
import { pipeline, Readable } from 'node:stream'
import { buffer, json } from 'node:stream/consumers'
import type { ReadableStream as NodeStream } from 'node:stream/web'
import { newId } from '../../http/caller.ts'
import { type Incoming, type Reply, TOO_LARGE } from '../../http/exchange.ts'
import { type ByteStream, isStream } from '../../http/stream.ts'
import type { Answer } from '../../mock/outcome.ts'
import { directly } from '../intercept/direct.ts'
import { closing } from '../server/http.ts'

const HOST = '127.0.0.1'
const PATH = '/__entente/relay/'
/** This header holds all of the answer but the body, so that the body can be a stream. */
const HEAD = 'x-entente-answer'
const maxHeaderSize = 2 ** 20

export interface Relayed extends Incoming {
  /** The request is for the app's own server, which may well have a route for it. */
  isOwn?: boolean
  /** No question, but the news that the app's server had no route for this request after all. */
  notFound?: boolean
}

interface Head {
  failed?: boolean
  reply?: Omit<Reply, 'body'>
  body?: 'whole' | 'stream'
}

async function readAnswer(response: IncomingMessage): Promise<Answer> {
  const { failed, reply, body }: Head = JSON.parse(decodeURIComponent(String(response.headers[HEAD])))
  if (reply && body === 'stream') return { reply: { ...reply, body: Readable.toWeb(response) as ByteStream } }
  const bytes = new Uint8Array(await buffer(response))
  return { failed, reply: reply && { ...reply, body: body ? bytes : null } }
}

/** Asks the mock of a caller. If that is gone, the request fails: it must not go on to a real backend. */
export async function askRelay({ port, id }: { port?: number; id: string }, relayed: Relayed): Promise<Answer> {
  const { method, url, headers, body, signal, isOwn, notFound } = relayed
  const encoded = body instanceof Uint8Array ? Buffer.from(body).toString('base64') : body
  const options = { host: HOST, port, path: PATH + id, method: 'POST', signal, maxHeaderSize, agent: false }
  const sent = directly(() => send(options))
  sent.on('error', () => {}).end(JSON.stringify({ method, url, headers, body: encoded, isOwn, notFound }))
  try {
    return await readAnswer((await once(sent, 'response'))[0])
  } catch {
    sent.destroy()
    return { failed: true }
  }
}

type Listener = (relayed: Relayed) => Promise<Answer>

async function relay(listener: Listener, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const given = (await json(request)) as Omit<Relayed, 'body'> & { body?: string }
  const body = given.body === undefined || given.body === TOO_LARGE ? given.body : Buffer.from(given.body, 'base64')
  const { failed, reply } = await listener({ ...given, body, signal: closing(response) })
  const head: Head = {
    failed,
    reply: reply && { status: reply.status, statusText: reply.statusText, headers: reply.headers },
    body: isStream(reply?.body) ? 'stream' : reply?.body == null ? undefined : 'whole',
  }
  response.setHeader(HEAD, encodeURIComponent(JSON.stringify(head)))
  if (!isStream(reply?.body)) return void response.end(reply?.body ?? undefined)
  response.flushHeaders()
  pipeline(Readable.fromWeb(reply.body as NodeStream), response, () => {})
}

const listeners = new Map<string, Listener>()
let listening: Promise<number> | undefined

async function listen(): Promise<number> {
  const server = createServer((request, response) => {
    const listener = listeners.get(request.url?.slice(PATH.length) ?? '')
    if (listener) relay(listener, request, response).catch(() => response.destroy())
    else response.writeHead(410).end()
  })
  await once(server.listen(0, HOST).unref(), 'listening')
  return (server.address() as AddressInfo).port
}

/** `caller` is what a request must carry to be answered by `listener`. The relays of a process share one port. */
export async function openRelay(listener: Listener): Promise<{ caller: string; close(): void }> {
  const id = newId()
  listeners.set(id, listener)
  return { caller: `${id}.${await (listening ??= listen())}`, close: () => void listeners.delete(id) }
}
