/**
 * Each client is `(url, init) => answer`, where `init.form` asks for a multipart body. A network error gives
 * `{ failed: true }`. The ones for a page stand alone, so that it can evaluate them.
 */

export async function viaFetch([url, { form, ...init }]) {
  if (form)
    init.body = Object.entries(form).reduce((data, [name, value]) => data.append(name, value) ?? data, new FormData())
  const response = await fetch(url, init).catch(() => undefined)
  if (!response) return { failed: true }
  const { status, statusText, headers, url: last } = response
  return {
    status,
    statusText,
    headers: Object.fromEntries(headers),
    bytes: [...new Uint8Array(await response.arrayBuffer())],
    path: new URL(last).pathname,
  }
}

export function viaXhr([url, { method = 'GET', headers = {}, body, form }]) {
  const xhr = new XMLHttpRequest()
  xhr.open(method, url)
  xhr.responseType = 'arraybuffer'
  for (const [name, value] of Object.entries(headers)) xhr.setRequestHeader(name, value)
  return new Promise((resolve) => {
    xhr.onerror = () => resolve({ failed: true })
    xhr.onload = () => {
      const lines = xhr.getAllResponseHeaders().split('\r\n').filter(Boolean)
      const all = Object.fromEntries(lines.map((line) => line.split(/: (.*)/, 2)))
      resolve({
        status: xhr.status,
        statusText: xhr.statusText,
        headers: all,
        bytes: [...new Uint8Array(xhr.response)],
        path: new URL(xhr.responseURL).pathname,
      })
    }
    xhr.send(
      form
        ? Object.entries(form).reduce((data, [name, value]) => data.append(name, value) ?? data, new FormData())
        : body,
    )
  })
}

/** Does in Node what a browser does: keeps cookies and follows redirects. */
export function nodeClient(origin, handle) {
  const jar = new Map()
  return async function send(url, { form, ...init } = {}) {
    const { href, pathname: path } = new URL(url, origin)
    if (form)
      init.body = Object.entries(form).reduce((data, [name, value]) => data.append(name, value) ?? data, new FormData())
    const cookie = [...jar.values()]
      .filter((one) => path.startsWith(one.path))
      .map(({ pair }) => pair)
      .join('; ')
    const request = new Request(href, {
      ...init,
      redirect: 'manual',
      headers: { ...init.headers, ...(cookie && { cookie }) },
    })
    const response = await handle(request).catch(() => Response.error())
    if (response.type === 'error') return { failed: true }
    for (const text of response.headers.getSetCookie()) {
      const name = text.split('=')[0]
      if (/Max-Age=0|1970/.test(text)) jar.delete(name)
      else jar.set(name, { pair: text.split(';')[0], path: /Path=([^;]*)/.exec(text)[1] })
    }
    const { status, statusText, headers } = response
    if (status > 300 && status < 400 && headers.has('location'))
      return send(new URL(headers.get('location'), href).href, status === 307 ? init : {})
    return {
      status,
      statusText,
      headers: Object.fromEntries(headers),
      bytes: [...new Uint8Array(await response.arrayBuffer())],
      path,
    }
  }
}
