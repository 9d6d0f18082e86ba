/** Sends a browser context's requests through the engine. */

import type { BrowserContext, Request, Route } from '@playwright/test'
import type { Miss } from '../catalogue/routing/explain.ts'
import { isAllowed } from '../http/allow.ts'
import { CALLER_HEADER, hopCookie } from '../http/caller.ts'
import { sendsCredentials, withCookies } from '../http/cookies.ts'
import { isPreflight } from '../http/cors.ts'
import { type Incoming, jsonReply, type Reply, TOO_LARGE } from '../http/exchange.ts'
import { isFrameworkCall } from '../http/framework.ts'
import { type Followed, followRedirects, locationOf } from '../http/redirect.ts'
import { isStream } from '../http/stream.ts'
import { answer } from '../mock/answer.ts'
import { answersNavigation, postsToItsPage } from '../mock/navigation.ts'
import { type Answer, missBody } from '../mock/outcome.ts'
import type { Session } from '../mock/session.ts'
import { UNANSWERED } from '../mock/streams/connection.ts'
import { limits } from '../values/limits.ts'
import { AppServers } from './app-servers.ts'
import { MockCookies } from './cookies.ts'
import { fulfil } from './fulfil.ts'
import type { EntenteOptions } from './options.ts'
import { FINAL_URL, MODES, PAGE_SCRIPT } from './page-script.ts'
import { isFirstParty, type Kind, kindOf } from './request-kind.ts'
import { routeSockets } from './sockets.ts'
import { Streams } from './streams.ts'

/** These send cookies to another origin only when the app asks for it. */
const SCRIPTED = ['fetch', 'xhr']

/** One routed request. */
interface Routed {
  request: Request
  kind: Kind
  first: Incoming
  /** The page script's header, which says how the app wants redirects and cookies handled. */
  modes?: string
}

export class Routing {
  /** The API calls that no agreement matched. They outlast a `reset`. */
  readonly misses: Miss[] = []
  readonly #session: Session
  readonly #options: EntenteOptions
  readonly #context: BrowserContext
  readonly #cookies: MockCookies
  readonly #servers: AppServers
  readonly #streams: Streams
  readonly #aborts = new WeakMap<Request, AbortController>()
  #ended = false

  constructor(context: BrowserContext, session: Session, options: EntenteOptions) {
    this.#context = context
    this.#session = session
    this.#options = options
    this.#cookies = new MockCookies(context)
    this.#streams = new Streams(session, this.#cookies)
    this.#servers = new AppServers(session, { ...options, onMiss: (miss) => this.#noteMiss(miss) })
  }

