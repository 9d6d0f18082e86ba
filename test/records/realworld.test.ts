import { join } from 'node:path'
import { createMock } from 'entente'
import { loadContracts } from 'entente/node'
import { expect, test } from 'vitest'
import { REPO } from '../support/folder.ts'
import { project } from '../support/project.ts'
import { bodyOf, send } from '../support/send.ts'

const FILE = join(REPO, 'docs/examples/realworld.yaml')
const contracts = await loadContracts(FILE)

async function signedUp(mock, username) {
  const user = { username, email: `${username}@conduit.test`, password: 'tea' }
  const { token } = (await bodyOf(mock, 'POST /api/users', { json: { user } })).user
  const ask = (line, json) => send(mock, line, { json, headers: { authorization: `Token ${token}` } })
  return Object.assign(ask, { body: async (...given) => (await ask(...given)).body })
}

const draft = (title, more) => ({ article: { title, description: 'd', body: 'b', ...more } })

test('it is 19 agreements of data, which check, types and docs take', async () => {
  expect(createMock(JSON.parse(JSON.stringify(contracts))).agreements()).toHaveLength(19)
  const app = project()
  const outputs = await Promise.all(
    [['check'], ['types', '--out', '-'], ['docs', '--out', '-']].map(([command, ...flags]) =>
      app.run([command, FILE, ...flags]),
    ),
  )
  const [checked, types, docs] = outputs.map(({ output }) => output)
  expect(checked).toContain('19 agreements, 0 errors, 0 warnings')
  expect(types).toMatch(/ArticlesRecord.*?favoritesCount: number\s+favorited: boolean/s)
  expect(docs).toContain('favoritesCount')
})

test('an account is made, read, changed and signed in to', async () => {
  const mock = createMock(contracts)
  const ask = await signedUp(mock, 'reader')
  const { user } = await ask.body('/api/user')
  expect(user).toEqual({ username: 'reader', email: 'reader@conduit.test', bio: '', image: '', token: user.token })
  expect(await ask.body('PUT /api/user', { user: { bio: 'Hi', password: 'mint' } })).toEqual({
    user: { ...user, bio: 'Hi' },
  })
  const signIn = async (password) =>
    (await send(mock, 'POST /api/users/login', { json: { user: { email: user.email, password } } })).status
  expect([await signIn('tea'), await signIn('mint'), await signIn(['x', 'mint'])]).toEqual([401, 200, 401])
  expect((await send(mock, 'POST /api/users', { json: { user: { ...user, password: 'x' } } })).status).toBe(422)
})

test('following shows in profiles, in authors and in the feed, for the one who follows', async () => {
  const mock = createMock(contracts)
  const [reader, poet] = [await signedUp(mock, 'reader'), await signedUp(mock, 'poet')]
  await poet('POST /api/articles', draft('Ode'))
  expect(await reader.body('/api/articles/feed')).toEqual({ articles: [], articlesCount: 0 })
  const profile = { username: 'poet', bio: '', image: '', following: true }
  for (const _ of [1, 2]) expect(await reader.body('POST /api/profiles/poet/follow')).toEqual({ profile })
  expect(await reader.body('/api/articles/feed')).toMatchObject({
    articles: [{ slug: 'ode', author: profile }],
    articlesCount: 1,
  })
  expect((await bodyOf(mock, '/api/profiles/poet')).profile.following).toBe(false)
  for (const _ of [1, 2]) expect((await reader.body('DELETE /api/profiles/poet/follow')).profile.following).toBe(false)
  expect((await reader.body('/api/articles/feed')).articlesCount).toBe(0)
  expect((await reader('POST /api/profiles/nobody/follow')).status).toBe(404)
})

test('favourites are counted, and filters and tags follow the articles', async () => {
  const mock = createMock(contracts)
  const [reader, poet] = [await signedUp(mock, 'reader'), await signedUp(mock, 'poet')]
  const { article } = await poet.body(
    'POST /api/articles',
    draft('Ode', { tagList: ['verse', 'a', 'b'], favoritesCount: 9 }),
  )
  expect(article).toMatchObject({ slug: 'ode', favorited: false, favoritesCount: 0 })
  for (const _ of [1, 2]) await reader('POST /api/articles/ode/favorite')
  expect((await poet.body('POST /api/articles/ode/favorite')).article).toMatchObject({
    favorited: true,
    favoritesCount: 2,
  })
  expect((await poet.body('DELETE /api/articles/ode/favorite')).article).toMatchObject({
    favorited: false,
    favoritesCount: 1,
  })

  const { body: _, ...listed } = { ...article, favoritesCount: 1 }
  for (const query of ['tag=verse', 'author=poet', 'favorited=reader'])
    expect(await bodyOf(mock, `/api/articles?${query}`)).toEqual({ articles: [listed], articlesCount: 1 })
  expect(await bodyOf(mock, '/api/articles?offset=20')).toMatchObject({ articles: { length: 6 }, articlesCount: 26 })
  const { tags } = await bodyOf(mock, '/api/tags')
  expect([tags[0], new Set(tags).size]).toEqual(['verse', tags.length])
  await poet('PUT /api/articles/ode', { article: { tagList: [] } })
  expect((await bodyOf(mock, '/api/tags')).tags).not.toContain('verse')
})

test('only authors change what they wrote, and an article takes its comments and favourites with it', async () => {
  const mock = createMock(contracts)
  const [reader, poet] = [await signedUp(mock, 'reader'), await signedUp(mock, 'poet')]
  await poet('POST /api/articles', draft('Ode'))
  const comment = async () =>
    (await reader.body('POST /api/articles/ode/comments', { comment: { body: 'Fine' } })).comment
  const [first, second] = [await comment(), await comment()]
  await reader('POST /api/articles/ode/favorite')
  const statuses = [
    await poet(`DELETE /api/articles/ode/comments/${first.id}`),
    await reader(`DELETE /api/articles/ode/comments/${first.id}`),
    await reader('PUT /api/articles/ode', draft('Mine')),
    await reader('DELETE /api/articles/ode'),
    await send(mock, 'DELETE /api/articles/ode'),
  ]
  expect(statuses.map(({ status }) => status)).toEqual([403, 204, 403, 403, 401])
  expect((await poet.body('PUT /api/articles/ode', { article: { title: 'New ode' } })).article.slug).toBe('new-ode')
  expect(await bodyOf(mock, '/api/articles/new-ode/comments')).toEqual({ comments: [second] })
  await poet('DELETE /api/articles/new-ode')
  expect([mock.store('comments').list().length, mock.store('favorites').list().length]).toEqual([40, 20])
})
