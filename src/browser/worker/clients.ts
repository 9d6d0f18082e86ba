/**
 * Knows whose mock answers each client: a page's own, or that of the page which started a frame or a web worker.
 * The browser may restart the worker at any time. All of this is then learnt again from the pages.
 */
import { ask, type ToPage, type ToWorker } from '../transport/messages.ts'
import type { RouteTable } from '../transport/route-table.ts'

declare const self: ServiceWorkerGlobalScope

/** A page. One that has no mock, or none yet, has no table. */
interface Owner {
  client?: Client
  table?: RouteTable
}

const MOST_CLIENTS = 1000
/** A page that is frozen or paused in the debugger does not answer. */
const ANSWER_MS = 1000

const owners = new Map<string, Owner>()
/** The id of a frame or a web worker, and that of the client which started it. */
const parents = new Map<string, string>()

function remember<Value>(map: Map<string, Value>, id: string, value: Value): void {
  map.set(id, value)
  if (map.size > MOST_CLIENTS) map.delete(map.keys().next().value as string)
}

export function knownOwner(id: string): Owner | undefined {
  const parent = parents.get(id)
  return owners.get(id) ?? (parent ? knownOwner(parent) : undefined)
}

/** Takes note of the tab or the web worker that a request is about to start. */
export function noteNewClient({ request, clientId, resultingClientId: id }: FetchEvent): void {
  if (!id) return
  if (request.destination === 'document') remember(owners, id, {})
  if (request.destination !== 'worker' || !clientId || clientId === id) return
  remember(parents, id, clientId)
  knownOwner(clientId)?.client?.postMessage({ type: 'entente:child', id } satisfies ToPage)
}

async function claimantOf({ id, url }: Client, pages: WindowClient[]): Promise<Client | undefined> {
  const silence = new Promise((resolve) => setTimeout(resolve, ANSWER_MS))
  const claims = await Promise.all(
    pages.map((page) => Promise.race([ask(page, { type: 'entente:whose', id, url }), silence])),
  )
  const claimants = pages.filter((_, at) => claims[at])
  return claimants.find(({ visibilityState }) => visibilityState === 'visible') ?? claimants[0]
}

async function pageOf(id: string, active: Set<string>): Promise<Client | undefined> {
  const client = id ? await self.clients.get(id) : undefined
  if (id && (!client || active.has(id) || client.frameType === 'top-level')) return client
  const parent = parents.get(id)
  if (parent) return pageOf(parent, active)
  const pages = (await self.clients.matchAll({ type: 'window' })).filter((page) => active.has(page.id))
  // A shared worker belongs to no one tab, and Chromium gives no id for a worker that another worker has started.
  if (!client || client.type === 'sharedworker')
    return pages.find((page) => page.visibilityState === 'visible') ?? pages[0]
  const page = pages.length > 1 ? await claimantOf(client, pages) : pages[0]
  if (page) remember(parents, id, page.id)
  return page
}

/** The page that answers a client's requests, if any does. `active` has the ids of the pages that msw has enabled. */
export async function findOwner(id: string, active: Set<string>): Promise<Client | undefined> {
  const page = await pageOf(id, active)
  if (page && !owners.has(page.id)) {
    if (!active.has(page.id)) remember(owners, page.id, {})
    page.postMessage({ type: 'entente:send-routes' } satisfies ToPage)
  }
  return page
}

/** Tables can be large, so those of closed pages go. */
async function forgetClosed(): Promise<void> {
  for (const [id, { table }] of owners) if (table && !(await self.clients.get(id))) owners.delete(id)
}

self.addEventListener('message', (event) => {
  const data: ToWorker | null = event.data
  if (data?.type !== 'entente:routes' || !(event.source instanceof Client)) return
  remember(owners, event.source.id, { client: event.source, table: data.table })
  event.ports[0]?.postMessage(true)
  event.waitUntil(forgetClosed())
})
