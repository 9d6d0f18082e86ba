/** What the plugin costs a request that goes to the real backend. */
import { agreements } from './contracts.ts'
import { atMost, check, interleaved, type Row } from './measure.ts'
import { inChromium, type Site, withSites } from './sites.ts'

/** The handler is not empty, because Chromium skips a worker whose handler is. */
const IDLE_WORKER = `skipWaiting()
  onactivate = (event) => event.waitUntil(clients.claim())
  addEventListener('fetch', (event) => event.request.url)`
const BATCH = 40

const fetching =
  ({ page }: Site) =>
  (): Promise<number> =>
    page.evaluate(async (batch) => {
      const start = performance.now()
      for (let turn = 0; turn < batch; turn++)
        if ((await (await fetch('/api/real', { cache: 'no-store' })).text()) !== 'real')
          throw new Error('A wrong answer')
      return (performance.now() - start) / batch
    }, BATCH)

export function unmatchedRows(): Promise<Row[]> {
  return inChromium((browser) =>
    withSites(browser, async (open) => {
      const real = { 'public/api/real': 'real' }
      const idle = await open({ ...real, 'public/idle.js': IDLE_WORKER })
      await idle.page.evaluate("navigator.serviceWorker.register('/idle.js').then(() => {})")
      await idle.page.waitForFunction('navigator.serviceWorker.controller')
      const ours = await open({ ...real, 'contracts/all.json': agreements(1000) }, {})
      await ours.page.getByRole('button', { name: /^Entente/ }).waitFor()
      const rounds = 31
      const times = await interleaved(rounds, { idle: fetching(idle), ours: fetching(ours) })
      // The time includes explaining each miss.
      check(await ours.page.evaluate('entente.counts().misses'), (rounds + 1) * BATCH)
      return [atMost('An unmatched fetch, 1,000', times.ours, 'a worker that does nothing', times.idle, 1.15)]
    }),
  )
}
