/** What a person has entered or chosen outlasts an edit of the contracts, another tab, and a link. */
import { launcherOf, openPanel } from './panel/steps.ts'
import { consoleOf, expect, fetchIn, test } from './support/app.ts'

const contracts = ({ userFields = {}, stars = 99, price = { total: 5 } } = {}) => [
  { store: { name: 'users', count: 0, fields: { name: 'string', ...userFields } } },
  { resource: { name: 'notes', count: 1, fields: { text: 'string', stars: { $is: 'integer', lte: stars } } } },
  { request: { method: 'POST', path: '/users' }, action: { create: 'users' } },
  {
    request: { path: '/me' },
    auth: { store: 'users', cookie: 'sid', storage: 'token' },
    response: { body: '{:user.name}' },
  },
  { request: { method: 'POST', path: '/theme' }, response: { headers: { 'set-cookie': 'theme=dark; Path=/' } } },
  { id: 'price', request: { path: '/price' }, response: { body: price }, scenarios: { free: {}, dear: {} } },
  { id: 'stock', request: { path: '/stock' }, response: { body: 1 }, scenarios: { none: { body: 0 } } },
]
const post = (page, url, body = {}) =>
  fetchIn(page, url, { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) })
const textsOf = async (page) => (await fetchIn(page, '/notes')).slice(1).map(({ text }) => text)
/** As the panel does. It settles when the choice is saved. */
const choose = (page, code) =>
  page.evaluate(
    `(async (page) => { await page.ready; ${code}; await page.saved() })(window[Symbol.for('entente.page')])`,
  )

test('records, ids and edits outlast edits of the contracts', async ({ app, page }) => {
  const site = await app({ 'contracts/a.json': contracts() })
  const messages = consoleOf(page)
  await page.goto(site.url)
  expect(await post(page, '/users', { name: 'Ann' })).toMatchObject({ id: 1 })
  await post(page, '/notes', { text: 'mine', stars: 80 })
  await choose(page, "page.savedChoices.edit('price', { body: { total: 9 } })")

  site.write({
    'contracts/a.json': contracts({ userFields: { age: 'integer' }, stars: 50, price: { total: 5, tax: 1 } }),
  })
  await expect(launcherOf(page)).toContainText('2 notices')
  await page.reload()
  await expect(launcherOf(page)).toContainText('2 notices')
  expect(messages.join()).toMatch(
    /edit of "price" is off, and its text is kept.*"notes" no longer fit the contracts: 2 \(stars/s,
  )
  expect(await post(page, '/users', { name: 'Bob' })).toMatchObject({ id: 2 })
  expect(await page.evaluate(() => entente.store('users').find(1))).toEqual({
    id: 1,
    name: 'Ann',
    age: expect.any(Number),
  })
  expect([await textsOf(page), await fetchIn(page, '/price')]).toEqual([['mine'], { total: 5, tax: 1 }])

  await (await openPanel(page)).getByRole('button', { name: 'Dismiss' }).first().click()
  await choose(page, '')
  await page.reload()
  await expect(launcherOf(page)).not.toContainText('notice')
  site.write({ 'contracts/a.json': contracts() })
  await expect.poll(() => fetchIn(page, '/price')).toEqual({ total: 9 })
})

test('the choices of two tabs both stay', async ({ app, page, context }) => {
  const { url } = await app({ 'contracts/a.json': contracts() }, { options: { panel: false } })
  const other = await context.newPage()
  for (const tab of [page, other]) await tab.goto(url)
  await post(page, '/users', { name: 'Ann' })
  await choose(page, "page.savedChoices.edit('price', { body: { total: 9 } }); entente.use('free'); entente.signIn(1)")
  await choose(other, "entente.pin('stock', 'none'); entente.use('dear')")
  await other.reload()
  expect([await fetchIn(other, '/price'), await fetchIn(other, '/stock'), await fetchIn(other, '/me')]).toEqual([
    { total: 9 },
    0,
    'Ann',
  ])
  expect(await other.evaluate(() => entente.state().scenarios)).toEqual(['free', 'dear'])
})

test("a link's tab changes nothing that is saved", async ({ app, page, context }) => {
  const main = 'window.shown = location.hash; onhashchange = () => (shown = location.hash)'
  const { url } = await app({ 'contracts/a.json': contracts(), 'main.js': main }, { options: { panel: false } })
  const credentialsOf = (tab) =>
    tab.evaluate(() => [localStorage.getItem('token'), document.cookie.replace(/entente-\S+ ?/g, '')])
  await page.goto(url)
  for (const name of ['Ann', 'Bob']) await post(page, '/users', { name })
  await post(page, '/notes', { text: 'main' })
  await post(page, '/theme')
  await choose(page, 'entente.signIn(1)')
  const credentials = await credentialsOf(page)
  expect(credentials).toEqual([expect.stringMatching(/^ey/), expect.stringMatching(/theme=dark.*sid=ey/)])

  const seeded = await context.newPage()
  await seeded.goto(`${url}?entente-seed=7&entente-user=users,99`)
  await post(seeded, '/notes', { text: 'seeded' })
  expect([await textsOf(seeded), await seeded.evaluate(() => entente.state().user)]).toEqual([['seeded'], null])

  const linked = await context.newPage()
  await linked.goto(`${url}?entente=free&entente-user=users,2#/shop`)
  await post(linked, '/notes', { text: 'linked' })
  await linked.reload()
  expect([await textsOf(linked), await fetchIn(linked, '/me')]).toEqual([['main', 'linked'], 'Bob'])
  expect((await credentialsOf(linked))[0]).not.toBe(credentials[0])
  await linked.evaluate(() => (location.hash = '#/cart'))
  await choose(linked, 'entente.reset()')
  expect([await textsOf(linked), await credentialsOf(linked)]).toEqual([[], [null, '']])
  await linked.goBack()
  await expect.poll(() => linked.evaluate(() => shown)).toBe('#/shop')
  await linked.reload()
  expect([await textsOf(linked), await linked.evaluate(() => entente.state().scenarios)]).toEqual([[], []])

  await page.reload()
  expect([await textsOf(page), await fetchIn(page, '/me'), await credentialsOf(page)]).toEqual([
    ['main'],
    'Ann',
    credentials,
  ])
})
