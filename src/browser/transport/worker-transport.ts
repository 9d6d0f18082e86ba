/** Answers the requests that the worker sends to this page. */
import type { HttpNetworkFrame } from 'msw/experimental'
import { toResponse } from '../../http/exchange.ts'
import { completeUpload } from '../../http/upload-events.ts'
import type { Gate } from '../../runtime/page/gate.ts'
import type { PageAnswer } from '../../runtime/page/responder.ts'
import { bounded, isWorthCopying } from '../../runtime/page/watch-response.ts'
import type { Responder } from '../responder.ts'
import { InFlight } from './in-flight.ts'
import { sendKeepaliveDirectly } from './keepalive.ts'
import { requestKey, type ToWorker } from './messages.ts'
import { isOurs } from './register-worker.ts'
import { triage } from './route-table.ts'

interface FrameSource {
  on(type: 'frame', listener: (event: { frame: HttpNetworkFrame }) => void): void
}

function reportUploads(gate: Gate, responder: Responder): void {
  const { send } = gate
  gate.send = (sent) => {
    // A listener on the upload would cost a bypassed request to another origin a preflight.
    if (sent.body && triage(responder.routes(), { ...sent, headers: new Headers(sent.headers) }) === 'ask')
      completeUpload(sent.xhr)
    send(sent)
  }
}

/**
 * Answers for as long as `isActive` says. It takes msw's frames directly: `setupWorker` would also replace WebSocket,
 * and keep cookies where `reset` cannot clear them.
 */
export async function interceptInWorker(
  { createDefaultNetworkOptions }: typeof import('./msw.ts'),
  gate: Gate,
  worker: ServiceWorker,
  responder: Responder,
  isActive: () => boolean,
): Promise<void> {
  const [source] = createDefaultNetworkOptions(worker.scriptURL).sources
  const inFlight = isActive() ? new InFlight(gate) : undefined
  if (inFlight) {
    reportUploads(gate, responder)
    sendKeepaliveDirectly(gate, responder)
  }

  async function onFrame(frame: HttpNetworkFrame): Promise<void> {
    const { request } = frame.data
    const key = requestKey(request.method, request.url)
    const { all, any, lost } = inFlight?.signals(key) ?? {}
    let answer: PageAnswer = {}
    try {
      if (isActive()) answer = await responder.respond(request, all)
    } catch (error) {
      console.error('[entente]', error)
    }
    const { reply, failed, observe } = answer
    if (reply) return frame.respondWith(toResponse(reply))
    if (failed || (all?.aborted && !request.keepalive)) {
      observe?.()
      return frame.respondWith(Response.error())
    }

    all?.addEventListener('abort', () => worker.postMessage({ type: 'entente:abort', key } satisfies ToWorker))
    if (observe) {
      lost?.addEventListener('abort', () => observe(Response.error()))
      all?.addEventListener('abort', () => observe())
    }
    frame.events.on('response:bypass', ({ response }) => {
      if (observe && isWorthCopying(response)) return observe(bounded(response, any))
      observe?.(new Response(null, response))
      response.body?.cancel().catch(() => {})
    })
    frame.passthrough()
  }

  ;(source as FrameSource).on('frame', ({ frame }) => void onFrame(frame))
  // msw ignores a newer worker, which would then wait for this page for ever.
  navigator.serviceWorker.addEventListener('message', ({ source: sender, data, ports }) => {
    const newer = sender !== worker && sender instanceof ServiceWorker && isOurs(sender)
    if (newer && data?.type === 'REQUEST') ports[0]?.postMessage({ type: 'PASSTHROUGH' })
  })
  await source.enable({ quiet: true })
}
