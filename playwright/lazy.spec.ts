/** What a page downloads, and what works from the app's first line. */
import { expect, fetchIn, test } from './support/app.ts'

const contracts = [
  {
    namespace: '/api',
    tags: 'shop',
    contracts: [
      {
        id: 'order',
        request: { method: ['get', 'POST'], path: '/orders/:id', headers: null },
        response: { status: '201 Created', delay: null, body: { id: '{parseInt:id}', total: 5 } },
        scenarios: { free: { patch: { total: 0 } } },
      },
      { request: { path: '/dice' }, response: { body: { $is: 'integer', gte: 3, lte: 3 } } },
      { request: { method: 'POST', path: '/form', body: { a: { b: '{:b}' } } }, response: { body: '{:b}' } },
      { request: { path: '/me', cookies: { who: '{:who}' } }, response: { body: '{:who}' } },
    ],
  },
]

for (const built of [false, true]) {
  /** Gives the names of the heavy libraries that the page asks for, as they come. */
  const open = async (app, page, main = '', more = []) => {
    const files = { 'contracts/all.json': [...contracts, ...more], 'main.js': `${main}\nwindow.ran = true` }
    const { url } = await app(files, { built, options: { build: true, unmatched: 'reject' } })
    const libraries = new Set()
    page.on('request', (request) => {
      for (const name of request.url().match(/(?<=library-)[a-z]+/) ?? []) libraries.add(name)
    })
    await page.goto(url)
    return libraries
  }

  test.describe(built ? 'in a build' : 'in dev', () => {
    test('plain agreements answer with no heavy library, and one that is added brings its own', async ({
      app,
      page,
    }) => {
      const libraries = await open(app, page)
      expect(await fetchIn(page, '/api/orders/7')).toEqual({ id: 7, total: 5 })
      await page.evaluate(() => entente.use('free'))
      expect(await fetchIn(page, '/api/orders/7')).toEqual({ id: 7, total: 0 })
      const others = await page.evaluate(() => {
        const read = (...given) => fetch(...given).then((response) => response.json())
        const form = { method: 'POST', body: new URLSearchParams({ 'a[b]': 'c' }) }
        return Promise.all([read('/api/dice'), read('/api/form', form), read('/api/ordres/7')])
      })
      expect(others).toMatchObject([3, 'c', { nearest: { id: 'order' } }])
      expect(await page.evaluate(() => entente.counts())).toMatchObject({ total: 5, misses: 1 })
      expect([...libraries]).toEqual([])

      const added = await page.evaluate(() => {
        entente.add({ request: { path: '/code' }, response: { body: { $is: 'regex', pattern: 'a{3}' } } })
        return fetch('/code').then((response) => response.json())
      })
      expect([added, [...libraries]]).toEqual(['aaa', ['regex']])
    })

    test('a GraphQL schema that is added gets its stores once its library is there', async ({ app, page }) => {
      await open(app, page)
      const added = await page.evaluate(async () => {
        entente.add({ graphql: '/graphql', schema: 'type Tea { id: ID! } type Query { teas: [Tea!]! }' })
        const { data } = await (await fetch('/graphql?query={teas{id}}')).json()
        return [data.teas.length, entente.stores()]
      })
      expect(added).toEqual([8, ['teas']])
    })

    test("every method works from the app's first line, ahead of the first request", async ({ app, page }) => {
      await open(
        app,
        page,
        `document.cookie = 'who=me'
        entente.add({ id: 'own', request: { path: '/own' }, response: { body: 1 }, scenarios: { two: { body: 2 } } })
        entente.use('two')
        entente.override('order', { patch: { total: 9 } })
        entente.override('order', { patch: { total: 1 } })()
        try { entente.override('order', { patch: { total: 'none' } }) } catch (error) { window.refusal = error.message }
        window.user = entente.store('users').add()
        window.first = Promise.all(['/own', '/api/orders/7', '/api/me'].map(async (url) => (await fetch(url)).json()))`,
        [{ resource: { name: 'users', fields: { email: 'email' } } }],
      )
      await page.waitForFunction('window.ran')
      expect(await page.evaluate('window.first')).toEqual([2, { id: 7, total: 9 }, 'me'])
      expect(await page.evaluate('window.refusal')).toContain('body.total: expected a number')
      expect(await page.evaluate('window.user')).toEqual({ id: 1, email: expect.stringContaining('@') })
    })
  })

  test(`${built ? 'in a build' : 'in dev'}, a call is refused at once from the load event on, and always by the module`, async ({
    app,
    page,
  }) => {
    const attempt = `(mock) => { try { mock.override('order', { patch: { total: 'none' } }) } catch (error) { return error.message } }`
    const files = {
      'contracts/all.json': contracts,
      'main.js': `addEventListener('load', () => (window.atLoad = (${attempt})(entente)))`,
      'module.html': '<!doctype html><script type="module" src="/module.js"></script>',
      'module.js': `import { mock } from 'virtual:entente'\nwindow.atOnce = [mock === entente, (${attempt})(mock)]`,
    }
    const vite = { build: { rolldownOptions: { input: ['index.html', 'module.html'] } } }
    const { url } = await app(files, { built, options: { build: true, panel: false }, vite })
    await page.goto(url)
    expect(await page.evaluate('window.atLoad')).toContain('does not fit')
    await page.goto(`${url}module.html`)
    expect(await page.evaluate('window.atOnce')).toEqual([true, expect.stringContaining('does not fit')])
  })
}

test('the page reads the checked contracts of the plugin as createMock reads them', async ({ app, page }) => {
  const { url } = await app({
    'contracts/all.json': contracts,
    'contracts/more.yaml': `- { namespace: 'https://API.test/v2/', contracts: [{ resource: todos }, [{ request: { path: 'a?b=1' }, response: null, quota: null }]] }
- { id: 7, title: 1, tags: [2], request: { path: [a, ':b?'], query: c=1 }, response: { delay: 1s }, scenarios: { idle: null }, sequence: [null] }`,
    'main.js': `import { createMock } from 'entente'
      import { contracts, mock } from 'virtual:entente'
      window.both = [mock, createMock(contracts)].map((one) => [one.agreements(), one.scenarios()])`,
  })
  await page.goto(url)
  const [trusted, checked] = await page.evaluate('window.both')
  expect(trusted[0]).toHaveLength(12)
  expect(trusted).toEqual(checked)
})
