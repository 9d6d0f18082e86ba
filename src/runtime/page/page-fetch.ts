/** Answers a fetch inside the page, as the browser would deliver it. */

import { toResponse } from '../../http/exchange.ts'
import { placed } from '../../http/placed.ts'
import { locationOf } from '../../http/redirect.ts'
import type { Gate } from './gate.ts'
import type { PageAnswer, PageResponder } from './responder.ts'
import { bounded, isWorthCopying } from './watch-response.ts'

const failure = (): TypeError => new TypeError('Failed to fetch')

/** The mock's answer with redirects followed. If the mock has none, how to watch the network's. */
export async function fetchInPage(
  gate: Gate,
  responder: PageResponder,
  request: Request,
): Promise<Response | Pick<PageAnswer, 'observe'>> {
  const { credentials, signal, mode, redirect } = request
  signal.throwIfAborted()
  if (!/^https?:/.test(request.url)) return {}
  const { reply, failed, observe, redirectedTo } = await responder.respond(request, signal, redirect === 'follow')
  signal.throwIfAborted()
  if (failed) throw failure()
  if (!reply) {
    if (!redirectedTo) return { observe }
    const { url, method, headers } = redirectedTo
    const body = redirectedTo.body === undefined ? undefined : await request.blob()
    const next = new Request(url, { method, headers, body, credentials, signal, mode })
    return placed(await fromNetwork(gate, next, observe), { redirected: true })
  }
  const url = (redirectedTo ?? request).url.split('#', 1)[0]
  if (!locationOf(reply, request.url))
    return placed(toResponse(reply), { url, redirected: !!redirectedTo, type: 'basic' })
  if (redirect === 'manual') return placed(Response.error(), { type: 'opaqueredirect', url: request.url })
  throw failure()
}

export async function fromNetwork(gate: Gate, request: Request, observe?: PageAnswer['observe']): Promise<Response> {
  const response = await gate.networkFetch(request).catch((error) => {
    observe?.(request.signal.aborted ? undefined : Response.error())
    throw error
  })
  observe?.(isWorthCopying(response) ? bounded(response.clone(), request.signal) : new Response(null, response))
  return response
}
