/** Routes each browser context of a worker, whoever opens it, to the mock that answers at the time. */
import type { APIRequest, Browser, BrowserContext, BrowserType, Page, Route } from '@playwright/test'
import { openMailbox } from './mailbox.ts'
import { pageScript } from './page-script.ts'
import { Routing } from './route.ts'
import { senderOf } from './runner.ts'
import type { Scope } from './scope.ts'
import type { Scopes } from './scopes.ts'
import { routeSockets } from './sockets.ts'

type Handler = (route: Route, ...rest: unknown[]) => unknown

/** Lets `then` see the result of each call of an async method, before the caller does. */
function after<Result>(owner: object, name: string, then: (result: Result) => unknown): void {
  const method = Reflect.get(owner, name)
  Reflect.set(owner, name, async (...given: unknown[]) => {
    const result = await Reflect.apply(method, owner, given)
    await then(result as Result)
    return result
  })
}

const passingOn = new WeakMap<Handler, Handler>()

/** In a test's own route, `continue()` would go straight to the network. It goes on to the mock instead. */
function keepMockLast(target: BrowserContext | Page): void {
  const wrap = (handler: Handler): Handler => {
    const wrapped: Handler = (route, ...rest) => handler(Object.assign(route, { continue: route.fallback }), ...rest)
    if (!passingOn.has(handler)) passingOn.set(handler, wrapped)
    return passingOn.get(handler) as Handler
  }
  for (const name of ['route', 'unroute'] as const) {
    const method = target[name]
    Reflect.set(target, name, (url: unknown, handler?: Handler, ...rest: unknown[]) =>
      Reflect.apply(method, target, [url, handler && wrap(handler), ...rest]),
    )
  }
}

/** Under `connect`, the context's `request` would send from the browser's machine, where no mock is. */
function sendFromHere(context: BrowserContext, request: APIRequest): void {
  const name = senderOf(context.request)
  Reflect.set(context.request, name, async (...given: unknown[]) => {
    const local = await request.newContext({ storageState: { cookies: await context.cookies(), origins: [] } })
    context.once('close', () => local.dispose())
    const response = await Reflect.apply(Reflect.get(local, name), local, given)
    await context.addCookies((await local.storageState()).cookies)
    return response
  })
}

export class Contexts {
  readonly #scopes: Scopes
  readonly #request: APIRequest
  readonly #seen = new WeakSet<object>()
  readonly #remote = new WeakSet<Browser>()
  readonly #closing = new WeakSet<BrowserContext>()

  constructor(scopes: Scopes, request: APIRequest) {
    this.#request = request
    this.#scopes = scopes
  }

  watchLaunches(type: BrowserType): void {
    for (const name of ['launch', 'connect', 'connectOverCDP'])
      after(type, name, (browser: Browser) => this.watchBrowser(browser, name === 'connect'))
    after(type, 'launchPersistentContext', (context: BrowserContext) => this.route(context))
  }

  watchBrowser(browser: Browser, isRemote = false): void {
    if (this.#seen.has(browser)) return
    this.#seen.add(browser)
    if (isRemote) this.#remote.add(browser)
    after(browser, 'newContext', (context: BrowserContext) => this.route(context))
  }

  /** From here on its requests are dropped, and are no misses. */
  willClose(context: BrowserContext): void {
    this.#closing.add(context)
  }

  async route(context: BrowserContext): Promise<void> {
    if (this.#seen.has(context)) return
    this.#seen.add(context)
    if (this.#remote.has(context.browser() as Browser)) sendFromHere(context, this.#request)
    const routings = new WeakMap<Scope, Routing>()
    const routing = async (): Promise<Routing> => {
      const scope = await this.#scopes.current()
      if (!routings.has(scope)) routings.set(scope, new Routing(context, scope, () => this.#closing.has(context)))
      return routings.get(scope) as Routing
    }
    // The route reports a mock that cannot start.
    const tell = (listener: (one: Routing) => void): unknown => routing().then(listener, () => {})
    const mailbox = await openMailbox(async (incoming) => (await routing()).answerMail(incoming))
    const handle = async (route: Route): Promise<void> => {
      // An earlier route may have been given the test's `continue`.
      Reflect.deleteProperty(route, 'continue')
      return route.request().url().startsWith(mailbox.url) ? route.continue() : (await routing()).handle(route)
    }
    const addRoute = context.route.bind(context, '**/*', handle)
    context.on('close', () => {
      this.willClose(context)
      mailbox.close()
    })
    context.on('request', (request) => {
      if (request.isNavigationRequest()) tell((one) => one.noteNavigation(request))
      if (request.redirectedFrom()) tell((one) => one.noteRedirect(request))
    })
    context.on('response', (response) => {
      if (response.request().isNavigationRequest()) tell((one) => one.noteNavigated(response))
    })
    await context.addInitScript(pageScript(mailbox.url))
    await routeSockets(
      context,
      async (incoming) => (await routing()).openSocket(incoming),
      (url) => tell((one) => one.noteWorkersSocket(url)),
    )
    await addRoute()
    // So that it hears of a `mock.signIn` before its first request.
    if (this.#scopes.latest) await routing()
    after(context, 'unrouteAll', addRoute)
    for (const target of [context, ...context.pages()]) keepMockLast(target)
    context.on('page', keepMockLast)
  }
}
