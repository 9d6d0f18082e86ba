import * as fc from 'fast-check'
import { consoleOf, expect, fetchIn, test } from './support/app.ts'

const agreement = (scenarios) => ({ id: 'a, b', request: { path: '/api/a' }, response: { body: 'plain' }, scenarios })
const files = {
  'contracts/a.json': agreement({ one: { body: 'one' }, 'two & more': { body: 'two' } }),
  'contracts/todos.yaml': 'resource: { name: todos, fields: { n: integer }, count: 1 }',
  'main.js': "window.first = fetch('/api/a').then((response) => response.json())",
}
const options = { panel: false }
const first = (page) => page.evaluate(() => window.first)
const post = (page, n) =>
  fetchIn(page, '/todos', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ n }),
  })

/** Reads a record of the database, or with `value` writes one. */
function database(page, name, value = undefined) {
  return page.evaluate(
    ([key, value]) =>
      new Promise((resolve) => {
        indexedDB.open('entente').onsuccess = ({ target: { result } }) => {
          const store = result.transaction('state', 'readwrite').objectStore('state')
          const request = value === undefined ? store.get(key) : store.put(value, key)
          store.transaction.oncomplete = () => resolve(request.result)
        }
      }),
    [`entente:/:${name}`, value],
  )
}

test('choices are in force before the first request, and one that is gone is dropped with a notice', async ({
  app,
  page,
}) => {
  const site = await app(files, { options })
  await page.goto(site.url)
  await first(page)
  await page.evaluate(() => entente.use('one'))
  await expect.poll(() => database(page, 'choices')).toMatchObject({ version: 2, scenarios: ['one'] })
  await page.reload()
  expect(await first(page)).toBe('one')

  await page.goto('about:blank')
  const messages = consoleOf(page)
  site.write({ 'contracts/a.json': agreement({}) })
  await expect(async () => {
    await page.goto(site.url)
    expect(await first(page)).toBe('plain')
  }).toPass()
  expect(messages).toContain('[entente] There is no scenario "one", so it is off.')
})

test('an app that keeps the page busy at its start loses neither its choices nor the worker', async ({ app, page }) => {
  // Longer than the mock waits for IndexedDB or for the worker.
  const busy = 'for (const end = performance.now() + 8500; location.search && performance.now() < end; );'
  const { url } = await app({ ...files, 'main.js': `${files['main.js']}\n${busy}` }, { options })
  await page.goto(url)
  await first(page)
  await page.evaluate(() => entente.use('one'))
  await expect.poll(() => database(page, 'choices')).toMatchObject({ scenarios: ['one'] })
  const messages = consoleOf(page)
  await page.goto(`${url}?busy`)
  expect([await first(page), messages]).toEqual(['one', []])
})

for (const built of [false, true]) {
  test(`a link sets its tab alone, ${built ? 'built' : 'in dev'}`, async ({ app, page, context }) => {
    const { url } = await app(files, { built, options: { ...options, build: true } })
    await page.goto(url)
    await first(page)
    await page.evaluate(() => entente.use('one'))
    await expect.poll(() => database(page, 'choices')).toMatchObject({ scenarios: ['one'] })

    const linked = await context.newPage()
    await linked.goto(`${url}?keep=a+b&entente=slow,empty&entente-pin=two+%26+more,a%2C+b&entente-seed=7`)
    await fetchIn(linked, '/api/none')
    expect(await linked.evaluate(() => entente.state())).toEqual({
      scenarios: ['slow', 'empty'],
      pins: { 'a, b': 'two & more' },
      seed: '7',
    })
    await linked.evaluate(() => entente.use())
    expect(linked.url()).toBe(`${url}?keep=a+b&entente=&entente-pin=two+%26+more,a%2C+b&entente-seed=7`)
    await linked.goto(url)
    expect(await first(linked)).toBe('two')
    await page.reload()
    expect(await first(page)).toBe('one')
  })
}

test('saved state of version 1 opens', async ({ app, page }) => {
  await page.goto((await app(files, { options })).url)
  await first(page)
  await database(page, 'choices', {
    version: 1,
    scenarios: ['empty'],
    pins: { 'a, b': 'one' },
    edits: { 'a, b': { status: 202, body: 'edited' } },
  })
  await page.evaluate(() =>
    localStorage.setItem(
      'entente:/:cookies',
      '{"version":1,"cookies":[{"name":"sid","value":"abc","host":"127.0.0.1","path":"/","visible":false}]}',
    ),
  )
  await page.reload()
  expect(await first(page)).toBe('edited')
  expect(await page.evaluate(() => entente.calls()[0])).toMatchObject({
    response: { status: 202 },
    request: { cookies: { sid: 'abc' } },
    overlays: [{ name: 'empty' }, { name: 'one' }, { kind: 'override' }],
  })
})

