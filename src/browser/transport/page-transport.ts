import type { Gate } from '../gate.ts'
import type { Responder } from '../responder.ts'
import { fetchInPage, fromNetwork } from './page-fetch.ts'
import { answerXhr, failXhr, requestOf, responseOf } from './page-xhr.ts'

/** Answers fetch and XHR without a service worker. */
export function interceptInPage(gate: Gate, responder: Responder): void {
  gate.fetch = async (input, init) => {
    const request = new Request(input, init)
    const result = await fetchInPage(gate, responder, request)
    return result instanceof Response ? result : fromNetwork(gate, request, result.observe)
  }
  gate.send = async (sent) => {
    const { xhr } = sent
    const abandoned = (sent.held as AbortController).signal
    const signal = xhr.timeout ? AbortSignal.any([abandoned, AbortSignal.timeout(xhr.timeout)]) : abandoned
    try {
      const request = requestOf(sent, signal)
      const result = await fetchInPage(gate, responder, request)
      if (result instanceof Response) return await answerXhr(sent, request, result)
      if (result.observe) xhr.addEventListener('load', () => result.observe?.(responseOf(xhr)), { once: true })
      if (!abandoned.aborted) sent.release()
    } catch {
      if (!abandoned.aborted) failXhr(sent, signal.aborted ? 'timeout' : 'error')
    }
  }
}
