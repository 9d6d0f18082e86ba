/** One set of behaviours, through every way in which a request can reach the engine. */
import { mergeTests } from '@playwright/test'
import { createMock } from 'entente'
import { intercept, serve } from 'entente/node'
import { test as routed } from 'entente/playwright'
import { test } from '../support/firefox.ts'
import { nodeClient, viaFetch, viaXhr } from './clients.ts'
import { files } from './contracts.ts'
import { contracts, runAll } from './everywhere.ts'
import { runInBrowser, runMedia, runStreams } from './in-browser.ts'

const direct =
  (mock) =>
  async (method, ...given) =>
    void mock[method](...given)
const inPage =
  (page, client) =>
  (url, init = {}) =>
    page.evaluate(client, [url, init])

async function runInPage(app, page, client, transport) {
  await page.goto((await app(files, { options: { transport, unmatched: 'reject', panel: false } })).url)
  const way = {
    send: inPage(page, client),
    call: (...given) => page.evaluate(([method, ...rest]) => void entente[method](...rest), given),
  }
  await runAll(way)
  if (client === viaFetch) await runStreams(page)
  if (client === viaFetch && transport === 'worker') await runMedia(page)
  await runInBrowser(page, way, () => page.evaluate(() => entente.calls().map(({ outcome }) => outcome)))
}

test('the core', async () => {
  const mock = createMock(contracts, { unmatched: 'reject' })
  await runAll({ send: nodeClient('http://app.test', mock.handle), call: direct(mock) })
})

test('the server', async () => {
  const server = await serve(contracts, { port: 0 })
  await runAll({ send: nodeClient(server.url, fetch), call: direct(server.mock) }).finally(server.close)
})

test("Node's fetch under intercept", async () => {
  const { mock, close } = await intercept(contracts, { unmatched: 'reject' })
  const send = (url, init = {}) => viaFetch([new URL(url, 'http://app.test').href, init])
  await runAll({ send, call: direct(mock) }).finally(close)
})

for (const [kind, client] of Object.entries({ fetch: viaFetch, XHR: viaXhr })) {
  for (const transport of ['worker', 'page'])
    test(`${kind} through the ${transport}`, ({ app, page }) => runInPage(app, page, client, transport))

  test(`${kind} through the worker in Firefox`, ({ app, firefox }) => runInPage(app, firefox, client, 'worker'))

  const withRoute = mergeTests(test, routed)
  withRoute.describe(() => {
    withRoute.use({ entente: { contracts, unmatched: 'reject' } })
    withRoute(`${kind} through Playwright's route`, async ({ app, page, mock }) => {
      await page.goto((await app({}, { options: false })).url)
      const way = { send: inPage(page, client), call: direct(mock) }
      await runAll(way)
      await runMedia(page)
      await runInBrowser(page, way, () => mock.calls().map(({ outcome }) => outcome))
    })
  })
}
