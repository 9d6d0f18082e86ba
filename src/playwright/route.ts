/** Sends a browser context's requests through the engine. */

import type { BrowserContext, Request, Response, Route } from '@playwright/test'
import type { Miss } from '../catalogue/routing/explain.ts'
import { hostFits, paramsOf } from '../catalogue/routing/match.ts'
import type { AgreementModel } from '../contract/model.ts'
import { isAllowed } from '../http/allow.ts'
import { isAsset } from '../http/assets.ts'
import { CALLER_HEADER, hopCookie } from '../http/caller.ts'
import { sendsCredentials, withCookies } from '../http/cookies.ts'
import { isPreflight } from '../http/cors.ts'
import { type Incoming, jsonReply, type Reply, TOO_LARGE } from '../http/exchange.ts'
import { isFrameworkCall } from '../http/framework.ts'
import { isJsonType } from '../http/media-type.ts'
import { type Followed, followRedirects, locationOf } from '../http/redirect.ts'
import { cancelStream, isStream } from '../http/stream.ts'
import { answersNavigation, postsToItsPage } from '../mock/navigation.ts'
import { type Answer, missBody } from '../mock/outcome.ts'
import type { Credentials } from '../mock/sign-in.ts'
import { directly } from '../runtime/intercept/direct.ts'
import { limits } from '../values/limits.ts'
import { MockCookies } from './cookies.ts'
import { SharedCredentials } from './credentials.ts'
import { fulfil } from './fulfil.ts'
import { FINAL_URL, MODES, PREFETCH, SHARED_WORKER } from './page-script.ts'
import { isFirstParty, type Kind, kindOf } from './request-kind.ts'
import type { Scope } from './scope.ts'
import { isDevServers } from './sockets.ts'
import { Streams } from './streams.ts'

/** These types of request send cookies to another origin only when the app asks for it. */
const SCRIPTED = ['fetch', 'xhr']

/** One routed request. */
interface Routed {
  request: Request
  kind: Kind
  first: Incoming
  /** The page script's header, which says how the app wants redirects and cookies handled. */
  modes?: string
}

/** One context, for as long as one mock answers it. */
export class Routing {
  readonly #context: BrowserContext
  readonly #scope: Scope
  readonly #cookies: MockCookies
  readonly #streams: Streams
  readonly #isClosing: () => boolean
  readonly #aborts = new WeakMap<Request, AbortController>()
  /** The requests that went to the network by the mock's choice, or to a server that asks the mock itself. */
  readonly #released = new WeakSet<Request>()
  /** The navigations that the mock has taken for those to a page. */
  readonly #unanswered = new WeakSet<Request>()
  readonly #credentials: SharedCredentials

