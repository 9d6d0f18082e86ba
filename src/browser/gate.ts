/**
 * Holds fetch and XHR until the mock has started. The plugin loads it as a classic script before all others,
 * because a module could not run before the top level of the app's dependencies.
 */

/** An XHR as the app has set it up. */
export interface SentXhr {
  xhr: XMLHttpRequest
  method: string
  url: string
  headers: [string, string][]
  body?: Document | XMLHttpRequestBodyInit | null
  /** Set while the browser does not have the request. It fires when the app gives the request up. */
  held?: AbortController
  /** The properties that stand in for the browser's own, until the XHR is opened again. */
  faked: string[]
  /** Hands the request to the browser. */
  release(): void
}

export interface Gate {
  /** Where the plugin serves the worker. */
  workerUrl?: string
  launched?: boolean
  /** Whether the app has registered a service worker of its own. */
  appWorker?: boolean
  /** Awaited before that registration goes ahead. */
  onAppWorker?(): Promise<unknown>
  register?: ServiceWorkerContainer['register']
  networkFetch: typeof fetch
  fetch: typeof fetch
  send(sent: SentXhr): void
  /** Holds new requests until the function that it returns is called. */
  hold(): () => void
  /** Ends the first hold. */
  open(): void
}

export const GATE: unique symbol = Symbol.for('entente.gate')
/** Set by a test runner that answers requests itself. */
export const STAND_DOWN: unique symbol = Symbol.for('entente.standDown')

function gateXhr(gate: Gate, whenOpen: (go: () => void) => void): void {
  const prototype = XMLHttpRequest.prototype
  const { open, send, abort, setRequestHeader } = prototype
  const records = new WeakMap<XMLHttpRequest, SentXhr>()

  prototype.open = function (this: XMLHttpRequest, ...given: [string, string | URL, boolean?]) {
    const earlier = records.get(this)
    earlier?.held?.abort()
    for (const name of earlier?.faked ?? []) Reflect.deleteProperty(this, name)
    records.delete(this)
    Reflect.apply(open, this, given)
    if (given.length > 2 && !given[2]) return
    const sent: SentXhr = {
      xhr: this,
      method: given[0],
      url: new URL(given[1], document.baseURI).href,
      headers: [],
      faked: [],
      release: () => {
        // Firefox decides at `open` whether a service worker sees the request, so it is opened again.
        Reflect.apply(open, this, given)
        for (const [name, value] of sent.headers) setRequestHeader.call(this, name, value)
        sent.held = undefined
        send.call(this, sent.body)
      },
    }
    records.set(this, sent)
  }
  prototype.setRequestHeader = function (name, value) {
    setRequestHeader.call(this, name, value)
    records.get(this)?.headers.push([name, value])
  }
  prototype.send = function (body) {
    const sent = records.get(this)
    if (!sent || 'body' in sent) return send.call(this, body)
    const held = new AbortController()
    Object.assign(sent, { body, held })
    whenOpen(() => held.signal.aborted || gate.send(sent))
  }
  prototype.abort = function () {
    const sent = records.get(this)
    if (sent?.held && !sent.held.signal.aborted) {
      sent.held.abort()
      for (const name of sent.faked) Reflect.deleteProperty(this, name)
      // The browser fires the abort events only for a request that it has, so it gets one that goes nowhere.
      open.call(this, 'GET', 'data:,', true)
      send.call(this)
    }
    abort.call(this)
  }
}

export function installGate(): Gate {
  const installed = Reflect.get(window, GATE) as Gate | undefined
  if (installed) return installed
  const waiting: (() => void)[] = []
  let holds = 0
  const whenOpen = (go: () => void): void => void (holds ? waiting.push(go) : go())
  const hold = (): (() => void) => {
    let holding = 1
    holds++
    return () => {
      holds -= holding
      holding = 0
      for (const go of waiting.splice(0)) whenOpen(go)
    }
  }
  const networkFetch = fetch.bind(window)
  const gate: Gate = { networkFetch, fetch: networkFetch, send: (sent) => sent.release(), hold, open: hold() }
  Reflect.set(window, GATE, gate)
  if (STAND_DOWN in window) return gate

  // This wrapper stays for good, so that a library which kept `fetch` at its top level is mocked too.
  window.fetch = (input, init) => {
    if (!holds) return gate.fetch(input, init)
    return new Promise((resolve, reject) => {
      const request = new Request(input, init)
      request.signal.addEventListener('abort', () => reject(request.signal.reason))
      whenOpen(() => resolve(gate.fetch(request)))
    })
  }
  gateXhr(gate, whenOpen)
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
  return gate
}
