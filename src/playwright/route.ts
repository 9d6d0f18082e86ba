/** Sends a browser context's requests through the engine. */

import type { BrowserContext, Request, Route } from '@playwright/test'
import type { Miss } from '../catalogue/routing/explain.ts'
import { isAllowed } from '../http/allow.ts'
import { isTooling } from '../http/assets.ts'
import { sendsCredentials, withCookies } from '../http/cookies.ts'
import { corsHeaders, isPreflight } from '../http/cors.ts'
import { type Incoming, jsonReply, type Reply, TOO_LARGE } from '../http/exchange.ts'
import { followRedirects, locationOf } from '../http/redirect.ts'
import { isStream } from '../http/stream.ts'
import { answer } from '../mock/answer.ts'
import { missBody } from '../mock/outcome.ts'
import type { Session } from '../mock/session.ts'
import { limits } from '../values/limits.ts'
import { MockCookies } from './cookies.ts'
import type { EntenteOptions } from './options.ts'
import { FINAL_URL, MODES, PAGE_SCRIPT } from './page-script.ts'

const API_CALLS = ['fetch', 'xhr', 'eventsource', 'ping']
/** These send cookies to another origin only when the app asks for it. */
const SCRIPTED = ['fetch', 'xhr']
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

async function fulfil(
  route: Route,
  asked: Record<string, string>,
  { status, headers: pairs, body }: Reply,
): Promise<void> {
  const headers = new Map<string, string>()
  for (const [name, value] of pairs) {
    headers.set(name, headers.has(name) ? `${headers.get(name)}${name === 'set-cookie' ? '\n' : ', '}${value}` : value)
  }
  for (const [name, value] of asked.origin ? corsHeaders(asked, [...headers.keys()]) : []) headers.set(name, value)
  // Playwright can only answer in one piece.
  const whole = isStream(body)
    ? await new Response(body).arrayBuffer().then(
        (bytes) => new Uint8Array(bytes),
        () => undefined,
      )
    : body
  if (whole === undefined) return route.abort('failed')
  return route.fulfill({ status, headers: Object.fromEntries(headers), body: Buffer.from(whole ?? '') })
}

export class Routing {
  /** The API calls that no agreement matched. They outlast a `reset`. */
  readonly misses: Miss[] = []
  readonly #session: Session
  readonly #options: EntenteOptions
  readonly #context: BrowserContext
  readonly #cookies: MockCookies
  readonly #aborts = new WeakMap<Request, AbortController>()
  #ended = false

  constructor(context: BrowserContext, session: Session, options: EntenteOptions) {
    this.#context = context
    this.#session = session
    this.#options = options
    this.#cookies = new MockCookies(context)
  }

  async start(): Promise<void> {
    this.#session.events.on('entente:change', (what) => what === 'reset' && this.#cookies.reset())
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
    this.#session.pending.cancel()
  }

  async #handle(route: Route): Promise<void> {
    const request = route.request()
    const url = new URL(request.url())
    const type = request.resourceType()
    const isForm = type === 'document' && request.method() !== 'GET'
    const isApi =
      isForm || (API_CALLS.includes(type) && !(isTooling(url.href, request.headers().accept) && isFirstParty(request)))
    const passes = (to: URL): boolean =>
      this.#options.unmatched === 'pass' || isAllowed(this.#options.allow, to) || (!isApi && isFirstParty(request))
    if (!/^https?:$/.test(url.protocol)) return route.fallback()
    if (!isForm && NEVER_ANSWERED.includes(type)) return passes(url) ? route.fallback() : route.abort('blockedbyclient')
    if (this.#ended) return route.abort('aborted')

    const controller = new AbortController()
    this.#aborts.set(request, controller)
    const { [MODES]: modes, ...asked } = await request.allHeaders()
    const usual = SCRIPTED.includes(type) && !asked.cookie ? 'same-origin' : 'include'
    // The browser must follow a form's redirect itself, to show the page that it leads to.
    const [redirect = isForm ? 'manual' : 'follow', credentials = usual] = modes?.split(' ') ?? []
    const follows = redirect === 'follow'
    if (isPreflight(request.method(), asked)) return fulfil(route, asked, { status: 204, headers: [], body: null })
    const bytes = request.postDataBuffer() as Buffer<ArrayBuffer> | null
    const first: Incoming = {
      method: request.method(),
      url: url.href,
      headers: asked,
      body: bytes && bytes.length > limits.requestBytes ? TOO_LARGE : (bytes ?? undefined),
      signal: controller.signal,
    }

    const {
      answer: result,
      last,
      hops,
    } = await followRedirects(first, follows, async (incoming, hop) => {
      const here = new URL(incoming.url)
      const credentialed = sendsCredentials(credentials, here, asked.origin ?? url.origin)
      const cookie = await (hop && credentialed
        ? this.#cookies.headerFor(here)
        : this.#cookies.sent(hop ? '' : asked.cookie))
      const asset = !isApi || isAllowed(this.#options.allow, here)
      const one = await answer(this.#session, { ...withCookies(incoming, cookie), asset })
      const unseen = hop > 0 || (follows && !!one.reply && !!locationOf(one.reply, here.href))
      if (one.reply && (credentialed || !unseen)) await this.#cookies.note(one.reply, here, unseen)
      return one
    })
    if (!result || result.failed) return route.abort(this.#ended ? 'aborted' : 'failed')
    const { call, reply } = result
    const mayPass = passes(new URL(last.url))
    if (call?.miss && !mayPass) {
      if (!this.#ended && this.#options.unmatched !== 'reject') this.misses.push(call.miss)
      return fulfil(route, asked, reply ?? jsonReply(404, missBody(call)))
    }
    if (reply && !hops) return fulfil(route, asked, reply)
    if (reply) {
      const headers = reply.headers.filter(([name]) => name !== 'set-cookie')
      return fulfil(route, asked, { ...reply, headers: [...headers, [FINAL_URL, last.url]] })
    }
    if (!call && !mayPass) return route.abort('blockedbyclient')
    if (!hops) return route.fallback(modes ? { headers: asked } : undefined)
    const status = last.method === first.method ? 307 : 303
    return fulfil(route, asked, { status, headers: [['location', last.url]], body: null })
  }
}
