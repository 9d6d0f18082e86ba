import { createMock, get, namespace, now, post, ref, resource, store } from 'entente'
import { describe, expect, test, vi } from 'vitest'
import { bodyOf, send } from '../support/send.ts'

const users = store('users', {
  fields: { email: 'email', password: 'string' },
  hidden: ['password'],
  unique: ['email'],
  count: 3,
})
const posts = store('posts', {
  count: 25,
  fields: {
    title: 'string',
    views: 'integer',
    authorId: ref('users', { as: 'author' }),
    createdAt: now(),
    updatedAt: now({ on: 'update', format: 'x' }),
  },
})
const PAGING = Object.fromEntries(
  ['total', 'page', 'pages', 'limit', 'offset', 'next'].map((key) => [key, `{:${key}}`]),
)
const listing = (keys) => ({
  id: 'posts',
  request: { path: '/posts' },
  action: { list: 'posts', ...keys },
  response: { body: { data: '{:records}', meta: PAGING } },
})
const writes = [
  post('/posts', { post: '{:record}' }, { id: 'add', status: 201, action: { create: 'posts', from: '{:body.post}' } }),
  { request: { path: '/posts/:id' }, action: { read: 'posts' } },
  { request: { method: 'PATCH', path: '/posts/:id' }, action: { update: 'posts' } },
  { request: { method: 'PUT', path: '/users/:id' }, action: { update: 'users', replace: true } },
  { request: { method: 'DELETE', path: '/posts/:id' }, action: { remove: 'posts' } },
]
const blog = (keys = {}, options = {}) => createMock([users, posts, listing(keys), writes], options)
const idsOf = ({ data }) => data.map(({ id }) => id)

describe('list', () => {
  const paged = { page: '{:query.page}', offset: '{:query.skip}', limit: ['{:query.size}', 10] }

  test.each([
    ['', 1, { total: 25, page: 1, pages: 3, limit: 10, offset: 0, next: '10' }],
    ['?page=3', 21, { page: 3, offset: 20, next: null }],
    ['?page=2&size=4', 5, { pages: 7, limit: 4 }],
    ['?skip=12&size=', 13, { page: 2, limit: 10 }],
    ['?page=9', undefined, { total: 25, next: null }],
  ])('pages by %j', async (query, first, meta) => {
    const body = await bodyOf(blog(paged), `/posts${query}`)
    expect([body.data[0]?.id, body.meta]).toMatchObject([first, meta])
  })

  test('pages may count from 0, and a page that is no number is refused', async () => {
    expect(idsOf(await bodyOf(blog({ ...paged, firstPage: 0 }), '/posts?page=1'))[0]).toBe(11)
    expect(await send(blog(paged), '/posts?size=ten')).toMatchObject({
      status: 400,
      body: { differences: [{ field: 'query.size' }] },
    })
  })

  test.each([[undefined], ['-createdAt']])('a cursor visits each record once, under the order %s', async (sort) => {
    const mock = blog({ after: '{:query.after}', limit: 10, sort })
    const seen = []
    for (let after = ''; after !== null; ) {
      const body = await bodyOf(mock, `/posts?after=${after}`)
      seen.push(...idsOf(body))
      after = body.meta.next
      // The record that the cursor names may go before the next page is asked for.
      if (after === '10' || after === '16') await send(mock, `DELETE /posts/${after}`)
    }
    const all = Array.from({ length: 25 }, (_, at) => at + 1)
    expect(seen).toEqual(sort ? all.reverse() : all)
    expect((await send(mock, '/posts?after=nonsense')).status).toBe(400)
  })

  test('filters, searches and sorts, and drops what the request does not give', async () => {
    const mock = blog({
      where: { authorId: '{:query.author}', 'author.email': '{:query.email}', views: { $is: 'integer', gte: 0 } },
      search: { text: '{:query.q}', in: ['title'] },
      sort: ['{:query.sort}', '-id'],
    })
    const [first, second] = mock.store('users').list()
    mock.store('posts').add({ title: 'Green TEA', views: 1, authorId: first.id })
    mock.store('posts').add({ title: 'Black tea', views: 2, authorId: second.id })
    mock.store('posts').add({ title: 'Unseen tea', views: -1, authorId: second.id })
    const found = async (query) => idsOf(await bodyOf(mock, `/posts?q=%20tea&${query}`)).filter((id) => id > 25)
    expect(await found('')).toEqual([27, 26])
    expect(await found('sort=views')).toEqual([26, 27])
    expect(await found(`author=${second.id}`)).toEqual([27])
    expect(await found(`email=${first.email}`)).toEqual([26])
  })

  test('empty and long act before the paging', async () => {
    const mock = blog(paged)
    mock.use('empty')
    expect(await bodyOf(mock, '/posts')).toMatchObject({ data: [], meta: { total: 0, pages: 0, next: null } })
    mock.use('long')
    const pages = await Promise.all([1, 2, 3, 4, 5].map((page) => bodyOf(mock, `/posts?page=${page}`)))
    expect([pages[0].meta.total, new Set(pages.flatMap(idsOf)).size]).toEqual([50, 50])
  })
})

