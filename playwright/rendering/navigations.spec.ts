/** In dev, downloads, forms and redirects get their agreements' answers, and pages stay pages. */
import { readFileSync } from 'node:fs'
import { mergeTests } from '@playwright/test'
import { get } from 'entente'
import { test as routed } from 'entente/playwright'
import { expect, fetchIn } from '../support/app.ts'
import { test } from '../support/firefox.ts'
import { backend, posting, contracts as shop } from './shop.ts'

const more = [
  get('/export.csv', 'a,b', {
    headers: { 'content-type': 'text/csv', 'content-disposition': 'attachment' },
    scenarios: { german: { body: 'a;b' } },
  }),
  get('/auth/start', '', { status: 302, headers: { location: '/auth/callback' } }),
  get('/auth/callback', '', {
    status: 302,
    headers: { location: '/welcome', 'set-cookie': 'sid=1; Path=/; HttpOnly' },
  }),
  get('/orders/:id', { total: 1 }),
  {
    request: { method: 'POST', path: '/new' },
    action: { create: 'todos' },
    response: { status: 303, headers: { location: '/made' } },
  },
]
const FUNCTIONS = `import { get } from 'entente'
  export default [
    get('/sso', ({ query }) => ({ status: 302, headers: { location: query.next } })),
    get('/profile', ({ cookies }) => ({ body: cookies })),
  ]`
const files = {
  'contracts/all.json': [...shop, ...more],
  'contracts/functions.js': FUNCTIONS,
  'index.html': `<!doctype html><title>App</title>
    <a href="/export.csv">Export</a> <a href="/api/todos" download>Todos</a> <a href="/auth/start">Sign in</a>
    <form method="post" action="/new"><input name="title" value="Cake"><button>Add</button></form>`,
}

async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent('download'), page.getByRole('link', { name }).click()])
  return readFileSync(await file.path(), 'utf8')
}

for (const transport of ['worker', 'page']) {
  test(`with the ${transport} transport, a navigation gets its agreement's answer`, async ({ app, page, context }) => {
    const { origin } = await app(files, { options: { transport, panel: false } })
    await page.goto(origin)
    await page.evaluate(() => entente.use('german'))
    await fetchIn(page, '/api/todos', posting({ title: 'Jam' }))
    expect(await download(page, 'Export')).toBe('a;b')
    expect(JSON.parse(await download(page, 'Todos'))).toMatchObject([{ title: 'Tea' }, { title: 'Jam' }])
    await expect.poll(() => page.evaluate(() => entente.calls('GET /export.csv').length)).toBe(1)

    await page.getByRole('button').click()
    await page.waitForURL('**/made')
    expect(await fetchIn(page, '/api/todos/3')).toEqual({ id: 3, title: 'Cake' })

    await page.getByRole('link', { name: 'Sign in' }).click()
    await page.waitForURL('**/welcome')
    expect(await fetchIn(page, '/profile')).toEqual({ sid: '1' })
    await page.evaluate(() => entente.reset())
    expect(await fetchIn(page, '/profile')).toEqual({})
    expect(await context.cookies()).toEqual([])

    await page.goto(`${origin}/sso?next=/back`)
    expect(page.url()).toBe(`${origin}/back`)
  })
}

test('in Firefox, a form and a sign-in get their answers too', async ({ app, firefox }) => {
  await firefox.goto((await app(files, { options: { panel: false } })).origin)
  await fetchIn(firefox, '/api/todos', posting({ title: 'Jam' }))
  const click = (selector) => Promise.all([firefox.waitForNavigation(), firefox.click(selector)])
  await click('button')
  expect(await fetchIn(firefox, '/api/todos/3')).toEqual({ id: 3, title: 'Cake' })
  await click('[href="/auth/start"]')
  expect([new URL(firefox.url()).pathname, await fetchIn(firefox, '/profile')]).toEqual(['/welcome', { sid: '1' }])
})

test("a JSON agreement on a page's path never replaces the page, under any scenario", async ({ app, page }) => {
  const { origin } = await app(files)
  for (const path of [
    '/orders/7',
    '/profile',
    '/orders/7?entente=loading',
    '/profile?entente=loading',
    '/profile?entente=error',
  ]) {
    await page.goto(origin + path)
    expect([await page.title(), await page.evaluate(() => entente.calls())], path).toEqual(['App', []])
  }
})

test('a plain app sends no cookie of ours to a backend on another port', async ({ app, page }) => {
  const real = await backend()
  await page.goto((await app(files)).origin)
  await download(page, 'Export')
  expect(await fetchIn(page, `${real.url}/export`, { credentials: 'include' })).toBe('real')
  expect(real.seen[0].headers.cookie).toBeUndefined()
  real.close()
})

const withRoute = mergeTests(test, routed)
withRoute.describe(() => {
  withRoute.use({ entente: { contracts: [...shop, ...more, get('/profile', ({ cookies }) => ({ body: cookies }))] } })
  withRoute("under the fixture, the test's mock answers them by the same rules", async ({ app, page, mock }) => {
    const { origin } = await app({ 'index.html': files['index.html'] }, { options: false })
    for (const path of ['/orders/7', '/profile']) await page.goto(origin + path)
    expect([await page.title(), mock.calls()]).toEqual(['App', []])
    expect(await download(page, 'Export')).toBe('a,b')
    await page.getByRole('link', { name: 'Sign in' }).click()
    await page.waitForURL('**/welcome')
    expect(await fetchIn(page, '/profile')).toEqual({ sid: '1' })
  })
})
