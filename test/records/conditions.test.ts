import { anyOf, date, float, integer, notAnyOf, optional, ref, regex, store } from 'entente'
import { describe, expect, test } from 'vitest'
import { mocked, on } from './shop.ts'

const teams = store('teams', { count: 3 })
const users = store('users', {
  fields: { teamId: optional(anyOf(ref('teams'), null)) },
  hidden: ['password'],
  records: [
    { name: 'ann', password: 'tea', role: 'admin', teamId: 1 },
    { name: 'bob', password: 'mint', role: 'member', teamId: null },
    { name: 'cy', role: 'member', teamId: 2 },
  ],
})
const notes = store('notes', {
  fields: { ownerId: ref('users'), teamId: anyOf(ref('teams'), null) },
  records: [
    { text: 'a.c', price: 1, day: '2025-01-10', ownerId: 1, teamId: 1, open: false },
    { text: 'abc', price: 5, day: '2025-02-10', ownerId: 2, teamId: null, open: true },
    { text: 'xyz', price: 9, day: '2025-03-10', ownerId: 3, teamId: 2, open: false },
  ],
})
const api = (...agreements) => mocked([teams, users, notes, ...agreements])

describe('a list', () => {
  const [MINE, OPEN] = [{ ownerId: '{:user.id}' }, { open: true }]

  test.each([
    [{ teamId: '{:user.teamId}' }, 1, '', [1]],
    [{ teamId: '{:user.teamId}' }, 2, '', []],
    [MINE, undefined, '', []],
    [{ ownerId: '{:user.nickname}' }, 1, '', []],
    [{ ownerId: '{:usr.id}' }, 1, '', []],
    [{ ownerId: notAnyOf('{:user.id}') }, undefined, '', []],
    [{ ownerId: notAnyOf('{:user.id}') }, 1, '', [2, 3]],
    [{ ownerId: anyOf('{:user.id}', 3) }, undefined, '', [3]],
    [{ ownerId: ['{:query.a}', '{:query.b}'] }, 1, '', [1, 2, 3]],
    [[MINE, OPEN], 3, '', [2, 3]],
    [[MINE, OPEN], undefined, '', [2]],
    [[{ text: '{:query.a}' }, { day: '{:query.a}' }], 1, '', []],
    [[{ text: '{:query.a}' }, { price: '{:query.b}' }], 1, 'a=abc', [2]],
    [[MINE, { '{:user.role}': 'admin' }], 1, '', [1, 2, 3]],
    [[MINE, { '{:user.role}': 'admin' }], 2, '', [2]],
    [{ price: integer({ gte: '{:query.a}', lt: '{:query.b}' }) }, 1, 'a=5', [2, 3]],
    [{ price: float({ gte: '{:query.a}', lt: '{:query.b}' }) }, 1, 'a=1.5&b=9', [2]],
    [{ price: integer({ gte: '{:query.a}' }) }, 1, '', [1, 2, 3]],
    [{ price: integer({ gte: '{:user.least}' }) }, 1, '', []],
    [{ day: date({ from: '{:query.a}', to: '{:query.b}' }) }, 1, 'a=2025-02-01&b=2025-02-10', [2]],
    [{ text: regex('.*{:query.a}.*') }, 1, 'a=.', [1]],
  ])('where %j, for the user %s and ?%s', async (where, user, query, expected) => {
    const { mock, ids } = api(on('/notes', { list: 'notes', where }))
    if (user) mock.signIn(user)
    expect(await ids(`/notes?${query}`)).toEqual(expected)
  })

  test('refuses a bound that is no number', async () => {
    const { ask } = api(on('/notes', { list: 'notes', where: { price: integer({ gte: '{:query.min}' }) } }))
    expect(await ask('/notes?min=few')).toMatchObject({ status: 400, body: { differences: [{ field: 'query.min' }] } })
  })

  test.each(['password', '-password', 'password,desc', 'nonsense'])(
    'ignores the sort %s from a client',
    async (sort) => {
      const { ids } = api(
        on('/users', { list: 'users', sort: ['{:query.sort}', '-name'], filter: '{:query}' }),
        on('/notes', { list: 'notes', sort: '{:query.sort}' }),
      )
      expect(await ids(`/users?sort=${sort}&password=tea&password_like=t`)).toEqual([3, 2, 1])
      expect(await ids(`/notes?sort=ownerId.${sort}`)).toEqual([1, 2, 3])
    },
  )

  test.each(['-price', 'price,desc', 'price:desc', 'price%20DESC', 'price&order=desc'])(
    'reads the sort %s',
    async (sort) => {
      const { ids } = api(on('/notes', { list: 'notes', sort: '{:query.sort}', order: '{:query.order}' }))
      expect(await ids(`/notes?sort=${sort}`)).toEqual([3, 2, 1])
    },
  )
})