test('with any nonsense saved or linked, the mock works', async ({ app, page }) => {
  const { url } = await app(files, { built: true, options: { ...options, build: true } })
  const errors = []
  page.on('pageerror', (error) => errors.push(error))
  page.on(
    'console',
    (message) => message.type() === 'error' && !/favicon/.test(message.location().url) && errors.push(message.text()),
  )
  await page.goto(url)
  await post(page, 1)
  const junk = fc.jsonValue({ maxDepth: 2 }).map((value) => JSON.parse(JSON.stringify(value)))
  const some = (fields) =>
    fc.oneof(junk, { weight: 5, arbitrary: fc.record(fields, { requiredKeys: ['version'], noNullPrototype: true }) })
  const version = fc.constantFrom(1, 2)
  const link = fc.array(
    fc.constantFrom(
      'entente=',
      'entente-pin=',
      'entente-seed=',
      '&',
      ',',
      '%E0',
      '__proto__',
      'constructor',
      'a%2C+b',
      '=',
    ),
    { minLength: 4 },
  )
  const property = fc.asyncProperty(
    some({
      version,
      scenarios: junk,
      pins: junk,
      seed: junk,
      edits: fc.record({ 'a, b': junk }, { noNullPrototype: true }),
    }),
    some({
      version,
      revision: junk,
      revisions: fc.record({ todos: junk }, { noNullPrototype: true }),
      stores: fc.record(
        { todos: fc.record({ records: junk, next: junk }, { noNullPrototype: true }) },
        { noNullPrototype: true },
      ),
    }),
    some({ version, written: junk, removed: junk, lastRemoved: junk, fields: junk, next: junk }),
    some({ version, cookies: junk }),
    fc.option(link, { freq: 2 }),
    async (choices, stores, table, cookies, query) => {
      await database(page, 'choices', choices)
      await database(page, 'stores', stores)
      await database(page, 'stores:todos', table)
      await page.evaluate(
        (text) => sessionStorage.clear() ?? localStorage.setItem('entente:/:cookies', text),
        JSON.stringify(cookies),
      )
      await page.goto(`${url}?${query?.join('') ?? ''}`)
      expect([await first(page), await post(page, 2)]).toEqual(['plain', expect.objectContaining({ n: 2 })])
    },
  )
  await fc.assert(property, { seed: 3, numRuns: 20, endOnFailure: true })
  expect(errors).toEqual([])
})

for (const [name, open] of Object.entries({
  refused: "() => { throw new DOMException('No', 'SecurityError') }",
  silent: '() => ({})',
})) {
  test(`when IndexedDB is ${name}, the mock works`, async ({ app, page }) => {
    await page.addInitScript(`indexedDB.open = ${open}`)
    await page.goto((await app(files, { options })).url)
    expect(await first(page)).toBe('plain')
    await post(page, 5)
    expect(await fetchIn(page, '/todos')).toHaveLength(2)
  })
}

test('records outlast a reload, two tabs lose no write, and reset restores them', async ({ app, page, context }) => {
  const { url } = await app(files, { options })
  const other = await context.newPage()
  const tabs = [page, other]
  for (const tab of tabs) await tab.goto(url)
  await Promise.all(tabs.map(first))
  const write = (start) => {
    const init = (n) => ({
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ n }),
    })
    entente.store('todos').add({ n: -start })
    return Promise.all(
      Array.from({ length: 100 }, async (_, n) => (await (await fetch('/todos', init(start + n))).json()).id),
    )
  }
  const ids = await Promise.all(tabs.map((tab, at) => tab.evaluate(write, 2000 + at * 100)))
  expect(new Set(ids.flat()).size).toBe(200)
  await page.reload()
  for (const tab of tabs) expect(new Set((await fetchIn(tab, '/todos')).map(({ n }) => n)).size).toBe(203)
  await other.evaluate(() => entente.reset())
  await expect.poll(() => page.evaluate(() => entente.store('todos').list().length)).toBe(1)
})
