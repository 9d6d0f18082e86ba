export const FINAL_URL = 'x-entente-url'
export const NO_FOLLOW = 'x-entente-redirect'

/**
 * Runs before every page's own scripts, and tells the plugin's mock to stand down.
 *
 * Playwright does not route the request that follows a redirect, so the test's mock follows redirects itself
 * and names the last URL in a header. This shows the app that URL, and marks a fetch that must not be followed.
 */
export const PAGE_SCRIPT = `(() => {
  window[Symbol.for('entente.standDown')] = true
  const derive = (prototype, name, value) => {
    const { get } = Object.getOwnPropertyDescriptor(prototype, name)
    Object.defineProperty(prototype, name, { get() { return value(this) || get.call(this) } })
  }
  derive(Response.prototype, 'url', (response) => response.headers.get('${FINAL_URL}'))
  derive(Response.prototype, 'redirected', (response) => response.headers.has('${FINAL_URL}'))
  derive(XMLHttpRequest.prototype, 'responseURL', (xhr) => /^${FINAL_URL}: (.*)/m.exec(xhr.getAllResponseHeaders())?.[1])
  const { fetch } = window
  window.fetch = async (input, init) => {
    if ((init?.redirect ?? input?.redirect ?? 'follow') === 'follow') return fetch(input, init)
    const request = new Request(input, init)
    request.headers.set('${NO_FOLLOW}', request.redirect)
    return fetch(request)
  }
})()`
