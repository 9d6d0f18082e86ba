/** What a setup project, a hook or a worker's fixture makes is where each later test starts. */
import { once } from 'node:events'
import { createServer } from 'node:http'
import { expect, test } from '@playwright/test'
import { findChromium } from '../scripts/chromium.ts'
import { makeFolder } from '../test/support/folder.ts'
import { runPlaywright } from './support/run.ts'

const CONTRACTS = `
- store: { name: users, count: 0, fields: { name: string } }
- request: { method: POST, path: /api/users }
  action: { create: users }
- request: { path: /api/users }
  action: { list: users }
- request: { path: /api/mood }
  response: { body: plain }
  scenarios: { glad: { body: glad } }
`

const HANDLERS = `import { HttpResponse, http } from 'msw2'
  const accounts = new Map()
  export default [
    http.post('/api/sign-up', async ({ request }) => {
      const account = { id: crypto.randomUUID(), ...(await request.json()), notes: [] }
      accounts.set(account.id, account)
      return HttpResponse.json(account, { headers: { 'set-cookie': 'sid=' + account.id + '; Path=/' } })
    }),
    http.post('/api/notes', ({ cookies }) => HttpResponse.json(accounts.get(cookies.sid).notes.push('note'))),
    http.get('/api/me', ({ cookies }) => HttpResponse.json(accounts.get(cookies.sid) ?? null)),
  ]`

const HELPERS = `import { test as base } from 'entente/playwright'
  export { expect } from 'entente/playwright'
  export const add = (request, name) => request.post('/api/users', { data: { name } })
  export const names = async (request) => (await (await request.get('/api/users')).json()).map(({ name }) => name).sort().join()
  export const test = base.extend({
    account: [async ({ playwright }, use, { project }) => {
      await add(await playwright.request.newContext({ baseURL: project.use.baseURL }), 'worker')
      await use()
    }, { scope: 'worker' }],
  })`

const FILES = {
  'contracts/api.yaml': CONTRACTS,
  'contracts/handlers.ts': HANDLERS,
  'helpers.ts': HELPERS,
  'a.setup.ts': `import { add, test } from './helpers'
    test('ann', async ({ page }) => {
      await page.goto('/')
      await page.evaluate(() => fetch('/api/sign-up', { method: 'POST', body: '{"name":"Ann"}' }))
      await add(page.request, 'ann')
      await page.context().storageState({ path: 'ann.json' })
    })
    test('bob', ({ request }) => add(request, 'bob'))`,
  'a.spec.ts': `import { get } from 'entente'
    import { add, expect, names, test } from './helpers'
    test.describe('outer', () => {
      test.describe('with a hook', () => {
        test.beforeAll(async ({ request, mock }) => {
          await add(request, 'hook')
          mock.use('glad')
          mock.add(get('/api/added', 1))
        })
        for (const n of [1, 2])
          test('starts from both ' + n, async ({ request, mock }) => {
            expect(await names(request)).toBe('ann,bob,file,hook')
            expect([await (await request.get('/api/mood')).json(), (await request.get('/api/added')).status()]).toEqual(['glad', 200])
            expect((await (await add(request, 'own')).json()).id).toBe(5)
            mock.reset()
            expect(await names(request)).toBe('ann,bob,file,hook')
          })
      })
      for (const n of [1, 2])
        test('is signed in ' + n, async ({ page, request }) => {
          await page.goto('/')
          const [{ value: id }] = await page.context().cookies()
          expect(await page.evaluate(async () => (await fetch('/api/me')).json())).toEqual({ id, name: 'Ann', notes: [] })
          await page.request.post('/api/notes')
          expect(await names(request)).toBe('ann,bob,file')
        })
    })
    test.beforeAll(({ request }) => add(request, 'file'))`,
  'b.spec.ts': `import { expect, names, test } from './helpers'
    let page
    test.describe.configure({ mode: 'default' })
    test.beforeAll(async ({ browser }) => (page = await browser.newPage()).goto('/'))
    for (const n of [1, 2])
      test("has the worker's account " + n, async ({ account, request, mock }) => {
        expect(await names(request)).toBe('ann,bob,worker')
        await page.evaluate(() => fetch('/api/mood'))
        expect(mock.calls('GET /api/mood')).toHaveLength(1)
      })`,
  'c.alone.ts': `import { expect, names, test } from './helpers'
    test('depends on nothing', async ({ request }) => expect(await names(request)).toBe(''))
    test('fails at a miss of its own', ({ request }) => request.delete('/api/everything'))
    test('fails at what cannot be routed', async ({ page }) => {
      await page.goto('/')
      await page.evaluate(() => new Promise((resolve) => {
        new SharedWorker('/shared.js')
        document.head.insertAdjacentHTML('beforeend', '<link rel=prefetch href=/api/mood><link rel=prefetch href=/about>')
        const code = 'new WebSocket("' + origin + '/socket").onclose = () => postMessage(0)'
        new Worker(URL.createObjectURL(new Blob([code]))).onmessage = () => resolve()
      }))
      await page.evaluate(() => fetch('/moved'))
      await page.goto('/report')
    })`,
}

test('a suite with a setup project, hooks and a fixture of the worker', async () => {
  const reached = []
  const server = createServer(({ url }, response) => {
    if (url.startsWith('/api')) reached.push(url)
    response
      .writeHead(url === '/moved' ? 302 : 200, {
        'content-type': url === '/report' ? 'application/json' : 'text/html',
        location: '/api/real',
      })
      .end()
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const config = {
    fullyParallel: true,
    timeout: 120_000,
    build: { external: ['**/dist/**'] },
    use: {
      baseURL: `http://127.0.0.1:${server.address().port}`,
      launchOptions: { executablePath: findChromium() },
      entente: { allow: ['/moved'] },
    },
    projects: [
      { name: 'setup', testMatch: '*.setup.ts' },
      { name: 'app', dependencies: ['setup'], use: { storageState: 'ann.json' } },
      { name: 'alone', testMatch: '*.alone.ts' },
    ],
  }
  const files = { ...FILES, 'playwright.config.js': `module.exports = ${JSON.stringify(config)}` }
  const folder = makeFolder(files, ['entente', '@playwright/test', 'msw2'])
  const run = (...args) => runPlaywright(folder.root, ['test', '--reporter=line', ...args])

  const { output } = await run('--workers=2')
  expect(output).toMatch(/2 failed\s+.*fails at a miss.*\n.*fails at what cannot.*\s+9 passed/)
  expect(output).toContain('No agreement matches DELETE /api/everything')
  expect(output).toMatch(/GET \S+\/api\/real has reached the network/)
  expect(output).toMatch(/WebSocket \S+\/socket has reached the network/)
  expect(output).toMatch(/shared worker \S+\/shared.js/)
  expect(output).toMatch(/GET \S+\/api\/mood has reached the network/)
  expect(output).toMatch(/GET \S+\/report has reached the network/)
  expect(output).not.toContain('/about has reached')
  expect(reached.filter((url) => url !== '/api/mood')).toEqual(['/api/real'])
  expect((await run('--workers=1', '--project=app', '--no-deps')).output).toMatch(/\n\s+6 passed/)
  server.close()
  folder.remove()
})
