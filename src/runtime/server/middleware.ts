/** Answers `node:http` requests from a mock, alone or as middleware. */

import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Duplex } from 'node:stream'
import { hostFits } from '../../catalogue/routing/match.ts'
import type { Contracts } from '../../contract/types.ts'
import { jsonReply, type Reply } from '../../http/exchange.ts'
import { isToolSocket } from '../../http/socket.ts'
import { answer } from '../../mock/answer.ts'
import { checkOptions } from '../../mock/options.ts'
import { missBody } from '../../mock/outcome.ts'
import type { Session } from '../../mock/session.ts'
import type { Call, Mock, MockOptions } from '../../mock/types.ts'
import { messageOf } from '../../values/thrown.ts'
import { Hosted } from './hosted.ts'
import { closing, incomingOf, urlOf, writeReply } from './http.ts'
import { answerUpgrade, isSocketRequest, refuseUpgrade } from './socket-server.ts'

export interface MiddlewareOptions extends MockOptions {
  /** Whether edits of the files apply at once. @default true */
  hot?: boolean
}

export interface Middleware {
  /** With no `next`, as in plain `node:http`, a miss gets a 404. */
  (request: IncomingMessage, response: ServerResponse, next?: (error?: unknown) => void): void
  /** For the server's `upgrade` event. It leaves alone a WebSocket that the contracts have no route for. */
  upgrade(request: IncomingMessage, connection: Duplex, head: Buffer): void
  mock: Mock
  /** Settles when the contracts are loaded. Requests wait for it by themselves. */
  ready: Promise<void>
  /** Stops watching the files. */
  close(): void
}

/** A client that calls this server by its address means it in place of whatever host an agreement names. */
function isForAnyHost({ catalogue }: Session, { headers }: IncomingMessage): boolean {
  const named = `http://${headers.host ?? ''}`
  return !catalogue.hosts.some((host) => URL.canParse(named) && hostFits(host, new URL(named)))
}

function scenariosOf({ headers }: IncomingMessage): string[] | undefined {
  const names = headers['x-entente']?.toString().split(',')
  return names?.map((name) => name.trim()).filter(Boolean)
}

/** Whether the request opens a WebSocket that the mock has a route for. */
export function wantsSocket(session: Session, request: IncomingMessage): boolean {
  if (!isSocketRequest(request) || !session.catalogue.sockets.length) return false
  const protocols = request.headers['sec-websocket-protocol']?.split(/\s*,\s*/) ?? []
  const url = urlOf(request)
  return !isToolSocket(url, protocols) && session.catalogue.hasSocket(new URL(url), isForAnyHost(session, request))
}

/** Answers the socket, or gives its journal entry when it is not the mock's to answer. */
export async function answerSocket(
  session: Session,
  request: IncomingMessage,
  connection: Duplex,
  head: Buffer,
): Promise<Call | undefined> {
  let call: Call | undefined
  const isAnswered = await answerUpgrade(request, connection, head, async (extra) => {
    const sent = {
      ...(await incomingOf(request)),
      anyHost: isForAnyHost(session, request),
      scenarios: scenariosOf(request),
    }
    const result = await answer(session, { ...sent, ...extra })
    call = result.call
    return result
  })
  return isAnswered ? undefined : call
}

/** Answers the request, or gives its journal entry when it is not the mock's to answer. */
export async function answerHttp(
  session: Session,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<Call | undefined> {
  const incoming = await incomingOf(request)
  incoming.anyHost = isForAnyHost(session, request)
  incoming.scenarios = scenariosOf(request)
  try {
    session.catalogue.requireScenarios(incoming.scenarios ?? [])
  } catch (error) {
    return void writeReply(response, jsonReply(400, { error: `x-entente: ${messageOf(error)}` }))
  }
  // Made on demand, since only an answer that waits needs one.
  let signal: AbortSignal | undefined
  Object.defineProperty(incoming, 'signal', { get: () => (signal ??= closing(response)) })
  const { call, reply, failed } = await answer(session, incoming)
  if (failed) response.destroy()
  else if (reply) writeReply(response, reply)
  else return call
  return undefined
}

/** The answer where there is no network to leave the request to. */
export function unanswered(session: Session, call: Call): Reply {
  const body = call.miss
    ? missBody(call)
    : { error: 'This request is for the real backend, and this server has no proxy to it.' }
  const reply = jsonReply(call.miss ? 404 : 502, body)
  session.journal.respond(call, reply, body)
  return reply
}

/** For Express, Connect and `node:http`. `contracts` may be a path or a URL. */
export function middleware(contracts: Contracts = 'contracts', options: MiddlewareOptions = {}): Middleware {
  checkOptions(options, ['hot'])
  const hosted = new Hosted(contracts, options, options.hot ?? true)
  const loaded = hosted.ready.catch((error) => console.error(`[entente] ${messageOf(error)}`))
  const run = async (request: IncomingMessage, response: ServerResponse): Promise<Call | undefined> => {
    await loaded
    if (hosted.failure) throw hosted.failure
    return answerHttp(hosted.session, request, response)
  }
  const handler = (request: IncomingMessage, response: ServerResponse, next?: (error?: unknown) => void): void => {
    run(request, response).then(
      (call) => call && (next ? next() : writeReply(response, unanswered(hosted.session, call))),
      (error) => (next ? next(error) : writeReply(response, jsonReply(500, { error: messageOf(error) }))),
    )
  }
  const upgrade: Middleware['upgrade'] = async (request, connection, head) => {
    await loaded
    const call = wantsSocket(hosted.session, request) && (await answerSocket(hosted.session, request, connection, head))
    if (call) refuseUpgrade(connection, unanswered(hosted.session, call))
  }
  return Object.assign(handler, { upgrade, mock: hosted.mock, ready: hosted.ready, close: () => hosted.close() })
}
