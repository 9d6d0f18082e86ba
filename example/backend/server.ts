/** A real backend for the shop, written without Entente. `entente verify` holds it to the contracts. */
import { randomUUID } from 'node:crypto'
import { createServer, type Server } from 'node:http'
import { text } from 'node:stream/consumers'
import { teas } from '../contracts/_teas.ts'
import type { CartLine } from '../src/api.ts'

type Answer = [status: number, body?: unknown, headers?: Record<string, string>]
type Fields = Record<string, unknown>

const NO_TEA: Answer = [404, { error: 'We have no such tea.' }]

/** With `drifts`, a review has `postedAt` where the contract says `date`, as after a change that nobody announced. */
export function createBackend({ drifts = false } = {}): Server {
  const cart = new Map<string, CartLine>()
  const sessions = new Map<string, string>()
  let lastLine = 0

  function catalogue(id: string | undefined, part: string | undefined): Answer {
    if (!id) return [200, teas]
    const tea = teas.find((one) => String(one.id) === id)
    if (!tea) return NO_TEA
    return [
      200,
      part
        ? [
            {
              id: randomUUID(),
              author: 'A customer',
              stars: 5,
              [drifts ? 'postedAt' : 'date']: '2025-03-01',
              text: 'Lovely.',
            },
          ]
        : tea,
    ]
  }

  function lines(method: string, id: string | undefined, sent: Fields): Answer {
    if (!id && method === 'GET') return [200, [...cart.values()]]
    if (id === 'total')
      return [200, { total: [...cart.values()].reduce((sum, { price, quantity }) => sum + price * quantity, 0) }]
    const known = id ? cart.get(id) : undefined
    if (id && !known) return [404, { error: 'The cart has no such line.' }]
    if (method === 'GET') return [200, known]
    if (method === 'DELETE') return [cart.delete(String(id)) ? 204 : 404]
    const line = { ...(method === 'PATCH' && known), ...sent, id: known?.id ?? ++lastLine } as CartLine
    cart.set(String(line.id), line)
    return known ? [200, line] : [201, line, { location: `/api/cart/${line.id}` }]
  }

  function session(method: string, token: string, { email, password }: Fields): Answer {
    if (method === 'DELETE') {
      sessions.delete(token)
      return [204, undefined, { 'set-cookie': 'session=; Path=/; Max-Age=0' }]
    }
    if (password !== 'oolong') return [401, { error: 'That email and password do not match.' }]
    const fresh = randomUUID()
    sessions.set(fresh, String(email))
    return [201, { email }, { 'set-cookie': `session=${fresh}; Path=/; HttpOnly` }]
  }

  function route(method: string, url: string, token: string, sent: Fields): Answer {
    const [, api, name, id, part] = new URL(url, 'http://shop').pathname.split('/')
    if (api === 'api' && name === 'products') return catalogue(id, part)
    if (api === 'api' && name === 'cart') return lines(method, id, sent)
    if (api === 'api' && name === 'session') return session(method, token, sent)
    if (api !== 'api' || name !== 'me') return [404, { error: 'There is nothing here.' }]
    return sessions.has(token)
      ? [200, { name: 'Guest', email: sessions.get(token) }]
      : [401, { error: 'Nobody is signed in.' }]
  }

  return createServer(async (request, response) => {
    if (request.url?.endsWith('/advice')) {
      response.writeHead(200, { 'content-type': 'text/event-stream' })
      for (const text of ['Steep it ', 'for three minutes.']) response.write(`data: ${JSON.stringify({ text })}\n\n`)
      return void response.end('event: done\ndata: ok\n\n')
    }
    const token = /session=([\w-]+)/.exec(request.headers.cookie ?? '')?.[1] ?? ''
    const [status, body, headers]: Answer = await text(request)
      .then((sent) => route(request.method ?? 'GET', request.url ?? '/', token, JSON.parse(sent || '{}')))
      .catch(() => [400, { error: 'The body is not JSON.' }])
    response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(JSON.stringify(body))
  })
}
