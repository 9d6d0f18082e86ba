/** One set of behaviours, through every way in which a request can reach the engine. */
import { mergeTests } from '@playwright/test'
import { createMock } from 'entente'
import { loadContracts, serve } from 'entente/node'
import { test as routed } from 'entente/playwright'
import { ask, cases } from '../../test/support/conformance.ts'
import { makeFolder } from '../../test/support/folder.ts'
import { expect, test } from '../support/app.ts'
import { nodeClient, viaFetch, viaXhr } from './clients.ts'
import { BYTES, files } from './contracts.ts'

const folder = makeFolder(files)
const contracts = await loadContracts(folder.path('contracts'))
folder.remove()

const JSON_TYPE = { 'content-type': 'application/json' }
const jsonOf = ({ bytes }) => JSON.parse(Buffer.from(bytes).toString())

const behaviours = {
  async "agreed's answers"({ send }) {
    const fetcher = async (url, init) => {
      const { bytes, status, headers } = await send(url, init)
      return new Response(bytes.length ? Buffer.from(bytes) : null, { status, headers })
    }
    for (const request of cases.flatMap((one) => one.ask))
      expect(await ask(request, fetcher), request.url).toEqual(request.expect)
  },
  async 'files, and answers with no body'({ send }) {
    expect((await send('/s/file')).bytes).toEqual([...BYTES])
    expect(await send('/s/file', { method: 'HEAD' })).toMatchObject({ status: 200, bytes: [] })
    for (const status of [204, 205, 304]) expect(await send(`/s/status/${status}`)).toMatchObject({ status, bytes: [] })
  },
  async 'request bodies'({ send }) {
    expect(jsonOf(await send('/s/echo', { method: 'POST', form: { 'user[name]': 'é' } })).all).toEqual({
      user: { name: 'é' },
    })
    expect(jsonOf(await send('/s/echo', { method: 'POST', body: 'text' })).all).toBe('text')
    const malformed = await send('/s/echo', { method: 'POST', headers: JSON_TYPE, body: '{' })
    expect([malformed.status, jsonOf(malformed).error]).toEqual([404, expect.stringContaining('valid JSON')])
  },
  async cookies({ send }) {
    await send('/s/in', { method: 'POST' })
    expect(jsonOf(await send('/s/me'))).toEqual({ sid: 'abc', theme: 'dark' })
    await send('/s/out', { method: 'POST' })
    expect(jsonOf(await send('/s/me'))).toEqual({})
  },
  async redirects({ send }) {
    const landed = await send('/s/see-other', { method: 'POST', body: 'gone' })
    expect([landed.path, jsonOf(landed)]).toEqual(['/s/me', { sid: 'hopped' }])
    expect(jsonOf(await send('/s/again', { method: 'POST', headers: JSON_TYPE, body: '[1]' })).all).toEqual([1])
  },
  async 'the same generated data everywhere'({ send }) {
    for (const url of ['/s/generated?q=1', '/s/sampled', '/s/todos']) {
      expect(jsonOf(await send(url))).toEqual(
        await (await createMock(contracts).handle(new Request(`http://any.test${url}`))).json(),
      )
    }
  },
  async 'functions and stores'({ send }) {
    const created = await send('/s/todos', { method: 'POST', headers: JSON_TYPE, body: '{"title":"x"}' })
    expect([created.status, created.headers.location]).toEqual([201, '/s/todos/3'])
    expect([
      jsonOf(await send('/s/count')),
      jsonOf(await send('/s/double/4')),
      (await send('/s/double/0')).status,
    ]).toEqual([[3, 7], 8, 404])
  },
  async 'sequences, scenarios and overrides'({ send, call }) {
    expect([await send('/s/flaky'), await send('/s/flaky'), await send('/s/flaky')]).toMatchObject([
      { status: 503 },
      { failed: true },
      { status: 200 },
    ])
    await call('use', 'empty')
    await call('override', 'generated', { patch: { who: 'Someone' } })
    expect(jsonOf(await send('/s/generated'))).toMatchObject({ who: 'Someone', rows: [] })
    await call('reset')
    expect([(await send('/s/flaky')).status, jsonOf(await send('/s/count'))[0]]).toEqual([503, 2])
  },
}

