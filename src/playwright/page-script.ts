/** The script that the fixture runs before every page's own. */
import { completeUpload } from '../http/upload-events.ts'

export const FINAL_URL = 'x-entente-url'
/** A request's `redirect` and `credentials`, which Playwright does not show. The fixture takes the header off again. */
export const MODES = 'x-entente-modes'

/**
 * It tells the plugin's mock to stand down.
 *
 * Playwright does not route the request that follows a redirect, so the test's mock follows redirects itself
 * and names the last URL in a header. This shows the app that URL, and tells the mock how the app wants them followed.
 *
 * A blank frame keeps the browser's own fetch: tools such as Sentry look there to learn whether fetch is native.
 */
export const PAGE_SCRIPT = `(() => {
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
  window.fetch = async (input, init) => {
    const mode = (name, usual) => init?.[name] ?? input?.[name] ?? usual
    const modes = mode('redirect', 'follow') + ' ' + mode('credentials', 'same-origin')
    if (modes === 'follow same-origin') return fetch(input, init)
    const request = new Request(input, init)
    request.headers.set('${MODES}', modes)
    return fetch(request)
  }
  const { send } = XMLHttpRequest.prototype
  XMLHttpRequest.prototype.send = function (body) {
    if (this.withCredentials && this.readyState === 1) this.setRequestHeader('${MODES}', 'follow include')
    if (body) (${completeUpload})(this)
    send.call(this, body)
  }
})()`
