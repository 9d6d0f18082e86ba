/** The page's end of our own messages with the worker: it sends its routes, and hears of what bypassed the mock. */
import type { Gate } from '../../runtime/page/gate.ts'
import { patiently } from '../patience.ts'
import type { Responder } from '../responder.ts'
import { ask, type ToPage } from './messages.ts'
import { isOurs } from './register-worker.ts'

const CONFIRM_MS = 2000

function hasFrameAt(outer: Window, url: string): boolean {
  return Array.from(outer as ArrayLike<Window>).some((frame) => {
    try {
      return frame.location.href === url || hasFrameAt(frame, url)
    } catch {
      // A frame of another origin.
      return false
    }
  })
}

/** Gives the function that sends the routes. Once `isActive` says no, that tells the worker to leave the page alone. */
export function linkToWorker(gate: Gate, responder: Responder, isActive: () => boolean): () => Promise<void> {
  const container = navigator.serviceWorker
  const children = new Set<string>()

  // The app's next request could overtake the message, and so it waits.
  async function sendRoutes(): Promise<void> {
    const worker = container.controller
    if (!worker || !isOurs(worker)) return
    const release = gate.hold()
    const confirmed = ask(worker, { type: 'entente:routes', table: isActive() ? responder.routes() : undefined })
    await patiently(CONFIRM_MS, 'no answer', confirmed).then(release, release)
  }

  container.addEventListener('message', ({ data, ports }: MessageEvent<ToPage | null>) => {
    if (data?.type === 'entente:bypassed') responder.noteBypassed(data.request)
    if (data?.type === 'entente:send-routes') void sendRoutes()
    if (data?.type === 'entente:child') children.add(data.id)
    if (data?.type === 'entente:whose')
      ports[0]?.postMessage(children.has(data.id) || gate.blobWorkers.has(data.url) || hasFrameAt(window, data.url))
  })
  const stop = responder.onRoutes(() => isActive() && sendRoutes())
  // A frame shares the mock of the page around it, which outlives the frame.
  addEventListener('pagehide', ({ persisted }) => persisted || stop())
  return sendRoutes
}
