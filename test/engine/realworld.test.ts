import { join } from 'node:path'
import { createMock } from 'entente'
import { loadContracts } from 'entente/node'
import { expect, test } from 'vitest'
import { send } from '../support/send.ts'

const contracts = await loadContracts(join(import.meta.dirname, '../fixtures/realworld'))

async function signedUp(mock, username) {
  const user = { username, email: `${username}@conduit.test`, password: 'tea' }
  const { body } = await send(mock, 'POST /api/users', { json: { user } })
  return (line, json) => send(mock, line, { json, headers: { authorization: `Token ${body.user.token}` } })
}

test('sign-up, sign-in and the current user', async () => {
  const mock = createMock(contracts)
  const ask = await signedUp(mock, 'reader')
  const signIn = (password) =>
    send(mock, 'POST /api/users/login', { json: { user: { email: 'reader@conduit.test', password } } })
  const { user } = (await signIn('tea')).body
  expect(Object.keys(user).sort()).toEqual(['bio', 'email', 'image', 'token', 'username'])
  expect((await ask('/api/user')).body).toEqual({ user })
  expect((await ask('PUT /api/user', { user: { bio: 'Hello' } })).body).toEqual({ user: { ...user, bio: 'Hello' } })
  for (const password of ['wrong', '', undefined])
    expect(await signIn(password)).toMatchObject({
      status: 401,
      body: { errors: { body: ['Wrong email or password'] } },
    })
  expect(await send(mock, 'POST /api/users', { json: { user: { email: user.email } } })).toMatchObject({
    status: 422,
    body: { errors: { body: [expect.stringContaining('email: expected a value that is not taken')] } },
  })
  expect(await send(mock, '/api/user')).toMatchObject({ status: 401, body: { errors: { body: [expect.any(String)] } } })
})

test('articles and comments, with their authors', async () => {
  const mock = createMock(contracts)
  const [ask, other] = [await signedUp(mock, 'reader'), await signedUp(mock, 'other')]
  const sent = { title: 'Tea, Déjà Vu!', description: 'd', body: 'b', tagList: ['brewing'] }
  const { article } = (await ask('POST /api/articles', { article: sent })).body
  const author = { username: 'reader', bio: expect.any(String), image: expect.any(String), following: false }
  const stamps = { createdAt: article.createdAt, updatedAt: article.createdAt }
  expect(article).toEqual({ ...sent, ...stamps, slug: 'tea-deja-vu', favorited: false, favoritesCount: 0, author })

  const all = (await send(mock, '/api/articles')).body
  expect([all.articles.length, all.articlesCount, all.articles[0]]).toEqual([20, 26, article])
  for (const query of ['tag=brewing', 'author=reader'])
    expect((await send(mock, `/api/articles?${query}`)).body).toEqual({ articles: [article], articlesCount: 1 })

  const { comment } = (await other('POST /api/articles/tea-deja-vu/comments', { comment: { body: 'Nice' } })).body
  expect(comment).toMatchObject({ id: 41, body: 'Nice', author: { username: 'other' } })
  expect((await send(mock, '/api/articles/tea-deja-vu/comments')).body).toEqual({ comments: [comment] })
  expect((await ask('DELETE /api/articles/tea-deja-vu/comments/41')).status).toBe(403)
  expect((await other('DELETE /api/articles/tea-deja-vu/comments/41')).status).toBe(204)

  expect((await other('PUT /api/articles/tea-deja-vu', { article: { title: 'Mine' } })).status).toBe(403)
  expect((await ask('PUT /api/articles/tea-deja-vu', { article: { body: 'c' } })).body.article.slug).toBe('tea-deja-vu')
  expect((await ask('DELETE /api/articles/tea-deja-vu')).status).toBe(204)
  expect((await send(mock, '/api/articles/tea-deja-vu/comments')).status).toBe(404)
})

test('what the functions write shows in the lists that are data', async () => {
  const mock = createMock(contracts)
  const ask = await signedUp(mock, 'reader')
  expect((await ask('/api/articles/feed')).body).toEqual({ articles: [], articlesCount: 0 })
  await ask('POST /api/profiles/writer/follow')
  const { articles } = (await ask('/api/articles/feed')).body
  expect(new Set(articles.map(({ author }) => author.username))).toEqual(new Set(['writer']))
  await ask(`POST /api/articles/${articles[0].slug}/favorite`)
  expect((await ask('/api/articles?favorited=reader')).body.articles).toMatchObject([{ slug: articles[0].slug }])
})
