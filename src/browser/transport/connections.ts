/** Takes the page's EventSources and WebSockets that the mock has a route for. A service worker never sees the latter. */
import { patchWebSocket } from '../../http/socket-global.ts'
import { patchEventSource } from '../../runtime/page/event-source.ts'
import type { Page } from '../page.ts'
import { triage } from './route-table.ts'

export function interceptConnections(page: Page): void {
  const { responder, session } = page
  const headers = new Headers({ accept: 'text/event-stream' })
  patchEventSource(
    (url) => triage({ ...responder.routes(), catchAll: false }, { method: 'GET', url, headers }) === 'ask',
  )
  patchWebSocket((url) =>
    session.catalogue.hasSocket(url) ? (incoming) => page.ready.then(() => responder.openSocket(incoming)) : undefined,
  )
}
