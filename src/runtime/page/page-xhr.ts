/** Plays a Response to an XHR. That one may be older than the mock, so its class cannot be replaced. */
import { BODILESS, newRequest } from '../../http/exchange.ts'
import { joinBytes } from '../../http/stream.ts'
import type { SentXhr } from './gate-xhr.ts'

function fake(sent: SentXhr, fields: Partial<XMLHttpRequest>): void {
  for (const [name, value] of Object.entries(fields)) {
    Object.defineProperty(sent.xhr, name, { value, configurable: true })
    sent.faked.push(name)
  }
}

function fire(target: EventTarget, types: string[], loaded = 0, total = loaded): void {
  for (const type of types)
    target.dispatchEvent(new ProgressEvent(type, { lengthComputable: total > 0, loaded, total }))
}

function advance(sent: SentXhr, readyState: number, fields?: Partial<XMLHttpRequest>): void {
  fake(sent, { readyState, ...fields })
  sent.xhr.dispatchEvent(new Event('readystatechange'))
}

export function requestOf({ xhr, method, url, headers, body }: SentXhr, signal: AbortSignal): Request {
  const content = body instanceof Document ? new XMLSerializer().serializeToString(body) : body
  const credentials = xhr.withCredentials ? 'include' : 'same-origin'
  return newRequest(url, {
    method,
    headers,
    body: /^(get|head)$/i.test(method) ? undefined : content,
    credentials,
    signal,
  })
}

function bodyFields({ responseType }: XMLHttpRequest, bytes: ArrayBuffer, type: string): Partial<XMLHttpRequest> {
  if (responseType === 'arraybuffer') return { response: bytes }
  if (responseType === 'blob') return { response: new Blob([bytes], { type }) }
  const text = new TextDecoder().decode(bytes)
  if (responseType === 'json') {
    try {
      return { response: JSON.parse(text) }
    } catch {
      return { response: null }
    }
  }
  const markup = /xml/.test(type) ? 'text/xml' : responseType === 'document' && /html/.test(type) && 'text/html'
  const responseXML = markup ? new DOMParser().parseFromString(text, markup) : null
  return responseType === 'document'
    ? { response: responseXML, responseXML }
    : { response: text, responseText: text, responseXML }
}

export function failXhr(sent: SentXhr, how: 'error' | 'timeout'): void {
  sent.held = undefined
  if (sent.xhr.readyState === XMLHttpRequest.OPENED) fire(sent.xhr, ['loadstart'])
  advance(sent, XMLHttpRequest.DONE, { status: 0 })
  fire(sent.xhr, [how, 'loadend'])
}

export async function answerXhr(sent: SentXhr, request: Request, response: Response): Promise<void> {
  const { xhr, held } = sent
  const uploaded = request.bodyUsed ? undefined : await request.blob()
  const { status, statusText, headers, url } = response
  // Any listener may abort the request.
  const play = (...steps: (() => unknown)[]): void => {
    for (const step of steps) if (!held?.signal.aborted) step()
  }
  play(
    () => fire(xhr, ['loadstart']),
    () => sent.body && fire(xhr.upload, ['loadstart', 'progress', 'load', 'loadend'], uploaded?.size),
    () =>
      advance(sent, XMLHttpRequest.HEADERS_RECEIVED, {
        status,
        statusText,
        responseURL: url,
        getResponseHeader: (name) => headers.get(name),
        getAllResponseHeaders: () => [...headers].map(([name, value]) => `${name}: ${value}\r\n`).join(''),
      }),
  )
  const chunks: Uint8Array[] = []
  const decoder = new TextDecoder()
  let [text, loaded] = ['', 0]
  const reader = response.body?.getReader()
  for (let next = await reader?.read(); next && !next.done; next = await reader?.read()) {
    chunks.push(next.value)
    loaded += next.value.length
    const isText = xhr.responseType === '' || xhr.responseType === 'text'
    if (isText) text += decoder.decode(next.value, { stream: true })
    play(
      () => advance(sent, XMLHttpRequest.LOADING, isText ? { response: text, responseText: text } : {}),
      () => fire(xhr, ['progress'], loaded, Number(headers.get('content-length'))),
    )
  }
  play(() => {
    sent.held = undefined
    advance(sent, XMLHttpRequest.DONE, bodyFields(xhr, joinBytes(chunks).buffer, headers.get('content-type') ?? ''))
    fire(xhr, ['load', 'loadend'], loaded)
  })
}

/** What the network gave an XHR, as far as its `responseType` has kept it. */
export function responseOf(xhr: XMLHttpRequest): Response {
  const body =
    xhr.responseType === 'json' ? JSON.stringify(xhr.response) : xhr.responseType === 'document' ? '' : xhr.response
  const headers = { 'content-type': xhr.getResponseHeader('content-type') ?? '' }
  return new Response(BODILESS.includes(xhr.status) ? null : body, { status: xhr.status, headers })
}
