import { anyOf, integer, list, optional, ref, store } from 'entente'
import { describe, expect, test } from 'vitest'
import { mocked, on } from './shop.ts'

const users = store('users', { records: [{ name: 'ann' }, { name: 'bob' }] })
const articles = store('articles', {
  fields: { authorId: ref('users', { as: 'author', onRemove: 'cascade' }), state: anyOf('public', 'draft') },
  defaults: { state: 'draft' },
  records: [{ authorId: 1 }, { authorId: 2, state: 'public' }],
  derived: {
    comments: { list: 'comments', sort: '-words', only: ['id', 'words'] },
    likeCount: { count: 'likes' },
    liked: { exists: 'likes', where: { userId: '{:user.id}' } },
    words: { sum: 'comments.words' },
    cost: { sum: 'comments.rate', times: 'words' },
    authorName: { field: 'author.name' },
  },
})
const comments = (onRemove) =>
  store('comments', {
    fields: { articleId: ref('articles', { onRemove }) },
    records: [
      { articleId: 1, words: 1, rate: 0.1 },
      { articleId: 1, words: 2, rate: 0.1 },
    ],
  })
const likes = store('likes', {
  fields: { userId: ref('users'), articleId: ref('articles', { onRemove: 'cascade' }) },
  unique: [['userId', 'articleId']],
  records: [{ userId: 1, articleId: 2 }],
})
const routes = [
  on('/articles/:id', { read: 'articles' }),
  on('/articles', {
    list: 'articles',
    omit: ['comments', 'author'],
    sort: '{:query.sort}',
    where: { likeCount: integer({ gte: '{:query.likes}' }), 'comments.words': '{:query.words}' },
  }),
  on('POST /articles', { create: 'articles' }),
  on('POST /likes', { create: 'likes' }),
  on('DELETE /users/:id', { remove: 'users' }),
]
const blog = (onRemove = 'cascade') => mocked([users, articles, comments(onRemove), likes, ...routes])

describe('derived fields', () => {
  test('are shown, always current, and never stored', async () => {
    const { mock, body } = blog()
    const derived = {
      comments: [
        { id: 2, words: 2 },
        { id: 1, words: 1 },
      ],
      likeCount: 0,
      liked: false,
      words: 3,
      cost: 0.3,
      authorName: 'ann',
    }
    const stored = { id: 1, authorId: 1, state: 'draft' }
    expect(await body('/articles/1')).toEqual({ ...stored, author: { id: 1, name: 'ann' }, ...derived })
    await body('POST /likes', { userId: 2, articleId: 1 })
    mock.store('users').update(1, { name: 'anne' })
    mock.signIn(2)
    expect(await body('/articles/1')).toMatchObject({ likeCount: 1, liked: true, authorName: 'anne' })
    await body('POST /articles', { authorId: 1, ...derived })
    expect(mock.store('articles').find(3)).toEqual({ ...stored, id: 3 })
  })

  test('filter and sort a list, and omit leaves them out', async () => {
    const { body, ids } = blog()
    const found = await Promise.all(
      ['likes=1', 'words=2', 'sort=-likeCount', 'sort=authorName'].map((query) => ids(`/articles?${query}`)),
    )
    expect(found).toEqual([[2], [1], [2, 1], [1, 2]])
    expect(Object.keys((await body('/articles'))[0])).not.toContain('comments')
  })

  test('are part of what an override must fit', () => {
    const { mock } = blog()
    mock.override('GET /articles/:id', { patch: { likeCount: 7 } })
    for (const patch of [{ likeCount: 'many' }, { authorName: 1 }, { comments: [{ rate: 1 }] }])
      expect(() => mock.override('GET /articles/:id', { patch })).toThrow(`body.${Object.keys(patch)}`)
  })
})

test('a key of several fields is taken only as a whole', async () => {
  const { ask, status } = blog()
  expect([
    await status('POST /likes', { userId: 1, articleId: 1 }),
    await status('POST /likes', { userId: 2, articleId: 2 }),
  ]).toEqual([200, 200])
  expect(await ask('POST /likes', { userId: '1', articleId: 2 })).toMatchObject({
    status: 409,
    body: { differences: [{ field: 'body.userId' }, { field: 'body.articleId' }] },
  })
})

