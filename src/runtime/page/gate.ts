/**
 * Holds fetch and XHR until the mock has started. The plugin loads it as a classic script before all others,
 * because a module could not run before the top level of the app's dependencies.
 */
import { gateXhr, type SentXhr } from './gate-xhr.ts'

export interface Gate {
  /** Where the plugin serves the worker. */
  workerUrl?: string
  launched?: boolean
  /** Whether the app has registered a service worker of its own. */
  appWorker?: boolean
  /** Awaited before that registration goes ahead. */
  onAppWorker?(): Promise<unknown>
  register?: ServiceWorkerContainer['register']
  /** The URLs of the web workers that the page has started from a blob. The service worker does not see them start. */
  blobWorkers: Set<string>
  /** What the app has assigned to `document.cookie` before `onCookie` was there to hear of it. */
  earlyCookies: string[]
  onCookie?(text: string): void
  networkFetch: typeof fetch
  networkBeacon: Navigator['sendBeacon']
  /** Where the app's requests go once they are let through. A transport replaces these three. */
  fetch: typeof fetch
  sendBeacon: Navigator['sendBeacon']
  send(sent: SentXhr): void
  /** Holds new requests until the function that it returns is called. */
  hold(): () => void
  /** Ends the first hold. */
  open(): void
}

export const GATE: unique symbol = Symbol.for('entente.gate')
/** Set by a test runner that answers requests itself. */
export const STAND_DOWN: unique symbol = Symbol.for('entente.standDown')

/** Requests that wait for every hold to end. */
class Queue {
  #holds = 0
  #leaving = false
  /** With each, whether it is a keepalive request. That must go out before its page is gone, ready or not. */
  readonly #waiting = new Map<() => void, boolean>()

  constructor() {
    for (const type of ['pagehide', 'pageshow']) {
      addEventListener(type, () => {
        this.#leaving = type === 'pagehide'
        this.#flush()
      })
    }
  }

  get isOpen(): boolean {
    return !this.#holds
  }

  add(go: () => void, keepalive = false): void {
    this.#waiting.set(go, keepalive)
    this.#flush()
  }

  hold(): () => void {
    let holding = 1
    this.#holds++
    return () => {
      this.#holds -= holding
      holding = 0
      this.#flush()
    }
  }

  #flush(): void {
    for (const [go, keepalive] of this.#waiting) {
      if (this.#holds && !(keepalive && this.#leaving)) continue
      this.#waiting.delete(go)
      go()
    }
  }
}

/** These wrappers stay for good, so that a library which kept `fetch` at its top level is mocked too. */
function gateRequests(gate: Gate, queue: Queue): void {
  window.fetch = (input, init) => {
    if (queue.isOpen) return gate.fetch(input, init)
    return new Promise((resolve, reject) => {
      const request = new Request(input, init)
      request.signal.addEventListener('abort', () => reject(request.signal.reason))
      queue.add(() => resolve(gate.fetch(request)), request.keepalive)
    })
  }
  navigator.sendBeacon = (url, body) => {
    if (queue.isOpen) return gate.sendBeacon(url, body)
    queue.add(() => gate.sendBeacon(url, body), true)
    return true
  }
  gateXhr((sent) => {
    const { held } = sent
    queue.add(() => held?.signal.aborted || gate.send(sent))
  })
}

/** Notes what the mock could not find out later: which workers the app starts, and the paths of its cookies. */
function watchApp(gate: Gate): void {
  window.Worker &&= new Proxy(Worker, {
    construct(target, given, derived) {
      if (String(given[0]).startsWith('blob:')) gate.blobWorkers.add(String(given[0]))
      return Reflect.construct(target, given, derived)
    },
  })
  const { set } = Object.getOwnPropertyDescriptor(Document.prototype, 'cookie') ?? {}
  Object.defineProperty(Document.prototype, 'cookie', {
    set(text) {
      set?.call(this, text)
      if (gate.onCookie) gate.onCookie(String(text))
      else gate.earlyCookies.push(String(text))
    },
  })
  try {
    const register = navigator.serviceWorker.register.bind(navigator.serviceWorker)
    gate.register = register
    navigator.serviceWorker.register = async (...given) => {
      gate.appWorker = true
      await gate.onAppWorker?.()
      return register(...given)
    }
  } catch {
    // An insecure origin has no service workers, and a sandboxed frame may not ask.
  }
}

export function installGate(): Gate {
  const installed = Reflect.get(window, GATE) as Gate | undefined
  if (installed) return installed
  const queue = new Queue()
  const networkFetch = fetch.bind(window)
  const networkBeacon = navigator.sendBeacon?.bind(navigator)
  const gate: Gate = {
    blobWorkers: new Set(),
    earlyCookies: [],
    networkFetch,
    networkBeacon,
    fetch: networkFetch,
    sendBeacon: networkBeacon,
    send: (sent) => sent.release(),
    hold: () => queue.hold(),
    open: queue.hold(),
  }
  Reflect.set(window, GATE, gate)
  if (STAND_DOWN in window) return gate
  gateRequests(gate, queue)
  watchApp(gate)
  return gate
}
