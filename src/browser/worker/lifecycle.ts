/** When the worker takes control, steps aside for one of the app's, and removes itself. */
declare const self: ServiceWorkerGlobalScope

const unregister = self.registration.unregister.bind(self.registration)
// msw unregisters when a page closes. That races with the reload, and would remove a worker of the app's
// that has since taken this scope.
self.registration.unregister = async () => false

/** Once the plugin is gone from the project, the server no longer has this file. */
async function leaveIfRemoved(): Promise<void> {
  const response = await fetch(self.location.href, { method: 'HEAD', cache: 'no-store' })
  const gone = response.status === 404 || (response.ok && /html/.test(response.headers.get('content-type') ?? ''))
  const { active, installing, waiting } = self.registration
  if (gone && active?.scriptURL === self.location.href && !installing && !waiting) await unregister()
}

/** One try in this time, so that a try which fails costs one hop and cannot loop. */
const STEP_ASIDE_MS = 10_000
let steppedAsideAt = -Infinity

/** The app has registered a worker of its own, which the browser holds back for as long as we control a page. */
function isInTheWay(): boolean {
  const { waiting } = self.registration
  const isOurs = waiting?.scriptURL.split('?', 1)[0] === self.location.href.split('?', 1)[0]
  return !!waiting && !isOurs && performance.now() - steppedAsideAt > STEP_ASIDE_MS
}

/**
 * A reload never leaves us without a page, and Chromium revives a worker that unregisters. So the tab passes
 * through a sandboxed page, which no worker controls. With another tab open that would gain nothing.
 */
async function stepAside(request: Request): Promise<Response> {
  const tabs = (await self.clients.matchAll({ type: 'window' })).filter(({ frameType }) => frameType !== 'nested')
  if (tabs.length > 1) return fetch(request)
  steppedAsideAt = performance.now()
  const headers = { 'content-type': 'text/html', 'content-security-policy': 'sandbox allow-scripts' }
  return new Response('<script>setTimeout(() => location.reload(), 200)</script>', { headers })
}

self.addEventListener('fetch', (event) => {
  const { destination, method } = event.request
  if (destination === 'document' && method === 'GET' && isInTheWay()) event.respondWith(stepAside(event.request))
  if (destination === 'document') event.waitUntil(leaveIfRemoved().catch(() => {}))
})

self.addEventListener('message', (event) => {
  // After a hard reload the page has no controller.
  if (event.data === 'entente:claim') event.waitUntil(self.clients.claim())
})

export {}