describe('one record', () => {
  const WRONG = [['x', 'tea'], ['tea'], null, 'null', '', undefined, { $is: 'text' }, '{:record.password}']

  test.each([
    { where: { name: '{:body.name}', password: '{:body.password}' } },
    { where: { name: '{:body.name}' }, allow: { password: anyOf('{:body.password}') } },
    { where: { name: '{:body.name}' }, allow: { password: ['{:body.password}'] } },
  ])('is signed in to only with its password, by %j', async (keys) => {
    const { status } = api(on('POST /login', { read: 'users', ...keys }))
    expect(await status('POST /login', { name: 'ann', password: 'tea' })).toBe(200)
    for (const name of ['ann', 'cy'])
      for (const password of WRONG) expect([403, 404]).toContain(await status('POST /login', { name, password }))
  })

  test('is allowed to its owner or an admin', async () => {
    const allow = [{ ownerId: '{:user.id}' }, { '{:user.role}': 'admin' }]
    const { mock, status } = api(on('/notes/:id', { read: 'notes', allow }))
    const statuses = [await status('/notes/2')]
    for (const user of [1, 2, 3]) {
      mock.signIn(user)
      statuses.push(await status('/notes/2'))
    }
    expect(statuses).toEqual([403, 200, 200, 403])
  })

  test('a value of the request is compared with one of the user, and never with a list of guesses', async () => {
    const { mock, status } = api(
      on('POST /check', undefined, { auth: { allow: { '{:body.old}': '{:user.password}' } }, response: {} }),
    )
    mock.signIn(1)
    const answers = await Promise.all(
      ['tea', 'x', ['x', 'tea'], undefined].map((old) => status('POST /check', { old })),
    )
    expect(answers).toEqual([200, 403, 403, 403])
  })
})

describe('a write', () => {
  test("with nobody signed in takes neither the client's owner nor a random one", async () => {
    const set = { ownerId: '{:user.id}' }
    const { body } = api(on('POST /notes', { create: 'notes', set }), on('PATCH /notes/:id', { update: 'notes', set }))
    for (const sent of [{}, { ownerId: 1 }]) expect((await body('POST /notes', sent)).ownerId).toBeNull()
    expect((await body('PATCH /notes/2', { ownerId: 1 })).ownerId).toBe(2)
  })

  test('on all records takes none when a value is missing', async () => {
    const { body, all } = api(on('DELETE /notes', { remove: 'notes', all: true, where: { id: '{:body.ids}' } }))
    expect([await body('DELETE /notes', {}), all().notes.length]).toEqual([[], 3])
    expect([await body('DELETE /notes', { ids: [1, 3] }), all().notes]).toMatchObject([
      [{ id: 1 }, { id: 3 }],
      [{ id: 2 }],
    ])
  })

  const admins = on('/admin', undefined, { auth: { allow: { role: 'admin' } }, response: {} })
  const byStep = on('/users/:id', { read: 'users', allow: [{ id: '{:user.id}' }, { '{:user.role}': 'admin' }] })
  const role = { enum: ['admin', 'member'] }

  test.each([
    [{ fields: { role: anyOf('admin', 'member') } }, admins, 'member'],
    [{ fields: { role: anyOf('admin', 'member') } }, byStep, 'member'],
    [{ schema: { properties: { role }, required: ['role'] } }, admins, 'member'],
    [{ records: [{ role: 'admin' }, { role: 'member' }] }, admins, 'member'],
    [{ records: [{ role: 'admin' }] }, admins, undefined],
    [{ fields: { role: anyOf('admin', 'member') }, defaults: { role: 'admin' } }, admins, 'admin'],
  ])('never invents a value that an allow asks for: %j', async (options, guarded, expected) => {
    const { body } = mocked([store('users', options), guarded, on('POST /users', { create: 'users' })])
    for (let made = 0; made < 12; made++) expect((await body('POST /users', {})).role).toBe(expected)
  })

  test('never puts a new user into a team whose members are allowed something', async () => {
    const members = store('users', { fields: { teamId: ref('teams') } })
    const guarded = on('/teams/:id', { read: 'teams', allow: { id: '{:user.teamId}' } })
    const { body } = mocked([teams, members, guarded, on('POST /users', { create: 'users' })])
    expect(await body('POST /users', {})).toEqual({ id: 1, teamId: null })
  })
})
