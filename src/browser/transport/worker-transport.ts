import type { HttpNetworkFrame } from 'msw/experimental'
import { toResponse } from '../../http/exchange.ts'
import type { Gate } from '../gate.ts'
import type { Responder } from '../responder.ts'
import { InFlight } from './in-flight.ts'

function trackAborts(gate: Gate): InFlight {
  const inFlight = new InFlight()
  gate.fetch = async (input, init) => {
    const given = input instanceof Request ? input : undefined
    const url = given?.url ?? String(input)
    const end = inFlight.begin(
      init?.method ?? given?.method ?? 'GET',
      URL.canParse(url, document.baseURI) ? new URL(url, document.baseURI).href : url,
    )
    try {
      return await gate.networkFetch(input, init)
    } finally {
      end(!!(init?.signal ?? given?.signal)?.aborted)
    }
  }
  gate.send = (sent) => {
    const end = inFlight.begin(sent.method, sent.url)
    sent.xhr.addEventListener('loadend', () => end(sent.xhr.status === 0), { once: true })
    sent.release()
  }
  return inFlight
}

/**
 * Answers what the worker sends here, for as long as `isActive` says. It takes msw's frames directly:
 * `setupWorker` would also replace WebSocket, and keep cookies where `reset` cannot clear them.
 */
export async function interceptInWorker(
  { createDefaultNetworkOptions }: typeof import('./msw.ts'),
  gate: Gate,
  worker: ServiceWorker,
  responder: Responder,
  isActive: () => boolean,
): Promise<void> {
  const [source] = createDefaultNetworkOptions(worker.scriptURL).sources
  const inFlight = isActive() ? trackAborts(gate) : undefined
  const onFrame = async (frame: HttpNetworkFrame): Promise<void> => {
    const { request } = frame.data
    if (!isActive()) return frame.passthrough()
    try {
      const { reply, failed, observe } = await responder(request, inFlight?.signal(request.method, request.url))
      if (reply || failed) return frame.respondWith(reply ? toResponse(reply) : Response.error())
      if (observe) frame.events.on('response:bypass', ({ response }) => observe(response))
    } catch (error) {
      console.error('[entente]', error)
    }
    frame.passthrough()
  }
  ;(source as { on(type: 'frame', listener: (event: { frame: HttpNetworkFrame }) => void): void }).on(
    'frame',
    ({ frame }) => void onFrame(frame),
  )
  // msw ignores a newer worker, which would then wait for this page for ever.
  navigator.serviceWorker.addEventListener('message', ({ source: sender, data, ports }) => {
    const newer = sender !== worker && (sender as ServiceWorker | null)?.scriptURL?.includes('/entente-worker.js')
    if (newer && data?.type === 'REQUEST') ports[0]?.postMessage({ type: 'PASSTHROUGH' })
  })
  await source.enable({ quiet: true })
}
