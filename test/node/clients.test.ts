/** Node's clients get from `intercept` what they get from a real server that behaves as the contracts say. */
import { once } from 'node:events'
import http from 'node:http'
import { Readable } from 'node:stream'
import { buffer, text } from 'node:stream/consumers'
import { gzipSync } from 'node:zlib'
import axios from 'axios'
import { get, post } from 'entente'
import { intercept } from 'entente/node'
import got from 'got'
import * as undici from 'undici'
import { expect, onTestFinished, test } from 'vitest'
import { listen } from '../support/http.ts'

const TEXT = { 'content-type': 'text/plain' }
const ZIPPED = { ...TEXT, 'content-encoding': 'gzip' }
const sizeOf = ({ method, body = '' }) => ({ headers: TEXT, body: `${method} ${body.length}` })
const contracts = [
  get('/never', 1, { delay: 'forever' }),
  get('/reset', 1, { fault: 'network' }),
  get('/size', sizeOf),
  post('/size', sizeOf),
  get('/zipped', () => new Response(gzipSync('unzipped'), { headers: ZIPPED })),
  post('/see-other', '', { status: 303, headers: { location: '/size' } }),
  post('/moved', '', { status: 307, headers: { location: '/size' } }),
  get('/stalls', () => new Response(new ReadableStream({ start: (to) => to.enqueue(Buffer.from('so far')) }))),
]

async function real(request, response) {
  const { length } = await buffer(request)
  const routes = {
    '/never': () => {},
    '/reset': () => response.destroy(),
    '/size': () => response.writeHead(200, TEXT).end(`${request.method} ${length}`),
    '/zipped': () => response.writeHead(200, ZIPPED).end(gzipSync('unzipped')),
    '/see-other': () => response.writeHead(303, { location: '/size' }).end(),
    '/moved': () => response.writeHead(307, { location: '/size' }).end(),
    '/stalls': () => response.write('so far'),
  }
  routes[new URL(request.url, 'http://any').pathname]()
}

const SOON = 50
const soon = () => AbortSignal.timeout(SOON)
const upload = () => Readable.from(Array(64).fill(Buffer.alloc(16_384, 'a')))
const POST = { method: 'POST', headers: TEXT }
const keptFetch = fetch

const ofFetch = (send) => {
  const read = async (...given) => (await send(...given)).text()
  return {
    abort: (at) => read(`${at}/never`, { signal: soon() }),
    'abort in the body': (at) => read(`${at}/stalls`, { signal: soon() }),
    reset: (at) => read(`${at}/reset`).catch(({ message }) => message),
    gzip: (at) => read(`${at}/zipped`),
    303: (at) => read(`${at}/see-other`, { ...POST, body: 'abc' }),
    307: (at) => read(`${at}/moved`, { ...POST, body: 'abc' }),
    upload: (at) => read(`${at}/size`, { ...POST, body: upload(), duplex: 'half' }),
  }
}
const byAxios = async (url, options = {}) => (await axios(url, { proxy: false, ...options })).data
const byGot = (url, options = {}) => got(url, { retry: { limit: 0 }, ...options }).text()
const byUndici = async (url, options = {}) => (await undici.request(url, options)).body.text()
const bodyOf = async (request) => text((await once(request, 'response'))[0])
const timeoutOf = async (request) => {
  await once(request, 'timeout')
  return (await once(request.destroy(), 'error'))[0].code
}

