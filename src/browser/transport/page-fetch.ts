import { toResponse } from '../../http/exchange.ts'
import { type Hop, MOST_REDIRECTS, nextHop } from '../../http/redirect.ts'
import type { Gate } from '../gate.ts'
import type { Responder } from '../responder.ts'

const failure = (): TypeError => new TypeError('Failed to fetch')

async function redirected(request: Request, { url, method, keepsBody, dropped }: Hop): Promise<Request> {
  const { credentials, signal, mode, redirect } = request
  const headers = [...request.headers].filter(([name]) => !dropped.includes(name))
  const body = keepsBody ? await request.blob() : undefined
  return new Request(url, { method, headers, body, credentials, signal, mode, redirect })
}

function placed(response: Response, fields: Partial<Response>): Response {
  const clone = response.clone.bind(response)
  const all = { ...fields, clone: () => placed(clone(), fields) }
  for (const [name, value] of Object.entries(all)) Object.defineProperty(response, name, { value, configurable: true })
  return response
}

/** The mock's answer with redirects followed. If the mock has none, how to watch the network's. */
export async function fetchInPage(
  gate: Gate,
  responder: Responder,
  request: Request,
  hops = 0,
): Promise<Response | { observe?(response: Response): void }> {
  request.signal.throwIfAborted()
  if (!/^https?:/.test(request.url)) return {}
  const { reply, failed, observe } = await responder(request, request.signal)
  request.signal.throwIfAborted()
  if (failed) throw failure()
  if (!reply) return hops ? placed(await fromNetwork(gate, request, observe), { redirected: true }) : { observe }

  const hop = nextHop(request, reply)
  if (!hop) return placed(toResponse(reply), { url: request.url.split('#', 1)[0], redirected: hops > 0, type: 'basic' })
  if (request.redirect === 'manual') return placed(Response.error(), { type: 'opaqueredirect', url: request.url })
  if (request.redirect === 'error' || hops === MOST_REDIRECTS) throw failure()
  return fetchInPage(gate, responder, await redirected(request, hop), hops + 1)
}

export async function fromNetwork(
  gate: Gate,
  request: Request,
  observe?: (response: Response) => void,
): Promise<Response> {
  const response = await gate.networkFetch(request)
  observe?.(response.clone())
  return response
}