describe('onRemove', () => {
  const counts = ({ all }) => Object.values(all()).map(({ length }) => length)

  test.each([
    ['cascade', 200, [1, 1, 0, 1]],
    ['keep', 200, [1, 1, 2, 1]],
    ['restrict', 409, [2, 2, 2, 1]],
  ])('%s', async (onRemove, status, left) => {
    const api = blog(onRemove)
    expect([await api.status('DELETE /users/1'), counts(api)]).toEqual([status, left])
  })

  test('holds for a store’s own method, takes an id out of a list, and ends in a circle', () => {
    expect(() => blog('restrict').mock.store('articles').remove(1)).toThrow('while comments refer to it')
    const { mock, all } = mocked([
      store('tags', {
        fields: { nextId: ref('tags', { onRemove: 'cascade' }) },
        records: [{ nextId: 2 }, { nextId: 1 }, { nextId: 3 }],
      }),
      store('posts', {
        fields: { tagIds: list(ref('tags', { onRemove: 'cascade' })) },
        records: [{ tagIds: [1, 2, 3] }],
      }),
    ])
    mock.store('tags').remove(1)
    expect(all()).toEqual({ tags: [{ id: 3, nextId: 3 }], posts: [{ id: 1, tagIds: [3] }] })
  })
})

test('a reference may be sent as its record, and a store may have another key', async () => {
  const { body } = mocked([
    store('owners', { primaryKey: 'pk', count: 2 }),
    store('pets', {
      primaryKey: 'petId',
      fields: { owner: ref('owners', { as: 'owner' }), vetId: ref('owners', { as: 'vet' }) },
    }),
    on('POST /pets', { create: 'pets' }),
    on('/pets/:id', { read: 'pets' }),
  ])
  await body('POST /pets', { owner: { pk: 2 }, vet: '1' })
  expect(await body('/pets/1')).toEqual({ petId: 1, owner: { pk: 2 }, vetId: 1, vet: { pk: 1 } })
})

describe('first records are one world', () => {
  const stores = [
    store('comments', { count: 60, fields: { teamId: ref('teams'), writerId: ref('people'), postId: ref('posts') } }),
    store('posts', {
      count: 20,
      records: [{ teamId: 2 }, { authorId: 1 }],
      fields: { teamId: ref('teams'), authorId: ref('people'), tagIds: list(ref('tags')) },
    }),
    store('people', { count: 12, fields: { teamId: ref('teams'), bossId: anyOf(ref('people'), null) } }),
    store('teams', { count: 4, fields: { leadId: optional(ref('people')) } }),
    store('tags', { count: 8 }),
    store('votes', {
      count: 230,
      fields: { personId: ref('people'), postId: ref('posts') },
      unique: [['personId', 'postId']],
    }),
    store('badges', { count: 12, fields: { personId: ref('people') }, unique: ['personId'] }),
  ]

  test.each([0, 1, 2, 'tea'])('for the seed %s', (seed) => {
    const { comments, posts, people, teams, votes, badges } = mocked(stores, { seed }).all()
    const teamOf = (records, id) => records.find((one) => one.id === id).teamId
    for (const { teamId, authorId, tagIds } of posts) {
      expect(teamOf(people, authorId)).toBe(teamId)
      expect(tagIds).toEqual([...new Set(tagIds)].filter((id) => id >= 1 && id <= 8))
    }
    for (const { teamId, writerId, postId } of comments)
      expect([teamOf(people, writerId), teamOf(posts, postId)]).toEqual([teamId, teamId])
    for (const { id, teamId, bossId } of people.filter((one) => one.bossId))
      expect([teamOf(people, bossId), bossId < id]).toEqual([teamId, true])
    for (const [parents, children, key] of [
      [teams, people, 'teamId'],
      [people, posts, 'authorId'],
      [posts, comments, 'postId'],
    ]) {
      const counts = parents.map(({ id }) => children.filter((child) => child[key] === id).length)
      expect([counts[0] > 1, counts.includes(0)]).toEqual([true, true])
    }
    expect([
      new Set(votes.map(({ personId, postId }) => `${personId} ${postId}`)).size,
      new Set(badges.map(({ personId }) => personId)).size,
    ]).toEqual([230, 12])
  })

  test('whichever store is read first', () => {
    const { mock, all } = mocked(stores)
    for (const name of mock.stores().toReversed()) mock.store(name).list()
    expect(all()).toEqual(mocked(stores).all())
    expect(all()).not.toEqual(mocked(stores, { seed: 1 }).all())
  })

  test('and a record that is added agrees with what it refers to', () => {
    const { mock } = mocked(stores)
    for (const { id, teamId } of mock.store('people').list())
      expect(mock.store('posts').add({ authorId: id }).teamId).toBe(teamId)
  })
})
