/** Knows for whom the app's server is working, so that each request which it sends goes to that caller's mock. */
import { AsyncLocalStorage, AsyncResource } from 'node:async_hooks'
import { subscribe } from 'node:diagnostics_channel'
import type { IncomingMessage } from 'node:http'
import { CALLER_HEADER } from '../../http/caller.ts'
import { fromRequest, toResponse } from '../../http/exchange.ts'
import type { Answerer } from '../../mock/offline.ts'

/** The server's work on one request. */
export interface RequestContext {
  /** With none, the server's requests are left alone. */
  answerer?: Answerer
  /** The server's own, as the client named it. */
  origin?: string
  /** Goes with each fetch that the server sends to that origin, which is then for the same caller. */
  caller?: string
  /** Hears of a request to that origin for which the app had no route. */
  notFound?(method: string, url: string): Promise<unknown>
}

/** Frameworks keep the `fetch` that they found, so the patches stay for good. All copies of this module share them. */
const SHARED = Symbol.for('entente.contexts')
const shared: { contexts: AsyncLocalStorage<RequestContext>; otherwise?: RequestContext; started?: Promise<void> } =
  Reflect.get(globalThis, SHARED) ?? { contexts: new AsyncLocalStorage() }
Reflect.set(globalThis, SHARED, shared)

export const currentContext = (): RequestContext | undefined => shared.contexts.getStore() ?? shared.otherwise

/** The key of `answerLocally` in `globalThis`, for code that we add to a framework. */
export const LOCAL_FETCH = 'entente.localFetch'

/** For a request to its own origin that a framework handles without the network. `handle` is the framework's way. */
export async function answerLocally<Own extends Response | undefined>(
  request: Request,
  handle: () => Promise<Own>,
): Promise<Response | Own> {
  const { answerer, notFound } = currentContext() ?? {}
  const { reply, failed } = answerer ? await answerer(await fromRequest(request), true) : {}
  request.signal.throwIfAborted()
  if (failed) throw new TypeError('fetch failed', { cause: new Error('the mock gave a network error') })
  if (reply) return toResponse(reply)
  const own = await handle()
  if (own?.status === 404) await notFound?.(request.method, request.url)
  return own
}

/** Call it before the app's code loads. `otherwise` answers what the server sends outside any context. */
export function interceptAppRequests(otherwise?: Answerer): Promise<void> {
  if (otherwise) shared.otherwise = { answerer: otherwise }
  shared.started ??= import('../intercept/network.ts').then(({ interceptRequests }) => {
    interceptRequests(() => currentContext()?.answerer)
    Reflect.set(globalThis, Symbol.for(LOCAL_FETCH), answerLocally)
    // This is told of each hop of a redirect anew, so the header never follows one to another origin.
    subscribe('undici:request:create', (message) => {
      const { request } = message as { request: { origin: unknown; addHeader(name: string, value: string): void } }
      const { origin, caller } = currentContext() ?? {}
      if (caller && origin === String(request.origin)) request.addHeader(CALLER_HEADER, caller)
    })
  })
  return shared.started
}

/** Runs `work`, and all that follows from it or from the request's events, as part of the context. */
export function during<Result>(context: RequestContext, request: IncomingMessage, work: () => Result): Result {
  return shared.contexts.run(context, () => {
    request.emit = AsyncResource.bind(request.emit, 'entente', request)
    return work()
  })
}
