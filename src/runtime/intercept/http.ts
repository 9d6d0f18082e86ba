/**
 * Answers `node:http` and `node:https`. Redirects are left to the library that uses them, as Node leaves them.
 *
 * Each request assigns itself an agent, and then asks that agent for a socket. The hook is on that assignment, so it
 * sees agents of any class, and libraries that have kept a reference to `http.request`.
 */
import http, { type Agent, ClientRequest, type RequestOptions } from 'node:http'
import https from 'node:https'
import type { Socket } from 'node:net'
import { isToolSocket } from '../../http/socket.ts'
import type { Answerer } from '../../mock/offline.ts'
import type { Choose } from './client.ts'
import { connectTo } from './connection.ts'
import { directly } from './direct.ts'

/** What Node uses of an agent. Its types leave most of that out. */
interface Pool {
  options?: { timeout?: number }
  addRequest(request: ClientRequest, options: RequestOptions): void
}

/** Stands for the agent of a request that has only `createConnection`, as those of ws have. */
const NO_AGENT: Pool = {
  addRequest(request, options) {
    const use = (error: Error | null, socket?: unknown): void =>
      Reflect.apply(request.onSocket, request, [socket, error])
    const socket = options.createConnection?.({ ...options, path: options.socketPath }, use)
    if (socket) use(null, socket)
  },
}

const setAgent = (request: ClientRequest, value: unknown): unknown =>
  Object.defineProperty(request, 'agent', { value, writable: true, enumerable: true, configurable: true })

/** A tunnel is for the request that will go through it. */
function isForMock(request: ClientRequest, origin: string, answerer: Answerer): boolean {
  if (request.method === 'CONNECT' || !URL.canParse(origin)) return false
  if (!request.hasHeader('upgrade')) return true
  const url = new URL(request.path, origin)
  const protocols = String(request.getHeader('sec-websocket-protocol')).split(/\s*,\s*/)
  return !isToolSocket(url.href, protocols) && !!answerer.hasSocket?.(url)
}

function divert(request: ClientRequest, options: RequestOptions, agent: Pool | undefined, answerer: Answerer): void {
  setAgent(request, agent)
  const { host, protocol } = request
  const origin = `${protocol}//${host.includes(':') ? `[${host}]` : host}:${options.port}`
  if (!isForMock(request, origin, answerer)) return void (agent ?? NO_AGENT).addRequest(request, options)
  const { request: send } = protocol === 'https:' ? https : http
  const socket = connectTo({
    origin,
    answerer,
    sentAt: Date.now(),
    toNetwork: (head) =>
      directly(() => send({ ...options, ...head, agent: agent as unknown as Agent, timeout: undefined })),
  })
  socket.setTimeout(options.timeout ?? agent?.options?.timeout ?? 0).once('free', () => socket.destroy())
  request.onSocket(socket as unknown as Socket)
}

/** Gives the function that undoes the patch. */
export function patchHttp(choose: Choose): () => void {
  const { prototype } = ClientRequest
  const before = Object.getOwnPropertyDescriptor(prototype, 'agent')
  function set(this: ClientRequest, agent: Pool | undefined): void {
    const answerer = choose()
    if (!answerer) return void (before?.set ? before.set.call(this, agent) : setAgent(this, agent))
    const addRequest: Pool['addRequest'] = (request, options) => divert(request, options, agent, answerer)
    const get = (target: Pool, key: PropertyKey): unknown =>
      key === 'addRequest' ? addRequest : Reflect.get(target, key)
    setAgent(this, new Proxy(agent ?? NO_AGENT, { get }))
  }
  Object.defineProperty(prototype, 'agent', { set, configurable: true })
  return () => {
    if (before) Object.defineProperty(prototype, 'agent', before)
    else Reflect.deleteProperty(prototype, 'agent')
  }
}
