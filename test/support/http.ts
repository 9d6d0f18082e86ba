import { once } from 'node:events'
import { createServer, request } from 'node:http'
import { text } from 'node:stream/consumers'
import { serve } from 'entente/node'
import { onTestFinished } from 'vitest'

/** Listens until the test ends, and gives the URL. It takes a server or a request listener. */
export async function listen(given) {
  const server = typeof given === 'function' ? createServer(given) : given
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => server.close().closeAllConnections())
  return `http://127.0.0.1:${server.address().port}`
}

export async function served(contracts, options = {}) {
  const server = await serve(contracts, { port: 0, ...options })
  onTestFinished(server.close)
  return server
}

/** Unlike fetch, it can send any Host or Origin. */
export async function call(url, { method = 'GET', headers = {}, json, body = JSON.stringify(json) } = {}) {
  const type = json === undefined ? {} : { 'content-type': 'application/json' }
  const [response] = await once(
    request(url, { method, headers: { ...type, ...headers }, agent: false }).end(body),
    'response',
  )
  const content = await text(response)
  return {
    status: response.statusCode,
    headers: response.headers,
    body: /json/.test(response.headers['content-type']) && content ? JSON.parse(content) : content,
  }
}
