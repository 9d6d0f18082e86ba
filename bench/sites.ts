/** Scratch apps in Chromium, for the groups that measure a page. */
import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { type Browser, chromium, type Page } from '@playwright/test'
import type { PluginOptions } from 'entente/vite'
import { createServer } from 'vite'
import { findChromium } from '../scripts/chromium.ts'
import { makeFolder } from '../test/support/folder.ts'
import { entente } from './installed.ts'
import type { Row } from './measure.ts'

export type Files = Record<string, unknown>
export type Site = { page: Page; folder: ReturnType<typeof makeFolder> }

/** Opens scratch apps, each in a context of its own, and closes them all when `work` is done. */
export async function withSites<Result>(
  browser: Browser,
  work: (open: (files: Files, options?: PluginOptions) => Promise<Site>) => Promise<Result>,
): Promise<Result> {
  const endings: (() => unknown)[] = []
  try {
    return await work(async (files, options) => {
      const html = '<!doctype html><title>Bench</title><script type="module" src="/main.js"></script>'
      const main = "import './start.js'\nimport './app.js'\nwindow.started = performance.now()"
      const folder = makeFolder({ 'index.html': html, 'main.js': main, 'start.js': '', 'app.js': '', ...files }, [
        'entente',
        'msw',
      ])
      const server = await createServer({
        root: folder.root,
        configFile: false,
        logLevel: 'silent',
        server: { host: '127.0.0.1', port: 0 },
        plugins: [options && entente(options)],
      })
      await server.listen()
      const context = await browser.newContext()
      endings.push(
        () => context.close(),
        () => server.close(),
        folder.remove,
      )
      const page = await context.newPage()
      await page.goto(`http://127.0.0.1:${new URL(String(server.resolvedUrls?.local[0])).port}/`)
      await page.waitForFunction('window.started')
      return { page, folder }
    })
  } finally {
    for (const end of endings) await end()
  }
}

export async function inChromium(rows: (browser: Browser) => Promise<Row[]>): Promise<Row[]> {
  const browser = await chromium.launch({ executablePath: findChromium({ whole: true }) })
  try {
    return await rows(browser)
  } finally {
    await browser.close()
  }
}

/** An app that msw mocks, with so many handlers. */
export const mswApp = (count: number): Files => ({
  'public/mockServiceWorker.js': readFileSync(fileURLToPath(import.meta.resolve('msw/mockServiceWorker.js')), 'utf8'),
  'start.js': `import { http, HttpResponse } from 'msw'
    import { setupWorker } from 'msw/browser'
    const handler = (_, n) => http.get('/api/things' + n + '/:id', ({ params }) => HttpResponse.json({ n, id: params.id, name: 'A thing', tags: ['a', 'b'] }))
    await setupWorker(...Array.from({ length: ${count} }, handler)).start({ quiet: true, onUnhandledFrame: 'bypass' })`,
})
