/** Sends a browser context's requests through the engine. */
import type { BrowserContext, Request, Route } from '@playwright/test'
import { isTooling } from '../http/assets.ts'
import { corsHeaders, isPreflight } from '../http/cors.ts'
import { type Incoming, jsonReply, type Reply, TOO_LARGE } from '../http/exchange.ts'
import { MOST_REDIRECTS, nextHop } from '../http/redirect.ts'
import { missBody } from '../mock/answer.ts'
import type { Engine } from '../mock/session.ts'
import type { Miss } from '../mock/types.ts'
import { limits } from '../values/limits.ts'
import { MockCookies } from './cookies.ts'
import { type EntenteOptions, isAllowed } from './options.ts'
import { FINAL_URL, NO_FOLLOW, PAGE_SCRIPT } from './page-script.ts'

const API_CALLS = ['fetch', 'xhr', 'eventsource']
const NEVER_ANSWERED = ['document', 'script', 'stylesheet', 'font', 'manifest']

/** The page's own site, or the navigation that takes it to one. */
function isFirstParty(request: Request): boolean {
  const worker = request.serviceWorker()
  try {
    const frame = worker ? undefined : request.frame()
    if (request.isNavigationRequest() && !frame?.parentFrame()) return true
    const page = new URL(worker?.url() ?? (frame?.page().url() as string))
    return page.protocol === 'about:' || page.origin === new URL(request.url()).origin
  } catch {
    // A popup's first navigation comes before its frame.
    return request.isNavigationRequest()
  }
}

function fulfil(route: Route, asked: Record<string, string>, { status, headers: pairs, body }: Reply): Promise<void> {
  const headers = new Map<string, string>()
  for (const [name, value] of pairs) {
    headers.set(name, headers.has(name) ? `${headers.get(name)}${name === 'set-cookie' ? '\n' : ', '}${value}` : value)
  }
  for (const [name, value] of asked.origin ? corsHeaders(asked, [...headers.keys()]) : []) headers.set(name, value)
  return route.fulfill({ status, headers: Object.fromEntries(headers), body: Buffer.from(body ?? '') })
}

export class Routing {
  /** The API calls that no agreement matched. They outlast a `reset`. */
  readonly misses: Miss[] = []
  readonly #engine: Engine
  readonly #options: EntenteOptions
  readonly #context: BrowserContext
  readonly #cookies: MockCookies
  readonly #aborts = new WeakMap<Request, AbortController>()
  #ended = false

  constructor(context: BrowserContext, engine: Engine, options: EntenteOptions) {
    this.#context = context
    this.#engine = engine
    this.#options = options
    this.#cookies = new MockCookies(context)
  }

  async start(): Promise<void> {
    this.#engine.mock.on('entente:change', (what) => what === 'reset' && this.#cookies.reset())
    this.#context.on('requestfailed', (request) => this.#aborts.get(request)?.abort())
    await this.#context.addInitScript(PAGE_SCRIPT)
    await this.#context.route('**/*', (route) =>
      this.#handle(route).catch((error) => {
        // The page or the test may be over before its request is.
        if (!this.#ended && !/closed|disposed|already handled/i.test(String(error))) throw error
      }),
    )
  }

  /** The route stays, so that nothing reaches the network while the context closes. */
  end(): void {
    this.#ended = true
    this.#engine.delays.cancel()
  }

  async #handle(route: Route): Promise<void> {
    const request = route.request()
    const url = new URL(request.url())
    const type = request.resourceType()
    const isApi = API_CALLS.includes(type) && !(isTooling(url.href, request.headers().accept) && isFirstParty(request))
    const passes = (to: URL): boolean =>
      this.#options.unmatched === 'pass' || isAllowed(this.#options.allow, to) || (!isApi && isFirstParty(request))
    if (!/^https?:$/.test(url.protocol)) return route.fallback()
    if (NEVER_ANSWERED.includes(type)) return passes(url) ? route.fallback() : route.abort('blockedbyclient')
    if (this.#ended) return route.abort('aborted')

    const controller = new AbortController()
    this.#aborts.set(request, controller)
    const { [NO_FOLLOW]: noFollow, ...asked } = await request.allHeaders()
    if (isPreflight(request.method(), asked)) return fulfil(route, asked, { status: 204, headers: [], body: null })
    const bytes = request.postDataBuffer() as Buffer<ArrayBuffer> | null
    let incoming: Incoming = {
      method: request.method(),
      url: url.href,
      headers: { ...asked, cookie: await this.#cookies.sent(asked.cookie) },
      body: bytes && bytes.length > limits.requestBytes ? TOO_LARGE : (bytes ?? undefined),
      signal: controller.signal,
    }

    for (let hops = 0; hops <= MOST_REDIRECTS; hops++) {
      const here = new URL(incoming.url)
      if (!incoming.headers.cookie) delete incoming.headers.cookie
      const { call, reply, failed } = await this.#engine.answer({
        ...incoming,
        asset: !isApi || isAllowed(this.#options.allow, here),
      })
      if (failed) return route.abort(this.#ended ? 'aborted' : 'failed')
      if (call?.miss && !passes(here)) {
        if (!this.#ended && this.#options.unmatched !== 'reject') this.misses.push(call.miss)
        return fulfil(route, asked, reply ?? jsonReply(404, missBody(call)))
      }
      if (!reply) {
        if (!call && !passes(here)) return route.abort('blockedbyclient')
        if (!hops) return route.fallback(noFollow ? { headers: asked } : undefined)
        return fulfil(route, asked, {
          status: incoming.method === request.method() ? 307 : 303,
          headers: [['location', here.href]],
          body: null,
        })
      }
      const hop = noFollow ? undefined : nextHop(incoming, reply)
      await this.#cookies.note(reply, here, !!hop || hops > 0)
      if (!hop) {
        const headers: Reply['headers'] = hops
          ? [...reply.headers.filter(([name]) => name !== 'set-cookie'), [FINAL_URL, here.href]]
          : reply.headers
        return fulfil(route, asked, { ...reply, headers })
      }
      const kept = Object.entries(incoming.headers).filter(([name]) => !hop.dropped.includes(name))
      const headers = { ...Object.fromEntries(kept), cookie: await this.#cookies.headerFor(hop.url) }
      incoming = {
        ...incoming,
        method: hop.method,
        url: hop.url.href,
        headers,
        body: hop.keepsBody ? incoming.body : undefined,
      }
    }
    return route.abort('failed')
  }
}
