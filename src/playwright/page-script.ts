/** The script that the fixture runs before every page's own. */
import { completeUpload } from '../http/upload-events.ts'

export const FINAL_URL = 'x-entente-url'
/** A request's `redirect` and `credentials`, which Playwright does not show. The fixture takes the header off again. */
export const MODES = 'x-entente-modes'
/** Marks mail that only tells of a shared worker's start. */
export const SHARED_WORKER = 'x-entente-shared-worker'
/** Marks mail that only tells of a `<link rel="prefetch">`, and has that link's `as`. */
export const PREFETCH = 'x-entente-prefetch'

/**
 * Playwright does not route the download of a link with the attribute `download`. So the file is fetched, and the link
 * that is followed leads to its bytes. A link that is not in the document has its own listener.
 */
const DOWNLOADS = `
  const download = async (link) => {
    const response = await fetch(link.href)
    if (!response.ok) return
    const [, encoded, plain] = /filename\\*=[^']*'[^']*'([^;]+)|filename="?([^";]+)(?!.*filename\\*)/i.exec(response.headers.get('content-disposition')) ?? []
    const name = plain ?? (encoded ? decodeURIComponent(encoded) : link.download || decodeURIComponent(new URL(response.url).pathname.split('/').pop()))
    Object.assign(document.createElement('a'), { href: URL.createObjectURL(await response.blob()), download: name }).click()
  }
  const onClick = (event) => {
    const link = event.composedPath().find((node) => node.matches?.('a[download], area[download]'))
    if (event.defaultPrevented || link?.origin !== origin || !/^https?:/.test(link.href)) return
    event.preventDefault()
    download(link).catch(() => {})
  }
  // Added anew during each click, so that it comes after the app's listeners, wherever they stop the event.
  const listen = (event) => {
    for (const node of event.composedPath()) {
      const listener = (same) => same === event && (node === window || event.cancelBubble || !event.bubbles) && onClick(event)
      node.addEventListener('click', listener, { once: true })
      setTimeout(() => node.removeEventListener('click', listener))
    }
  }
  addEventListener('click', (event) => event.composedPath().some((node) => node.download !== undefined) && listen(event), true)
  for (const name of ['click', 'dispatchEvent']) {
    const method = HTMLAnchorElement.prototype[name]
    HTMLAnchorElement.prototype[name] = function (...given) {
      if (!this.isConnected) this.addEventListener('click', onClick)
      return method.apply(this, given)
    }
  }`

/** See `mailbox.ts`. A page is hidden before it gets `pagehide`. */
const lastRequests = (mailbox: string): string => `
  let isLeaving = false
  for (const type of ['pagehide', 'pageshow']) addEventListener(type, () => (isLeaving = type === 'pagehide'), true)
  const { sendBeacon } = Navigator.prototype
  const mail = ({ url, method, headers }, body) => {
    if (body instanceof FormData) headers.delete('content-type')
    const head = encodeURIComponent(JSON.stringify({ url, method, headers: Object.fromEntries(headers) }))
    return sendBeacon.call(navigator, '${mailbox}?' + head, body instanceof Blob ? new Blob([body]) : body)
  }
  Navigator.prototype.sendBeacon = function (url, body) {
    return isLeaving || document.hidden ? mail(new Request(url, { method: 'POST', body }), body) : sendBeacon.call(this, url, body)
  }
  const sendLast = (input, init) =>
    (isLeaving || (document.hidden && (init?.keepalive ?? input?.keepalive))) && mail(new Request(input, init), init?.body)
  const { set: setSource } = Object.getOwnPropertyDescriptor(HTMLImageElement.prototype, 'src')
  Object.defineProperty(HTMLImageElement.prototype, 'src', { set(url) { if (!isLeaving) setSource.call(this, url) } })
  // An app that finds none sends a beacon instead.
  delete window.fetchLater
  window.SharedWorker &&= new Proxy(SharedWorker, {
    construct(target, given, derived) {
      const request = new Request(given[0], { headers: { '${SHARED_WORKER}': 'started' } })
      if (request.url.startsWith('http')) mail(request)
      return Reflect.construct(target, given, derived)
    },
  })
  new MutationObserver((changes) => {
    for (const { addedNodes } of changes)
      for (const node of addedNodes)
        for (const link of node.localName === 'link' ? [node] : (node.getElementsByTagName?.('link') ?? []))
          if (link.relList?.contains('prefetch') && /^https?:/.test(link.href))
            mail(new Request(link.href, { headers: { '${PREFETCH}': link.as } }))
  }).observe(document, { childList: true, subtree: true })`

/**
 * It tells the plugin's mock to stand down.
 *
 * Playwright does not route the request that follows a redirect, so the test's mock follows redirects itself
 * and names the last URL in a header. This shows the app that URL, and tells the mock how the app wants them followed.
 *
 * A blank frame keeps the browser's own fetch: tools such as Sentry look there to learn whether fetch is native.
 */
export const pageScript = (mailbox: string): string => `(() => {
  window[Symbol.for('entente.standDown')] = true
  if (window !== top && location.href === 'about:blank') return
  const derive = (prototype, name, value) => {
    const { get } = Object.getOwnPropertyDescriptor(prototype, name)
    Object.defineProperty(prototype, name, { get() { return value(this) || get.call(this) } })
  }
  derive(Response.prototype, 'url', (response) => response.headers.get('${FINAL_URL}'))
  derive(Response.prototype, 'redirected', (response) => response.headers.has('${FINAL_URL}'))
  derive(XMLHttpRequest.prototype, 'responseURL', (xhr) => /^${FINAL_URL}: (.*)/m.exec(xhr.getAllResponseHeaders())?.[1])
  const { fetch } = window
  ${DOWNLOADS}
  ${lastRequests(mailbox)}
  window.fetch = async (input, init) => {
    if (sendLast(input, init)) return new Response(null, { status: 204 })
    const mode = (name, usual) => init?.[name] ?? input?.[name] ?? usual
    const modes = mode('redirect', 'follow') + ' ' + mode('credentials', 'same-origin')
    if (modes === 'follow same-origin') return fetch(input, init)
    const request = new Request(input, init)
    request.headers.set('${MODES}', modes)
    return fetch(request)
  }
  const { send } = XMLHttpRequest.prototype
  XMLHttpRequest.prototype.send = function (body) {
    if (isLeaving) return
    if (this.withCredentials && this.readyState === 1) this.setRequestHeader('${MODES}', 'follow include')
    if (body) (${completeUpload})(this)
    send.call(this, body)
  }
})()`
