import { createMock, get, namespace, resource } from 'entente'
import { describe, expect, test, vi } from 'vitest'
import { bodyOf, send } from '../support/send.ts'

const records = [
  { id: 1, title: 'b', done: true },
  { id: 2, title: 'a', done: false },
  { id: 3, title: 'c', done: false },
]
const todos = (more = []) =>
  createMock([resource('todos', { fields: { title: 'string', done: 'boolean' }, records }), ...more])
const statusOf = async (...given) => (await send(...given)).status

test('create, get, patch, replace, delete', async () => {
  const mock = todos()
  const created = await send(mock, 'POST /todos', { json: { title: 'new', done: false } })
  expect([created.status, created.headers.get('location')]).toEqual([201, '/todos/4'])
  expect(await bodyOf(mock, 'PATCH /todos/4', { json: { done: true, id: 9 } })).toEqual({
    id: 4,
    title: 'new',
    done: true,
  })
  await send(mock, 'PUT /todos/4', { json: { title: 'only' } })
  expect(await bodyOf(mock, '/todos/4')).toEqual({ id: 4, title: 'only', done: true })
  expect(await send(mock, 'HEAD /todos/4')).toMatchObject({ status: 200, body: '' })
  expect(await statusOf(mock, 'DELETE /todos/4')).toBe(204)
  for (const method of ['GET', 'HEAD', 'PUT', 'PATCH', 'DELETE'])
    expect(await statusOf(mock, `${method} /todos/4`)).toBe(404)
  expect((await bodyOf(mock, 'POST /todos', { json: {} })).id).toBe(5)
})

test('a wrong field is a 422, a taken id a 409, and a failure writes nothing', async () => {
  const mock = todos()
  expect(await send(mock, 'POST /todos', { json: { done: 'yes' } })).toMatchObject({
    status: 422,
    body: { differences: [{ field: 'body.done' }] },
  })
  expect([
    await statusOf(mock, 'PATCH /todos/1', { json: [] }),
    await statusOf(mock, 'POST /todos', { json: { id: 1 } }),
  ]).toEqual([422, 409])
  mock.use('error')
  expect(await statusOf(mock, 'DELETE /todos/1')).toBe(500)
  expect(mock.store('todos').list()).toEqual(records)
})

test.each([
  ['', [1, 2, 3], 3],
  ['?done=false&cache=1', [2, 3], 2],
  ['?id=1&id=3', [1, 3], 2],
  ['?sort=done,-title', [3, 2, 1], 3],
  ['?_sort=title&_order=desc', [3, 1, 2], 3],
  ['?page=2&limit=2', [3], 3],
  ['?offset=1&limit=1', [2], 3],
])('the list %s', async (query, ids, total) => {
  const { body, headers } = await send(todos(), `/todos${query}`)
  expect([body.map(({ id }) => id), Number(headers.get('x-total-count'))]).toEqual([ids, total])
})

test('generated records have their types, and with no paging all come', async () => {
  const fields = {
    s: 'string',
    i: 'integer',
    f: 'float',
    b: 'boolean',
    at: 'datetime',
    who: 'email',
    tags: ['string'],
    id: 'uuid4',
  }
  const all = await bodyOf(createMock(resource('things', { fields, count: 120 })), '/things')
  expect(new Set(all.map(({ id }) => id)).size).toBe(120)
  expect(all[0]).toMatchObject({
    s: expect.any(String),
    f: expect.any(Number),
    b: expect.any(Boolean),
    who: expect.stringContaining('@'),
    tags: expect.any(Array),
  })
  expect([Number.isInteger(all[0].i), Number.isNaN(Date.parse(all[0].at))]).toEqual([true, false])
  expect(() => createMock(resource('a', { fields: { n: 'intger' } }))).toThrow('Did you mean "integer"?')
})

test('nested resources belong to their parent', async () => {
  const mock = createMock(namespace('/api', [resource('posts', { count: 2, resource: 'comments' })]))
  expect(await bodyOf(mock, 'POST /api/posts/1/comments', { json: { text: 'hi' } })).toEqual({
    id: 1,
    postId: 1,
    text: 'hi',
  })
  expect([
    (await bodyOf(mock, '/api/posts/1/comments')).length,
    (await bodyOf(mock, '/api/posts/2/comments')).length,
  ]).toEqual([1, 0])
  expect([await statusOf(mock, '/api/posts/2/comments/1'), await statusOf(mock, '/api/posts/9/comments')]).toEqual([
    404, 404,
  ])
})

test('an ordinary agreement wins over a generated one, wherever it stands', async () => {
  const mock = todos([get('/todos/:id', 'own'), get('/todos', 'own')])
  expect([await bodyOf(mock, '/todos/1'), await bodyOf(mock, '/todos')]).toEqual(['own', 'own'])
})

