/** What the dev server's user waits for: a reload, and the answer after an edit. */
import { execFileSync } from 'node:child_process'
import type { Browser } from '@playwright/test'
import { agreements, yamlFiles, yamlOf } from './contracts.ts'
import { atMost, check, interleaved, type Row } from './measure.ts'
import { inChromium, mswApp, type Site, withSites } from './sites.ts'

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
    const mocked = (count: number) => ({ ...app, 'contracts/all.json': agreements(count) })
    // As msw's manual has it: the worker starts, and then the app is imported.
    const main =
      "window.running = import('./start.js').then(() => import('./app.js'))\nawait running\nwindow.started = 1"
    const times = await interleaved(15, {
      none: reloading(await open(app), false),
      bare: reloading(bare, false),
      stock: reloading(await open({ ...app, ...mswApp(1), 'main.js': main }), true),
      thousand: reloading(await open(mocked(1000), {}), true),
      tenThousand: reloading(await open(mocked(10_000), {}), true),
      page: reloading(await open(mocked(1000), { transport: 'page' }), true),
    })
    const ratio = (time: number): string => `${(time / times.none).toFixed(2)} times`
    const peer = `a worker that does nothing (${ratio(times.bare)} no worker; msw's is ${ratio(times.stock)})`
    return [
      atMost('Reloading a dev page of 500 modules, 1,000', times.thousand, peer, times.bare, 1.1),
      atMost('The same, 10,000', times.tenThousand, 'a worker that does nothing', times.bare, 1.1),
      atMost("The same with `transport: 'page'`, 1,000", times.page, 'no worker', times.none, 1.1),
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
  reload: () => inChromium(reloadRows),
  edit: () => inChromium(editRows),
}
