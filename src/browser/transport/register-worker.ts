/** Registers our worker, unless that would displace one of the app's. */
import type { Gate } from '../../runtime/page/gate.ts'

export const APP_HAS_WORKER = 'the app has a service worker of its own'

export const isOurs = (worker: ServiceWorker): boolean =>
  new URL(worker.scriptURL).pathname.endsWith('/entente-worker.js')

function until(target: EventTarget, event: string, done: () => boolean): Promise<void> {
  return new Promise((resolve) => {
    const check = (): void => (done() ? resolve() : target.addEventListener(event, check, { once: true }))
    check()
  })
}

/** Resolves once our worker controls this page, and rejects with the reason why it cannot. */
export async function registerWorker(gate: Gate, url: string): Promise<ServiceWorker> {
  if (!gate.register) throw new Error(isSecureContext ? 'this browser has none' : 'this origin is not secure')
  const container = navigator.serviceWorker
  const scope = new URL('.', url).href
  if (!location.href.startsWith(scope)) throw new Error(`this page is not below ${scope}`)

  const registrations = await container.getRegistrations()
  const covering = registrations.filter((registration) => location.href.startsWith(registration.scope))
  const workersOf = ({ installing, waiting, active }: ServiceWorkerRegistration): ServiceWorker[] =>
    [installing, waiting, active].filter((worker) => worker !== null)
  // A worker that has unregistered itself, as msw's does at a reload, still controls the page.
  const present = [...covering.flatMap(workersOf), ...(container.controller ? [container.controller] : [])]
  if (gate.appWorker || !present.every(isOurs)) throw new Error(APP_HAS_WORKER)

  const registration = covering.find(({ active }) => active?.scriptURL === url) ?? (await gate.register(url))
  const worker = registration && workersOf(registration).findLast(({ scriptURL }) => scriptURL === url)
  if (!worker) throw new Error('service workers are blocked')
  await until(worker, 'statechange', () => ['activated', 'redundant'].includes(worker.state))
  if (worker.state === 'redundant') throw new Error('the worker could not be installed')
  if (container.controller !== worker) worker.postMessage('entente:claim')
  await until(container, 'controllerchange', () => container.controller === worker)
  return worker
}
