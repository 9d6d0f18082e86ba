import { anyOf, integer, ref, store } from 'entente'
import * as fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { mocked, on } from './shop.ts'

const stores = [
  store('teams', { fields: { name: 'string' }, unique: ['name'], count: 1, derived: { size: { count: 'users' } } }),
  store('users', {
    fields: { email: 'email', age: integer({ gte: 0 }), teamId: anyOf(ref('teams', { onRemove: 'cascade' }), null) },
    unique: ['email'],
    records: [{ email: 'ann@shop.test', teamId: 1 }],
  }),
]
const signUp = on(
  'POST /sign-up',
  [
    { create: 'teams', if: '{:body.teamName}', from: { name: '{:body.teamName}' }, as: 'team' },
    { create: 'users', from: { email: '{:body.email}', age: '{:body.age}' }, set: { teamId: '{:team.id}' } },
  ],
  { response: { body: { team: '{:team}', user: '{:record}', token: '{:token}' } } },
)

test('a later step uses an earlier one, and a binding is as the last step left it', async () => {
  const { body } = mocked([...stores, signUp, on('/me', undefined, { response: { body: '{:user}' } })])
  const { team, user, token } = await body('POST /sign-up', { teamName: 'Tea', email: 'bob@shop.test' })
  expect([team, user.teamId]).toEqual([{ id: 2, name: 'Tea', size: 1 }, 2])
  expect(await body('/me', undefined, { authorization: token })).toEqual(user)
  for (const teamName of [undefined, '', false, null])
    expect(await body('POST /sign-up', { teamName })).toMatchObject({ team: null, user: { teamId: null } })
})

test('an optional step is excused what is missing or taken, and nothing else', async () => {
  const steps = [{ read: 'teams' }, { create: 'users', optional: true, as: 'made' }]
  const { body, status } = mocked([
    ...stores,
    on('POST /teams/:id', steps, { response: { body: ['{:record.id}', '{:made}'] } }),
  ])
  expect(await body('POST /teams/1', { email: 'ann@shop.test' })).toEqual([1, null])
  expect(await body('POST /teams/1', {})).toMatchObject([2, { id: 2 }])
  expect([await status('POST /teams/1', { age: -1 }), await status('POST /teams/9', {})]).toEqual([422, 404])
})

test('all, distinct and only', async () => {
  const { body } = mocked([
    store('lines', {
      records: [
        { cart: 1, tags: ['a', 'b'] },
        { cart: 1, tags: ['b'] },
        { cart: 2, tags: ['c'] },
      ],
    }),
    on('PATCH /carts/:cart', { update: 'lines', all: true, where: { cart: '{:params.cart}' }, only: ['id', 'seen'] }),
    on(
      '/tags',
      { list: 'lines', distinct: 'tags', limit: '{:query.limit}' },
      { response: { body: ['{:records}', '{:total}'] } },
    ),
    on('DELETE /lines', { remove: 'lines', all: true }, { response: { body: '{:total}' } }),
  ])
  expect(await body('PATCH /carts/1', { seen: true })).toEqual([
    { id: 1, seen: true },
    { id: 2, seen: true },
  ])
  expect(await body('/tags?limit=2')).toEqual([['a', 'b'], 3])
  expect([await body('DELETE /lines'), await body('/tags')]).toEqual([3, [[], 0]])
})

test('a function runs after the action has succeeded, with its bindings', async () => {
  const response = vi.fn((_, { bound, token }) => ({
    body: { size: bound.team.size, isSame: token(bound.record) === bound.token, token: token(1) },
  }))
  const { body, status } = mocked([
    ...stores,
    { ...signUp, response },
    on('/me', undefined, { response: { body: '{:user.email}' } }),
  ])
  expect([await status('POST /sign-up', { email: 'ann@shop.test' }), response.mock.calls]).toEqual([409, []])
  const { token, ...rest } = await body('POST /sign-up', { teamName: 'Tea' })
  expect([rest, await body('/me', undefined, { authorization: token })]).toEqual([
    { size: 1, isSame: true },
    'ann@shop.test',
  ])
})

test('a failed step leaves every store as it was, and tells nobody', async () => {
  const value = fc.oneof(
    fc.constantFrom('ann@shop.test', 'bob@shop.test', 'Tea', '', 1, 2, 3, -1, null, true),
    fc.jsonValue({ maxDepth: 1 }),
  )
  const sent = fc.dictionary(fc.constantFrom('id', 'name', 'email', 'age', 'teamId'), value, { maxKeys: 2 })
  const step = fc.record({
    verb: fc.constantFrom('create', 'create', 'update', 'remove', 'read'),
    name: fc.constantFrom('teams', 'users'),
    optional: fc.boolean(),
    all: fc.boolean(),
  })
  const written = ({ verb, name, optional, all }, at) => ({
    [verb]: name,
    optional,
    ...(verb !== 'create' && { where: { id: `{:body.${at}.id}` } }),
    ...((verb === 'create' || verb === 'update') && { from: `{:body.${at}.sent}` }),
    ...((verb === 'remove' || verb === 'update') && { all }),
  })
  const request = fc.array(fc.record({ id: fc.integer({ min: 1, max: 3 }), sent }), { minLength: 4, maxLength: 4 })
  const lists = [on('/users', { list: 'users', sort: 'email' }), on('/teams', { list: 'teams', sort: '-name' })]
  let undone = 0
  const property = fc.asyncProperty(
    fc.array(step, { minLength: 2, maxLength: 4 }),
    fc.array(request, { maxLength: 5 }),
    async (steps, requests) => {
      const open = () => mocked([...stores, ...lists, on('POST /run', steps.map(written))])
      const [api, twin] = [open(), open()]
      const heard = vi.fn()
      api.mock.on('entente:change', heard)
      const state = async ({ all, body }) => [all(), await body('/users'), await body('/teams')]
      for (const json of requests) {
        heard.mockClear()
        const status = await api.status('POST /run', json)
        if (status === 200) await twin.status('POST /run', json)
        else expect([[404, 409, 422].includes(status), heard.mock.calls]).toEqual([true, []])
        undone += Number(status !== 200 && steps[0].verb !== 'read')
        // The twin gets only the requests that succeed, so its ids and indexes have never been rolled back.
        expect(await state(api)).toEqual(await state(twin))
      }
    },
  )
  await fc.assert(property, { seed: 24, numRuns: 150 })
  expect(undone).toBeGreaterThan(100)
})
