import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { get, namespace, ref, resource, store } from 'entente'
import { loadContracts, verify } from 'entente/node'
import { expect, test } from 'vitest'
import { createBackend } from '../../example/backend/server.ts'
import setup from '../../example/backend/setup.ts'
import { REPO } from '../support/folder.ts'
import { listen, served } from '../support/http.ts'

const realworld = await loadContracts(join(REPO, 'test/fixtures/realworld'))
const outcomes = ({ results }) =>
  Object.fromEntries(results.map(({ id, scenario, outcome }) => [scenario ? `${id} [${scenario}]` : id, outcome]))
const withOutcome = (report, wanted) => Object.keys(outcomes(report)).filter((id) => outcomes(report)[id] === wanted)
/** The same API, as a backend that has never heard of the contract's own users. */
const stranger = () => JSON.parse(JSON.stringify(realworld).replace('correct-horse', 'other')).map(withoutFunctions)
const withoutFunctions = (entry) =>
  entry.contracts ? { ...entry, contracts: entry.contracts.filter(({ id }) => id) } : entry

test("the example's backend passes, signed in by its cookie, and is left as it was", async () => {
  const target = await listen(createBackend())
  const report = await verify(join(REPO, 'example/contracts'), { target, setup })
  expect(withOutcome(report, 'failed')).toEqual([])
  expect(withOutcome(report, 'passed').slice(0, 6)).toEqual([
    'sign-in',
    'sign-in [wrong-password]',
    'POST /api/cart',
    'GET /api/cart',
    'GET /api/cart/total',
    'PATCH /api/cart/:id',
  ])
  expect([outcomes(report).me, ...withOutcome(report, 'passed').slice(-2)]).toEqual([
    'passed',
    'DELETE /api/cart/:id',
    'sign-out',
  ])
  expect(await (await fetch(`${target}/api/cart`)).json()).toEqual([])
})

test('it signs up where it cannot sign in, creates before it reads, and removes last, run after run', async () => {
  const { url, mock } = await served(stranger())
  for (const _ of [1, 2]) {
    const report = await verify(realworld, { target: url })
    const passed = withOutcome(report, 'passed')
    expect([withOutcome(report, 'failed'), passed.length]).toEqual([[], 15])
    expect([...passed.slice(0, 4), ...passed.slice(-2)]).toEqual([
      'sign-up',
      'sign-in',
      'add-article',
      'add-comment',
      'remove-comment',
      'remove-article',
    ])
    expect(JSON.stringify(report)).not.toContain('eyJ')
  }
  expect([mock.store('articles').list().length, mock.store('comments').list().length]).toEqual([25, 40])
  expect(mock.calls('me')[0].request.headers.authorization).toMatch(/^Token eyJ/)
})

test('a refused sign-in fails the run, although only GET was chosen', async () => {
  const report = await verify(realworld, { target: (await served(stranger())).url, methods: ['GET'] })
  expect([report.ok, withOutcome(report, 'failed')]).toEqual([false, ['sign-in']])
  expect(report.results.find(({ id }) => id === 'me').reason).toContain('--header "authorization: Token TOKEN"')
})

test("it never changes the contract's own user", async () => {
  const { url, mock } = await served(realworld)
  const before = mock.store('users').find(1)
  expect(outcomes(await verify(realworld, { target: url }))['update-me']).toBe('passed')
  expect(mock.store('users').find(1)).toEqual(before)
})

test('a field that has drifted in an embedded record fails', async () => {
  const { url } = await served(realworld)
  const target = await listen(async (request, response) => {
    const { authorization = '' } = request.headers
    const headers = { authorization, 'content-type': 'application/json' }
    const real = await fetch(url + request.url, {
      method: request.method,
      headers,
      body: (await text(request)) || undefined,
    })
    response
      .writeHead(real.status, headers)
      .end((await real.text()).replaceAll('"following":false', '"following":"no"'))
  })
  const { results } = await verify(realworld, { target, ids: ['article', 'me'] })
  expect(results.map(({ id, differences }) => [id, differences.map(({ field }) => field)])).toEqual([
    ['me', []],
    ['article', ['body.article.author.following']],
  ])
})

const users = store('users', { records: [{ role: 'member' }] })
const guarded = [
  users,
  namespace('', [get('/me', '{:user}'), get('/admin', 1, { auth: { allow: { role: 'admin' } } })], {
    auth: { store: 'users' },
  }),
]

test('it never passes what it saw only as a 401', async () => {
  const { url, mock } = await served(guarded)
  const without = await verify(guarded, { target: url })
  expect([without.ok, without.skipped, without.results[0].reason]).toEqual([
    false,
    2,
    expect.stringContaining('--header'),
  ])
  const headers = { Authorization: 'Bearer expired' }
  expect(outcomes(await verify(guarded, { target: url, headers }))).toEqual({
    'GET /me': 'failed',
    'GET /admin': 'failed',
  })
  mock.signIn(1)
  expect(outcomes(await verify(guarded, { target: url, headers }))).toEqual({
    'GET /me': 'passed',
    'GET /admin': 'skipped',
  })
})

test("a resource's round names a record that the backend has, and a value that it lacks", async () => {
  const contracts = (id) => [
    resource('teams', { only: ['list'], records: [{ id }] }),
    resource('members', {
      fields: { email: 'email', pin: 'integer', teamId: ref('teams', { as: 'team' }) },
      hidden: ['pin'],
      unique: ['email'],
    }),
  ]
  const report = await verify(contracts(1), { target: (await served(contracts(77))).url })
  expect([withOutcome(report, 'failed'), report.passed]).toEqual([[], 7])
})
