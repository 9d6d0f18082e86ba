/** The gate's part for XMLHttpRequest. It changes the prototype, so it reaches an XHR that is older than the mock. */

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

/** Gives each asynchronous XHR to `onSend`, in place of sending it. */
export function gateXhr(onSend: (sent: SentXhr) => void): void {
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
    Object.assign(sent, { body, held: new AbortController() })
    onSend(sent)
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
