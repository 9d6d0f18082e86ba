import { readFileSync } from 'node:fs'
import { consoleOf, expect, fetchIn, test } from './support/app.ts'

const ping = { 'contracts/ping.yaml': 'request: { path: /api/ping }\nresponse: { body: pong }' }

/** A dependency that sends a fetch and an XHR at its top level, and keeps `fetch` for later. */
const eager = {
  ...ping,
  'node_modules/eager/package.json': { name: 'eager', type: 'module', main: 'index.js' },
  'node_modules/eager/index.js': `
    const xhr = new XMLHttpRequest()
    xhr.open('GET', '/api/ping')
    xhr.responseType = 'json'
    const viaXhr = new Promise((resolve) => { xhr.onloadend = () => resolve(xhr.response) })
    xhr.send()
    export const kept = fetch
    export const first = Promise.all([fetch('/api/ping').then((response) => response.json()), viaXhr])`,
  'main.js': `
    import { first, kept } from 'eager'
    Object.assign(window, { first, kept })
    document.addEventListener('DOMContentLoaded', () => { window.sawLoaded = true })`,
}

async function expectFirstMocked(page) {
  expect(await page.evaluate(() => window.first)).toEqual(['pong', 'pong'])
  expect(await page.evaluate(async () => (await window.kept.call(null, '/api/ping')).json())).toBe('pong')
  expect(await page.evaluate(() => window.sawLoaded)).toBe(true)
}

async function cameFromWorker(page) {
  const [response] = await Promise.all([page.waitForResponse('**/api/ping?where'), fetchIn(page, '/api/ping?where')])
  return response.fromServiceWorker()
}

for (const [name, setUp] of Object.entries({
  dev: {},
  'dev under a base': { vite: { base: '/shop/app/' } },
  'a build under a base': { built: true, options: { build: true }, vite: { base: '/demo/' } },
  'a build with a relative base': { built: true, options: { build: true }, vite: { base: './' } },
})) {
  test(`the first requests are mocked by the worker in ${name}`, async ({ app, page }) => {
    const messages = consoleOf(page)
    await page.goto((await app(eager, setUp)).url)
    await expectFirstMocked(page)
    expect(await cameFromWorker(page)).toBe(true)
    await page.reload()
    await expectFirstMocked(page)
    expect(messages).toEqual([])
  })
}

test('a hard reload with a second tab open is mocked, and loads once', async ({ app, page, context }) => {
  const { url } = await app(eager)
  const other = await context.newPage()
  await other.goto(url)
  await expectFirstMocked(other)
  await page.goto(url)
  await expectFirstMocked(page)
  let loads = 0
  page.on('load', () => loads++)
  const cdp = await context.newCDPSession(page)
  await Promise.all([page.waitForEvent('load'), cdp.send('Page.reload', { ignoreCache: true })])
  await expectFirstMocked(page)
  expect(await cameFromWorker(page)).toBe(true)
  expect(loads).toBe(1)
})

test('mocks survive the browser stopping the worker', async ({ app, page, context }) => {
  await page.goto((await app(ping)).url)
  expect(await fetchIn(page, '/api/ping')).toBe('pong')
  const cdp = await context.newCDPSession(page)
  await cdp.send('ServiceWorker.enable')
  await cdp.send('ServiceWorker.stopAllWorkers')
  expect(await fetchIn(page, '/api/ping')).toBe('pong')
})

test('each tab answers its own requests, and goes on when the other closes', async ({ app, page, context }) => {
  const { url } = await app(ping)
  const other = await context.newPage()
  for (const tab of [page, other]) await tab.goto(url)
  await other.evaluate(() => void entente.override('GET /api/ping', { body: 'other' }))
  expect([await fetchIn(page, '/api/ping'), await fetchIn(other, '/api/ping')]).toEqual(['pong', 'other'])
  await other.close()
  expect(await fetchIn(page, '/api/ping')).toBe('pong')
})

