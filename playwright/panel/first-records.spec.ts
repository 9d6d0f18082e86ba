import { readFileSync } from 'node:fs'
import { shop } from '../../test/openapi/described.ts'
import { expect, fetchIn, test } from '../support/app.ts'
import { everything, LIBRARY, recordsTab, send } from './library.ts'
import { openPanel, reloading } from './steps.ts'

async function inNewBrowser(browser, url, read) {
  const page = await browser.newPage()
  await page.goto(url)
  return read(page).finally(() => page.close())
}

async function showSave(page, store) {
  await openPanel(page, 'Records')
  const tab = recordsTab(page)
  await tab.showStore(store)
  await tab.click('Save as first records')
  return tab
}

test('saved first records are what the app showed, in every browser', async ({ app, page, browser }) => {
  const { url, path } = await app({ 'contracts/a.yaml': LIBRARY })
  await page.goto(url)
  const author = await send(page, 'POST', '/api/authors', {
    name: 'Kim',
    email: 'kim@books.test',
    password: 'hunter22',
  })
  for (const title of ['{:query.a}', 'yes', 'a: #b'])
    await send(page, 'POST', '/api/books', { title, authorId: author.id })
  const before = await everything(page)
  const { panel, click } = await showSave(page, 'books')
  await expect(panel.locator('dt')).toHaveText(['books', 'authors', 'reviews'])
  await reloading(page, () => click('Save'))
  await expect(panel.locator('.callout.good')).toContainText(/Saved.*a\.yaml.*password/s)
  expect(await everything(page)).toEqual(before)
  expect(await inNewBrowser(browser, url, everything)).toEqual(before)
  const text = readFileSync(path('contracts/a.yaml'), 'utf8')
  expect(text).toMatch(/^# The library.*password: earthsea/s)
  expect(text).not.toContain('hunter22')
  await reloading(page, () => page.reload())
  expect(await page.evaluate(() => entente.store('authors').list().at(-1).password)).toBe('hunter22')
  await click('Back')
  await click('Reset records')
  await expect(panel).toContainText('This store has its first records.')

  await page.evaluate(() => entente.store('books').remove(1))
  await click('Save as first records')
  await expect(panel.locator('dt')).toHaveText(['books', 'authors', 'shelves', 'reviews'])
  await click('Save')
  await expect(panel.getByRole('alert')).toContainText(/The bookId of reviews .* names no record of books/)
  expect(readFileSync(path('contracts/a.yaml'), 'utf8')).toBe(text)
})

test("a description's and a schema's records go under the entry's stores", async ({ app, page, browser }) => {
  const { url, path } = await app({
    'contracts/_api.json': shop,
    'contracts/_api.graphql':
      'type Post { id: ID! title: String! } type Query { posts: [Post!]! } type Mutation { addPost(title: String!): Post }',
    'contracts/api.yaml': '- openapi: _api.json\n- graphql: /graphql\n  schema: _api.graphql\n',
  })
  await page.goto(url)
  const { id } = await send(page, 'POST', '/orders', { email: 'kim@shop.test' })
  await send(page, 'POST', `/orders/${id}/notes`, { text: 'Leave it at the door' })
  await send(page, 'POST', '/graphql', { query: 'mutation { addPost(title: "First flush") { id } }' })
  const read = async (page) => [
    await fetchIn(page, '/orders'),
    await fetchIn(page, '/orders/1/notes'),
    await fetchIn(page, `/orders/${id}/notes`),
    await send(page, 'POST', '/graphql', { query: '{ posts { id title } }' }),
  ]
  const before = await read(page)
  const { click, showStore } = await showSave(page, 'notes')
  await reloading(page, () => click('Save'))
  await click('Back')
  await showStore('posts')
  await click('Save as first records')
  await reloading(page, () => click('Save'))
  expect(readFileSync(path('contracts/api.yaml'), 'utf8')).toMatch(/stores:.*kim@shop.*graphql.*stores:.*First flush/s)
  expect(await inNewBrowser(browser, url, read)).toEqual(before)
})

test('a description that no entry names is left alone, and its records stay', async ({ app, page }) => {
  const { url, path } = await app({ 'api.json': shop }, { options: { contracts: 'api.json' } })
  await page.goto(url)
  const order = await send(page, 'POST', '/orders', { email: 'kim@shop.test' })
  const { panel, click } = await showSave(page, 'orders')
  await click('Save')
  await expect(panel.locator('pre')).toContainText(/stores:\s+orders:.*kim@shop/s)
  expect(JSON.parse(readFileSync(path('api.json'), 'utf8'))).toEqual(shop)
  expect(await fetchIn(page, `/orders/${order.id}`)).toEqual(order)
})

test('a store is saved however it is written, and what was removed stays so', async ({ app, page, browser }) => {
  const { url, path } = await app({
    'contracts/a.yaml': `- resource: todos
- resource: { name: teas, records: ./_teas }
- resource: { name: keys, unique: [token], fields: { token: { $is: regex, pattern: "^[a-f]{8}$" } } }
- openapi: _api.json
`,
    'contracts/_teas.yaml': '# From the price list\n- title: Sencha\n',
    'contracts/_api.json': shop,
  })
  await page.goto(url)
  for (const store of ['todos', 'teas']) await send(page, 'POST', `/${store}`, { title: 'Mine' })
  for (const token of ['aaaaaaaa', 'bbbbbbbb']) await send(page, 'POST', '/keys', { token })
  await page.evaluate(() => fetch('/orders/2', { method: 'DELETE' }))
  await openPanel(page, 'Records')
  const { click, showStore } = recordsTab(page)
  for (const store of ['todos', 'teas', 'keys', 'orders']) {
    await showStore(store)
    await click('Save as first records')
    await reloading(page, () => click('Save'))
    await click('Back')
  }
  const read = async (page) => [
    await fetchIn(page, '/todos'),
    await fetchIn(page, '/teas'),
    await fetchIn(page, '/keys'),
  ]
  const [todos, teas, keys] = await inNewBrowser(browser, url, read)
  expect([todos, teas, keys]).toMatchObject([
    [{ title: 'Mine' }],
    [{ title: 'Sencha' }, { title: 'Mine' }],
    { length: 2 },
  ])
  expect(readFileSync(path('contracts/a.yaml'), 'utf8')).not.toMatch(/aaaaaaaa|bbbbbbbb/)
  expect(readFileSync(path('contracts/_teas.yaml'), 'utf8')).toMatch(/^# From the price list\n/)
  expect(await page.evaluate(async () => (await fetch('/orders/2')).status)).toBe(404)
})
