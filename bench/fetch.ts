/** A mocked fetch in Chromium, beside the least that each transport could cost, and beside msw. */
import type { PluginOptions } from 'entente/vite'
import { agreements } from './contracts.ts'
import { atMost, faster, interleaved, type Row } from './measure.ts'
import { type Files, inChromium, mswApp, type Site, withSites } from './sites.ts'

const SIZES = { '1,000': 1000, '10,000': 10_000 }
const ANSWER = `const answer = (url) => JSON.stringify({ n: Number(/things(\\d+)/.exec(url)[1]), id: '7', name: 'A thing', tags: ['a', 'b'] })`
const AS_JSON = "{ headers: { 'content-type': 'application/json' } }"

/** A worker that asks the page once for each request. */
const BARE_WORKER: Files = {
  'public/bare.js': `skipWaiting()
    onactivate = (event) => event.waitUntil(clients.claim())
    const ask = (page, url) => new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel()
      port1.onmessage = ({ data }) => resolve(new Response(data, ${AS_JSON}))
      page.postMessage(url, [port2])
    })
    onfetch = (event) => event.request.url.includes('/api/') && event.respondWith(clients.get(event.clientId).then((page) => ask(page, event.request.url)))`,
  'start.js': `${ANSWER}
    navigator.serviceWorker.onmessage = ({ data, ports }) => ports[0].postMessage(answer(data))
    navigator.serviceWorker.register('/bare.js')
    await new Promise((resolve) => (navigator.serviceWorker.oncontrollerchange = resolve))`,
}
/** A fetch that makes its Response from the URL alone. */
const BARE_FETCH: Files = {
  'start.js': `${ANSWER}\nwindow.fetch = async (url) => new Response(answer(url), ${AS_JSON})`,
}

const fetching =
  ({ page }: Site, count: number, batch: number) =>
  (): Promise<number> =>
    page.evaluate(
      async ({ count, batch }) => {
        const start = performance.now()
        for (let turn = 0; turn < batch; turn++) {
          const n = Math.floor(((turn + 0.5) / batch) * count)
          const body = (await (await fetch(`/api/things${n}/7`)).json()) as { n: number }
          if (body.n !== n) throw new Error('A wrong answer')
        }
        return (performance.now() - start) / batch
      },
      { count, batch },
    )

type Open = (files: Files, options?: PluginOptions) => Promise<Site>

async function ours(open: Open, count: number, options: PluginOptions, panelOpen = false): Promise<Site> {
  const site = await open({ 'contracts/all.json': agreements(count) }, options)
  const button = site.page.getByRole('button', { name: /^Entente/ })
  await (panelOpen ? button.click() : button.waitFor())
  if (panelOpen) await site.page.getByRole('tab', { name: /Requests/ }).click()
  return site
}

async function workerRows(open: Open): Promise<Row[]> {
  const batch = 40
  const contenders: Record<string, () => Promise<number>> = {}
  for (const [name, count] of Object.entries(SIZES)) {
    contenders[`${name}, panel closed`] = fetching(await ours(open, count, {}), count, batch)
    contenders[`${name}, panel open`] = fetching(await ours(open, count, {}, true), count, batch)
  }
  const { bare, msw, ...times } = await interleaved(21, {
    ...contenders,
    bare: fetching(await open(BARE_WORKER), 1000, batch),
    msw: fetching(await open(mswApp(1000)), 1000, batch),
  })
  const rows = Object.entries<number>(times).map(
    ([name, time]) => [`A fetch through the worker, ${name}`, time] as const,
  )
  return [
    ...rows.map(([work, time]) => atMost(work, time, 'a bare worker that asks the page once', bare, 1.2)),
    ...rows.slice(0, 1).map(([work, time]) => faster(work, time, 'msw with 1,000 handlers', msw, 1)),
  ]
}

async function pageRows(open: Open): Promise<Row[]> {
  const batch = 500
  const contenders: Record<string, () => Promise<number>> = {}
  for (const [name, count] of Object.entries(SIZES))
    contenders[name] = fetching(await ours(open, count, { transport: 'page' }), count, batch)
  const { bare, ...times } = await interleaved(21, {
    ...contenders,
    bare: fetching(await open(BARE_FETCH), 1000, batch),
  })
  return Object.entries<number>(times).map(([name, time]) =>
    atMost(`A fetch with \`transport: 'page'\`, ${name}`, time, 'a fetch that only makes a Response', bare, 3),
  )
}

export const fetchRows = (): Promise<Row[]> =>
  inChromium(async (browser) => [...(await withSites(browser, workerRows)), ...(await withSites(browser, pageRows))])
