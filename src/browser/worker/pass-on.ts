/** Sends a request to the network after the page has seen it, as nearly as possible as the browser would have. */
import { requestKey, type ToWorker } from '../transport/messages.ts'

declare const self: ServiceWorkerGlobalScope

/** The requests that wait for their headers. From then on, the browser passes an abort on by itself. */
const waiting = new Set<{ clientId: string; key: string; controller: AbortController }>()

export async function passOn({ clientId }: FetchEvent, request: Request): Promise<Response> {
  // Any options would drop the Range header of a media request, and a keepalive request must outlive its page.
  if (request.mode === 'no-cors' || request.keepalive) return fetch(request)
  const { method, url, referrer, referrerPolicy } = request
  const entry = { clientId, key: requestKey(method, url), controller: new AbortController() }
  waiting.add(entry)
  try {
    return await fetch(request, { signal: entry.controller.signal, referrer, referrerPolicy })
  } finally {
    waiting.delete(entry)
  }
}

self.addEventListener('message', (event) => {
  // msw's page says CLIENT_CLOSE as it is left.
  const data: ToWorker | 'CLIENT_CLOSE' | null = event.data
  for (const { clientId, key, controller } of waiting) {
    const givenUp = data === 'CLIENT_CLOSE' || (data?.type === 'entente:abort' && data.key === key)
    if (givenUp && clientId === (event.source as Client | null)?.id) controller.abort()
  }
})
