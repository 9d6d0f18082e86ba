import { expect, test } from 'vitest'
import { answers, description, inPath, inQuery, integer, list, object, ref, served, takes, text } from './described.ts'
import * as styles from './styles.ts'

const open = (api, entry = {}) => served({ 'main.json': { openapi: './api.json', ...entry }, 'api.json': api })
const bearer = (token) => ({ headers: { authorization: `Bearer ${token}` } })
const form = (username, password) => ({ body: new URLSearchParams({ username, password }) })
const LOGIN = 'POST /login/access-token'

test("with no token the first user asks, an active admin, and OAuth2's form signs anybody in", async () => {
  const { ask, body, mock } = await open(styles.fastapi)
  const first = await body('/users/me', bearer('from-elsewhere'))
  expect([first, (await body('/users/')).data[0]]).toEqual([{ ...first, is_active: true, is_superuser: true }, first])

  const { access_token, token_type } = await body(LOGIN, form('kim@shop.test', 'tea'))
  const kim = bearer(access_token)
  const me = await body('PATCH /users/me', { ...kim, json: { full_name: 'Kim' } })
  expect([token_type, me]).toEqual([
    'bearer',
    { id: me.id, email: 'kim@shop.test', full_name: 'Kim', is_active: true, is_superuser: false },
  ])
  expect(await body(`/users/${me.id}`)).toEqual(me)
  expect((await body('POST /items/', { ...kim, json: { title: 'Tea' } })).owner_id).toBe(me.id)
  expect(await ask(LOGIN, form('kim@shop.test', 'coffee'))).toMatchObject({
    status: 401,
    body: { detail: expect.any(String) },
  })

  const change = async (current_password) =>
    (await ask('PATCH /users/me/password', { ...kim, json: { current_password, new_password: 'mate' } })).status
  expect([await change('coffee'), await change('tea')]).toEqual([403, 200])
  expect([
    (await ask(LOGIN, form('kim@shop.test', 'tea'))).status,
    (await ask(LOGIN, form('kim@shop.test', 'mate'))).status,
  ]).toEqual([401, 200])
  mock.signIn({ email: 'kim@shop.test' })
  expect(await body('/users/me')).toEqual(me)
})

test('enforce asks for a token and a known user, and refuses a second sign-up', async () => {
  const { ask, body } = await open(styles.fastapi, { enforce: true })
  const json = { email: 'kim@shop.test', password: 'tea' }
  const refused = [
    await ask('/items/'),
    await ask('/items/', bearer('from-elsewhere')),
    await ask(LOGIN, form(json.email, 'tea')),
  ]
  expect(refused).toMatchObject(Array(3).fill({ status: 401, body: { detail: expect.any(String) } }))
  const user = await body('POST /users/signup', { json })
  expect((await ask('POST /users/signup', { json })).status).toBe(409)
  expect(await body('/users/me', bearer((await body(LOGIN, form(json.email, 'tea'))).access_token))).toEqual(user)
})

test('a refresh keeps the user, and after a sign-out nobody asks', async () => {
  const { ask, body } = await open(styles.django)
  const { refresh } = await body('POST /api/token/', { json: { username: 'kim', password: 'tea' } })
  await ask('POST /api/auth/logout/')
  expect((await ask('/api/auth/user/')).status).toBe(401)
  const { access } = await body('POST /api/token/refresh/', { json: { refresh } })
  expect((await body('/api/auth/user/', bearer(access))).username).toBe('kim')
})

test('a sign-in that documents a cookie sets it', async () => {
  const { mock, ask, body } = await open(styles.verbs)
  const post = (path, json) =>
    mock.handle(
      new Request(`http://app.test${path}`, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify(json),
      }),
    )
  const [cookie] = (await post('/signin', { email: 'kim@shop.test', password: 'tea' })).headers
    .get('set-cookie')
    .split(';')
  expect([cookie.slice(0, 4), (await body('/me', { headers: { cookie } })).email]).toEqual(['sid=', 'kim@shop.test'])
  expect((await post('/signout')).headers.get('set-cookie')).toBe('sid=; Path=/; Max-Age=0')
  expect((await ask('/me')).status).toBe(401)
})

