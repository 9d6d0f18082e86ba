/** The dev server's part in a browser's requests: it answers navigations, and gives a framework's server the browser's mock. */
import type { IncomingMessage, ServerResponse } from 'node:http'
import type { ViteDevServer } from 'vite'
import { isAsset, isTooling } from '../../http/assets.ts'
import { BROWSER_COOKIE, CALLER_HEADER, isBrowserId, newId } from '../../http/caller.ts'
import { withCookies } from '../../http/cookies.ts'
import { jsonReply, type Reply } from '../../http/exchange.ts'
import { locationOf } from '../../http/redirect.ts'
import { answersNavigation, postsToItsPage } from '../../mock/navigation.ts'
import type { Answer } from '../../mock/outcome.ts'
import { answerProbe, type Caller, setRequestHeader, takeCaller } from '../../runtime/app-server/caller.ts'
import { askRelay, openRelay } from '../../runtime/app-server/relay.ts'
import { ownOrigin, remoteContext } from '../../runtime/app-server/remote-context.ts'
import { during, interceptAppRequests, type RequestContext } from '../../runtime/app-server/request-context.ts'
import { isNavigation, onHead, passHopOn, urlOf } from '../../runtime/app-server/response.ts'
import { readLink } from '../../runtime/page/link.ts'
import { NEWS_EVENT, type PageReport, SYNC_PATH } from '../../runtime/page/sync-protocol.ts'
import { closing, incomingOf, writeReply } from '../../runtime/server/http.ts'
import { messageOf } from '../../values/thrown.ts'
import { HttpError, readFields, requireOwnPage } from '../guard.ts'
import { renderedTags } from '../html.ts'
import type { Browser, BrowserRequest } from './browser.ts'
import type { Browsers } from './browsers.ts'
import { addJar, expireLost, noteMockCookies, withJar } from './cookies.ts'
import { injectInto } from './inject.ts'
import { FOREIGN_HTML, hostOf, isProxied, isRendered, warningFor } from './set-up.ts'

/** The browser may not need to ask for these, and they never lead to a render. */
const FILES = ['script', 'style', 'font', 'worker', 'serviceworker', 'sharedworker']

/** A server may go on working for a request that it has answered. */
const AFTERWORK_MS = 60_000

const lastingCookie = (id: string): string => `${BROWSER_COOKIE}=${id}; Path=/; HttpOnly; SameSite=Lax`

/** False when the answer leaves the request to others. */
function write(response: ServerResponse, { reply, failed }: Answer): boolean {
  if (failed) response.destroy()
  else if (reply) writeReply(response, reply)
  return !!(failed || reply)
}

export class Rendering {
  /** Whether any page has been given our scripts. */
  hasStarted = false
  readonly #server: ViteDevServer
  readonly #browsers: Browsers
  readonly #isRendered: boolean
  readonly #answersServer: boolean

  constructor(server: ViteDevServer, browsers: Browsers, answersServer: boolean) {
    this.#server = server
    this.#browsers = browsers
    this.#isRendered = isRendered(server.config)
    this.#answersServer = answersServer
  }

