import { createMock } from 'entente'
import { loadContracts, serve, verify } from 'entente/node'
import { expect, test } from 'vitest'
import { bodyOf } from '../support/send.ts'
import {
  answers,
  description,
  inPath,
  inQuery,
  integer,
  list,
  object,
  ref,
  served,
  shop,
  takes,
  text,
} from './described.ts'

const open = () => served({ 'api.json': shop })

test('a record is created, listed, read, changed and removed', async () => {
  const { ask, body, mock } = await open()
  const { status, body: order } = await ask('POST /orders', { json: { email: 'kim@shop.test' } })
  expect([status, order.email]).toEqual([201, 'kim@shop.test'])
  const path = `/orders/${order.id}`
  expect((await body('/orders')).data).toContainEqual(order)
  expect(await body(path)).toEqual(order)

  await ask(`PUT ${path}`, { json: { email: 'lee@shop.test' } })
  await ask(`PATCH ${path}`, { json: { status: 'paid' } })
  expect(await body(path)).toMatchObject({ id: order.id, email: 'lee@shop.test', status: 'paid' })

  expect((await ask(`DELETE ${path}`)).status).toBe(204)
  expect(await ask(path)).toMatchObject({ status: 404, body: { status: 404, message: expect.any(String) } })
  expect((await body('/orders')).data.map(({ id }) => id)).not.toContain(order.id)
  expect(mock.calls().flatMap(({ breaches = [] }) => breaches)).toEqual([])
  mock.reset()
  expect((await ask(path)).status).toBe(200)
})

test('each row is the record of its id, and an unknown id gets a record that stays', async () => {
  const { body } = await open()
  const { data } = await body('/orders')
  expect(new Set(data.map(({ email }) => email)).size).toBe(5)
  for (const row of data) expect(await body(`/orders/${row.id}`)).toEqual(row)
  const linked = await body('/orders/4711')
  expect(linked.id).toBe(4711)
  expect((await body('/orders')).data).toContainEqual(linked)
})

test('pages, filters and totals', async () => {
  const { body } = await open()
  const { data } = await body('/orders')
  expect(await body('/orders?page=2&per_page=2')).toEqual({
    data: data.slice(2, 4),
    meta: { total: 5, page: 2, totalPages: 3 },
  })
  const paid = data.filter(({ status }) => status === 'paid')
  expect(await body('/orders?status=paid')).toMatchObject({ data: paid, meta: { total: 2 } })
  const { articles } = await body('/articles')
  expect(await body('/articles?offset=4&limit=2')).toEqual({ articles: articles.slice(4), articlesCount: 5 })
})

test('pages that count from 0, and cursors', async () => {
  const paged = (properties, ...parameters) => ({
    get: answers(object({ items: list(ref('Tea')), ...properties }), { parameters }),
    post: takes(ref('Tea'), ref('Tea')),
  })
  const flag = { type: 'boolean' }
  const paths = {
    '/teas': paged({ number: integer, last: flag }, inQuery('page', { ...integer, default: 0 }), inQuery('size')),
    '/cups': paged(
      { has_more: flag, next_cursor: { type: ['string', 'null'] } },
      inQuery('cursor', text),
      inQuery('limit'),
    ),
  }
  const { body } = await served({ 'api.json': description(paths, { Tea: object({ id: integer }) }) })
  expect(await body('/teas?page=0&size=3')).toEqual({
    items: [{ id: 1 }, { id: 2 }, { id: 3 }],
    number: 0,
    last: false,
  })
  expect(await body('/teas?page=1&size=3')).toEqual({ items: [{ id: 4 }, { id: 5 }], number: 1, last: true })
  const first = await body('/cups?limit=3')
  expect(first.has_more).toBe(true)
  expect(await body(`/cups?limit=3&cursor=${first.next_cursor}`)).toEqual({
    items: [{ id: 4 }, { id: 5 }],
    has_more: false,
    next_cursor: null,
  })
})

test('envelopes and slugs', async () => {
  const { ask, body } = await open()
  const { article } = await body('POST /articles', { json: { article: { title: 'Thé vert, à froid' } } })
  expect(article).toEqual({ slug: 'the-vert-a-froid', title: 'Thé vert, à froid', body: expect.any(String) })
  expect((await body('/articles')).articles).toContainEqual({ slug: article.slug, title: article.title })
  await ask('PUT /articles/the-vert-a-froid', { json: { article: { body: 'Steep it.' } } })
  expect(await body('/articles/the-vert-a-froid')).toEqual({ article: { ...article, body: 'Steep it.' } })
  await ask('DELETE /articles/the-vert-a-froid')
  expect((await ask('/articles/the-vert-a-froid')).status).toBe(404)
  expect((await body('/articles/never-seen')).article.slug).toBe('never-seen')
})

test("a nested collection holds its parent's records alone", async () => {
  const { ask, body } = await open()
  const before = await body('/orders/1/notes')
  expect(before).toHaveLength(3)
  const note = await body('POST /orders/1/notes', { json: { text: 'Ring twice' } })
  expect(note).toEqual({ id: expect.stringMatching(/^[\da-f-]{36}$/), text: 'Ring twice' })
  expect(await body('/orders/1/notes')).toEqual([...before, note])
  expect(await body('/orders/2/notes')).not.toContainEqual(note)

  const { id } = await body('POST /orders', { json: { email: 'kim@shop.test' } })
  expect(await body(`/orders/${id}/notes`)).toEqual([])
  await ask('DELETE /orders/1')
  expect((await ask('/orders/1/notes')).status).toBe(404)
})

