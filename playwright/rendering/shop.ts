/** A framework in miniature, for what does not depend on which one renders. `frameworks` has the real ones. */
import { once } from 'node:events'
import { createServer } from 'node:http'
import { text } from 'node:stream/consumers'

export const contracts = [
  {
    id: 'greeting',
    request: { path: '/api/greeting' },
    response: { body: 'Hello' },
    scenarios: { german: { body: 'Hallo' }, swedish: { body: 'Hej' } },
  },
  { request: { method: 'POST', path: '/api/emigrate' }, response: { activate: 'swedish' } },
  {
    namespace: '/api',
    contracts: [{ resource: { name: 'todos', fields: { title: 'string' }, records: [{ title: 'Tea' }] } }],
  },
  { store: { name: 'users', records: [{ name: 'Kim' }, { name: 'Ann' }] } },
  {
    namespace: '/api',
    auth: { store: 'users', cookie: 'session' },
    contracts: [
      {
        request: { method: 'POST', path: '/login' },
        auth: false,
        action: { read: 'users', where: { name: '{:body.name}' } },
        response: { headers: { 'set-cookie': 'session={:token}; Path=/; HttpOnly' } },
      },
      {
        request: { method: 'POST', path: '/logout' },
        response: { headers: { 'set-cookie': 'session=; Path=/; Max-Age=0' } },
      },
      {
        request: { path: '/me' },
        response: { body: '{:user.name}' },
        scenarios: { unauthorized: { status: 401, body: 'nobody' } },
      },
    ],
  },
]

export const posting = (body) => ({
  method: 'POST',
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(body),
})

/**
 * `/page?get=URL` fetches that URL with all the browser's own headers, and shows the answer. `post` and `body` send JSON.
 * `/away?to=URL` redirects. It stands alone, so that a file can hold its text.
 */
export async function render(request, response) {
  const url = new URL(request.url, `http://${request.headers.host}`)
  const query = Object.fromEntries(url.searchParams)
  if (url.pathname === '/away') return response.writeHead(302, { location: query.to }).end()
  if (url.pathname !== '/page') return response.writeHead(404).end('No such route')
  const pairs = request.rawHeaders.flatMap((name, at, all) => (at % 2 ? [] : [[name, all[at + 1]]]))
  const headers = [...pairs.filter(([name]) => /^(cookie|x-)/i.test(name)), ['content-type', 'application/json']]
  const init = { headers, method: query.post ? 'POST' : 'GET', body: query.body }
  const got = await fetch(new URL(query.get ?? query.post, url), init).catch(() => new Response('offline'))
  response.writeHead(200, { 'content-type': 'text/html; charset=utf-8', 'set-cookie': got.headers.getSetCookie() })
  for (const piece of [
    '<!doctype html><!-- <head> --><html lang="en"><he',
    'ad data-x="é>">',
    '<title>Shop</title></head>',
  ])
    response.write(piece)
  response.end(`<body><p>${await got.text()}</p></body></html>`)
}

export const framework = {
  name: 'framework',
  config: () => ({ appType: 'custom' }),
  configureServer:
    ({ middlewares }) =>
    () =>
      middlewares.use(render),
}

/** A real backend, which keeps the headers of all that reaches it. */
export async function backend() {
  const seen = []
  const server = createServer(async (request, response) => {
    seen.push({ url: request.url, headers: request.headers, body: await text(request) })
    const cors = {
      'access-control-allow-origin': request.headers.origin ?? '*',
      'access-control-allow-credentials': 'true',
    }
    response.writeHead(200, { 'content-type': 'text/plain', ...cors }).end('real')
  })
  server.on('upgrade', ({ url, headers }, socket) => seen.push({ url, headers }) && socket.destroy())
  await once(server.listen(0, '127.0.0.1').unref(), 'listening')
  return { seen, url: `http://127.0.0.1:${server.address().port}`, close: () => server.close().closeAllConnections() }
}

/** What the server has put into the page for this query. */
export async function rendered(page, origin, query) {
  const response = await page.goto(`${origin}/page?${new URLSearchParams(query)}`)
  return /<p>(.*)<\/p>/s.exec(await response.text())[1]
}
