/** Each request reaches the mock of its own tab, and no request that an agreement answers gets past it. */
import { consoleOf, expect, fetchIn, test } from '../support/app.ts'
import { realBackend } from './backend.ts'

const JOB =
  'onmessage = ({ data }) => fetch(data).then((response) => response.json()).then(postMessage, (error) => postMessage(String(error)))'
const files = {
  'contracts/a.yaml': 'id: a\nrequest: { path: /api/a }\nresponse: { body: plain }',
  'public/job.js': JOB,
  'public/outer.js':
    "const inner = new Worker('/job.js')\nonmessage = ({ data }) => inner.postMessage(data)\ninner.onmessage = ({ data }) => postMessage(data)",
  'public/plain.html': 'Not seen by Vite',
}

async function stopWorker(page) {
  const cdp = await page.context().newCDPSession(page)
  await cdp.send('ServiceWorker.enable')
  await cdp.send('ServiceWorker.stopAllWorkers')
}

test("web workers and plain frames reach their own tab's mock, also after the worker restarts", async ({
  app,
  page,
  context,
}) => {
  const { url } = await app(files, { options: { panel: false } })
  const tabs = { first: page, second: await context.newPage() }
  for (const [name, tab] of Object.entries(tabs)) {
    await tab.goto(url)
    await fetchIn(tab, '/api/a')
    await tab.evaluate(
      async ([name, job]) => {
        entente.override('a', { body: name })
        const blob = URL.createObjectURL(new Blob([job], { type: 'text/javascript' }))
        const workers = ['/job.js', blob].map((script) => new Worker(script))
        const frame = Object.assign(document.createElement('iframe'), { src: `/plain.html?${name}` })
        await new Promise((onload) => document.body.append(Object.assign(frame, { onload })))
        const through = (worker) =>
          new Promise((resolve) => {
            worker.onmessage = ({ data }) => resolve(data)
            worker.postMessage(`${origin}/api/a`)
          })
        const fromFrame = async () => (await frame.contentWindow.fetch('/api/a')).json()
        window.askAll = () => Promise.all([...workers.map(through), fromFrame()])
      },
      [name, JOB],
    )
  }
  for (const _ of ['at first', 'after a restart']) {
    for (const [name, tab] of Object.entries(tabs))
      expect(await tab.evaluate(() => window.askAll())).toEqual([name, name, name])
    await stopWorker(page)
  }
})

test('a worker that another worker has started is answered', async ({ app, page }) => {
  await page.goto((await app(files)).url)
  await fetchIn(page, '/api/a')
  const answer = await page.evaluate(() =>
    new Promise((onmessage) => Object.assign(new Worker('/outer.js'), { onmessage }).postMessage('/api/a')).then(
      ({ data }) => data,
    ),
  )
  expect(answer).toBe('plain')
})

test('a miss bypasses the worker and is explained, also after a restart, and what is added answers at once', async ({
  app,
  page,
}) => {
  const messages = consoleOf(page)
  await page.goto((await app(files, { vite: { plugins: [realBackend().plugin] } })).url)
  const wentThroughWorker = async () => {
    const init = { method: 'POST', body: 'sent' }
    const [response] = await Promise.all([page.waitForResponse('**/real/echo'), fetchIn(page, '/real/echo', init)])
    return response.fromServiceWorker()
  }
  expect(await wentThroughWorker()).toBe(false)
  await expect
    .poll(() => page.evaluate(() => entente.calls()))
    .toMatchObject([{ outcome: 'miss', request: { path: '/real/echo', body: 'sent' } }])
  expect(messages).toEqual([expect.stringContaining('No agreement matches POST /real/echo')])

  await stopWorker(page)
  await expect.poll(wentThroughWorker).toBe(false)

  const answers = await page.evaluate(async () => {
    const ask = async (path) => {
      entente.add({ request: { path }, response: { body: path } })
      return (await fetch(path)).json()
    }
    return [await ask('/new/1'), await ask('/new/2'), await ask('/new/é x')]
  })
  expect(answers).toEqual(['/new/1', '/new/2', '/new/é x'])
})

for (const transport of ['worker', 'page']) {
  test(`through the ${transport}, a beacon is answered from the first line on, and a synchronous XHR is not`, async ({
    app,
    page,
  }) => {
    const { seen, plugin } = realBackend()
    const beacons = {
      'contracts/b.yaml': 'request: { method: [GET, POST], path: /real/:any, query: { mock: 1 } }\nresponse: {}',
      'main.js': "for (const query of ['mock=1', 'mock=0']) navigator.sendBeacon('/real/beacon?' + query, query)",
    }
    await page.goto((await app(beacons, { options: { transport }, vite: { plugins: [plugin] } })).url)
    const outcomes = () => page.evaluate(() => entente.calls().map(({ outcome }) => outcome))
    await expect.poll(async () => (await outcomes()).sort()).toEqual(['answered', 'miss'])
    await expect.poll(() => seen.beacons).toEqual(['mock=0'])
    const status = await page.evaluate(() => {
      const xhr = new XMLHttpRequest()
      xhr.open('GET', '/real/echo?mock=1', false)
      xhr.send()
      return xhr.status
    })
    expect(status).toBe(207)
  })
}