  async start(): Promise<void> {
    this.#session.events.on('entente:change', (what) => what === 'reset' && this.#cookies.reset())
    this.#context.on('requestfailed', (request) => this.#aborts.get(request)?.abort())
    if (this.#options.unmatched !== 'pass') this.#session.events.on(UNANSWERED, (miss: Miss) => this.#noteMiss(miss))
    await this.#context.addInitScript(PAGE_SCRIPT)
    await routeSockets(this.#context, this.#session, (incoming) => this.#openSocket(incoming))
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
    this.#servers.close()
    this.#streams.relay.close()
  }

  #noteMiss(miss: Miss): void {
    if (!this.#ended && this.#options.unmatched !== 'reject') this.misses.push(miss)
  }

  #isFree(url: URL): boolean {
    return this.#options.unmatched === 'pass' || isAllowed(this.#options.allow, url)
  }

  async #openSocket(incoming: Incoming): Promise<Answer> {
    const url = new URL(incoming.url)
    const result = await answer(this.#session, withCookies(incoming, await this.#cookies.headerFor(url)))
    if (result.reply) await this.#cookies.note(result.reply, url, true)
    if (!result.call?.miss || this.#isFree(url)) return result
    this.#noteMiss(result.call.miss)
    return { failed: true }
  }

  /** What names this test to the page's own server, if that server takes callers. */
  async #callerFor({ request, kind }: Routed, url: URL): Promise<string | undefined> {
    const isOwn = isFirstParty(request) && (kind !== 'api' || url.origin === new URL(request.url()).origin)
    return isOwn && kind !== 'asset' ? this.#servers.callerFor(url) : undefined
  }

  async #handle(route: Route): Promise<void> {
    const request = route.request()
    const url = new URL(request.url())
    const kind = kindOf(request)
    if (!/^https?:$/.test(url.protocol) || this.#streams.relay.has(url)) return route.fallback()
    if (kind === 'code' || (kind === 'page' && this.#ended))
      return this.#isFree(url) || isFirstParty(request) ? route.fallback() : route.abort('blockedbyclient')
    if (this.#ended) return route.abort('aborted')

    const controller = new AbortController()
    this.#aborts.set(request, controller)
    const { [MODES]: modes, ...headers } = await request.allHeaders()
    if (isPreflight(request.method(), headers)) return fulfil(route, headers, { status: 204, headers: [], body: null })
    const bytes = request.postDataBuffer() as Buffer<ArrayBuffer> | null
    const body = bytes && bytes.length > limits.requestBytes ? TOO_LARGE : (bytes ?? undefined)
    const first: Incoming = { method: request.method(), url: url.href, headers, body, signal: controller.signal }
    // Playwright does not show an EventSource's Last-Event-ID. The relay gets it, so the mock is asked from there.
    const source =
      request.resourceType() === 'eventsource' && withCookies(first, await this.#cookies.sent(headers.cookie))
    if (source && this.#streams.expects(source)) return this.#streams.send(route, headers, source)
    const routed = { request, kind, first, modes }
    return this.#conclude(route, routed, await this.#follow(routed))
  }

  /** Asks the mock, and follows its redirects. */
  #follow(routed: Routed): Promise<Followed<Answer>> {
    const { request, first, modes } = routed
    const { cookie: sent, origin = new URL(first.url).origin } = first.headers
    const usual = SCRIPTED.includes(request.resourceType()) && !sent ? 'same-origin' : 'include'
    const [redirect = 'follow', credentials = usual] = modes?.split(' ') ?? []
    const follows = redirect === 'follow'
    return followRedirects(first, follows, async (incoming, hop) => {
      const here = new URL(incoming.url)
      const credentialed = sendsCredentials(credentials, here, origin)
      const cookie = await (hop && credentialed ? this.#cookies.headerFor(here) : this.#cookies.sent(hop ? '' : sent))
      const one = await this.#ask(routed, withCookies(incoming, cookie))
      const unseen =
        hop > 0 || isStream(one.reply?.body) || (follows && !!one.reply && !!locationOf(one.reply, here.href))
      if (one.reply && (credentialed || !unseen)) await this.#cookies.note(one.reply, here, unseen)
      return one
    })
  }

  async #ask(routed: Routed, incoming: Incoming): Promise<Answer> {
    const url = new URL(incoming.url)
    const kind = routed.kind === 'form' && incoming.method === 'GET' ? 'page' : routed.kind
    const hasServer = !!(await this.#callerFor(routed, url))
    if (hasServer && isFrameworkCall(incoming.url, incoming.headers)) return {}
    const mayBePage = kind === 'page' || (kind === 'form' && hasServer && postsToItsPage(incoming))
    if (mayBePage && !(await answersNavigation(this.#session, incoming))) return {}
    const mayMiss = (kind === 'api' || kind === 'form') && !isAllowed(this.#options.allow, url)
    const result = await answer(this.#session, { ...incoming, asset: !mayMiss || hasServer })
    if (mayMiss && hasServer && !result.call) this.#servers.undecided.add(incoming)
    return result
  }

  async #conclude(route: Route, routed: Routed, { answer: result, last, hops }: Followed<Answer>): Promise<void> {
    const { request, first, modes } = routed
    const send = (reply: Reply): Promise<void> => fulfil(route, first.headers, reply)
    if (!result || result.failed) return route.abort(this.#ended ? 'aborted' : 'failed')
    const { call, reply } = result
    const url = new URL(last.url)
    if (call?.miss && !this.#isFree(url)) {
      this.#noteMiss(call.miss)
      return send(reply ?? jsonReply(404, missBody(call)))
    }
    if (reply && isStream(reply.body) && routed.kind === 'api')
      return this.#streams.send(route, first.headers, last, reply)
    if (reply && !hops) return send(reply)
    if (reply)
      return send({
        ...reply,
        headers: [...reply.headers.filter(([name]) => name !== 'set-cookie'), [FINAL_URL, last.url]],
      })
    if (!call && !this.#isFree(url) && !isFirstParty(request)) return route.abort('blockedbyclient')

    // What the mock has sent to the real backend on purpose needs no caller, and must not be asked about again.
    const caller = call ? undefined : await this.#callerFor(routed, url)
    if (!hops) {
      const headers = { ...first.headers, ...(caller && { [CALLER_HEADER]: caller }) }
      return route.fallback(modes || caller ? { headers } : undefined)
    }
    // Playwright does not route the request that follows, so a cookie names the test there.
    const cookies: Reply['headers'] = caller ? [['set-cookie', hopCookie(url, caller)]] : []
    return send({
      status: last.method === first.method ? 307 : 303,
      headers: [['location', last.url], ...cookies],
      body: null,
    })
  }
}