test("same-origin frames and web workers use the page's mock", async ({ app, page }) => {
  const { url } = await app({
    ...ping,
    'frame.html': '<script type="module" src="/main.js"></script>',
    'public/plain.html': 'Not seen by Vite',
    'public/job.js': "fetch('/api/ping').then((response) => response.json()).then(postMessage)",
  })
  await page.goto(url)
  await fetchIn(page, '/api/ping')
  await page.evaluate(() => {
    entente.override('GET /api/ping', { body: 'shared' })
    document.body.insertAdjacentHTML(
      'beforeend',
      '<iframe src="/frame.html"></iframe><iframe src="/plain.html"></iframe>',
    )
    return Promise.all(
      [...document.querySelectorAll('iframe')].map((frame) => new Promise((done) => (frame.onload = done))),
    )
  })
  const frames = page.mainFrame().childFrames()
  expect(await Promise.all(frames.map((frame) => fetchIn(frame, '/api/ping')))).toEqual(['shared', 'shared'])
  expect(
    await page.evaluate(() => new Promise((done) => (new Worker('/job.js').onmessage = ({ data }) => done(data)))),
  ).toBe('shared')
})

test.describe('without a worker', () => {
  test.describe('blocked', () => {
    test.use({ serviceWorkers: 'block' })
    test('the page intercepts, and says so once', async ({ app, page }) => {
      const messages = consoleOf(page)
      await page.goto((await app(eager)).url)
      await expectFirstMocked(page)
      expect(messages).toEqual([expect.stringContaining('service workers are blocked')])
    })
  })

  test('an insecure origin', async ({ app, playwright, launchOptions }) => {
    const { url } = await app(eager, { vite: { server: { allowedHosts: true } } })
    const browser = await playwright.chromium.launch({
      ...launchOptions,
      args: ['--host-resolver-rules=MAP shop.test 127.0.0.1'],
    })
    const page = await browser.newPage()
    const messages = consoleOf(page)
    await page.goto(url.replace('127.0.0.1', 'shop.test'))
    await expectFirstMocked(page)
    expect(messages).toEqual([expect.stringContaining('not secure')])
    await browser.close()
  })

  test("transport: 'page' registers none", async ({ app, page }) => {
    await page.goto((await app(eager, { options: { transport: 'page' } })).url)
    await expectFirstMocked(page)
    expect(await page.evaluate(async () => (await navigator.serviceWorker.getRegistrations()).length)).toBe(0)
  })

  for (const when of ['at once', 'later']) {
    test(`the app's own worker, registered ${when}, stays`, async ({ app, page }) => {
      const messages = consoleOf(page)
      const { url } = await app({
        ...eager,
        'public/own.js': `skipWaiting()
          onactivate = (event) => event.waitUntil(clients.claim())
          addEventListener('fetch', (event) => event.request.url.endsWith('/own') && event.respondWith(new Response('own')))`,
        'main.js': `${eager['main.js']}
          ${when === 'later' ? 'first.then' : 'queueMicrotask'}(() => navigator.serviceWorker.register('/own.js'))`,
      })
      const controller = () => page.evaluate(() => navigator.serviceWorker.controller?.scriptURL)
      for (const visit of [1, 2]) {
        await page.goto(url)
        await expect.poll(controller).toBe(`${url}own.js`)
        await expectFirstMocked(page)
        expect(messages.filter((text) => text.includes('a service worker of its own'))).toHaveLength(visit)
        expect(await fetchIn(page, '/own')).toBe('own')
      }
    })
  }
})

test("the app's worker, registered late and without skipWaiting, takes over at the next reload", async ({
  app,
  page,
}) => {
  const { url } = await app({
    ...ping,
    'public/own.js':
      "addEventListener('fetch', (event) => event.request.url.endsWith('/own') && event.respondWith(new Response('own')))",
    'main.js': "window.first = fetch('/api/ping').then(() => navigator.serviceWorker.register('/own.js'))",
  })
  const controller = () => page.evaluate(() => navigator.serviceWorker.controller?.scriptURL)
  await page.goto(`${url}?a=1#b`)
  await page.evaluate(() => (localStorage.kept = sessionStorage.kept = 'yes'))
  await expect.poll(() => page.evaluate(async () => (await window.first).waiting?.scriptURL)).toBe(`${url}own.js`)
  await page.reload()
  await page.waitForFunction('window.first')
  expect([await controller(), page.url()]).toEqual([`${url}own.js`, `${url}?a=1#b`])
  expect([await fetchIn(page, '/own'), await fetchIn(page, '/api/ping')]).toEqual(['own', 'pong'])
  expect(await page.evaluate(() => [localStorage.kept, sessionStorage.kept])).toEqual(['yes', 'yes'])
})

