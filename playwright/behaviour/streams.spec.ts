/** Streams and sockets, through every way in which a page can reach the engine. */
import { mergeTests } from '@playwright/test'
import { test as routed } from 'entente/playwright'
import { STREAMS, watch } from '../../test/support/streams.ts'
import { openPanel } from '../panel/steps.ts'
import { expect } from '../support/app.ts'
import { test } from '../support/firefox.ts'

const files = {
  'contracts/a.json': STREAMS,
  'main.js': `import { fetchEventSource } from '@microsoft/fetch-event-source'
    Object.assign(window, { fetchEventSource, watch: ${watch} })
    window.early = [watch(new WebSocket('/ws/rooms/early')), watch(new EventSource('/api/feed'))]`,
}
const packages = ['entente', '@microsoft/fetch-event-source']

async function runStreams(page, call) {
  const seen = (read) => expect.poll(() => page.evaluate(read))
  await seen(() => window.early).toEqual([
    ['open', '{"type":"hello","room":"early"}'],
    ['open', 'first'],
  ])

  await test.step('fetch and XHR get each piece when it is sent', async () => {
    await page.evaluate(async () => {
      window.leaving = new AbortController()
      const reader = (await fetch('/api/feed', { signal: leaving.signal })).body.getReader()
      window.read = async () => new TextDecoder().decode((await reader.read()).value)
      window.xhr = new XMLHttpRequest()
      xhr.open('GET', '/api/feed')
      xhr.send()
    })
    expect(await page.evaluate(() => read())).toBe('data: first\n\n')
    await seen(() => xhr.responseText).toBe('data: first\n\n')
    expect(await call('send', 'feed', 'second')).toBe(3)
    expect(await page.evaluate(() => read())).toBe('data: second\n\n')
    await seen(() => xhr.responseText).toContain('second')
    await page.evaluate(() => [leaving.abort(), xhr.abort()])
    await expect.poll(() => call('send', 'feed', 'third')).toBe(1)
  })

  await test.step('fetch-event-source reads the answer to a POST', async () => {
    const events = await page.evaluate(async () => {
      const all = []
      const request = {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: '{"prompt":"Tea?"}',
        openWhenHidden: true,
      }
      await fetchEventSource('/api/chat', { ...request, onmessage: ({ data }) => all.push(data) })
      return all
    })
    expect(events).toEqual(['{"prompt":"Tea?"}', '{"text":"Hello"}', '{"text":"!"}', '[DONE]'])
  })

  await test.step('an EventSource resumes after each break, and stops at the end', async () => {
    await call('pin', 'news', 'interrupted')
    await page.evaluate(() => void (window.log = watch((window.source = new EventSource('/api/news')))))
    await seen(() => source.readyState).toBe(2)
    expect((await page.evaluate(() => log)).join()).toBe(
      'open,item 1,item 2,error,open,item 3,error,open,item 4,error,error',
    )
  })

  await test.step('a socket replies, closes with a code, and is refused under error', async () => {
    await page.evaluate(() => void (window.log = watch((window.socket = new WebSocket('/ws/rooms/tea')))))
    await seen(() => log.length).toBe(2)
    await page.evaluate(() => ['{"type":"ping","n":7}', '{"type":"leave"}'].map((text) => socket.send(text)))
    await seen(() => log.slice(2)).toEqual(['{"type":"pong","n":7}', 'close 4001 left'])
    await call('pin', 'room', 'error')
    await page.evaluate(() => void (window.log = watch(new WebSocket('/ws/rooms/tea'))))
    await seen(() => log).toEqual(['error', 'close 1006'])
  })

  await call('reset')
  await seen(() => early[0].at(-1)).toBe('close 1006')
}

const inPage =
  (page) =>
  (...given) =>
    page.evaluate(([method, ...rest]) => entente[method](...rest), given)

for (const transport of ['worker', 'page']) {
  test(`through the ${transport}`, async ({ app, page }) => {
    await page.goto((await app(files, { options: { transport }, packages })).url)
    await runStreams(page, inPage(page))
  })
}

test("a socket with no agreement is the browser's own, and so is Vite's under a route for every path", async ({
  app,
  page,
}) => {
  const contracts = [{ request: { path: '/*', host: '127.0.0.1' }, response: { stream: 'websocket' } }]
  const { url, write } = await app({ 'contracts/a.json': contracts })
  await page.goto(url)
  const isNative = (address, protocol) =>
    page.evaluate(
      (given) => Object.prototype.toString.call(new WebSocket(...given)) === '[object WebSocket]',
      [address, protocol],
    )
  expect([
    await isNative('/a', []),
    await isNative('/a', 'vite-hmr'),
    await isNative(url.replace('127.0.0.1', 'localhost'), []),
  ]).toEqual([false, true, true])
  write({ 'main.js': 'window.edited = true' })
  await page.waitForFunction(() => window.edited)
})

test('the panel shows the messages, sends one and breaks the connection', async ({ app, page }) => {
  await page.goto((await app(files, { packages })).url)
  const panel = await openPanel(page, 'Requests')
  await page.evaluate(() => void (window.log = watch((window.socket = new WebSocket('/ws/rooms/tea')))))
  await panel.getByRole('button', { name: '/ws/rooms/tea' }).click()
  await page.evaluate(() => socket.send('{"type":"ping","n":"<b>"}'))
  await panel.getByRole('textbox', { name: 'Message' }).fill('{ "type": "shout" }')
  await panel.getByRole('button', { name: 'Send' }).click()
  await expect(panel.locator('entente-messages li')).toHaveText([
    /to app.*hello/s,
    /from app.*<b>/s,
    /to app.*pong/s,
    /to app.*shout/s,
  ])
  await panel.getByRole('button', { name: 'Break' }).click()
  await expect.poll(() => page.evaluate(() => log.slice(-2))).toEqual(['{"type":"shout"}', 'close 1006'])
  await expect(panel).toContainText('The connection broke off.')

  await page.evaluate(
    () => void (new WebSocket('/ws/rooms/lost').onopen = ({ target }) => target.send('{"type":"pign"}')),
  )
  await panel.getByRole('button', { name: /^Back/ }).click()
  await panel.getByRole('button', { name: /\/ws\/rooms\/lost.*miss/ }).click()
  await expect(panel).toContainText(/No reply matches this message.*No reply was sent/s)
})

const withRoute = mergeTests(test, routed)
withRoute.describe("through Playwright's route", () => {
  withRoute.use({ entente: { contracts: STREAMS } })

  withRoute('all of it', async ({ app, page, mock }) => {
    await page.goto((await app(files, { packages })).url)
    await runStreams(page, async (method, ...given) => mock[method](...given))
  })

  withRoute('an https address streams too, and a closed tab ends its connections', async ({ app, page, mock }) => {
    await page.goto((await app(files, { packages })).url)
    mock.pin('news', 'interrupted')
    await page.evaluate(() => void (window.log = watch(new EventSource('https://api.shop.test/api/news'))))
    await expect
      .poll(() => page.evaluate(() => log.filter((line) => line.startsWith('item')).join()))
      .toBe('item 1,item 2,item 3,item 4')
    const open = () => mock.calls().filter((call) => call.open).length
    await expect.poll(open).toBe(2)
    await page.close()
    await expect.poll(open).toBe(0)
  })

  withRoute('a message that no reply matches fails the test', async ({ app, page, mock }) => {
    withRoute.fail()
    await page.goto((await app({}, { options: false })).url)
    await page.evaluate(() => void (new WebSocket('/ws/rooms/a').onopen = ({ target }) => target.send('what')))
    await expect.poll(() => mock.counts().misses).toBe(1)
  })
})
