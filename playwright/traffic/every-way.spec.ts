/** Each way in which a test or its pages can send a request ends at the test's mock. */
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import axios from 'axios'
import { del, get, post } from 'entente'
import { test as base, expect } from 'entente/playwright'
import { findChromium } from '../../scripts/chromium.ts'
import { fetchIn } from '../support/app.ts'
import { PLAYWRIGHT } from '../support/run.ts'

const SCRIPTS = {
  '/sw.js': `skipWaiting()
    onactivate = (event) => event.waitUntil(clients.claim())
    onfetch = (event) => event.respondWith(fetch(event.request))`,
  '/worker.js': `fetch('/api/a').then((response) => response.json()).then(postMessage)`,
}

/** It serves the pages, and notes each call of its API. */
const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  backend: async ({}, use) => {
    const reached = []
    const server = createServer(({ method, url }, response) => {
      if (/^\/(api|open)\//.test(url)) reached.push(`${method} ${url}`)
      const type = SCRIPTS[url] ? 'text/javascript' : 'text/html'
      response.writeHead(200, { 'content-type': type }).end(SCRIPTS[url] ?? '<p>real</p>')
    }).on('upgrade', ({ url }, socket) => reached.push(`WS ${url}`) && socket.destroy())
    await once(server.listen(0, '127.0.0.1'), 'listening')
    await use({ reached, url: `http://127.0.0.1:${server.address().port}` })
    server.close().closeAllConnections()
  },
})

const attachment = { 'content-type': 'text/csv', 'content-disposition': "attachment; filename*=UTF-8''caf%C3%A9.csv" }
test.use({
  entente: {
    unmatched: 'reject',
    allow: ['/open/'],
    contracts: [
      get('/api/a', 'mocked'),
      post('/api/in', 1, { headers: { 'set-cookie': 'sid=1; Path=/' } }),
      get('/api/me', ({ cookies }) => ({ body: cookies })),
      { store: { name: 'users', count: 1, fields: { name: 'string' } } },
      get('/api/own', 1, { auth: { store: 'users', cookie: 'session', storage: 'token' } }),
      post('/api/bye', 1),
      del('/api/lock', 1),
      get('/api/report', 'a,b', { headers: attachment }),
      get('/api/room', undefined, {
        stream: 'websocket',
        headers: { 'sec-websocket-protocol': 'v2' },
        messages: ['hi'],
        end: 'break',
      }),
    ],
  },
})

test("the test's own requests, and the contexts that it opens", async ({ backend, request, page, browser, mock }) => {
  const { url, reached } = backend
  const other = await browser.newPage()
  await Promise.all([page.goto(url), other.goto(url)])
  const senders = [
    async (to) => (await request.get(to)).text(),
    async (to) => (await page.request.get(to)).text(),
    async (to) => (await fetch(to)).text(),
    async (to) => (await axios(to, { proxy: false, responseType: 'text', validateStatus: null })).data,
    (to) => other.evaluate(async (to) => (await fetch(to)).text(), to),
  ]
  for (const send of senders) {
    expect(await send(`${url}/api/a`)).toBe('"mocked"')
    expect(await send(`${url}/api/none`)).toContain('No agreement matches')
    expect(await send(`${url}/open/a`)).toBe('<p>real</p>')
  }
  expect([mock.counts().misses, reached]).toEqual([5, senders.map(() => 'GET /open/a')])

  await page.request.post(`${url}/api/in`)
  expect([await fetchIn(page, '/api/me'), await fetchIn(other, '/api/me')]).toEqual([{ sid: '1' }, {}])
  await other.close()
})

test("the test's own routes, and the app's workers", async ({ backend: { url, reached }, page, context }) => {
  await page.route('**/api/a', (route) => route.continue())
  await context.route('**/api/me', async (route) => route.fulfill({ json: [await (await route.fetch()).json()] }))
  await page.route(`${url}/`, async (route) => route.fulfill({ response: await route.fetch() }))
  await page.goto(url)
  await expect(page.locator('p')).toHaveText('real')
  expect([await fetchIn(page, '/api/a'), await fetchIn(page, '/api/me')]).toEqual(['mocked', [{}]])
  await context.unrouteAll()
  expect(await fetchIn(page, '/api/me')).toEqual({})
  expect(
    await page.evaluate(
      () => new Promise((resolve) => (new Worker('/worker.js').onmessage = ({ data }) => resolve(data))),
    ),
  ).toBe('mocked')
  await page.evaluate(async () => {
    navigator.serviceWorker.register('/sw.js')
    await new Promise((resolve) => (navigator.serviceWorker.oncontrollerchange = resolve))
  })
  expect(await fetchIn(page, '/api/a')).toBe('mocked')
  expect(reached).toEqual([])
})

