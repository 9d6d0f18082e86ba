import { anyOf, date, list, name, optional, ref, resource, store, text } from 'entente'
import { describe, expect, test, vi } from 'vitest'
import { mocked, on } from './shop.ts'

const teams = store('teams', { count: 2 })
const people = resource('people', {
  count: 1,
  hidden: ['pin'],
  fields: {
    name: name(),
    pin: 'integer',
    born: optional(date({ type: 'past', format: 'YYYY-MM-DD' })),
    teamId: optional(ref('teams')),
    bossId: anyOf(ref('people'), null),
    tags: optional(list(text('word'), { max: 1 })),
  },
})
const api = (...more) => mocked([teams, people, ...more])

describe('a create', () => {
  test('leaves out what is optional, and takes any value of a field’s type', async () => {
    const { body, status } = api()
    expect(await body('POST /people', { name: '' })).toEqual({ id: 2, name: '', bossId: null })
    const unusual = { name: '7', born: '2999-01-01', tags: ['two words', ''] }
    expect(await body('POST /people', unusual)).toMatchObject(unusual)
    expect([await status('POST /people', { name: 7 }), await status('POST /people', { born: 'soon' })]).toEqual([
      422, 422,
    ])
  })

  test('of a schema gives its default, or null', async () => {
    const properties = {
      size: { default: 3 },
      note: { type: ['string', 'null'] },
      tag: { type: 'string' },
      views: { type: 'integer', readOnly: true },
    }
    const { body } = mocked([store('cups', { schema: { properties } }), on('POST /cups', { create: 'cups' })])
    const made = await body('POST /cups', { views: -5 })
    expect(made).toEqual({ id: 1, size: 3, note: null, views: expect.any(Number) })
    expect(made.views).not.toBe(-5)
  })

  test('holds a schema’s rules across fields, and follows its references', async () => {
    const kind = (value, field) => ({
      properties: { kind: { const: value }, [field]: { $ref: '#/definitions/code' } },
      required: ['kind', field],
    })
    const schema = { oneOf: [kind('bank', 'iban'), kind('card', 'last4')], definitions: { code: { type: 'string' } } }
    const { status } = mocked([store('ways', { schema }), on('POST /ways', { create: 'ways' })])
    const sent = [
      { kind: 'bank', iban: 'a' },
      { kind: 'bank', last4: 'a' },
      { kind: 'card', last4: 1 },
    ]
    expect(await Promise.all(sent.map((json) => status('POST /ways', json)))).toEqual([200, 422, 422])
  })

  test('gives a new id for a blank one, and goes on counting after a huge one', async () => {
    const { body } = api()
    const ids = []
    for (const id of ['', 0, null, Number.MAX_SAFE_INTEGER, undefined, undefined])
      ids.push((await body('POST /people', { id })).id)
    expect(ids).toEqual([2, 3, 4, Number.MAX_SAFE_INTEGER, 5, 6])
  })

  test('keeps the digits of a long id', async () => {
    const { mock, status, body } = api()
    const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{"id":1234567890123456789}' }
    const { headers } = await mock.handle(new Request('http://app.test/people', init))
    expect([headers.get('location'), await status('/people/1234567890123456789')]).toEqual([
      '/people/1234567890123456789',
      200,
    ])
    expect((await body('POST /people', {})).id).toBe(2)
  })

  test('lets set win over whatever is sent', async () => {
    const { body } = api(on('POST /join', { create: 'people', set: { teamId: 2 } }))
    for (const teamId of [null, 1, 99, {}]) expect((await body('POST /join', { teamId })).teamId).toBe(2)
  })
})

