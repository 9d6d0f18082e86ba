/** Answers the XHR of a DOM such as jsdom. It adds what the interceptor lacks: aborts, timeouts, redirects and binary Blobs. */
import { createRequire } from 'node:module'
import { toResponse } from '../../http/exchange.ts'
import { type Choose, sendAsClient } from './client.ts'
import { directly, release } from './direct.ts'

/** The part of an XHR that is used here. Node's types have none. */
interface Xhr extends EventTarget {
  timeout: number
  responseType: string
  abort(): void
}

const DONE = 4

function fake(xhr: Xhr, fields: object): void {
  for (const [name, value] of Object.entries(fields)) Object.defineProperty(xhr, name, { value, configurable: true })
}

/** Ends the request behind the interceptor's back, which must then never hear of it again. */
function end(xhr: Xhr, how: 'load' | 'abort' | 'timeout', fields: object = {}): Promise<never> {
  const { ProgressEvent } = globalThis as unknown as { ProgressEvent: typeof Event }
  fake(xhr, { ...fields, readyState: DONE })
  for (const type of ['readystatechange', how, 'loadend']) xhr.dispatchEvent(new ProgressEvent(type))
  return new Promise(() => {})
}

/** The interceptor would make the Blob from decoded text. */
async function blobFields(response: Response, responseURL: string): Promise<object> {
  const { status, statusText, headers } = response
  return {
    status,
    statusText,
    responseURL,
    response: new Blob([await response.arrayBuffer()], { type: headers.get('content-type') ?? '' }),
    getResponseHeader: (name: string) => headers.get(name),
    getAllResponseHeaders: () => [...headers].map(([name, value]) => `${name}: ${value}\r\n`).join(''),
  }
}

/** The interceptor makes a Response of each Blob that an XHR gets, and some versions of jsdom have none that streams. */
function addBlobStream(): () => void {
  const prototype: Partial<Blob> = Blob.prototype
  if (prototype.stream) return () => {}
  prototype.stream = function (this: Blob) {
    return new Request('http://blob/', { method: 'POST', body: this }).body as ReturnType<Blob['stream']>
  }
  return () => delete prototype.stream
}

/** Gives the function that undoes the patch. */
export function patchXhr(choose: Choose): () => void {
  if (!('XMLHttpRequest' in globalThis)) return () => {}
  // Its requests extend the global Request of the moment when it loads, which must be the one that knows the DOM.
  const load = createRequire(import.meta.url)
  const { getRawRequest }: typeof import('@mswjs/interceptors') = load('@mswjs/interceptors')
  const { XMLHttpRequestInterceptor }: typeof import('@mswjs/interceptors/XMLHttpRequest') = load(
    '@mswjs/interceptors/XMLHttpRequest',
  )
  const interceptor = new XMLHttpRequestInterceptor()
  interceptor.apply()
  interceptor.on('request', async ({ request, controller }) => {
    const answerer = choose()
    if (!answerer || !/^https?:/.test(request.url)) return
    const xhr = getRawRequest(request) as Xhr
    const stop = new AbortController()
    const giveUp = (how: 'abort' | 'timeout'): void => {
      if (stop.signal.aborted) return
      stop.abort()
      void end(xhr, how)
    }
    const { abort } = xhr
    fake(xhr, { abort: () => giveUp('abort') })
    const timer = xhr.timeout ? setTimeout(giveUp, xhr.timeout, 'timeout') : undefined
    const { answer, last, hops } = await sendAsClient(answerer, request, stop.signal)
    clearTimeout(timer)
    fake(xhr, { abort })
    if (stop.signal.aborted) return new Promise(() => {})
    if (!answer || answer.failed) return controller.errorWith(new TypeError('Network error'))
    if (!answer.reply) {
      // An XHR cannot change its URL, so one that the mock has redirected to the network gets that answer from here.
      if (hops) return controller.respondWith(await directly(() => fetch(last.url, last as RequestInit)))
      // The interceptor is about to add a header of its own, which another origin would refuse in a preflight.
      fake(xhr, { setRequestHeader: () => Reflect.deleteProperty(xhr, 'setRequestHeader') })
      return xhr.addEventListener('loadend', release(request))
    }
    const response = toResponse(answer.reply)
    if (xhr.responseType === 'blob') return end(xhr, 'load', await blobFields(response, last.url))
    // Fixed, or the interceptor would put the first URL in its place.
    if (hops) Reflect.defineProperty(xhr, 'responseURL', { value: last.url, writable: false, configurable: false })
    controller.respondWith(response)
  })
  const removeBlobStream = addBlobStream()
  return () => {
    interceptor.dispose()
    removeBlobStream()
  }
}