test('an app with its own msw keeps both kinds of mock through reloads', async ({ app, page }) => {
  const files = {
    ...ping,
    'public/mockServiceWorker.js': readFileSync(new URL(import.meta.resolve('msw/mockServiceWorker.js'))),
    'main.js': `import { http, HttpResponse } from 'msw'
      import { setupWorker } from 'msw/browser'
      const started = setupWorker(http.get('/api/own', () => HttpResponse.json('own'))).start({ quiet: true })
      window.first = started.then(() => Promise.all(['/api/ping', '/api/own'].map(async (url) => (await fetch(url)).json())))`,
  }
  await page.goto((await app(files, { built: true, options: { build: true }, packages: ['entente', 'msw'] })).url)
  for (const _ of [1, 2, 3, 4]) {
    expect(await page.evaluate(() => window.first)).toEqual(['pong', 'own'])
    await page.reload()
  }
})

test('modules, styles, fonts and navigations are never answered, and only API calls are misses', async ({
  app,
  page,
}) => {
  const { url } = await app({
    'contracts/all.yaml': '- { request: { path: "/(real.*|lazy.js)" }, response: { body: mocked } }',
    'lazy.js': 'export default "module"',
    'public/real.css':
      'body { color: rgb(1, 2, 3); font-family: real } @font-face { font-family: real; src: url(/real.woff2) }',
    'public/real.html': 'the page',
  })
  await page.goto(url)
  expect(await fetchIn(page, '/real.css')).toBe('mocked')
  await page.evaluate(() => entente.reset())
  expect(await page.evaluate('import("/lazy.js").then((module) => module.default)')).toBe('module')
  await page.addStyleTag({ url: '/real.css' })
  await expect(page.locator('body')).toHaveCSS('color', 'rgb(1, 2, 3)')
  await page.evaluate(async () => {
    await document.fonts.load('1em real').catch(() => {})
    await Object.assign(new Image(), { src: '/photos/7' })
      .decode()
      .catch(() => {})
    await fetch('/icons.svg')
    await fetch('/api/unknown')
    document.body.innerHTML = '<iframe src="/real.html"></iframe>'
  })
  await expect(page.frameLocator('iframe').locator('body')).toHaveText('the page')
  expect(await page.evaluate(() => entente.calls().map((call) => [call.request.path, call.outcome]))).toEqual([
    ['/api/unknown', 'miss'],
  ])
})

for (const [how, answer] of Object.entries({
  'does not arrive': (route) => route.abort(),
  throws: (route) => route.fulfill({ contentType: 'text/javascript', body: 'throw new Error("broken")' }),
})) {
  test(`the app runs when the mock cannot start, because its module ${how}`, async ({ app, page }) => {
    const { url } = await app({ ...eager, 'public/api/ping': '"real"' })
    await page.route(/virtual:entente/, answer)
    await page.goto(url)
    await page.evaluate(() => window.first.then((answers) => (window.answers = answers)) && undefined)
    await expect.poll(() => page.evaluate(() => window.answers)).toEqual(['real', 'real'])
    expect(await page.evaluate(() => window.entente)).toBeUndefined()
  })
}

test('a page left with the worker after the plugin is removed works, and the worker leaves', async ({ app, page }) => {
  const first = await app(ping)
  await page.goto(first.url)
  expect(await fetchIn(page, '/api/ping')).toBe('pong')
  await page.goto('about:blank')
  await first.server.close()
  const port = Number(new URL(first.url).port)
  await page.goto((await app({ 'public/api/ping': 'real' }, { options: false, vite: { server: { port } } })).url)
  expect(await fetchIn(page, '/api/ping')).toBe('real')
  await expect.poll(() => page.evaluate(async () => (await navigator.serviceWorker.getRegistrations()).length)).toBe(0)
})