const clients = {
  fetch: ofFetch((...given) => fetch(...given)),
  'a kept fetch': ofFetch(keptFetch),
  undici: {
    ...ofFetch(undici.fetch),
    'own dispatcher': (at) => byUndici(`${at}/size`, { ...POST, body: 'abc', dispatcher: new undici.Agent() }),
    headersTimeout: (at) => byUndici(`${at}/never`, { headersTimeout: SOON }),
    together: (at) => Promise.all([1, 2, 3].map((n) => byUndici(`${at}/size`, { ...POST, body: 'a'.repeat(n) }))),
  },
  axios: {
    timeout: (at) => byAxios(`${at}/never`, { timeout: SOON }),
    abort: (at) => byAxios(`${at}/never`, { signal: soon() }),
    reset: (at) => byAxios(`${at}/reset`),
    gzip: (at) => byAxios(`${at}/zipped`),
    303: (at) => byAxios(`${at}/see-other`, { ...POST, data: 'abc' }),
    307: (at) => byAxios(`${at}/moved`, { ...POST, data: 'abc' }),
    upload: (at) => byAxios(`${at}/size`, { ...POST, data: upload() }),
    proxy: (at) =>
      byAxios('http://shop.test/size', { proxy: { protocol: 'http', host: '127.0.0.1', port: new URL(at).port } }),
  },
  got: {
    timeout: (at) => byGot(`${at}/never`, { timeout: { request: SOON } }),
    'idle socket': (at) => byGot(`${at}/stalls`, { timeout: { socket: SOON } }),
    abort: (at) => byGot(`${at}/never`, { signal: soon() }),
    reset: (at) => byGot(`${at}/reset`),
    gzip: (at) => byGot(`${at}/zipped`),
    303: (at) => byGot(`${at}/see-other`, { ...POST, body: 'abc' }),
    upload: (at) => byGot(`${at}/size`, { ...POST, body: upload() }),
  },
  'node:http': {
    setTimeout: (at) => timeoutOf(http.get(`${at}/never`).setTimeout(SOON)),
    'the option timeout': (at) => timeoutOf(http.get(`${at}/never`, { timeout: SOON })),
    "an agent's timeout": (at) => timeoutOf(http.get(`${at}/never`, { agent: new http.Agent({ timeout: SOON }) })),
    abort: (at) => bodyOf(http.get(`${at}/never`, { signal: soon() })),
    reset: (at) => bodyOf(http.get(`${at}/reset`)),
    "a GET's body": (at) =>
      bodyOf(http.request(`${at}/size`, { headers: { ...TEXT, 'content-length': 3 } }).end('abc')),
    async gzip(at) {
      const [response] = await once(http.get(`${at}/zipped`), 'response')
      return [response.headers['content-encoding'], await buffer(response)]
    },
    '100-continue'(at) {
      const request = http.request(`${at}/size`, { ...POST, headers: { ...TEXT, expect: '100-continue' } })
      return bodyOf(request.on('continue', () => request.end('abc')))
    },
  },
}

async function outcomes(cases, at) {
  const failure = ({ name, code, message }) => ({ name, code, message })
  const results = Object.entries(cases).map(async ([name, send]) => [name, await send(at).catch(failure)])
  return Object.fromEntries(await Promise.all(results))
}

test.for(Object.entries(clients))('%s', async ([, cases]) => {
  const expected = await outcomes(cases, await listen(real))
  expect(expected.gzip).toBeOneOf(['unzipped', ['gzip', gzipSync('unzipped')]])

  let reached = 0
  const at = await listen((...exchange) => {
    reached++
    return real(...exchange)
  })
  const { mock, close } = await intercept(contracts)
  onTestFinished(close)
  expect(await outcomes(cases, at)).toEqual(expected)
  expect(reached).toBe(0)

  mock.use('live')
  expect(await outcomes(cases, at)).toEqual(expected)
  expect(reached).toBeGreaterThan(0)
})

test("a live request gets the network's own error, and a retry from there is answered", async () => {
  const server = http.createServer()
  const at = await listen(server)
  await once(server.close(), 'close')
  const { mock, close } = await intercept(contracts, { scenarios: ['live'] })
  onTestFinished(close)
  const retried = await new Promise((resolve) =>
    http.get(`${at}/size`).on('error', ({ code }) => {
      mock.use()
      resolve(Promise.all([code, bodyOf(http.get(`${at}/size`))]))
    }),
  )
  expect(retried).toEqual(['ECONNREFUSED', 'GET 0'])
})
