/** Sends a browser context's WebSockets through the engine. */
import type { BrowserContext, WebSocketRoute } from '@playwright/test'
import { headerOf, type Incoming } from '../http/exchange.ts'
import { handshake, isToolSocket } from '../http/socket.ts'
import type { Answer } from '../mock/outcome.ts'

const ABNORMAL = 1006

const PROTOCOLS = 'entente.protocols'

/** Playwright's WebSocket calls every close clean, has no error event, and takes the first protocol that is offered. */
const SOCKET_SCRIPT = `(() => {
  const failed = new WeakSet()
  const chosen = (window[Symbol.for('${PROTOCOLS}')] = new Map())
  const { dispatchEvent } = WebSocket.prototype
  WebSocket.prototype.dispatchEvent = function (event) {
    if (event.type === 'open' && chosen.has(this.url)) Object.defineProperty(this, 'protocol', { value: chosen.get(this.url) })
    if (event.type === 'open') chosen.delete(this.url)
    if (event.type === 'error') failed.add(this)
    if (event.type === 'close' && event.code === ${ABNORMAL}) {
      Object.defineProperty(event, 'wasClean', { value: false })
      if (!failed.has(this)) dispatchEvent.call(this, new Event('error'))
    }
    return dispatchEvent.call(this, event)
  }
})()`

const inEachFrame = (context: BrowserContext, code: string): Promise<unknown[]> =>
  Promise.all(context.pages().flatMap((page) => page.frames().map((frame) => frame.evaluate(code).catch(() => {}))))

/** The sockets of hot updates and of frameworks' own tools. webpack's has a path that an API may have too. */
export async function isDevServers({ pathname }: URL, context: BrowserContext): Promise<boolean> {
  if (pathname !== '/ws') return /\/(_next\/|_nuxt\/|__\w|ng-cli-ws|sockjs-node)/.test(pathname)
  return (await inEachFrame(context, `Object.keys(window).some((key) => key.startsWith('webpackHotUpdate'))`)).includes(
    true,
  )
}

type Ask = (incoming: Incoming) => Promise<Answer>

async function connect(route: WebSocketRoute, context: BrowserContext, ask: Ask): Promise<void> {
  const protocols = route.protocols?.() ?? []
  const { reply, failed } = isToolSocket(route.url(), protocols)
    ? ({} as Answer)
    : await ask(handshake(route.url(), {}, protocols))
  // The page may be gone before its socket is.
  const close = (code: number, reason?: string): void => void route.close({ code, reason }).catch(() => {})
  if (!reply && !failed) return void route.connectToServer()
  if (!reply?.socket) return route.close({ code: ABNORMAL })
  const protocol = headerOf(reply, 'sec-websocket-protocol')
  if (protocol && protocol !== protocols[0])
    await inEachFrame(
      context,
      `void window[Symbol.for('${PROTOCOLS}')].set(...${JSON.stringify([route.url(), protocol])})`,
    )
  const listener = reply.socket({
    send: (data) => void route.send(typeof data === 'string' ? data : Buffer.from(data)),
    close,
    drop: () => close(ABNORMAL),
  })
  route.onMessage((data) => listener.receive(data))
  route.onClose((code, reason) => {
    listener.closed(code, reason)
    close(code ?? 1000, reason)
  })
}

/** `onUnrouted` hears of each socket that has gone to the network with no route before it. */
export async function routeSockets(
  context: BrowserContext,
  ask: Ask,
  onUnrouted: (url: string) => void,
): Promise<void> {
  const routed = new Set<string>()
  context.on('page', (page) => page.on('websocket', (socket) => routed.has(socket.url()) || onUnrouted(socket.url())))
  await context.routeWebSocket(/./, (route) => {
    routed.add(route.url())
    return connect(route, context, ask)
  })
  await context.addInitScript(SOCKET_SCRIPT)
}
