import { headerOf, toResponse } from '../mock/exchange.ts'
import type { Gate } from './gate.ts'
import type { Responder } from './responder.ts'

const REDIRECTS = [301, 302, 303, 307, 308]
const MOST_REDIRECTS = 20

const failure = (): TypeError => new TypeError('Failed to fetch')

async function redirected(request: Request, status: number, url: URL): Promise<Request> {
  const { method, credentials, signal, mode, redirect } = request
  const becomesGet = status === 303 ? method !== 'HEAD' : status < 303 && method === 'POST'
  const headers = new Headers(request.headers)
  if (becomesGet) headers.delete('content-type')
  if (url.origin !== new URL(request.url).origin) headers.delete('authorization')
  const body = becomesGet || method === 'GET' || method === 'HEAD' ? undefined : await request.blob()
  return new Request(url, { method: becomesGet ? 'GET' : method, headers, body, credentials, signal, mode, redirect })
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

  const location = REDIRECTS.includes(reply.status) && headerOf(reply, 'location')
  if (!location)
    return placed(toResponse(reply), { url: request.url.split('#', 1)[0], redirected: hops > 0, type: 'basic' })
  if (request.redirect === 'manual') return placed(Response.error(), { type: 'opaqueredirect', url: request.url })
  if (request.redirect === 'error' || hops === MOST_REDIRECTS) throw failure()
  return fetchInPage(gate, responder, await redirected(request, reply.status, new URL(location, request.url)), hops + 1)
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
