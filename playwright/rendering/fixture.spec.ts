/** What a server sends for a test is answered by that test's mock, under the plugin and under the preload. */
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mergeTests } from '@playwright/test'
import { get } from 'entente'
import { expect, test as routed } from 'entente/playwright'
import { findChromium } from '../../scripts/chromium.ts'
import { makeFolder } from '../../test/support/folder.ts'
import { fetchIn, test as withApp } from '../support/app.ts'
import { runPlaywright } from '../support/run.ts'
import { backend, contracts, framework, render, rendered } from './shop.ts'

const test = mergeTests(withApp, routed)
const GREETING = { get: 'https://api.shop.test/api/greeting' }
const files = { 'contracts/shop.json': contracts }
const signIn = get('/auth', '', { status: 302, headers: { location: '/away?to=/page?get=/api/greeting' } })
const options = { contracts: [...contracts, signIn], allow: ['/allowed'], unmatched: 'reject' }
test.use({ entente: options })

const SERVER = `import { createServer } from 'node:http'
  const server = createServer(${render}).listen(0, '127.0.0.1', () => console.log(server.address().port))`

function preloaded(more, env = {}) {
  const folder = makeFolder({ 'server.mjs': SERVER, ...more })
  const child = spawn(process.execPath, ['--import', 'entente/preload', 'server.mjs'], {
    cwd: folder.root,
    env: { ...process.env, ...env },
  })
  const server = { said: '', closed: once(child, 'close').finally(folder.remove), close: () => child.kill() }
  child.stderr.on('data', (chunk) => (server.said += chunk))
  server.listening = once(child.stdout, 'data').then(([port]) => `http://127.0.0.1:${Number(/\d{4,}/.exec(port))}`)
  return server
}

const SERVERS = {
  'the dev server': async (app) => ({ origin: (await app(files, { vite: { plugins: [framework] } })).origin }),
  async 'the preload'() {
    const { listening, close } = preloaded(files)
    return { origin: await listening, close }
  },
}

/** A second test, in a process of its own. It says what its pages showed, and then fails at a miss. */
async function alongside(origin) {
  const use = { launchOptions: { executablePath: findChromium() }, entente: { contracts: 'contracts' } }
  const folder = makeFolder(
    {
      ...files,
      'playwright.config.js': `module.exports = ${JSON.stringify({ timeout: 120_000, build: { external: ['**/dist/**'] }, use })}`,
      'a.spec.js': `const { test } = require('entente/playwright')
        test('second', async ({ page, mock }) => {
          mock.use('german')
          for (const name of ['greeting', 'greting']) {
            await page.goto('${origin}/page?get=https://api.shop.test/api/' + name)
            console.log('Shown:', await page.locator('body').textContent())
          }
        })`,
    },
    ['entente', '@playwright/test'],
  )
  return runPlaywright(folder.root, ['test']).finally(folder.remove)
}

for (const [name, start] of Object.entries(SERVERS)) {
  test(`${name} gives each test its own answers, journal and misses`, async ({ app, page, mock }) => {
    const { origin, close } = await start(app)
    try {
      mock.override('greeting', { body: 'First', delay: 50 })
      const [first, { code, output }] = await Promise.all([rendered(page, origin, GREETING), alongside(origin)])
      expect([first, code]).toEqual(['"First"', 1])
      expect(output).toMatch(/Shown: [^\n]*"Hallo".*Shown: [^\n]*No agreement matches/s)
      expect(output).toMatch(/Error: No agreement matches GET \/api\/greting\n\s*The nearest is "greeting"/)
      expect(mock.calls()).toMatchObject([{ agreement: 'greeting', fromServer: true }])

      // The app's own routes are reached, from the page and from the server. What it has no route for is a miss.
      expect(await fetchIn(page, '/page?get=/page?get=/api/greeting')).toContain('"First"')
      expect(mock.counts().misses).toBe(0)
      await fetchIn(page, '/api/nothing')
      await rendered(page, origin, { get: '/api/never' })
      await expect
        .poll(() => mock.calls().flatMap(({ miss, request }) => (miss ? request.path : [])))
        .toEqual(['/api/nothing', '/api/never'])

      await page.goto(`${origin}/auth`)
      await expect(page.locator('p')).toHaveText('"First"')
      mock.override('greeting', { fault: 'network' })
      expect(await rendered(page, origin, GREETING)).toBe('offline')
    } finally {
      close?.()
    }
  })

  test(`${name} tells no backend which test is asking`, async ({ app, page, context }) => {
    const [{ origin, close }, real] = [await start(app), await backend()]
    try {
      expect(await rendered(page, origin, { get: `${real.url}/allowed/server` })).toBe('real')
      expect(await fetchIn(page, `${real.url}/allowed/page`, { credentials: 'include' })).toBe('real')
      await page.goto(`${origin}/away?to=${real.url}/allowed/redirect`)
      await page.waitForURL(`${real.url}/allowed/redirect`)
      expect(real.seen.filter(({ url }) => /^\/allowed\/\w+$/.test(url))).toHaveLength(3)
      expect(JSON.stringify([real.seen.map(({ headers }) => headers), await context.cookies()])).not.toContain(
        'entente',
      )
    } finally {
      close?.()
      real.close()
    }
  })
}

test("what the test leaves to the dev server does not slip through Vite's proxy", async ({ app, page, mock }) => {
  const real = await backend()
  const server = { proxy: { '/api': real.url, '/allowed': real.url } }
  const { origin } = await app(files, { vite: { plugins: [framework], server } })
  expect(await rendered(page, origin, { get: '/api/nothing' })).toContain('No agreement matches')
  expect([(await fetchIn(page, '/api/never')).error, await fetchIn(page, '/allowed/a')]).toEqual([
    expect.stringContaining('No agreement'),
    'real',
  ])
  expect([mock.counts().misses, real.seen.map(({ url }) => url)]).toEqual([2, ['/allowed/a']])
  expect(JSON.stringify(real.seen)).not.toContain('entente')
  real.close()
})

withApp('the preload says that it is active, and a caller can name only a port of this machine', async () => {
  const real = await backend()
  const server = preloaded({ 'api/shop.json': contracts }, { ENTENTE_CONTRACTS: 'api' })
  const origin = await server.listening
  const ask = async (caller) =>
    (await fetch(`${origin}/page?get=${real.url}/api/greeting`, { headers: { 'x-entente-caller': caller } })).text()
  const [id, { host, port }] = ['a'.repeat(32), new URL(real.url)]
  try {
    await expect.poll(() => server.said).toContain('entente/preload is active: the contracts in "api"')
    for (const caller of [real.url, `${id}.${host}`, `${id}.${port}/path`, `${id}.99999`, `../x.${port}`])
      expect(await ask(caller), caller).toContain('"Hello"')
    expect(real.seen).toEqual([])
    // What answers there is no mock, as when a test has ended, so the request fails and goes nowhere else.
    expect(await ask(`${id}.${port}`)).toContain('offline')
    expect(real.seen.map(({ url }) => url)).toEqual([`/__entente/relay/${id}`])
  } finally {
    server.close()
    real.close()
  }

  const broken = preloaded({}, { ENTENTE_CONTRACTS: 'nowhere' })
  expect([(await broken.closed)[0], broken.said]).toEqual([1, expect.stringContaining('cannot load "nowhere"')])
})
