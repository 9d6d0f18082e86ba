import { readFileSync } from 'node:fs'
import { mergeTests } from '@playwright/test'
import { get, post } from 'entente'
import { serve } from 'entente/node'
import { expect, test as routed } from 'entente/playwright'
import { findChromium } from '../scripts/chromium.ts'
import { makeFolder } from '../test/support/folder.ts'
import { fetchIn, test as withApp } from './support/app.ts'
import { runPlaywright } from './support/run.ts'

const test = mergeTests(withApp, routed)
const JSON_POST = { method: 'POST', headers: { 'content-type': 'application/json' } }

test.use({
  entente: {
    allow: ['/allowed'],
    contracts: [
      get('/api/a', 'from the test'),
      post('/api/order', 1, { id: 'order' }),
      post('https://api.shop.test/in', 1, {
        headers: { 'set-cookie': 'sid=1; SameSite=None; Secure', 'x-own': 'seen' },
      }),
      get('https://api.shop.test/me', ({ cookies }) => ({ body: cookies })),
      get('/api/away', 1, { status: 302, headers: { location: '/allowed/a.txt' } }),
    ],
  },
})

test("the page's own mock stands down, and the test's covers popups and frames", async ({ app, page, mock }) => {
  const { url } = await app({
    'contracts/a.yaml': 'request: { path: /api/a }\nresponse: { body: from the page }',
    'frame.html': 'Frame',
  })
  await page.goto(`${url}?entente=error`)
  const [popup] = await Promise.all([page.waitForEvent('popup'), page.evaluate(() => void open('/'))])
  await page.evaluate(
    () =>
      new Promise((onload) =>
        document.body.append(Object.assign(document.createElement('iframe'), { src: '/frame.html', onload })),
      ),
  )
  await popup.waitForLoadState()
  for (const one of [page, popup, page.frames()[1]]) expect(await fetchIn(one, '/api/a')).toBe('from the test')
  expect(mock.calls()).toHaveLength(3)
  expect(
    await page.evaluate(async () => [
      window.entente,
      document.querySelector('entente-panel'),
      await navigator.serviceWorker.getRegistrations(),
    ]),
  ).toEqual([undefined, null, []])
})

test('calls to another origin work, with preflight and credentials', async ({ app, page }) => {
  await page.goto((await app({}, { options: false })).url)
  const init = { ...JSON_POST, headers: { ...JSON_POST.headers, 'x-key': 'k' }, body: '{}', credentials: 'include' }
  expect(
    await page.evaluate(async (init) => (await fetch('https://api.shop.test/in', init)).headers.get('x-own'), init),
  ).toBe('seen')
  expect(await fetchIn(page, 'https://api.shop.test/me', { credentials: 'include' })).toEqual({ sid: '1' })
  expect(await fetchIn(page, 'https://api.shop.test/me')).toEqual({})
})

test('what is allowed goes through, and third-party assets are blocked quietly', async ({ app, page }) => {
  // Both would load, if they got through.
  const typed = (type) => ({ headers: { 'content-type': type } })
  const other = await serve(
    [
      get('/track.js', '0', typed('text/javascript')),
      get('/pixel', '<svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>', typed('image/svg+xml')),
    ],
    { port: 0 },
  )
  await page.goto((await app({ 'public/allowed/a.txt': 'real' }, { options: false })).url)
  expect([await fetchIn(page, '/allowed/a.txt'), await fetchIn(page, '/api/away')]).toEqual(['real', 'real'])
  await expect(page.addScriptTag({ url: `${other.url}/track.js` })).rejects.toThrow()
  expect(
    await page.evaluate(
      (src) =>
        Object.assign(new Image(), { src })
          .decode()
          .catch(() => 'blocked'),
      `${other.url}/pixel`,
    ),
  ).toBe('blocked')
  expect(other.mock.calls()).toEqual([])
  await other.close()
})