describe('an update', () => {
  test('that replaces leaves a record that fits its store', async () => {
    const { mock, body } = api()
    const before = mock.store('people').update(1, { teamId: 1, bossId: 1 })
    expect(await body('PUT /people/1', {})).toEqual({ id: 1, name: before.name, bossId: null })
    expect(mock.store('people').find(1).pin).toBe(before.pin)
  })

  test('by JSON Patch is checked, and sees no hidden field', async () => {
    const { mock, status } = api()
    const before = mock.store('people').update(1, { tags: ['a'] })
    const patch = (...operations) =>
      status('PATCH /people/1', operations, { 'content-type': 'application/json-patch+json' })
    const refused = [
      await patch({ op: 'replace', path: '/name', value: 7 }),
      await patch({ op: 'copy', from: '/pin', path: '/name' }),
      await patch({ op: 'test', path: '/pin', value: before.pin }),
      await patch({ op: 'burn', path: '/name' }),
      await patch({ op: 'add', path: '/__proto__/x', value: 1 }, 7),
    ]
    expect([refused, mock.store('people').find(1)]).toEqual([[422, 422, 409, 422, 422], before])
    expect(await patch({ op: 'add', path: '/tags/-', value: 'b' }, { op: 'replace', path: '/pin', value: 5 })).toBe(200)
    expect(mock.store('people').find(1)).toEqual({ ...before, tags: ['a', 'b'], pin: 5 })
  })
})

test('a cursor outlasts an edit of the last row of its page', async () => {
  const records = ['a', 'b', 'c', 'd'].map((title) => ({ title }))
  const action = { list: 'notes', sort: 'title', limit: 2, after: '{:query.after}' }
  const { mock, body } = mocked([
    store('notes', { records }),
    on('/notes', action, { response: { body: { rows: '{:records}', next: '{:next}' } } }),
  ])
  const { next } = await body('/notes')
  mock.store('notes').update(2, { title: 'z' })
  expect((await body(`/notes?after=${next}`)).rows.map(({ title }) => title)).toEqual(['c', 'd'])
})

test('what was written outlasts another definition of its store, and no id is given twice', () => {
  const { mock } = mocked(store('notes', { fields: { text: 'string' }, count: 3 }))
  const notes = mock.store('notes')
  notes.update(1, { text: 'edited' })
  notes.remove(2)
  notes.remove(notes.add({}).id)
  notes.add({ text: 'mine' })
  mock.add(store('notes', { fields: { text: 'text', done: optional(anyOf([true])) }, count: 3 }))
  expect(notes.list()).toMatchObject([
    { id: 1, text: 'edited', done: true },
    { id: 3, done: true },
    { id: 5, text: 'mine', done: true },
  ])
  expect(notes.add({}).id).toBe(6)
})

describe("json-server's queries", () => {
  const blog = [
    resource('posts', {
      hidden: 'key',
      records: [
        { title: 'Green tea', views: 9, day: '2025-01-02', key: 'secret', meta: { lang: 'en' } },
        { title: 'Black tea', views: 10, day: '2025-03-01', key: 'secret', meta: { lang: 'de' } },
        { title: 'Mate', views: 200, day: '2025-02-01', key: 'secret', meta: { lang: 'en' } },
      ],
    }),
    resource('comments', {
      fields: { postId: ref('posts') },
      records: [
        { postId: 2, q: 'x' },
        { postId: 2, q: 'y' },
      ],
    }),
  ]

  test.each([
    ['views_gte=10', [2, 3]],
    ['views_gt=9&views_lt=200', [2]],
    ['day_lte=2025-02-01&views_gte=', [1, 3]],
    ['id_ne=1&id_ne=3', [2]],
    ['title_like=TEA', [1, 2]],
    ['title_like=^m|^g', [1, 3]],
    ['meta.lang=en', [1, 3]],
    ['q=tea', [1, 2]],
    ['q=secret', []],
    ['_start=1&_end=2', [2]],
    ['_start=1&_limit=5', [2, 3]],
    ['_sort=meta.lang,views&_order=asc,desc', [2, 3, 1]],
  ])('%s', async (query, ids) => {
    const warn = vi.spyOn(console, 'warn')
    expect([await mocked(blog).ids(`/posts?${query}`), warn.mock.calls]).toEqual([ids, []])
  })

  test('_embed gives children, _expand a parent, and a field named q filters', async () => {
    const { body, ids } = mocked(blog)
    expect((await body('/posts?_embed=comments')).map(({ comments }) => comments.length)).toEqual([0, 2, 0])
    expect(await body('/comments/1?_expand=post')).toEqual({
      ...(await body('/comments/1')),
      post: await body('/posts/2'),
    })
    expect(await ids('/comments?q=y')).toEqual([2])
  })
})
