/** Chooses how requests reach the mock, and changes it when the worker is lost. */

import type { Gate } from '../../runtime/page/gate.ts'
import { messageOf } from '../../values/thrown.ts'
import { patiently } from '../patience.ts'
import type { Responder } from '../responder.ts'
import { APP_HAS_WORKER, registerWorker } from './register-worker.ts'
import { linkToWorker } from './worker-link.ts'
import { interceptInWorker } from './worker-transport.ts'

const PATIENCE_MS = 8000

export async function connect(gate: Gate, responder: Responder, transport: 'worker' | 'page'): Promise<void> {
  let inPage: Promise<void> | undefined
  let sendRoutes: (() => Promise<void>) | undefined
  const moveToPage = (reason?: string): Promise<void> => {
    inPage ??= (async () => {
      const release = gate.hold()
      if (reason) console.info(`[entente] Intercepting in the page, without a service worker: ${reason}.`)
      try {
        ;(await import('../../runtime/page/page-transport.ts')).interceptInPage(gate, responder)
        await sendRoutes?.()
      } finally {
        release()
      }
    })()
    return inPage
  }
  const { workerUrl } = gate
  if (transport === 'page') return moveToPage()
  if (!workerUrl) return moveToPage('only the Vite plugin serves one')

  const starting = (async () => {
    const [worker, msw] = await Promise.all([registerWorker(gate, workerUrl), import('./msw.ts')])
    const checkControl = (): unknown =>
      navigator.serviceWorker.controller === worker || moveToPage('another worker has taken over')
    navigator.serviceWorker.addEventListener('controllerchange', checkControl)
    const isActive = (): boolean => !inPage
    sendRoutes = linkToWorker(gate, responder, isActive)
    await Promise.all([interceptInWorker(msw, gate, worker, responder, isActive), sendRoutes()])
  })()
  const started = patiently(PATIENCE_MS, 'the worker did not start in time', starting).catch((error) =>
    moveToPage(messageOf(error)),
  )
  // Ours must be in place first, or it would land on top of the app's.
  gate.onAppWorker = () => started.then(() => moveToPage(APP_HAS_WORKER))
  await started
}