describe('stores', () => {
  test('add, find, update, remove and list give copies', () => {
    const store = todos().store('todos')
    const added = store.add({ title: 'x' })
    expect(added).toEqual({ id: 4, title: 'x', done: expect.any(Boolean) })
    added.title = 'changed'
    expect([store.find(4).title, store.find({ title: 'a' }).id, store.find(({ id }) => id > 2).id]).toEqual(['x', 2, 3])
    expect([store.update('1', { done: false }).done, store.update(9, {}), store.remove(4), store.remove(4)]).toEqual([
      false,
      undefined,
      true,
      false,
    ])
    expect(store.list({ done: false })).toHaveLength(3)
  })

  test('200 concurrent writes lose nothing', async () => {
    const mock = createMock({ resource: 'notes' })
    await Promise.all(Array.from({ length: 200 }, (_, n) => send(mock, 'POST /notes', { json: { n } })))
    const all = await bodyOf(mock, '/notes')
    expect([new Set(all.map(({ id }) => id)).size, new Set(all.map(({ n }) => n)).size]).toEqual([200, 200])
  })
})

test("Moco's explicit form", async () => {
  const mock = createMock({
    resource: {
      name: 'shelves',
      get: [
        { id: '*', request: { queries: { q: { startsWith: 'te' } } }, response: { text: 'any' } },
        { id: '1', request: { headers: { 'X-Key': 'k' } }, response: { json: { n: 1 } } },
        { id: '2', response: { json: { n: 2 } } },
      ],
      post: [{ response: { status: 201, headers: { Location: '/shelves/3' } } }],
      head: [{ id: '1', response: { headers: { ETag: 'e' } } }],
      resource: [{ id: '*', name: 'books', get: [{ id: 'a', response: { json: { book: 'a' } } }] }],
    },
  })
  expect(await bodyOf(mock, '/shelves')).toEqual([{ n: 1 }, { n: 2 }])
  expect([
    await send(mock, '/shelves/1'),
    await bodyOf(mock, '/shelves/2'),
    await bodyOf(mock, '/shelves/9?q=tea'),
  ]).toEqual([undefined, { n: 2 }, 'any'])
  expect(await send(mock, 'POST /shelves')).toMatchObject({ status: 201, body: '' })
  expect((await send(mock, 'HEAD /shelves/1')).headers.get('etag')).toBe('e')
  expect(await bodyOf(mock, '/shelves/7/books/a')).toEqual({ book: 'a' })
  expect(() => createMock({ resource: { name: 'a', put: [{ response: {} }] } })).toThrow('needs an "id"')
})

test('hidden, unique, only and key', async () => {
  const members = { name: 'members', key: 'groupId', only: ['list', 'create'], hidden: 'pin', unique: 'email' }
  const mock = createMock(
    resource('teams', { count: 1, resource: { ...members, fields: { email: 'email', pin: 'integer' } } }),
  )
  const json = { email: 'a@shop.test', pin: 7 }
  expect(await bodyOf(mock, 'POST /teams/1/members', { json })).toEqual({ id: 1, groupId: 1, email: 'a@shop.test' })
  expect(await statusOf(mock, 'POST /teams/1/members', { json })).toBe(409)
  expect(await send(mock, '/teams/1/members/1')).toBeUndefined()
})

test('a query key that it ignores is warned of once', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  const mock = todos()
  for (const query of ['done=true&_page=1&sort=title', 'q=a', 'find=a', 'find=b']) await send(mock, `/todos?${query}`)
  expect(warn.mock.calls).toEqual([['[entente] "GET /todos" ignores the query key "find".']])
  warn.mockRestore()
})

test('a merge patch merges at any depth, and null removes', async () => {
  const mock = createMock(resource('docs', { records: [{ meta: { a: 1, b: 2 }, note: 'x' }] }))
  const headers = { 'content-type': 'application/merge-patch+json' }
  expect(await bodyOf(mock, 'PATCH /docs/1', { json: { meta: { a: 9 }, note: null }, headers })).toEqual({
    id: 1,
    meta: { a: 9, b: 2 },
  })
  expect(await statusOf(mock, 'PATCH /docs/1', { json: { meta: { a: 'text' } }, headers })).toBe(422)
})

describe("the parent's key", () => {
  const below = (name, options) =>
    createMock(resource(name, { count: 2, resource: { name: 'reviews', count: 1, ...options } }))

  test.each(
    Object.entries({
      movies: 'movieId',
      'short-movies': 'shortMovieId',
      cookies: 'cookieId',
      caches: 'cacheId',
      statuses: 'statusId',
      series: 'seriesId',
      quizzes: 'quizId',
      knives: 'knifeId',
      categories: 'categoryId',
      boxes: 'boxId',
      people: 'personId',
      news: 'newsId',
      media: 'mediaId',
      skus: 'skuId',
    }),
  )('below %s is %s', (name, key) => {
    expect(Object.keys(below(name).store('reviews').find(1))).toEqual(['id', key])
  })

  test.each([
    ['movies', 'movyId', 'movieId'],
    ['news', 'newId', 'newsId'],
  ])('a file whose records name %s by %s still opens', async (name, former, key) => {
    const mock = below(name, { records: [{ [former]: 2 }] })
    expect(await bodyOf(mock, `/${name}/2/reviews`)).toEqual([{ id: 1, [key]: 2 }])
    const declared = below(name, { fields: { [former]: 'integer' }, records: [{ [former]: 2 }] })
    expect(await bodyOf(declared, `/${name}/2/reviews`)).toEqual([{ id: 1, [former]: 2 }])
  })
})