describe('records', () => {
  test('a ref is embedded without its hidden fields, and is null once its record has gone', async () => {
    const mock = blog()
    const { authorId, author } = await bodyOf(mock, '/posts/1')
    expect(author).toEqual({ id: authorId, email: mock.store('users').find(authorId).email })
    mock.store('users').remove(authorId)
    expect((await bodyOf(mock, '/posts/1')).author).toBeNull()
  })

  test('the first records are the same whatever was written before they are read', async () => {
    const changed = blog()
    changed.store('users').add({})
    expect(changed.store('posts').list()).toEqual(blog().store('posts').list())
  })

  test('stores may refer to themselves and to each other', async () => {
    const mock = createMock([
      store('teams', { count: 2, fields: { leadId: ref('people', { as: 'lead' }) } }),
      resource('people', {
        count: 2,
        fields: { teamId: ref('teams', { as: 'team' }), bossId: ref('people', { as: 'boss' }) },
      }),
    ])
    const { team, boss } = await bodyOf(mock, '/people/1')
    expect([Object.keys(team), Object.keys(boss)]).toEqual([
      ['id', 'leadId'],
      ['id', 'teamId', 'bossId'],
    ])
  })

  test('now is the time of the write, and the client cannot set it', async () => {
    const mock = blog()
    const before = Date.now()
    const { post: made } = await bodyOf(mock, 'POST /posts', { json: { post: { createdAt: 'then' } } })
    expect(Date.parse(made.createdAt)).toBeGreaterThanOrEqual(before)
    const changed = await bodyOf(mock, 'PATCH /posts/26', { json: { ...made, title: 'New' } })
    expect(changed.createdAt).toBe(made.createdAt)
    expect(changed.updatedAt).toBeGreaterThan(made.updatedAt)
    expect(mock.store('posts').find(26)).not.toHaveProperty('author')
  })

  test('now takes a format, in a response too', async () => {
    vi.useFakeTimers({ now: Date.UTC(2030, 1, 3), toFake: ['Date'] })
    const body = await bodyOf(createMock(get('/t', [now(), now({ format: 'X' }), now({ format: 'YYYY/MM/DD' })])), '/t')
    vi.useRealTimers()
    expect(body).toEqual(['2030-02-03T00:00:00.000Z', 1896307200, '2030/02/03'])
  })

  test('a replaced record keeps its hidden fields', async () => {
    const mock = blog()
    const { password } = mock.store('users').find(1)
    await send(mock, 'PUT /users/1', { json: { email: 'new@shop.test' } })
    expect(mock.store('users').find(1)).toEqual({ id: 1, email: 'new@shop.test', password })
  })

  test('unique fields are generated unique, and a string id has no spaces', () => {
    const tags = createMock(
      store('tags', { count: 500, unique: 'word', fields: { id: 'string', word: { $is: 'text', type: 'word' } } }),
    ).store('tags')
    expect(new Set(tags.list().map(({ word }) => word)).size).toBe(500)
    expect(tags.list().filter(({ id }) => !/^[\w-]+$/.test(id))).toEqual([])
    expect(() => tags.add({ word: tags.list()[0].word })).toThrow(/has a record with the word/)
  })

  test('what a client sends stays data', async () => {
    const sent = { title: '{:user} {:token}', extra: { $is: 'uuid4' } }
    expect(await bodyOf(blog(), 'POST /posts', { json: { post: sent } })).toMatchObject({ post: sent })
  })

  test('generate makes a record that was never seen, but not one that was removed', async () => {
    const mock = createMock([
      store('notes', { fields: { text: 'text', bookId: 'integer' } }),
      { request: { path: '/notes/:id' }, action: { read: 'notes', generate: true } },
      {
        request: { path: '/books/:book/notes' },
        action: { list: 'notes', where: { bookId: '{:params.book}' }, generate: 2 },
      },
    ])
    expect(await bodyOf(mock, '/notes/70')).toMatchObject({ id: 70 })
    mock.store('notes').remove(70)
    expect((await send(mock, '/notes/70')).status).toBe(404)
    for (const _ of [1, 2]) expect(await bodyOf(mock, '/books/4/notes')).toMatchObject([{ bookId: 4 }, { bookId: 4 }])
  })
})

