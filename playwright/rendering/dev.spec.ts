/** A page and the dev server that renders it give the same answers, for one browser. */
import { rmSync } from 'node:fs'
import { expect, fetchIn, test } from '../support/app.ts'
import { backend, contracts, framework, posting, rendered } from './shop.ts'

const GREETING = { get: 'https://api.shop.test/api/greeting' }

async function shop(app, page, { options, server } = {}) {
  const project = await app({ 'contracts/shop.json': contracts }, { options, vite: { plugins: [framework], server } })
  async function visit(query, tab = page) {
    const text = await rendered(tab, project.origin, query)
    // The page has met the server once it gets an answer.
    await fetchIn(tab, '/api/todos/1')
    return text
  }
  return { ...project, visit }
}

test('the scripts go first in the head of streamed HTML, and leave no trace in it', async ({ app, page }) => {
  const { origin, log } = await shop(app, page)
  const html = await (await page.goto(`${origin}/page?get=/api/greeting`)).text()
  expect(html).toMatch(/<head data-x="é>"><script [^>]*><\/script><script [^>]*><\/script><title>/)
  expect(await fetchIn(page, '/api/greeting')).toBe('Hello')
  expect(await page.evaluate(() => document.head.innerHTML)).toBe('<title>Shop</title>')
  expect(log).toEqual([])
  // It is no page when a script fetches it.
  expect(await fetchIn(page, '/page?get=/api/greeting')).not.toContain('<script')
})

test("scenarios, pins, edits and the user reach this browser's next render, and no other's", async ({
  app,
  page,
  browser,
}) => {
  const { visit, write } = await shop(app, page)
  const other = await browser.newPage()
  // The page's next request waits until the server has been told. A navigation does not, and is put right by a reload.
  const choose = (change) => page.evaluate(change).then(() => fetchIn(page, '/api/todos/1'))
  expect(await visit(GREETING)).toBe('"Hello"')
  await choose(() => entente.use('german'))
  expect([await visit(GREETING), await visit(GREETING, other)]).toEqual(['"Hallo"', '"Hello"'])
  await choose(() => entente.pin('greeting', 'swedish'))
  expect(await visit(GREETING)).toBe('"Hej"')
  await choose(() => window[Symbol.for('entente.page')].savedChoices.edit('greeting', { body: 'Edited' }))
  expect(await visit(GREETING)).toBe('"Edited"')
  await choose(() => entente.signIn({ name: 'Ann' }))
  expect([await visit({ get: '/api/me' }), await visit({ get: '/api/me' }, other)]).toEqual(['"Ann"', '"nobody"'])
  await choose(() => entente.reset())
  expect([await visit(GREETING), await visit({ get: '/api/me' })]).toEqual(['"Hello"', '"nobody"'])

  write({ 'contracts/more.yaml': 'request: { path: /api/new }\nresponse: { body: fresh }' })
  await expect.poll(() => visit({ get: '/api/new' })).toBe('"fresh"')
  await other.close()
})

test("the panel's switch renders the page again, and its list marks the server's calls", async ({ app, page }) => {
  const { visit } = await shop(app, page)
  await visit(GREETING)
  expect(
    await page.evaluate(() => entente.calls().map(({ agreement, fromServer }) => [agreement, fromServer])),
  ).toEqual([
    ['greeting', true],
    ['GET /api/todos/:id', undefined],
  ])
  await page.getByRole('button', { name: /^Entente/ }).click()
  await page.getByText('german', { exact: true }).click()
  await expect(page.locator('body > p')).toHaveText('"Hallo"')
  await page.getByRole('tab', { name: /Requests/ }).click()
  await expect(page.getByRole('button', { name: /api\/greeting.*german.*server.*200/ })).toBeVisible()
  // The call of a request that loads no page comes by itself.
  await page.evaluate(() => fetch('/page?get=/api/todos'))
  await expect(page.getByRole('button', { name: /api\/todos .*server.*200/ })).toBeVisible()
})

test("the server reaches the app's own routes, and only what they lack is a miss", async ({ app, page }) => {
  const { visit } = await shop(app, page, { options: { unmatched: 'reject' } })
  const misses = () => page.evaluate(() => entente.calls().flatMap(({ miss, request }) => (miss ? request.path : [])))
  expect(await visit({ get: '/page?get=/api/greeting', entente: 'german' })).toContain('"Hallo"')
  expect(await misses()).toEqual([])
  expect(await visit({ get: '/api/greting' })).toBe('No such route')
  await expect.poll(misses).toEqual(['/api/greting'])
})

test('a link applies to the first render, and to no later client', async ({ app, page }) => {
  const { origin, visit } = await shop(app, page)
  expect(await visit({ ...GREETING, entente: 'german' })).toBe('"Hallo"')
  const byCurl = async (search) => (await fetch(`${origin}/page?get=/api/greeting${search}`)).text()
  expect(await byCurl('&entente-pin=swedish,greeting')).toContain('Hej')
  expect(await byCurl('')).toContain('Hello')
})

