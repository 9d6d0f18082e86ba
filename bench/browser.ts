import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import type { Browser } from '@playwright/test'
import type { PluginOptions } from 'entente/vite'
import { agreements, yamlFiles, yamlOf } from './contracts.ts'
import { atMost, check, faster, interleaved, type Row } from './measure.ts'
import { type Files, inChromium, type Site, withSites } from './sites.ts'

const mswApp = (count: number): Files => ({
  'public/mockServiceWorker.js': readFileSync(fileURLToPath(import.meta.resolve('msw/mockServiceWorker.js')), 'utf8'),
  'start.js': `import { http, HttpResponse } from 'msw'
    import { setupWorker } from 'msw/browser'
    const handler = (_, n) => http.get('/api/things' + n + '/:id', ({ params }) => HttpResponse.json({ n, id: params.id, name: 'A thing', tags: ['a', 'b'] }))
    await setupWorker(...Array.from({ length: ${count} }, handler)).start({ quiet: true, onUnhandledFrame: 'bypass' })`,
})

const fetching =
  ({ page }: Site, count: number, batch = 40) =>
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

function fetchRows(browser: Browser): Promise<Row[]> {
  return withSites(browser, async (open) => {
    const ours = async (count: number, options: PluginOptions, panelOpen = false): Promise<() => Promise<number>> => {
      const site = await open({ 'contracts/all.json': agreements(count) }, options)
      const button = site.page.getByRole('button', { name: /^Entente/ })
      await (panelOpen ? button.click() : button.waitFor())
      if (panelOpen) await site.page.getByRole('tab', { name: /Requests/ }).click()
      return fetching(site, count)
    }
    const times = await interleaved(15, {
      lone: fetching(await open(mswApp(1)), 1),
      msw: fetching(await open(mswApp(1000)), 1000),
      '1,000, panel closed': await ours(1000, {}),
      '1,000, panel open': await ours(1000, {}, true),
      '10,000, panel closed': await ours(10_000, {}),
      '10,000, panel open': await ours(10_000, {}, true),
      page: await ours(1000, { transport: 'page' }),
    })
    const { lone, msw, page, ...worker } = times
    return [
      ...Object.entries(worker).map(([name, time]) =>
        atMost(`A fetch through the worker, ${name}`, time, 'msw with 1 handler', lone, 1.2),
      ),
      faster("A fetch with `transport: 'page'`, 1,000", page, "msw's worker with 1,000", msw, 10),
    ]
  })
}

/** The least that a worker which sees requests can cost: scripts never reach it. */
const BARE_WORKER = `addEventListener('install', (event) => event.addRoutes({ condition: { requestDestination: 'script' }, source: 'network' }))
  addEventListener('fetch', (event) => event.request.url)`

function reloadRows(browser: Browser): Promise<Row[]> {
  const names = Array.from({ length: 500 }, (_, n) => `modules/m${n}.js`)
  const app = {
    ...Object.fromEntries(names.map((name) => [name, 'window.loaded = (window.loaded ?? 0) + 1'])),
    'app.js': names.map((name) => `import './${name}'`).join('\n'),
  }
  const reloading =
    ({ page }: Site, mocked: boolean) =>
    async (): Promise<number> => {
      await page.reload()
      // The clock runs until the app's modules have run and its first request has an answer.
      const [time, loaded, type] = await page.evaluate<[number, number, string]>(`Promise.resolve(window.running)
        .then(() => fetch('/api/things0/7'))
        .then(({ headers }) => [performance.now(), window.loaded, headers.get('content-type')])`)
      check(loaded, 500)
      check(type.includes('json'), mocked)
      return time
    }
  return withSites(browser, async (open) => {
    const bare = await open({ ...app, 'public/bare.js': BARE_WORKER })
    await bare.page.evaluate(
      "navigator.serviceWorker.register('/bare.js').then(() => navigator.serviceWorker.ready).then(() => {})",
    )
    const mocked = { ...app, 'contracts/all.json': agreements(10) }
    // As msw's manual has it: the worker starts, and then the app is imported.
    const main =
      "window.running = import('./start.js').then(() => import('./app.js'))\nawait running\nwindow.started = 1"
    const times = await interleaved(21, {
      none: reloading(await open(app), false),
      bare: reloading(bare, false),
      stock: reloading(await open({ ...app, ...mswApp(1), 'main.js': main }), true),
      ours: reloading(await open(mocked, {}), true),
      page: reloading(await open(mocked, { transport: 'page' }), true),
    })
    const ratio = (time: number): string => `${(time / times.none).toFixed(2)} times`
    const peer = `no worker (msw's: ${ratio(times.stock)}; one that does nothing: ${ratio(times.bare)})`
    return [
      atMost('Reloading a dev page of 500 modules', times.ours, peer, times.none, 1.3),
      atMost("The same with `transport: 'page'`", times.page, 'no worker', times.none, 1.3),
    ]
  })
}

/** In a new process: from the import of the loader until all files are read. */
const COLD_LOAD = `const start = performance.now()
  const { length } = await (await import('entente/node')).loadContracts('contracts')
  console.log(length === 1000 ? String(performance.now() - start) : 'wrong')`

function editRows(browser: Browser): Promise<Row[]> {
  return withSites(browser, async (open) => {
    const { page, folder } = await open(yamlFiles(1000), {})
    let edits = 5000
    const times = await interleaved(21, {
      async edit() {
        // The plugin lints a moment after each edit. That is let pass, as it would be between two saves.
        await page.waitForTimeout(600)
        await page.evaluate(`void (window.answered = new Promise((resolve) => {
          const off = entente.on('entente:change', async () => resolve([off(), (await (await fetch('/api/things1/7')).json()).n, Date.now()]))
        }))`)
        const start = Date.now()
        folder.write({ 'contracts/things1.yaml': yamlOf(1, ++edits) })
        const [, n, end] = await page.evaluate<[unknown, number, number]>('window.answered')
        check(n, edits)
        return end - start
      },
      cold: async () =>
        Number(execFileSync(process.execPath, ['--input-type=module', '-e', COLD_LOAD], { cwd: folder.root })),
    })
    return [atMost('Saving one of 1,000 data files, until the new answer', times.edit, 'a cold load', times.cold, 0.1)]
  })
}

export const browserGroups = {
  fetch: () => inChromium(fetchRows),
  reload: () => inChromium(reloadRows),
  edit: () => inChromium(editRows),
}
