/** A real backend under /real, as a Vite plugin, which keeps a record of what reaches it. */
import { buffer } from 'node:stream/consumers'

/** Two minutes of silence: 8,000 one-byte samples a second. */
export function wav() {
  const file = Buffer.alloc(44 + 8000 * 120, 128)
  file.write('RIFF....WAVEfmt ')
  file.write('data', 36)
  for (const [at, value] of [
    [4, file.length - 8],
    [16, 16],
    [20, 0x10001],
    [24, 8000],
    [28, 8000],
    [32, 0x80001],
    [40, file.length - 44],
  ])
    file.writeUInt32LE(value, at)
  return file
}

export function realBackend() {
  const seen = { open: 0, opened: 0, beacons: [] }
  const holdOpen = (response) => {
    seen.open++
    seen.opened++
    response.on('close', () => seen.open--)
  }
  const routes = {
    '/endless'(_, response, query) {
      holdOpen(response)
      response.writeHead(200, { 'content-type': query.get('type'), 'x-content-type-options': 'nosniff' })
      const timer = setInterval(() => response.write(`${'1'.repeat(2000)}\n`), 20)
      response.on('close', () => clearInterval(timer))
    },
    '/silent': (_, response) => holdOpen(response),
    '/moved': (_, response) => response.writeHead(302, { location: '/real/echo' }).end(),
    async '/beacon'(request, response) {
      seen.beacons.push(String(await buffer(request)))
      response.end()
    },
    async '/echo'(request, response) {
      const size = (await buffer(request)).length
      response.writeHead(207, 'Very Real', { 'content-type': 'application/json', 'cache-control': 'no-store' })
      response.end(JSON.stringify({ method: request.method, headers: request.headers, size }))
    },
  }
  const handle = (request, response, next) => {
    const { pathname, searchParams } = new URL(request.url, 'http://any.test')
    return routes[pathname] ? routes[pathname](request, response, searchParams) : next()
  }
  const plugin = { name: 'backend', configureServer: ({ middlewares }) => void middlewares.use('/real', handle) }
  return { seen, plugin }
}
