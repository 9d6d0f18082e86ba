/** Ways to run Vite in which the mock is easily left out, or left in. */
import { once } from 'node:events'
import { readdirSync, readFileSync } from 'node:fs'
import entente from 'entente/vite'
import express from 'express'
import { createServer } from 'vite'
import { makeFolder, REPO } from '../../test/support/folder.ts'
import { expect, fetchIn, test } from '../support/app.ts'

const ping = { 'contracts/ping.yaml': 'request: { path: /api/ping }\nresponse: { body: pong }' }

test("Vite's middlewares may be mounted below a path", async ({ page }) => {
  const folder = makeFolder({ ...ping, 'index.html': '<!doctype html><title>App</title>' })
  const app = express()
  const server = app.listen(0, '127.0.0.1')
  await once(server, 'listening')
  const vite = await createServer({
    root: folder.root,
    base: '/app/',
    configFile: false,
    logLevel: 'silent',
    server: { middlewareMode: true, hmr: { server } },
    plugins: [entente()],
  })
  app.use('/app', vite.middlewares)
  try {
    await page.goto(`http://127.0.0.1:${server.address().port}/app/`)
    const [response, body] = await Promise.all([page.waitForResponse('**/api/ping'), fetchIn(page, '/api/ping')])
    expect([response.fromServiceWorker(), body]).toEqual([true, 'pong'])
  } finally {
    await vite.close()
    server.close().closeAllConnections()
    folder.remove()
  }
})

test("Vite's bundled dev mode gets a warning", async ({ app }) => {
  const { log } = await app(ping, { vite: { experimental: { bundledDev: true } } })
  expect(log.join()).toMatch(/bundledDev.*not mocked/s)
})

test("the manual's recipe for start() mocks in dev, and leaves a production build alone", async ({ app, page }) => {
  const manual = readFileSync(`${REPO}/docs/plugin.md`, 'utf8')
  const recipe = [...manual.matchAll(/^```ts\n(.*?)^```/gms)].find(([, code]) => code.includes('entente/browser'))[1]
  const files = { 'main.js': `${recipe}\nwindow.ran = true`, 'public/api/ping': 'real' }
  // Vite would otherwise take this from the NODE_ENV that its first run in this process has left.
  const inMode = (isDev) => ({ options: false, vite: { define: { 'import.meta.env.DEV': String(isDev) } } })
  await page.goto((await app(files, inMode(true))).url)
  await page.waitForFunction('window.ran')
  expect(await fetchIn(page, '/api/ping')).toEqual({ up: true })

  const built = await app(files, { ...inMode(false), built: true })
  await page.goto(built.url)
  expect([await fetchIn(page, '/api/ping'), readdirSync(built.path('dist/assets')).length]).toEqual(['real', 1])
})