test('a path with one record keeps what is put there', async () => {
  const { ask, body } = await open()
  await ask('PUT /settings', { json: { theme: 'dark' } })
  expect(await body('/settings')).toEqual({ theme: 'dark' })
})

test('state: false forgets, and still repeats the request', async () => {
  const { ask, body } = await served({ 'main.yaml': 'openapi: ./api.json\nstate: false', 'api.json': shop })
  expect((await body('POST /orders', { json: { email: 'kim@shop.test' } })).email).toBe('kim@shop.test')
  await ask('DELETE /orders/7')
  expect((await body('/orders/7')).id).toBe(7)
})

test('verify passes against serve, and import --state writes the same backend', async () => {
  const { app, contracts, mock, body } = await open()
  expect((await app.run(['import', 'api.json', '--out', 'out', '--state'])).code).toBe(0)
  expect((await app.run(['check', 'out'])).output).toMatch(/0 errors, 0 warnings/)
  const imported = createMock(await loadContracts(app.path('out')))
  const ids = (one) =>
    one
      .agreements()
      .map(({ id }) => id)
      .sort()
  expect(ids(imported)).toEqual(ids(mock))
  expect(await bodyOf(imported, '/orders')).toEqual(await body('/orders'))

  const server = await serve(contracts, { port: 0 })
  const { results } = await verify(contracts, { target: server.url, write: 'PUT /settings' }).finally(() =>
    server.close(),
  )
  expect(results.filter(({ outcome, scenario }) => outcome !== 'passed' && !scenario)).toEqual([])
})

test('a POST with the id of a record that exists makes a new one, and names stay plain after a large id', async () => {
  const paths = {
    '/teas': { get: answers(list(ref('Tea'))), post: takes(object({}), ref('Tea')) },
    '/teas/{id}': { get: answers(ref('Tea')) },
  }
  const { body } = await served({ 'api.json': description(paths, { Tea: object({ id: integer, name: text }) }) })
  const ids = []
  for (const id of [0, 1, 4711, undefined]) ids.push((await body('POST /teas', { json: { id } })).id)
  expect(ids).toEqual([6, 7, 4711, 4712])
  expect((await body('/teas/4712')).name).toMatch(/^\D+$/)
})

test('verify makes a record for a second way to remove one, or else skips it, and a written failure wins', async () => {
  const { '/orders/{orderId}': order } = shop.paths
  const { contracts, ask } = await served({
    'main.yaml': 'openapi: ./api.json\noperations: { getOrder: { scenarios: { missing: { status: 410 } } } }',
    'api.json': { ...shop, paths: { ...shop.paths, '/v2/orders/{orderId}': { ...order, get: answers(ref('Order')) } } },
  })
  await ask('DELETE /v2/orders/1')
  expect((await ask('/orders/1')).status).toBe(410)
  const server = await serve(contracts, { port: 0 })
  const unpassed = async (options) =>
    (await verify(contracts, { target: server.url, write: 'PUT /settings', ...options })).results.filter(
      ({ outcome, scenario }) => outcome !== 'passed' && !scenario,
    )
  const [withCreate, without] = [await unpassed(), await unpassed({ methods: ['DELETE'], seed: 5 })]
  await server.close()
  expect(withCreate).toEqual([])
  expect(without).toContainEqual(expect.objectContaining({ id: 'DELETE /orders/:orderId', outcome: 'skipped' }))
})

test('empty, long and sparse act on the records, and the totals follow', async () => {
  const { body, mock } = await open()
  const under = async (scenario) => {
    mock.use(scenario)
    return body('/orders?per_page=10')
  }
  expect(await under('empty')).toMatchObject({ data: [], meta: { total: 0 } })
  expect(await under('long')).toMatchObject({ data: { length: 10 }, meta: { total: 50, totalPages: 5 } })
  expect((await under('sparse')).data.map(Object.keys)).toEqual(Array(5).fill(['id', 'email']))
})

test.for([[integer], [{ ...text, pattern: '^[a-z]{2}_[A-Z]{2}$' }]])(
  'each row can be asked for by a path of %j',
  async ([schema]) => {
    const paths = {
      '/teas': { get: answers(list(ref('Tea'))) },
      '/teas/{id}': { get: answers(ref('Tea'), { parameters: [inPath('id', schema)] }) },
    }
    const { body } = await served({ 'api.json': description(paths, { Tea: object({ id: text, name: text }) }) })
    const rows = await body('/teas')
    expect(await Promise.all(rows.map(({ id }) => body(`/teas/${id}`)))).toEqual(rows)
    expect(new Set(rows.map(({ id }) => id)).size).toBe(5)
  },
)

test('a parameter that starts with "id" names the id', async () => {
  const paths = {
    '/tags': { get: answers(list(ref('Tag'))) },
    '/tags/{id_tag}': { get: answers(ref('Tag'), { parameters: [inPath('id_tag')] }) },
  }
  const { body } = await served({ 'api.json': description(paths, { Tag: object({ id: integer, tag: text }) }) })
  expect(await body('/tags/2')).toEqual((await body('/tags'))[1])
})