async function runAll(way) {
  for (const [name, behaviour] of Object.entries(behaviours)) await test.step(name, () => behaviour(way))
}

const direct =
  (mock) =>
  async (method, ...given) =>
    void mock[method](...given)
const inPage =
  (page, client) =>
  (url, init = {}) =>
    page.evaluate(client, [url, init])

/** What only a browser's own cookies and aborts can show. */
async function runInBrowser(page, { send, call }, outcomes) {
  await test.step('reset takes cookies back, and HttpOnly hides one', async () => {
    await send('/s/in', { method: 'POST' })
    expect(await page.evaluate(() => document.cookie)).toBe('theme=dark')
    await page.reload()
    expect(jsonOf(await send('/s/me'))).toEqual({ sid: 'abc', theme: 'dark' })
    await call('reset')
    expect(jsonOf(await send('/s/me'))).toEqual({})
  })
  await test.step('a redirect that must not be followed', async () => {
    const types = ['follow', 'manual', 'error'].map((redirect) =>
      page.evaluate(
        (redirect) =>
          fetch('/s/hop', { redirect }).then(
            (it) => it.redirected || it.type,
            (error) => error.name,
          ),
        redirect,
      ),
    )
    expect(await Promise.all(types)).toEqual([true, 'opaqueredirect', 'TypeError'])
  })
  await test.step('an abort ends a delay', async () => {
    await call('reset')
    await call('use', 'loading')
    await page.evaluate(() => {
      const [controller, xhr] = [new AbortController(), new XMLHttpRequest()]
      xhr.open('GET', '/s/sampled')
      window.ends = Promise.all([
        fetch('/s/file', { signal: controller.signal }).catch((error) => error.name),
        new Promise((done) => (xhr.onabort = ({ type }) => done(type))),
      ])
      xhr.send()
      window.stop = () => [controller, xhr].map((one) => one.abort())
    })
    await expect.poll(outcomes).toEqual(['pending', 'pending'])
    expect(await page.evaluate(() => window.stop() && window.ends)).toEqual(['AbortError', 'abort'])
    await expect.poll(outcomes).toEqual(['aborted', 'aborted'])
  })
}

test('the core', async () => {
  const mock = createMock(contracts, { unmatched: 'reject' })
  await runAll({ send: nodeClient('http://app.test', mock.handle), call: direct(mock) })
})

test('the server', async () => {
  const server = await serve(contracts, { port: 0 })
  await runAll({ send: nodeClient(server.url, fetch), call: direct(server.mock) }).finally(server.close)
})

for (const [kind, client] of Object.entries({ fetch: viaFetch, XHR: viaXhr })) {
  for (const transport of ['worker', 'page']) {
    test(`${kind} through the ${transport}`, async ({ app, page }) => {
      await page.goto((await app(files, { options: { transport, unmatched: 'reject', panel: false } })).url)
      const way = {
        send: inPage(page, client),
        call: (...given) => page.evaluate(([method, ...rest]) => void entente[method](...rest), given),
      }
      await runAll(way)
      await runInBrowser(page, way, () => page.evaluate(() => entente.calls().map(({ outcome }) => outcome)))
    })
  }

  const withRoute = mergeTests(test, routed)
  withRoute.describe(() => {
    withRoute.use({ entente: { contracts, unmatched: 'reject' } })
    withRoute(`${kind} through Playwright's route`, async ({ app, page, mock }) => {
      await page.goto((await app({}, { options: false })).url)
      const way = { send: inPage(page, client), call: direct(mock) }
      await runAll(way)
      await runInBrowser(page, way, () => mock.calls().map(({ outcome }) => outcome))
    })
  })
}