test('toHaveBeenRequested waits, counts and shows the fields that differ', async ({ app, page, mock }) => {
  await page.goto((await app({}, { options: false })).url)
  await expect(mock).not.toHaveBeenRequested('order')
  await Promise.all([
    expect(mock).toHaveBeenRequested('order', { body: { n: 2, at: expect.any(String) }, query: { v: 1 }, times: 1 }),
    fetchIn(page, '/api/order?v=1', { ...JSON_POST, body: '{"n":2,"at":"now","more":1}' }),
  ])
  const failure = (wanted) => expect(mock).toHaveBeenRequested('order', { ...wanted, timeout: 50 })
  await expect(failure({ body: { n: '2' } })).rejects.toThrow('body.n: expected "2", got 2')
  await expect(failure({ times: 2 })).rejects.toThrow('Received: 1 such request')
  await expect(expect(mock).toHaveBeenRequested('ordr')).rejects.toThrow('Did you mean "order"?')
})

test('a test may end with requests in flight', async ({ app, page, mock }) => {
  mock.use('loading')
  await page.goto((await app({ 'main.js': "fetch('/api/a')" }, { options: false })).url)
  await expect(mock).toHaveBeenRequested('GET /api/a')
})

withApp(
  'in a project of its own: misses fail, the journal is attached, and shards merge into one list of the unused',
  async () => {
    const backend = await serve([get('/', '<p>Page</p>', { headers: { 'content-type': 'text/html' } })], { port: 0 })
    const agreement = (id, more) => ({
      id,
      request: { path: `/api/${id}`, query: { v: 1 } },
      response: { body: id },
      ...more,
    })
    const folder = makeFolder(
      {
        'e2e/playwright.config.js': `module.exports = { fullyParallel: true, timeout: 120000, build: { external: ['**/dist/**'] }, use: ${JSON.stringify({ baseURL: backend.url, launchOptions: { executablePath: findChromium() }, entente: { seed: 5 } })} }`,
        'e2e/used.config.js': `module.exports = { ...require('./playwright.config.js'), reporter: [['entente/playwright/reporter', { used: 'used.json' }]] }`,
        'e2e/contracts/all.json': [
          agreement('one', { scenarios: { used: {}, idle: {} } }),
          agreement('two'),
          agreement('three'),
        ],
        'e2e/a.spec.ts': `import { test as base, expect } from '@playwright/test'
        import { fixtures } from 'entente/playwright'
        const test = base.extend(fixtures)
        const visit = async (page, url) => (await page.goto('/')) && page.evaluate((url) => fetch(url), url)
        test.use({ entente: { scenarios: ['used'] } })
        test('passes', async ({ page, mock }) => {
          await visit(page, '/api/one?v=1')
          expect(mock.state()).toMatchObject({ seed: 5, scenarios: ['used'] })
        })
        test('misses', async ({ page }) => {
          await visit(page, '/api/two?v=1')
          await visit(page, '/api/two?v=2')
        })`,
      },
      ['entente', '@playwright/test'],
    )
    const run = (args, more) => runPlaywright(folder.root, args, more)
    const shard = (n) =>
      run(['test', '-c', 'e2e', `--shard=${n}/2`, '--reporter=blob,line'], {
        PLAYWRIGHT_BLOB_OUTPUT_FILE: folder.path(`blobs/${n}.zip`),
      })
    const [first, second] = [await shard(1), await shard(2)]
    expect(first.code, first.output).toBe(0)
    expect(second).toMatchObject({
      code: 1,
      output: expect.stringMatching(/The nearest is "two" \(contracts\/all.json:\d+\):\s+query.v: expected 1, got "2"/),
    })
    expect(backend.mock.counts().misses).toBe(0)

    const merged = await run(['merge-reports', 'blobs', '--reporter=json,entente/playwright/reporter'], {
      PLAYWRIGHT_JSON_OUTPUT_FILE: folder.path('report.json'),
    })
    expect(merged.output).toMatch(
      /used 2 of 3 agreements and 1 of 2 scenarios.*Unused agreements:\s+three \(.*Unused scenarios:\s+idle of one/s,
    )
    expect(readFileSync(folder.path('report.json'), 'utf8').match(/entente-journal/g)).toHaveLength(1)

    const used = () => JSON.parse(readFileSync(folder.path('e2e/used.json'), 'utf8')).agreements
    await run(['merge-reports', 'blobs', '-c', 'e2e/used.config.js'])
    const whole = used()
    expect(whole).toMatchObject({ one: { request: 'GET /api/one', query: ['v'], statuses: [200] }, two: {} })
    expect((await run(['test', '-c', 'e2e/used.config.js', '-g', 'passes'])).code).toBe(0)
    expect(used()).toEqual(whole)
    await backend.close()
    folder.remove()
  },
)
