/** Answers fetch, XHR and beacons without a service worker. */

import { newRequest } from '../../http/exchange.ts'
import { beaconRequest } from './beacon.ts'
import type { Gate } from './gate.ts'
import type { SentXhr } from './gate-xhr.ts'
import { fetchInPage, fromNetwork } from './page-fetch.ts'
import { answerXhr, failXhr, requestOf, responseOf } from './page-xhr.ts'
import type { PageResponder } from './responder.ts'

export function interceptInPage(gate: Gate, responder: PageResponder): void {
  const { bypasses } = responder

  async function askMock(request: Request): Promise<Response> {
    const result = await fetchInPage(gate, responder, request)
    return result instanceof Response ? result : fromNetwork(gate, request, result.observe)
  }

  async function sendXhr(sent: SentXhr): Promise<void> {
    const { xhr } = sent
    const abandoned = (sent.held as AbortController).signal
    const signal = xhr.timeout ? AbortSignal.any([abandoned, AbortSignal.timeout(xhr.timeout)]) : abandoned
    try {
      const request = requestOf(sent, signal)
      if (bypasses(request)) return sent.release()
      const result = await fetchInPage(gate, responder, request)
      if (result instanceof Response) return await answerXhr(sent, request, result)
      const { observe } = result
      if (observe) {
        xhr.addEventListener('error', () => observe(Response.error()), { once: true })
        xhr.addEventListener('loadend', () => observe(xhr.status ? responseOf(xhr) : undefined), { once: true })
      }
      if (!abandoned.aborted) sent.release()
    } catch {
      if (!abandoned.aborted) failXhr(sent, signal.aborted ? 'timeout' : 'error')
    }
  }

  gate.send = sendXhr
  gate.fetch = async (input, init) => {
    const request = newRequest(input, init)
    return bypasses(request) ? gate.networkFetch(request) : askMock(request)
  }

  gate.sendBeacon = (url, body) => {
    const request = beaconRequest(url, body)
    if (bypasses(request)) return gate.networkBeacon(url, body)
    fetchInPage(gate, responder, request).then(
      (result) => {
        if (result instanceof Response) return
        gate.networkBeacon(url, body)
        result.observe?.()
      },
      () => {},
    )
    return true
  }
}