test('with no way to sign in, enforce takes any credential in the right place, and docs asks for it', async () => {
  const { ask } = await open(styles.keyed, { enforce: true })
  const statuses = [await ask('/teams'), await ask('/teams', bearer('any')), await ask('/teams?api_key=any')]
  expect(statuses.map(({ status }) => status)).toEqual([401, 401, 200])

  const { app } = await open({
    ...description({ '/teas': { get: answers(text) } }),
    ...{ info: { title: 'Tea API' }, servers: [{ url: 'https://tea.test/v1' }], security: [{ key: [] }] },
    components: { securitySchemes: { key: { type: 'apiKey', in: 'header', name: 'X-Key' } } },
  })
  const page = (await app.run(['docs', 'api.json', '--out', '-'])).output.replaceAll('&#39;', "'")
  expect(page).toMatch(/<title>Tea API.*header, required.*curl https:\/\/tea.test\/v1\/teas \\\n +-H 'x-key: TOKEN'/s)
})

test('a profile is a view of a user, a like is that of whoever asks, and Basic names a user', async () => {
  const user = object({ user: object({ email: text, username: text, token: text }) })
  const post = object({
    slug: text,
    title: text,
    liked: { type: 'boolean' },
    likesCount: integer,
    author: ref('Profile'),
  })
  const slug = { parameters: [inPath('slug', text)] }
  const { ask, body } = await open({
    ...description({
      '/users': {
        post: {
          ...takes(object({ user: object({ username: text, email: text, password: text }) }), user),
          security: [],
        },
      },
      '/users/login': {
        post: { ...takes(object({ user: object({ username: text, password: text }) }), user), security: [] },
      },
      '/user': { get: answers(user), put: takes(object({ user: object({ bio: text }) }), user) },
      '/profiles/{username}': { get: answers(ref('Profile')) },
      '/posts': {
        get: answers(list(post), { parameters: [inQuery('liked', text), inQuery('author', text)] }),
        post: takes(object({ title: text }), post),
      },
      '/posts/{slug}': { ...slug, get: answers(post) },
      '/posts/{slug}/like': { ...slug, post: answers(post), delete: answers(post) },
    }),
    security: [{ bearer: [] }, { basic: [] }],
    components: {
      schemas: { Profile: object({ username: text, bio: text }) },
      securitySchemes: { bearer: { type: 'http', scheme: 'bearer' }, basic: { type: 'http', scheme: 'basic' } },
    },
  })
  const signedUp = await body('POST /users', {
    json: { user: { username: 'kim', email: 'kim@shop.test', password: 'tea' } },
  })
  const kim = bearer(signedUp.user.token)
  expect(await body('/user', kim)).toEqual(signedUp)
  await ask('PUT /user', { ...kim, json: { user: { bio: 'Drinks tea' } } })
  expect(await body('/profiles/kim')).toEqual({ username: 'kim', bio: 'Drinks tea' })
  const written = await body('POST /posts', { ...kim, json: { title: 'Green tea' } })
  expect(written).toMatchObject({ liked: false, likesCount: 0, author: await body('/profiles/kim') })
  await ask('POST /posts/green-tea/like', kim)
  expect(await body('POST /posts/green-tea/like', kim)).toMatchObject({ liked: true, likesCount: 1 })
  expect(await body('/posts?liked=kim&author=kim')).toEqual([{ ...written, likesCount: 1 }])
  expect(await body('DELETE /posts/green-tea/like', kim)).toEqual(written)
  const basic = (password) => ask('/user', { headers: { authorization: `Basic ${btoa(`kim:${password}`)}` } })
  expect([(await basic('tea')).body, (await basic('mate')).status]).toEqual([signedUp, 401])
})