for (const transport of ['worker', 'page']) {
  test(`through the ${transport}, each side sees the records, flows and cookies of the other`, async ({
    app,
    page,
  }) => {
    const { visit } = await shop(app, page, { options: { transport } })
    const onServer = (post, body) => fetchIn(page, `/page?${new URLSearchParams({ post, body: JSON.stringify(body) })}`)
    const titles = (todos) => todos.map(({ id, title }) => `${id} ${title}`)
    await visit({ post: '/api/todos', body: '{"title":"Cake"}' })
    await fetchIn(page, '/api/todos', posting({ title: 'Jam' }))
    await onServer('/api/todos', { title: 'Bun' })
    const all = ['1 Tea', '2 Cake', '3 Jam', '4 Bun']
    expect(titles(await fetchIn(page, '/api/todos'))).toEqual(all)
    expect(titles(JSON.parse(await visit({ get: '/api/todos' })))).toEqual(all)

    await onServer('/api/emigrate', {})
    expect(await fetchIn(page, '/api/greeting')).toBe('Hej')

    await fetchIn(page, '/api/login', posting({ name: 'Kim' }))
    expect(await visit({ get: '/api/me' })).toBe('"Kim"')
    await onServer('/api/login', { name: 'Ann' })
    expect([await fetchIn(page, '/api/me'), await page.evaluate(() => document.cookie)]).toEqual(['Ann', ''])
    await fetchIn(page, '/api/logout', posting({}))
    expect(await visit({ get: '/api/me' })).toBe('"nobody"')
  })
}

test('the server forgets browsers that have gone, and one that returns tells it everything again', async ({
  app,
  page,
}) => {
  const { origin, visit } = await shop(app, page)
  await visit(GREETING)
  await fetchIn(page, '/api/todos', posting({ title: 'Jam' }))
  await page.goto('about:blank')
  const headers = { accept: 'text/html', 'upgrade-insecure-requests': '1' }
  for (let others = 0; others < 50; others++) await (await fetch(`${origin}/page?get=/api/todos`, { headers })).text()
  const renders = []
  page.on('response', (response) => response.request().isNavigationRequest() && renders.push(response))
  await page.goto(`${origin}/page?get=/api/todos`, { waitUntil: 'commit' })
  await expect(page.locator('body > p')).toContainText('Jam')
  expect(renders).toHaveLength(2)
})

test("the browser's id reaches no backend, and Vite's proxy is left alone", async ({ app, page, context }) => {
  const real = await backend()
  const proxy = { '/real': { target: real.url, ws: true }, '/api/greeting': real.url }
  const { origin, visit } = await shop(app, page, { server: { proxy } })
  await context.addCookies([{ name: 'own', value: '1', url: origin }])
  await visit(GREETING)
  expect([
    await visit({ get: `${real.url}/direct` }),
    await visit({ get: '/real/own-origin' }),
    await fetchIn(page, '/real/page'),
  ]).toEqual(['real', 'real', 'real'])
  await page.evaluate(() => new Promise((onclose) => Object.assign(new WebSocket('/real/socket'), { onclose })))
  await page.evaluate(() => entente.use('live'))
  expect([await fetchIn(page, '/api/greeting'), await visit({ get: '/api/greeting' })]).toEqual(['real', 'real'])
  expect(real.seen.map(({ headers }) => headers.cookie)).toEqual(Array(6).fill('own=1'))
  expect(JSON.stringify(real.seen)).not.toContain('entente')
  real.close()
})

test("server: false leaves the server's requests alone, and enabled: false the page too", async ({ app, page }) => {
  const real = await backend()
  const query = { get: `${real.url}/api/greeting` }
  const half = await shop(app, page, { options: { server: false } })
  expect([await half.visit(query), await fetchIn(page, '/api/greeting')]).toEqual(['real', 'Hello'])
  const off = await shop(app, page, { options: { enabled: false } })
  expect([
    await off.visit(query),
    await fetchIn(page, '/api/greeting'),
    await fetchIn(page, '/entente-gate.js'),
  ]).toEqual(['real', 'No such route', 'No such route'])
  real.close()
})

test('where the plugin cannot start, it says so', async ({ app, page }) => {
  const html = '<script type="module" src="/@vite/client"></script>'
  const { origin, log } = await app({ 'contracts/shop.json': contracts, 'public/foreign.html': html })
  await page.goto(`${origin}/foreign.html`)
  expect(log.join()).toContain('its HTML did not come through this dev server')

  const withoutHtml = { name: 'no-html', config: ({ root }) => rmSync(`${root}/index.html`, { force: true }) }
  const vite = { appType: 'custom', plugins: [withoutHtml], build: { rollupOptions: { input: 'main.js' } } }
  const built = await app({ 'contracts/shop.json': contracts }, { options: { build: true }, vite, built: true })
  expect(built.log.join()).toContain('needs an index.html')
})