describe('failures', () => {
  test.each([
    ['/posts/99', undefined, 404, 'missing', 'posts has no record with the id 99'],
    ['POST /posts', {}, 422, 'invalid', 'body.post: expected an object'],
    ['POST /posts', { post: { views: 'many' } }, 422, 'invalid', 'body.post.views: expected'],
    ['POST /posts', { post: { authorId: 99 } }, 422, 'invalid', 'the id of a record of users'],
    ['POST /posts', { post: { id: 1 } }, 409, 'conflict', 'an id that is not taken'],
  ])('%s with %j is a %i, and writes nothing', async (line, json, status, failure, error) => {
    const mock = blog()
    expect(await send(mock, line, { json })).toMatchObject({ status, body: { error: expect.stringContaining(error) } })
    expect(mock.calls()[0].failure).toBe(failure)
    expect(mock.store('posts').list()).toEqual(blog().store('posts').list())
  })

  const scenarios = {
    missing: { body: { message: '{:error}' } },
    invalid: { status: 400, body: { problems: '{:differences}' } },
  }

  test("a namespace's scenario answers, and an agreement's own comes first", async () => {
    const own = { request: { path: '/own/:id' }, action: { read: 'posts' }, scenarios: { missing: { status: 410 } } }
    const mock = createMock([users, posts, namespace('', [writes, own, resource('tags')], { scenarios })])
    for (const name of ['posts', 'tags'])
      expect(await send(mock, `/${name}/99`)).toMatchObject({
        status: 404,
        body: { message: `${name} has no record with the id 99` },
      })
    expect(await send(mock, 'POST /posts', { json: {} })).toMatchObject({
      status: 400,
      body: { problems: [{ field: 'body.post' }] },
    })
    expect((await send(mock, '/own/99')).status).toBe(410)
  })

  test('one that is switched on has a message, sends no placeholder, and writes nothing', async () => {
    const mock = createMock(namespace('', resource('tags'), { scenarios }))
    mock.use('missing')
    const { status, body, headers } = await send(mock, 'POST /tags', { json: {} })
    expect([status, body, headers.get('location')]).toEqual([404, { message: 'There is no such record' }, null])
    expect(mock.store('tags').list()).toEqual([])
  })

  test('only a scenario that someone wrote can be switched on', async () => {
    expect(() => blog().use('missing')).toThrow('There is no scenario "missing"')
    const mock = createMock([resource('tags', { count: 1 }), get('/a', 1, { scenarios: { missing: { status: 404 } } })])
    mock.use('missing')
    expect((await send(mock, '/tags/1')).status).toBe(200)
  })

  test('"failures" names another scenario, also for a breach of the schema', async () => {
    const keys = { request: { schema: { required: ['n'] } }, scenarios: { 400: { status: 400, body: '{:error}' } } }
    const statusOf = async (more) =>
      (await send(createMock(post('/a', 1, { ...keys, ...more })), 'POST /a', { json: {} })).status
    expect([await statusOf({}), await statusOf({ failures: { invalid: '400' } })]).toEqual([422, 400])
  })
})

describe('overlays', () => {
  test("are held against the store's fields", async () => {
    const mock = blog()
    expect(() => mock.override('posts', { patch: { data: [{ titel: 'x' }] } })).toThrow('body.data[0].titel')
    expect(() => mock.override('add', { patch: { post: { author: { password: 'x' } } } })).toThrow('no such field')
    expect(() => mock.override('posts', { patch: { meta: { total: 'many' } } })).toThrow('body.meta.total')
    mock.override('posts', { patch: { data: [{ title: 'Only' }] } })
    expect((await bodyOf(mock, '/posts')).data).toMatchObject([{ id: 1, title: 'Only' }])
  })

  test('an added agreement may act on a store of the files', async () => {
    const mock = blog()
    mock.add({ request: { path: '/people' }, action: { list: 'users' } })
    expect(await bodyOf(mock, '/people')).toHaveLength(3)
    expect(() => mock.add({ request: { path: '/x' }, action: { list: 'usres' } })).toThrow('Did you mean "users"?')
  })

  test('the option delay is for answers with none of their own', async () => {
    const mock = createMock([get('/a', 1), get('/b', 2, { delay: 0 })], { delay: 'forever' })
    send(mock, '/a').catch(() => {})
    expect(await bodyOf(mock, '/b')).toBe(2)
    expect(mock.calls('GET /a')[0].outcome).toBe('pending')
    mock.reset()
    expect(() => createMock([], { delay: 'soon' })).toThrow('The option "delay" cannot be "soon"')
  })
})

test('an added agreement with conditions stands beside the one whose path it shares', async () => {
  const mock = createMock(get('/a', { n: 1 }))
  mock.override('GET /a', { patch: { n: 5 } })
  mock.add(get('/a?q=1', { n: 2 }))
  expect(mock.agreements().map(({ id }) => id)).toEqual(['GET /a #2', 'GET /a'])
  expect([await bodyOf(mock, '/a'), await bodyOf(mock, '/a?q=1')]).toEqual([{ n: 5 }, { n: 2 }])
  mock.add(get('/a?q=1', { n: 3 }), get('/a', { n: 4 }))
  expect(mock.agreements()).toHaveLength(2)
})
