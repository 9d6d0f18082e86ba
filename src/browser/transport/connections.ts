/**
 * Takes the page's WebSockets and EventSources that the mock has a route for. A service worker never sees a WebSocket,
 * and a browser's own EventSource would neither wait for the mock's start nor reach the page transport.
 */
import { EventSource as FetchingSource } from 'eventsource'
import { patchWebSocket } from '../../http/socket-global.ts'
import type { Page } from '../page.ts'
import { triage } from './route-table.ts'

function patchEventSource({ responder }: Page): void {
  const Native = EventSource
  const headers = new Headers({ accept: 'text/event-stream' })
  const isSource = (value: unknown): boolean => value instanceof Native || value instanceof FetchingSource
  window.EventSource = new Proxy(Native, {
    get: (target, key) => (key === Symbol.hasInstance ? isSource : Reflect.get(target, key)),
    construct(target, given, derived) {
      const url = URL.canParse(given[0], document.baseURI) && new URL(given[0], document.baseURI).href
      const isOurs =
        url && triage({ ...responder.routes(), catchAll: false }, { method: 'GET', url, headers }) === 'ask'
      return isOurs ? new FetchingSource(url, given[1]) : Reflect.construct(target, given, derived)
    },
  })
}

export function interceptConnections(page: Page): void {
  patchEventSource(page)
  patchWebSocket((url) => {
    if (!page.session.catalogue.hasSocket(url)) return undefined
    return (incoming) => page.ready.then(() => page.responder.openSocket(incoming))
  })
}