test('a page that leaves, a download and a socket', async ({ backend: { url, reached }, page, context, mock }) => {
  const sendAt = (target, type) =>
    target.evaluate((type) => {
      const send = () => {
        navigator.sendBeacon('/api/bye', new Blob([`{"at":"${type}"}`], { type: 'application/json' }))
        fetch('/api/lock', { method: 'DELETE', keepalive: true })
        navigator.sendBeacon('/api/none')
        navigator.sendBeacon('/open/bye')
        if (type === 'pagehide') new Image().src = '/api/pixel'
      }
      if (type !== 'now') return addEventListener(type, send)
      send()
      location.href = '/next'
    }, type)
  const types = ['pagehide', 'visibilitychange', 'beforeunload', 'now']
  for (const type of types) {
    await page.goto(url)
    await sendAt(page, type)
    await (type === 'now' ? page.waitForURL('**/next') : page.goto(`${url}/next`))
    await expect(mock).toHaveBeenRequested('POST /api/bye', { body: { at: type }, timeout: 10_000 })
  }
  const closing = await context.newPage()
  await closing.goto(url)
  await sendAt(closing, 'pagehide')
  await closing.close()
  await expect(mock).toHaveBeenRequested('DELETE /api/lock', { times: 5 })
  await expect.poll(() => [mock.counts().misses, reached]).toEqual([5, Array(5).fill('POST /open/bye')])
  reached.length = 0

  const clicks = [
    () => page.getByText('Report').click(),
    () =>
      page.evaluate(() =>
        Object.assign(document.createElement('a'), { href: '/api/report', download: 'a.csv' }).click(),
      ),
  ]
  for (const click of clicks) {
    await page.goto(url)
    await page.evaluate(
      () => (document.body.innerHTML = '<a href="/api/report" download onclick="event.stopPropagation()">Report</a>'),
    )
    const [download] = await Promise.all([page.waitForEvent('download'), click()])
    expect([download.suggestedFilename(), readFileSync(await download.path(), 'utf8')]).toEqual(['café.csv', 'a,b'])
  }

  const eventsOf = (path) =>
    page.evaluate(
      (path) =>
        new Promise((resolve) => {
          const [socket, log] = [new WebSocket(path, ['v1', 'v2']), []]
          socket.onopen = () => log.push(socket.protocol)
          socket.onmessage = socket.onerror = ({ type }) => log.push(type)
          socket.onclose = ({ code }) => resolve([...log, code])
        }),
      path,
    )
  expect(await eventsOf('/api/room')).toEqual(['v2', 'message', 'error', 1006])
  expect(await eventsOf('/api/other')).toEqual(['error', 1006])
  expect([mock.counts().misses, reached]).toEqual([6, []])
})

test('a browser in another process', async ({ backend: { url, reached }, playwright }) => {
  const server = spawn(process.execPath, [PLAYWRIGHT, 'run-server', '--host', '127.0.0.1', '--port', '0', '--unsafe'])
  try {
    const [endpoint] = /ws:\S+/.exec(String(await once(server.stdout, 'data')))
    const headers = { 'x-playwright-launch-options': JSON.stringify({ executablePath: findChromium() }) }
    const browser = await playwright.chromium.connect(endpoint, { headers })
    const page = await browser.newPage()
    await page.goto(url)
    await page.request.post(`${url}/api/in`)
    expect([await fetchIn(page, '/api/me'), reached]).toEqual([{ sid: '1' }, []])
    await browser.close()
  } finally {
    server.kill()
  }
})

test("the chosen user's token is where the app looks for it", async ({ backend: { url }, page, mock }) => {
  await page.addInitScript(() =>
    addEventListener('DOMContentLoaded', () => (window.first = localStorage.getItem('token'))),
  )
  const tokens = () => page.evaluate(() => [localStorage.getItem('token'), document.cookie])
  mock.signIn(1)
  await page.goto(url)
  const token = await page.evaluate(() => window.first)
  expect([token, await tokens()]).toEqual([expect.stringMatching(/^ey/), [token, `session=${token}`]])
  mock.signOut()
  await expect.poll(tokens).toEqual([null, ''])
})
