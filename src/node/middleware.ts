/** Answers `node:http` requests from a mock, alone or as middleware. */

import type { IncomingMessage, ServerResponse } from 'node:http'
import { hostFits } from '../catalogue/routing/match.ts'
import type { Contracts } from '../contract/types.ts'
import { jsonReply } from '../http/exchange.ts'
import { answer } from '../mock/answer.ts'
import { checkOptions } from '../mock/options.ts'
import { missBody } from '../mock/outcome.ts'
import type { Session } from '../mock/session.ts'
import type { Call, Mock, MockOptions } from '../mock/types.ts'
import { messageOf } from '../values/thrown.ts'
import { Hosted } from './hosted.ts'
import { incomingOf, writeReply } from './http.ts'

export interface MiddlewareOptions extends MockOptions {
  /** Whether edits of the files apply at once. @default true */
  hot?: boolean
}

export interface Middleware {
  /** With no `next`, as in plain `node:http`, a miss gets a 404. */
  (request: IncomingMessage, response: ServerResponse, next?: (error?: unknown) => void): void
  mock: Mock
  /** Settles when the contracts are loaded. Requests wait for it by themselves. */
  ready: Promise<void>
  /** Stops watching the files. */
  close(): void
}

/** Answers the request, or gives its journal entry when it is not the mock's to answer. */
export async function answerHttp(
  session: Session,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<Call | undefined> {
  const incoming = await incomingOf(request)
  // A client that calls this server by its address means it in place of whatever host an agreement names.
  const named = `http://${request.headers.host ?? ''}`
  incoming.anyHost = !session.catalogue.hosts.some((host) => URL.canParse(named) && hostFits(host, new URL(named)))
  incoming.scenarios = incoming.headers['x-entente']
    ?.split(',')
    .map((name) => name.trim())
    .filter(Boolean)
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

function closing(response: ServerResponse): AbortSignal {
  const controller = new AbortController()
  if (response.destroyed) controller.abort()
  else response.once('close', () => response.writableFinished || controller.abort())
  return controller.signal
}

export function writeUnanswered(session: Session, response: ServerResponse, call: Call): void {
  const body = call.miss
    ? missBody(call)
    : { error: 'This request is for the real backend, and this server has no proxy to it.' }
  const reply = jsonReply(call.miss ? 404 : 502, body)
  session.journal.respond(call, reply, body)
  writeReply(response, reply)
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
      (call) => call && (next ? next() : writeUnanswered(hosted.session, response, call)),
      (error) => (next ? next(error) : writeReply(response, jsonReply(500, { error: messageOf(error) }))),
    )
  }
  return Object.assign(handler, { mock: hosted.mock, ready: hosted.ready, close: () => hosted.close() })
}
