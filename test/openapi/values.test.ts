/** Lists of references, decimals, copied names and pages, as Django, Spring and Laravel describe them. */
import { expect, test } from 'vitest'
import { answers, description, inPath, inQuery, integer, list, object, ref, served, takes, text } from './described.ts'

const open = (paths, schemas) => served({ 'api.json': description(paths, schemas) })
const item = (operations) => ({ parameters: [inPath('id')], ...operations })
const pick = (rows, key) => rows.map((row) => row[key])

test('a list of references starts empty, takes any number, and can be emptied', async () => {
  const sent = object({ title: text, tagIds: list(integer) }, [])
  const { body } = await open(
    {
      '/tags': { get: answers(list(ref('Tag'))) },
      '/posts': { post: takes(sent, ref('Post')) },
      '/posts/{id}': item({ get: answers(ref('Post')), patch: takes(sent, ref('Post')) }),
    },
    { Tag: object({ id: integer, name: text }), Post: object({ id: integer, title: text, tags: list(ref('Tag')) }) },
  )
  const { id, tags } = await body('POST /posts', { json: { title: 'Tea' } })
  const after = async (tagIds) => pick((await body(`PATCH /posts/${id}`, { json: { tagIds } })).tags, 'id')
  expect([tags, await after([1, 2, 3, 4, 5]), await after([])]).toEqual([[], [1, 2, 3, 4, 5], []])
})

test('a decimal that is a text sorts and filters as a number', async () => {
  const price = { ...text, format: 'decimal' }
  const parameters = [inQuery('ordering', text), inQuery('price__gte', { type: 'number' })]
  const Tea = object({ id: integer, price })
  const { body } = await open(
    { '/teas': { get: answers(list(ref('Tea')), { parameters }), post: takes(object({ price }), ref('Tea')) } },
    { Tea },
  )
  for (const one of ['10000.50', '9000.00', '800.00']) await body('POST /teas', { json: { price: one } })
  expect(pick(await body('/teas?ordering=price&price__gte=9000'), 'price')).toEqual(['9000.00', '10000.50'])
})

test("a record shows its user's own name, and a token's type is Bearer", async () => {
  const sent = object({ text })
  const { body } = await open(
    {
      '/login': { post: takes(object({ username: text, password: text }), ref('Jwt')) },
      '/users': { get: answers(list(ref('User'))) },
      '/orders': { get: answers(list(ref('Order'))), post: takes(sent, ref('Order')) },
      '/reviews': { get: answers(list(ref('Review'))), post: takes(sent, ref('Review')) },
    },
    {
      User: object({ id: integer, username: text, email: text }),
      Jwt: object({ token: text, type: text, id: integer, username: text, email: text }),
      Order: object({ id: integer, text, userId: integer, username: text }),
      Review: object({ id: integer, text, author: text }),
    },
  )
  const { type, token } = await body('POST /login', { json: { username: 'zed', password: 'tea' } })
  const asZed = { json: { text: 'Good' }, headers: { authorization: `${type} ${token}` } }
  const [order, review] = [await body('POST /orders', asZed), await body('POST /reviews', asZed)]
  expect([type, order.username, review.author]).toEqual(['Bearer', 'zed', 'zed'])
})

test('a part of a record may be set by the query', async () => {
  const status = { ...text, enum: ['new', 'paid', 'sent'] }
  const { body } = await open(
    {
      '/orders': { post: takes(object({ note: text }), ref('Order')) },
      '/orders/{id}': item({ get: answers(ref('Order')) }),
      '/orders/{id}/status': item({ patch: answers(ref('Order'), { parameters: [inQuery('status', status)] }) }),
    },
    { Order: object({ id: integer, note: text, status }) },
  )
  for (const wanted of status.enum) {
    await body(`PATCH /orders/1/status?status=${wanted}`)
    expect((await body('/orders/1')).status).toBe(wanted)
  }
})

test.for(['todos', 'photos', 'repos'])('/%s is a list, also with no schema for its answer', async (name) => {
  const bare = { responses: { 200: {} } }
  const post = { ...takes(object({ title: text }), text), ...bare }
  const { body } = await open({ [`/${name}`]: { get: bare, post }, [`/${name}/{id}`]: item({ get: bare }) })
  await body(`POST /${name}`, { json: { title: 'Mine' } })
  expect((await body(`/${name}`)).at(-1).title).toBe('Mine')
})

test("Laravel's links and Spring's sort follow from the page", async () => {
  const [url, flag] = [{ type: ['string', 'null'] }, { type: 'boolean' }]
  const buttons = list(object({ url, label: text, active: flag }))
  const page = object({
    data: list(object({ id: integer, title: text })),
    links: object({ first: url, last: url }),
    meta: object({ current_page: integer, from: integer, to: integer, links: buttons }),
    sort: object({ sorted: flag, unsorted: flag }),
  })
  const parameters = [inQuery('page'), inQuery('per_page'), inQuery('sort', text)]
  const { body } = await open({
    '/posts': { get: answers(page, { parameters }), post: takes(object({ title: text }), text) },
  })
  const { links, meta, sort } = await body('/posts?page=2&per_page=2')
  expect(Object.values(links).map((link) => new URL(link).searchParams.get('page'))).toEqual(['1', '3'])
  expect([meta.from, meta.to, sort]).toEqual([3, 4, { sorted: false, unsorted: true }])
  expect(pick(meta.links, 'label')).toEqual(['« Previous', '1', '2', '3', 'Next »'])
  expect(pick(meta.links, 'active')).toEqual([false, false, true, false, false])
})
