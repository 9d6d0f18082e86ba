import { execFileSync } from 'node:child_process'
import { once } from 'node:events'
import http, { request as namedRequest } from 'node:http'
import https from 'node:https'
import { text } from 'node:stream/consumers'
import axios from 'axios'
import { get, post } from 'entente'
import { intercept } from 'entente/node'
import got from 'got'
import { expect, onTestFinished, test, vi } from 'vitest'
import { listen } from '../support/http.ts'
import { project } from '../support/project.ts'

const API = 'https://shop.test'
const redirect = (status, location, headers = {}) => ({ status, headers: { location, ...headers } })
const contracts = [
  get('/ping', { up: true }),
  get('/me', ({ cookies }) => ({ body: cookies })),
  post('/echo', ({ body }) => ({ body: { body } })),
  post('/in', undefined, redirect(302, '/me', { 'set-cookie': 'sid=1; Path=/' })),
  post('/moved', undefined, redirect(307, '/echo')),
  get('/loop', undefined, redirect(302, '/loop')),
  get('/never', 1, { delay: 'forever' }),
]

async function start(options = undefined, more = []) {
  const api = await intercept([contracts, more], options)
  onTestFinished(api.close)
  return api
}

/** A real server that tells what it was sent. */
async function backend() {
  const seen = []
  const url = await listen(async (request, response) => {
    seen.push(`${request.method} ${request.url} ${await text(request)}`.trim())
    response.end('real')
  })
  return { seen, url }
}

const JSON_TYPE = { 'content-type': 'application/json' }
const clients = {
  fetch: async (url, body = undefined) =>
    (await fetch(url, body && { method: 'POST', headers: JSON_TYPE, body: JSON.stringify(body) })).text(),
  axios: async (url, data = undefined) =>
    (
      await axios(url, {
        method: data ? 'POST' : 'GET',
        data,
        responseType: 'text',
        proxy: false,
        validateStatus: null,
      })
    ).data,
  got: (url, json = undefined) =>
    got(url, {
      method: json ? 'POST' : 'GET',
      json,
      methodRewriting: true,
      throwHttpErrors: false,
      retry: { limit: 0 },
    }).text(),
}

test.for(Object.entries(clients))('%s is answered, with cookies and redirects', async ([, send]) => {
  const { mock } = await start()
  expect(await send(`${API}/ping`)).toBe('{"up":true}')
  expect(await send(`${API}/moved`, { n: 1 })).toBe('{"body":{"n":1}}')
  expect(await send(`${API}/in`, {})).toBe('{"sid":"1"}')
  expect(await send('https://other.test/me')).toBe('{}')
  mock.reset()
  expect(await send(`${API}/me`)).toBe('{}')
  mock.use('offline')
  await expect(send(`${API}/ping`)).rejects.toThrow()
})

test.for(Object.entries(clients))('with %s, only what is allowed or live goes out', async ([, send]) => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  const { seen, url } = await backend()
  const { mock } = await start({ allow: ['/open'] })
  expect(await send(`${url}/pong`)).toContain('GET /ping')
  expect(warn).toHaveBeenCalledOnce()
  expect(await send(`${url}/open`, { n: 1 })).toBe('real')
  mock.use('live')
  expect(await send(`${url}/echo`, { n: 2 })).toBe('real')
  expect(seen).toEqual(['POST /open {"n":1}', 'POST /echo {"n":2}'])
  expect(mock.calls('POST /echo')).toHaveLength(1)
})

test('fetch honours redirect, credentials, its own cookies and its signal', async () => {
  const { seen, url } = await backend()
  const { mock } = await start({ allow: [url] }, [post('/out', undefined, redirect(307, `${url}/there`))])
  const signIn = (init) => fetch(`${API}/in`, { method: 'POST', ...init })
  expect(await (await signIn({ credentials: 'omit' })).json()).toEqual({})
  await expect(signIn({ redirect: 'error' })).rejects.toThrow(TypeError)
  expect((await signIn({ redirect: 'manual' })).headers.get('location')).toBe('/me')
  expect(await signIn()).toMatchObject({ url: `${API}/me`, redirected: true, status: 200 })
  expect(await (await fetch(`${API}/me`, { headers: { cookie: 'a=1' } })).json()).toEqual({ a: '1', sid: '1' })
  await expect(fetch(`${API}/loop`)).rejects.toThrow(TypeError)
  expect(await fetch(`${API}/out`, { method: 'POST', body: 'x' })).toMatchObject({ redirected: true })
  expect(seen).toEqual(['POST /there x'])
  await expect(fetch(`${API}/never`, { signal: AbortSignal.timeout(5) })).rejects.toMatchObject({
    name: 'TimeoutError',
  })
  expect(mock.calls().at(-1).outcome).toBe('aborted')
  expect(await (await fetch('data:,hi')).text()).toBe('hi')
})

test('node:http gets a redirect as it is, and can give up', async () => {
  const { mock } = await start()
  const [response] = await once(https.get(`${API}/loop`), 'response')
  expect([response.resume().statusCode, response.headers.location]).toEqual([302, '/loop'])
  const pending = http.get('http://shop.test/never').on('error', () => {})
  await expect.poll(() => mock.calls('GET /never')).toHaveLength(1)
  pending.destroy()
  await expect.poll(() => mock.calls('GET /never')[0].outcome).toBe('aborted')
})

test('the newer of two mocks answers, and closing both restores everything', async () => {
  const patched = () => [
    fetch,
    Headers,
    Request,
    Response,
    Headers.prototype.set,
    http.request,
    https.get,
    namedRequest,
  ]
  const before = patched()
  const older = await intercept([get('/who', 'older')])
  const newer = await intercept([get('/who', 'newer')])
  expect(await clients.fetch(`${API}/who`)).toBe('"newer"')
  await newer.close()
  await newer.close()
  expect(await clients.axios(`${API}/who`)).toBe('"older"')
  await older[Symbol.asyncDispose]()
  for (const [at, value] of patched().entries()) expect(value, String(at)).toBe(before[at])
})

test('a script is answered from its contracts folder, and ends by itself', () => {
  const { root } = project({
    'contracts/a.json': [get('/ping', 'pong'), get('/slow', 1, { delay: 600_000 })],
    'a.mjs': `import { get } from 'node:http'
      import { intercept } from 'entente/node'
      const { close } = await intercept()
      const late = fetch('http://shop.test/slow').catch(() => console.log('ended'))
      await new Promise((done) => get('http://shop.test/ping', (response) => response.on('end', done).pipe(process.stdout)))
      await close()`,
  })
  expect(String(execFileSync(process.execPath, ['a.mjs'], { cwd: root, timeout: 60_000 }))).toBe('"pong"ended\n')
})

test('a misspelt option is refused', async () => {
  await expect(intercept([], { alow: [] })).rejects.toThrow('Did you mean "allow"?')
})