  async start(): Promise<void> {
    const { config, httpServer, middlewares } = this.#server
    const warning = warningFor(this.#server, this.#answersServer)
    if (warning) config.logger.warn(`[entente] ${warning}`)
    // Vite's proxy passes sockets on too.
    httpServer?.prependListener('upgrade', takeCaller)
    middlewares.use((request, response, next) => {
      const caller = takeCaller(request)
      const path = urlOf(request).pathname
      if (answerProbe(request, response, this.#isRendered)) return
      if (path.endsWith(`/${SYNC_PATH}`)) return void this.#sync(caller, request, response)
      if (path.endsWith('/@vite/client')) this.#checkStart(request)
      if (isTooling(path, request.headers.accept) || FILES.includes(request.headers['sec-fetch-dest'] ?? ''))
        return next()
      if (!this.#isRendered && !isNavigation(request)) return next()
      const work = caller?.port ? this.#forTest(caller, request, response) : this.#forBrowser(caller, request, response)
      work.then((context) => context && this.#goOn(context, request, response, next)).catch(next)
    })
    if (this.#isRendered && this.#answersServer && !hostOf(config)) await interceptAppRequests()
  }

  #checkStart({ headers }: IncomingMessage): void {
    if (this.hasStarted || !headers.referer) return
    this.hasStarted = true
    this.#server.config.logger.warn(`[entente] ${FOREIGN_HTML}`)
  }

  /** Hands the request to the rest of the server. */
  async #goOn(
    context: RequestContext,
    request: IncomingMessage,
    response: ServerResponse,
    next: () => void,
  ): Promise<void> {
    const { config } = this.#server
    const host = hostOf(config)
    if (!this.#isRendered || isProxied(config, request.url ?? '')) return next()
    if (isNavigation(request)) {
      injectInto(request, response, (nonce) => {
        this.hasStarted = true
        return renderedTags(host?.site ?? config.base, config.base, nonce)
      })
    }
    const { answerer } = context
    if (!answerer || !this.#answersServer) return during({}, request, next)
    if (!host) return during(context, request, next)
    const relay = await openRelay(async (relayed) => {
      if (!relayed.notFound) return answerer(relayed, true)
      await context.notFound?.(relayed.method, relayed.url)
      return {}
    })
    response.once('close', () => setTimeout(relay.close, AFTERWORK_MS).unref())
    setRequestHeader(request, CALLER_HEADER, relay.caller)
    next()
  }

  /** The test has seen the request already. What it left to this server must not slip through Vite's proxy. */
  async #forTest(
    caller: Caller,
    request: IncomingMessage,
    response: ServerResponse,
  ): Promise<RequestContext | undefined> {
    const isPage = request.method === 'GET' && isNavigation(request)
    if (isPage || !isProxied(this.#server.config, request.url ?? '')) return remoteContext(caller, request, response)
    const incoming = { ...(await incomingOf(request)), url: urlOf(request).href }
    return write(response, await askRelay(caller, incoming)) ? undefined : {}
  }

  async #forBrowser(
    caller: Caller | undefined,
    request: IncomingMessage,
    response: ServerResponse,
  ): Promise<RequestContext | undefined> {
    const url = urlOf(request)
    const navigates = isNavigation(request)
    const id = caller?.id ?? (navigates && this.#isRendered ? newId() : undefined)
    const link = navigates || !id ? readLink(url.search) : undefined
    const browser = await (link && !id ? this.#browsers.passing() : this.#browsers.get(id))
    if (link) browser.followLink(link)
    const destination = request.headers['sec-fetch-dest'] ?? 'document'
    const cause = browser.begin(navigates && destination === 'document', request.method === 'GET')
    const replies: Reply[] = []
    onHead(response, () => {
      if (id) noteMockCookies(browser, response, url, replies)
      if (id && !caller) response.appendHeader('set-cookie', lastingCookie(id))
    })
    if (caller?.isHop) passHopOn(response, url, caller.text)

    if (navigates) {
      const result = await this.#navigate(browser, cause, request, response)
      if (result.reply) replies.push(result.reply)
      if (write(response, result)) {
        if (!result.reply || !locationOf(result.reply, url.href)) browser.stayOnPage(cause)
        return undefined
      }
    }
    if (this.#isRendered && !isProxied(this.#server.config, request.url ?? '')) addJar(browser, request, url)
    return { ...ownOrigin(request, id), ...this.#serverSide(browser, cause, response, replies) }
  }

  /** How the server's own requests are answered. `replies` gathers those that the response may take cookies from. */
  #serverSide(browser: Browser, cause: BrowserRequest, response: ServerResponse, replies: Reply[]): RequestContext {
    const url = urlOf(response.req)
    async function notFound(method: string, href: string): Promise<void> {
      const incoming = browser.undecided.take(method, href)
      if (incoming) await browser.answer(incoming, cause)
    }
    onHead(response, () => response.statusCode === 404 && notFound(response.req.method ?? 'GET', url.href))
    return {
      notFound,
      answerer: async (given) => {
        const { host, pathname, search } = new URL(given.url)
        const isOwn = host === url.host && !isProxied(this.#server.config, pathname + search)
        const incoming = { ...given, fromServer: true, asset: isOwn || isAsset(given.url) }
        const result = await browser.answer(incoming, cause)
        if (isOwn && !result.call) browser.undecided.add(incoming)
        if (result.reply && !response.headersSent) replies.push(result.reply)
        return result
      },
    }
  }

  async #navigate(
    browser: Browser,
    cause: BrowserRequest,
    request: IncomingMessage,
    response: ServerResponse,
  ): Promise<Answer> {
    const url = urlOf(request)
    const sent = { ...(await incomingOf(request)), url: url.href, signal: closing(response), asset: true }
    const incoming = withCookies(sent, withJar(browser, request, url))
    // A link with the attribute `download` has no destination. Nor has a navigation that a service worker passes on.
    const isDownload = request.headers['sec-fetch-dest'] === 'empty' && !request.headers.accept?.startsWith('text/html')
    const isForm = request.method !== 'GET' && !(this.#isRendered && postsToItsPage(incoming))
    const isAnswered = isDownload || isForm || (await answersNavigation(browser.session, incoming))
    return isAnswered ? browser.answer(incoming, cause) : {}
  }

  async #sync(caller: Caller | undefined, request: IncomingMessage, response: ServerResponse): Promise<void> {
    try {
      requireOwnPage(request, this.#server.config.server)
      const report: PageReport = await readFields(request)
      const id = isBrowserId(report.id) ? report.id : (caller?.id ?? newId())
      if (id !== report.id && !caller) response.appendHeader('set-cookie', lastingCookie(id))
      const browser = await this.#browsers.get(id)
      const cookies = browser.jar.all
      const news = browser.sync(report)
      expireLost(browser, cookies, response)
      writeReply(response, jsonReply(200, news))
    } catch (error) {
      writeReply(response, jsonReply(error instanceof HttpError ? error.status : 400, { error: messageOf(error) }))
    }
  }
}

/** Tells the open pages that one of them has news. Many calls in a row give one message. */
export function newsTeller({ ws }: ViteDevServer): () => void {
  let isDue = false
  return () => {
    if (isDue) return
    isDue = true
    setTimeout(() => {
      isDue = false
      ws.send(NEWS_EVENT, {})
    }, 20).unref()
  }
}