  constructor(context: BrowserContext, scope: Scope, isClosing: () => boolean) {
    this.#context = context
    this.#scope = scope
    this.#isClosing = isClosing
    this.#cookies = new MockCookies(context)
    this.#streams = new Streams(scope, this.#cookies)
    scope.session.events.on('entente:change', (what) => what === 'reset' && this.#cookies.reset())
    this.#credentials = new SharedCredentials(context)
    const share = (credentials: Credentials): void => {
      this.#credentials.set(credentials)
      void this.#credentials.reach(scope.pages.keys())
    }
    if (scope.credentials) share(scope.credentials)
    scope.session.events.on('entente:credentials', share)
    context.on('requestfailed', (request) => this.#aborts.get(request)?.abort())
  }

  async handle(route: Route): Promise<void> {
    await this.#credentials.reach(this.#scope.pages.keys())
    // The page or the test may be over before its request is.
    await this.#handle(route).catch((error) => {
      if (!this.#isClosing() && !/closed|disposed|already handled/i.test(String(error))) throw error
    })
  }

  #noteMiss(miss: Pick<Miss, 'message'>): void {
    if (!this.#isClosing()) this.#scope.noteMiss(miss)
  }

  async openSocket(incoming: Incoming): Promise<Answer> {
    const url = new URL(incoming.url)
    const isFree = this.#scope.isFree(url)
    if (!this.#scope.session.catalogue.hasSocket(url) && (isFree || (await isDevServers(url, this.#context)))) return {}
    const result = await this.#scope.answer(withCookies(incoming, await this.#cookies.headerFor(url)))
    if (result.reply) await this.#cookies.note(result.reply, url, true)
    if (!result.call?.miss || isFree) return result
    this.#noteMiss(result.call.miss)
    return { failed: true }
  }

  /** Nobody waits for the answer. A request that the mock leaves to the network is sent from here. */
  async answerMail(sent: Incoming): Promise<void> {
    if (SHARED_WORKER in sent.headers) {
      const message = `Playwright cannot route the requests of the shared worker ${sent.url}, so they reach the network.`
      return this.#noteEscape(new URL(sent.url), message)
    }
    if (PREFETCH in sent.headers) return this.#notePrefetch(new URL(sent.url), sent.headers[PREFETCH])
    if (this.#isClosing()) return
    const incoming = withCookies(sent, await this.#cookies.headerFor(new URL(sent.url)))
    const { reply, failed, addedHeaders } = await this.#scope.answerUnrouted(incoming)
    if (reply && isStream(reply.body)) cancelStream(reply.body)
    if (reply || failed) return
    const { url, method, headers, body } = incoming
    await directly(() => fetch(url, { method, headers: { ...headers, ...addedHeaders }, body }))
  }

  noteNavigation(request: Request): void {
    const url = new URL(request.url())
    if (isFirstParty(request) && !this.#scope.pages.has(url.origin)) this.#scope.pages.set(url.origin, url)
  }

  /** Where Playwright has no route, the test can only be told. */
  #noteEscape(url: URL, message: string): void {
    if (!this.#isClosing() && !this.#scope.isFree(url)) this.#scope.problems.add(message)
  }

  /** Frameworks prefetch their pages and their code, so only an address that an agreement has counts as an API call. */
  #notePrefetch(url: URL, as: string | undefined): void {
    const fits = ({ request: { host, path, methods } }: AgreementModel): boolean =>
      methods.includes('GET') && (!host || hostFits(host, url)) && !!paramsOf(path, url.pathname)
    if ((!as || as === 'fetch') && !isAsset(url.href, '') && this.#scope.session.catalogue.all.some(fits))
      this.#noteEscape(
        url,
        `GET ${url} has reached the network, since Playwright cannot route a <link rel="prefetch">.`,
      )
  }

  noteRedirect(request: Request): void {
    const [from, url, kind] = [request.redirectedFrom() as Request, new URL(request.url()), kindOf(request)]
    if (this.#released.has(from)) this.#released.add(request)
    else if ((kind === 'api' || kind === 'form') && !this.#scope.relay.has(url))
      this.#noteEscape(
        url,
        `${request.method()} ${url} has reached the network, since a real server redirected ${from.url()} there.`,
      )
  }

  /** A navigation that gets JSON from the network was no page's, but a call of the API. */
  noteNavigated(response: Response): void {
    const [request, url] = [response.request(), new URL(response.url())]
    if (this.#unanswered.has(request) && isJsonType(response.headers()['content-type'] ?? '') && !isAsset(url.href, ''))
      this.#noteEscape(
        url,
        `GET ${url} has reached the network, since an agreement does not answer a navigation with JSON.`,
      )
  }

  noteWorkersSocket(address: string): void {
    const message = `The WebSocket ${address} has reached the network, since Playwright cannot route those of a web worker.`
    this.#noteEscape(new URL(address.replace(/^ws/, 'http')), message)
  }

  /** What names this test to the page's own server, if that server takes callers. */
  async #callerFor({ request, kind }: Routed, url: URL): Promise<string | undefined> {
    const isOwn = isFirstParty(request) && (kind !== 'api' || url.origin === new URL(request.url()).origin)
    return isOwn && kind !== 'asset' ? this.#scope.servers.callerFor(url) : undefined
  }

  async #handle(route: Route): Promise<void> {
    const request = route.request()
    const url = new URL(request.url())
    const kind = kindOf(request)
    if (!/^https?:$/.test(url.protocol) || this.#scope.relay.has(url)) return route.fallback()
    if (kind === 'code' || (kind === 'page' && this.#isClosing()))
      return this.#scope.isFree(url) || isFirstParty(request) ? route.fallback() : route.abort('blockedbyclient')
    if (this.#isClosing()) return route.abort('aborted')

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
      const asksHandlers = !credentialed && this.#scope.session.routing.routers.some(({ hasHandlers }) => hasHandlers)
      const handlerCookies = asksHandlers ? await this.#cookies.headerFor(here) : undefined
      const one = await this.#ask(routed, {
        ...withCookies(incoming, cookie),
        credentials: credentials as Incoming['credentials'],
        handlerCookies,
      })
      const unseen =
        hop > 0 || isStream(one.reply?.body) || (follows && !!one.reply && !!locationOf(one.reply, here.href))
      const isKeptAnyway = !!one.msw && !credentialed
      if (one.reply && (credentialed || !unseen || isKeptAnyway))
        await this.#cookies.note(one.reply, here, unseen || isKeptAnyway)
      return one
    })
  }

  async #ask(routed: Routed, incoming: Incoming): Promise<Answer> {
    const url = new URL(incoming.url)
    const kind = routed.kind === 'form' && incoming.method === 'GET' ? 'page' : routed.kind
    const hasServer = !!(await this.#callerFor(routed, url))
    if (hasServer && isFrameworkCall(incoming.url, incoming.headers)) return {}
    const mayBePage = kind === 'page' || (kind === 'form' && hasServer && postsToItsPage(incoming))
    if (mayBePage && !(await answersNavigation(this.#scope.session, incoming))) {
      if (kind === 'page') this.#unanswered.add(routed.request)
      return {}
    }
    const mayMiss = (kind === 'api' || kind === 'form') && !isAllowed(this.#scope.options.allow, url)
    const result = await this.#scope.answer({ ...incoming, asset: !mayMiss || hasServer })
    if (mayMiss && hasServer && !result.call) this.#scope.servers.undecided.add(incoming)
    return result
  }

  async #conclude(route: Route, routed: Routed, { answer: result, last, hops }: Followed<Answer>): Promise<void> {
    const { request, first, modes } = routed
    const send = (reply: Reply): Promise<void> => fulfil(route, first.headers, reply)
    if (!result || result.failed) return route.abort(this.#isClosing() ? 'aborted' : 'failed')
    const { call, reply } = result
    const url = new URL(last.url)
    if (call?.miss && !this.#scope.isFree(url)) {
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
    if (!call && !this.#scope.isFree(url) && !isFirstParty(request)) return route.abort('blockedbyclient')

    // What the mock has sent to the real backend on purpose needs no caller, and must not be asked about again.
    const caller = call ? undefined : await this.#callerFor(routed, url)
    if (call || caller) this.#released.add(request)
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
