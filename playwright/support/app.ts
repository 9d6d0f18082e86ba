import { test as base } from '@playwright/test'
import entente from 'entente/vite'
import { build, createLogger, createServer, preview } from 'vite'
import { makeFolder } from '../../test/support/folder.ts'

export { expect } from '@playwright/test'

const PAGE =
  '<!doctype html><html lang="en"><title>App</title><body><script type="module" src="/main.js"></script></body></html>'

/**
 * `app(files, { options, vite, built })` serves a scratch Vite app with the plugin, until the test ends.
 * `options: false` leaves the plugin out. `built` serves the production build.
 */
export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  app: async ({}, use) => {
    const endings = []
    await use(async (files, { options = {}, vite = {}, built = false, packages } = {}) => {
      const folder = makeFolder({ 'index.html': PAGE, 'main.js': '', ...files }, packages)
      endings.push(() => folder.remove())
      const log = []
      const note = (message) => log.push(message)
      const config = () => ({
        root: folder.root,
        configFile: false,
        logLevel: 'silent',
        customLogger: { ...createLogger('silent'), warn: note, error: note },
        ...vite,
        server: { host: '127.0.0.1', port: 0, ...vite.server },
        preview: { host: '127.0.0.1', port: 0, ...vite.preview },
        plugins: [options && entente(options), ...(vite.plugins ?? [])],
      })
      if (built) await build(config())
      const server = built ? await preview(config()) : await (await createServer(config())).listen()
      endings.push(() => server.close())
      const origin = `http://127.0.0.1:${server.httpServer.address().port}`
      return { ...folder, log, server, origin, url: origin + (vite.base?.startsWith('/') ? vite.base : '/') }
    })
    for (const end of endings.reverse()) await end()
  },
})

/** Fetches in the page, and gives the body as JSON where it is that. */
export function fetchIn(page, url, init = undefined) {
  return page.evaluate(
    async ([url, init]) => {
      const response = await fetch(url, init)
      const text = await response.text()
      return text && /json/.test(response.headers.get('content-type')) ? JSON.parse(text) : text
    },
    [url, init],
  )
}

/** The page's console messages from Entente, as they come. */
export function consoleOf(page) {
  const messages = []
  page.on('console', (message) => message.text().includes('[entente]') && messages.push(message.text()))
  return messages
}
