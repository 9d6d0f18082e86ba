/** Sends a browser context's WebSockets through the engine. */
import type { BrowserContext, WebSocketRoute } from '@playwright/test'
import type { Incoming } from '../http/exchange.ts'
import { handshake, isToolSocket } from '../http/socket.ts'
import type { Answer } from '../mock/outcome.ts'
import type { Session } from '../mock/session.ts'

const ABNORMAL = 1006

/** Playwright's WebSocket calls every close clean, and a refusal gives it no error event. */
const REFUSAL_SCRIPT = `(() => {
  const opened = new WeakSet()
  const { dispatchEvent } = WebSocket.prototype
  WebSocket.prototype.dispatchEvent = function (event) {
    if (event.type === 'open' || event.type === 'error') opened.add(this)
    if (event.type === 'close' && event.code === ${ABNORMAL}) {
      Object.defineProperty(event, 'wasClean', { value: false })
      if (!opened.has(this)) dispatchEvent.call(this, new Event('error'))
    }
    return dispatchEvent.call(this, event)
  }
})()`

async function connect(route: WebSocketRoute, ask: (incoming: Incoming) => Promise<Answer>): Promise<void> {
  const protocols = route.protocols?.() ?? []
  const { reply, failed } = isToolSocket(route.url(), protocols)
    ? ({} as Answer)
    : await ask(handshake(route.url(), {}, protocols))
  // The page may be gone before its socket is.
  const close = (code: number, reason?: string): void => void route.close({ code, reason }).catch(() => {})
  if (!reply && !failed) return void route.connectToServer()
  if (!reply?.socket) return route.close({ code: ABNORMAL })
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

/** Playwright replaces WebSocket in every page once there is a route, so there is none until a contract has a socket. */
export async function routeSockets(
  context: BrowserContext,
  session: Session,
  ask: (incoming: Incoming) => Promise<Answer>,
): Promise<void> {
  let routing: Promise<unknown> | undefined
  const isOurs = (url: URL): boolean => session.catalogue.hasSocket(new URL(url.href.replace(/^ws/, 'http')))
  const start = (): Promise<unknown> | undefined => {
    if (session.catalogue.sockets.length)
      routing ??= context
        .routeWebSocket(isOurs, (route) => connect(route, ask))
        .then(() => context.addInitScript(REFUSAL_SCRIPT))
    return routing
  }
  session.events.on('entente:change', (what) => what === 'contracts' && start()?.catch(() => {}))
  await start()
}
