/**
 * Keeps from msw each request that no agreement could answer. With no call of `respondWith` it stays the browser's own,
 * so its progress events, abort, range, referrer and keepalive are those of a page with no worker.
 */
import { bypassedFrom } from '../transport/bypassed.ts'
import { DIRECT_FRAGMENT, type ToPage } from '../transport/messages.ts'
import { triage } from '../transport/route-table.ts'
import { knownOwner, noteNewClient } from './clients.ts'

declare const self: ServiceWorkerGlobalScope

/** Never a contract's to answer. Sending them through the page would triple the time of a reload. */
const DIRECT = ['script', 'style', 'font', 'manifest', 'audioworklet', 'paintworklet', 'json']
/** Not answered either, but their requests show which page has started them. */
const WORKERS = ['worker', 'sharedworker']

self.addEventListener('install', (event) => {
  // Where the browser has static routes, these requests do not even wake the worker.
  const { addRoutes } = event as { addRoutes?: (routes: object) => Promise<void> }
  const conditions = [
    ...DIRECT.map((requestDestination) => ({ requestDestination })),
    { urlPattern: { protocol: '*', hostname: '*', port: '*', pathname: '*', search: '*', hash: DIRECT_FRAGMENT } },
  ]
  const route = async (condition: object): Promise<void> => addRoutes?.call(event, { condition, source: 'network' })
  event.waitUntil(Promise.allSettled(conditions.map(route)))
})

async function report(client: Client, request: Request): Promise<void> {
  client.postMessage({ type: 'entente:bypassed', request: await bypassedFrom(request) } satisfies ToPage)
}

self.addEventListener('fetch', (event) => {
  const { request } = event
  if (request.mode === 'navigate' || DIRECT.includes(request.destination) || WORKERS.includes(request.destination)) {
    noteNewClient(event)
    return event.stopImmediatePropagation()
  }
  if (request.url.endsWith(`#${DIRECT_FRAGMENT}`)) return event.stopImmediatePropagation()
  const owner = knownOwner(event.clientId)
  // Finding out takes time, and so it is msw that passes this request on, if need be.
  if (!owner) return
  const fate = owner.table ? triage(owner.table, request) : 'ignore'
  if (fate === 'ask') return
  event.stopImmediatePropagation()
  if (fate === 'report' && owner.client) report(owner.client, request).catch(() => {})
})
