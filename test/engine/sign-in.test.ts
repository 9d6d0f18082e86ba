import { createMock, get, namespace, post, resource, store } from 'entente'
import { expect, test, vi } from 'vitest'
import { bodyOf, send } from '../support/send.ts'

const users = store('users', {
  hidden: ['password'],
  records: [
    { id: 'é1', email: 'admin@shop.test', password: 'tea', role: 'admin', team: 'a' },
    { id: 'é2', email: 'member@shop.test', password: 'mint', role: 'member', team: 'b' },
  ],
})
const signIn = post(
  '/login',
  { user: '{:record}', jwt: '{:token}' },
  {
    auth: false,
    action: { read: 'users', where: { email: '{:body.email}', password: '{:body.password}' } },
    headers: { 'set-cookie': 'session={:token}; Path=/' },
  },
)
const api = (more = [], auth = { store: 'users', cookie: 'session', header: 'Authorization' }) =>
  createMock([users, namespace('', [signIn, get('/me', '{:user}'), more], { auth })])
const tokenOf = async (email, password) => (await bodyOf(api(), 'POST /login', { json: { email, password } })).jwt
const statusOf = async (...given) => (await send(...given)).status

test('a token has the shape of a JWT, and holds in another mock', async () => {
  const token = await tokenOf('admin@shop.test', 'tea')
  const { sub, exp } = JSON.parse(Buffer.from(token.split('.')[1], 'base64url').toString())
  expect([sub, exp > Date.now() / 1000 + 1e9]).toEqual(['é1', true])
  for (const headers of [
    { cookie: `session=${token}` },
    { authorization: `Bearer ${token}` },
    { authorization: token },
  ])
    expect(await bodyOf(api(), '/me', { headers })).toEqual({
      id: 'é1',
      email: 'admin@shop.test',
      role: 'admin',
      team: 'a',
    })
})

test('no token, a wrong one, one in the wrong place and that of a removed user get a 401', async () => {
  const token = await tokenOf('admin@shop.test', 'tea')
  const mock = api([], { store: 'users', cookie: 'session' })
  for (const headers of [{}, { cookie: 'session=a.b.c' }, { authorization: `Bearer ${token}` }])
    expect(await statusOf(mock, '/me', { headers })).toBe(401)
  mock.store('users').remove('é1')
  expect(await statusOf(mock, '/me', { headers: { cookie: `session=${token}` } })).toBe(401)
})

test('a failed sign-in sets no cookie, and does not repeat the password', async () => {
  const { status, headers, body } = await send(api(), 'POST /login', {
    json: { email: 'admin@shop.test', password: 'x9' },
  })
  expect([status, headers.get('set-cookie'), body]).toEqual([
    404,
    null,
    { error: 'The email or the password is wrong' },
  ])
})

test('signIn takes an id or fields, and lasts until signOut or a reset', async () => {
  const mock = api(get('/admin', 'ok', { auth: { allow: { role: 'admin' } } }))
  mock.signIn('é2')
  expect([await statusOf(mock, '/me'), await statusOf(mock, '/admin')]).toEqual([200, 403])
  expect(mock.calls().map(({ user, failure }) => [user, failure])).toEqual([
    ['é2', undefined],
    ['é2', 'forbidden'],
  ])
  mock.signIn({ role: 'admin' })
  expect([await statusOf(mock, '/admin'), mock.state().user]).toEqual([200, { store: 'users', id: 'é1' }])
  mock.signOut()
  expect(await statusOf(mock, '/me')).toBe(401)
  mock.signIn('é1')
  mock.reset()
  expect(await statusOf(mock, '/me')).toBe(401)
  expect(() => mock.signIn({ role: 'owner' })).toThrow('No record of users has {"role":"owner"}')
  expect(() => createMock([]).signIn(1)).toThrow('no agreement has "auth"')
})

test('a function gets the user, and runs only once auth has passed', async () => {
  const respond = vi.fn((_, { user }) => ({ body: { user } }))
  const mock = api([get('/f', respond), get('/open', respond, { auth: 'optional' })])
  expect(await statusOf(mock, '/f')).toBe(401)
  expect(respond).not.toHaveBeenCalled()
  expect(await bodyOf(mock, '/open')).toEqual({ user: null })
  mock.signIn('é2')
  expect((await bodyOf(mock, '/f')).user).toEqual({ id: 'é2', email: 'member@shop.test', role: 'member', team: 'b' })
})

test("records belong to the user's team, and a resource is guarded too", async () => {
  const mock = api([
    resource('notes', { records: [{ team: 'a' }, { team: 'b' }] }),
    { request: { path: '/mine' }, action: { list: 'notes', where: { team: '{:user.team}' } } },
  ])
  expect(await statusOf(mock, '/notes')).toBe(401)
  mock.signIn('é2')
  expect(await bodyOf(mock, '/mine')).toEqual([{ id: 2, team: 'b' }])
})

test('a scenario that fails answers whoever asks', async () => {
  const mock = api()
  mock.use('error')
  expect(await statusOf(mock, '/me')).toBe(500)
})
