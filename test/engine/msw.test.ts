import { createMock, get, namespace } from 'entente'
import { intercept, loadContracts, verify } from 'entente/node'
import * as msw3 from 'msw'
import { graphql as graphql3 } from 'msw/graphql'
import * as msw2 from 'msw2'
import { describe, expect, test, vi } from 'vitest'
import { listen, served } from '../support/http.ts'
import { project } from '../support/project.ts'

const send = (mock, path, init = undefined) => mock.handle(new Request(new URL(path, 'http://shop.test'), init))
const ask = async (...given) => (await send(...given))?.json()

describe.each([
  ['2', msw2, msw2.graphql],
  ['3', msw3, graphql3],
])('the handlers of msw %s', (_, { http, HttpResponse, passthrough, bypass }, graphql) => {
  const say = (value) => () => HttpResponse.json(value)
  const params = ({ params }) => HttpResponse.json(params)

  test.each([
    ['/users/:id', '/users/a%20b?q=1', { id: 'a b' }],
    ['/users/:id', '/users', undefined],
    ['/users', '/users/', {}],
    ['https://api.test/users/:id', 'https://api.test/users/1', { id: '1' }],
    ['https://api.test/users/:id', '/users/1', undefined],
    ['http://localhost:8080/a', 'http://localhost:8080/a', {}],
    ['*/users/:id', '/v1/users/1', { id: '1' }],
    ['/files/*', '/files/a/b.txt', { 0: 'a/b.txt' }],
    ['/files/:path+', '/files/a/b', {}],
    ['/café', '/caf%C3%A9x', undefined],
    [/\/users\/(\d+)/, '/v1/users/12', { 0: '12' }],
    [({ request }) => request.url.endsWith('?yes'), '/any?yes', {}],
    [({ request }) => request.url.endsWith('?yes'), '/any?no', undefined],
  ])('%s against %s', async (pattern, url, expected) => {
    const found = await ask(createMock([http.get(pattern, params)]), url)
    if (expected) expect(found).toMatchObject(expected)
    else expect(found).toBeUndefined()
  })

  test('keep their order, fall through, and pass through', async () => {
    const logged = vi.fn(() => {})
    const mock = createMock([
      http.all('*', logged),
      http.get('/a/:any', ({ params }) => (params.any === 'next' ? undefined : HttpResponse.json('first'))),
      http.get('/a/b', say('second')),
      http.get('/a/next', say('next')),
      http.get('/real', passthrough),
    ])
    for (const [path, body] of [['/a/b', 'first'], ['/a/next', 'next'], ['/real'], ['/none']])
      expect(await ask(mock, path)).toBe(body)
    expect(logged).toHaveBeenCalledTimes(4)
    expect(mock.calls().map(({ agreement, outcome }) => `${agreement} ${outcome}`)).toEqual([
      'GET /a/:any answered',
      'GET /a/next answered',
      'GET /real live',
      'undefined miss',
    ])
    expect(mock.counts().byAgreement).toEqual({ 'GET /a/:any': 1, 'GET /a/next': 1, 'GET /real': 1 })
  })

  test('once and generators start again in each mock, and at a reset', async () => {
    const handlers = [
      http.get('/a', say('once'), { once: true }),
      http.get('/a', function* () {
        yield HttpResponse.json(1)
        return HttpResponse.json(2)
      }),
    ]
    const four = async (mock) => [
      await ask(mock, '/a'),
      await ask(mock, '/a'),
      await ask(mock, '/a'),
      await ask(mock, '/a'),
    ]
    const mock = createMock(handlers)
    expect([await four(mock), await four(createMock(handlers))]).toEqual(Array(2).fill(['once', 1, 2, 2]))
    mock.reset()
    expect((await Promise.all([ask(mock, '/a'), ask(mock, '/a')])).sort()).toEqual([1, 'once'])
  })

  test('lose to an agreement, unless they were added later', async () => {
    const mock = createMock([http.get('/a/b', say('handler')), get('/a/:any', { from: 'agreement' })])
    expect(await ask(mock, '/a/b')).toEqual({ from: 'agreement' })
    const undo = mock.add(http.get('/a/b', say('added')))
    mock.add(http.get('/a/b', say('once'), { once: true }))
    expect([await ask(mock, '/a/b'), await ask(mock, '/a/b')]).toEqual(['once', 'added'])
    undo()
    expect(await ask(mock, '/a/b')).toEqual({ from: 'agreement' })
  })

  test('one that is added may leave the request to a handler of the same route', async () => {
    const mock = createMock([http.get('/a', say('file'))])
    mock.add(http.get('/a', say('once'), { once: true }))
    expect([await ask(mock, '/a'), await ask(mock, '/a')]).toEqual(['once', 'file'])
    expect(mock.calls('GET /a')).toHaveLength(2)
  })

  test('obey scenarios and overrides', async () => {
    const resolver = vi.fn(say({ n: 1, list: [1] }))
    const mock = createMock([http.get('/a', resolver)])
    mock.use('error')
    expect([(await send(mock, '/a')).status, await send(mock, '/b')]).toEqual([500, undefined])
    mock.use('offline')
    expect((await send(mock, '/a')).type).toBe('error')
    mock.use('live')
    expect(await send(mock, '/a')).toBeUndefined()
    expect(resolver).not.toHaveBeenCalled()
    mock.use('empty')
    mock.override('GET /a', { status: 202, patch: { n: 2 } })
    expect(await ask(mock, '/a')).toEqual({ n: 2, list: [] })
    expect(mock.calls().at(-1).response).toMatchObject({ status: 202, body: { n: 2 } })
    mock.use('loading')
    await expect(send(mock, '/a', { signal: AbortSignal.timeout(20) })).rejects.toThrow()
  })

  test('get the request whole, and give any Response', async () => {
    vi.spyOn(console, 'error').mockImplementation(() => {})
    const headers = [
      ['set-cookie', 'a=1'],
      ['set-cookie', 'b=2'],
    ]
    const mock = createMock([
      http.post('/bytes', async ({ request }) => new HttpResponse(await request.arrayBuffer(), { headers })),
      http.get('/cookies', ({ cookies }) => HttpResponse.json({ ...cookies, text: '{:a}', data: { $is: 'uuid4' } })),
      http.get('/error', () => HttpResponse.error()),
      http.get('/thrown', () => Promise.reject(new HttpResponse(null, { status: 403 }))),
      http.get('/broken', () => Promise.reject(new Error('boom'))),
    ])
    const bytes = await send(mock, '/bytes', { method: 'POST', body: new Uint8Array([8, 150, 255]) })
    expect([...new Uint8Array(await bytes.arrayBuffer()), ...bytes.headers.getSetCookie()]).toEqual([
      8,
      150,
      255,
      'a=1',
      'b=2',
    ])
    expect(await ask(mock, '/cookies', { headers: { cookie: 'a=1' } })).toEqual({
      a: '1',
      text: '{:a}',
      data: { $is: 'uuid4' },
    })
    expect([(await send(mock, '/error')).type, (await send(mock, '/thrown')).status]).toEqual(['error', 403])
    expect((await ask(mock, '/broken')).error).toMatch(/GET \/broken.*boom/)
  })

  test('answer GraphQL operations by name', async () => {
    const api = graphql.link('/graphql')
    const mock = createMock([
      api.query('GetUser', ({ variables }) => HttpResponse.json({ data: variables })),
      api.mutation('Rename', say({ data: 'renamed' })),
    ])
    const run = (query) =>
      send(mock, '/graphql', {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify({ query, variables: { id: 1 } }),
      })
    expect(await (await run('query GetUser { a }')).json()).toEqual({ data: { id: 1 } })
    expect(await (await send(mock, '/graphql?query=query GetUser { a }')).json()).toEqual({ data: {} })
    mock.pin('query GetUser', 'error')
    expect([(await run('query GetUser { a }')).status, (await run('mutation Rename { a }')).status]).toEqual([500, 200])
    expect(await run('query Other { a }')).toBeUndefined()
  })

  test('are named by a miss that comes near, and stand in for their host in a server', async () => {
    const handlers = [http.all('*', () => {}), http.get('https://api.test/users/:id', params)]
    const { url, mock } = await served(handlers)
    expect(await (await fetch(`${url}/users/1`)).json()).toEqual({ id: '1' })
    await fetch(`${url}/user/1`)
    expect(mock.calls()[1].miss.nearest.id).toBe('GET https://api.test/users/:id')
  })

  test('reach the network with bypass', async () => {
    const url = await listen((request, response) => response.end(request.headers.accept))
    const wrapping = async ({ request }) => HttpResponse.json([await (await fetch(bypass(request))).text()])
    const { close } = await intercept([http.get(`${url}/a`, wrapping)])
    const response = await fetch(`${url}/a`, { headers: { accept: 'a/b' } }).finally(close)
    expect(await response.json()).toEqual(['a/b'])
  })

  test('cannot take the prefix of a namespace', () => {
    expect(() => createMock([namespace('/api', [http.get('/a', say(1))])])).toThrow('namespace')
  })
})

const HANDLERS = `import { get } from 'entente'
import { HttpResponse, http } from 'msw'
export default [
  http.get('/a/:id', () => HttpResponse.json(1)),
  http.get('/a/:id', () => HttpResponse.json(2)),
  http.all('*', () => {}),
  get('/b', 1),
]`

test('the commands count handlers, and know where they were written', async () => {
  const { run, path } = project({ 'contracts/a.ts': HANDLERS }, ['entente', 'msw'])
  expect((await run(['check'])).stdout).toBe(
    '3 MSW handlers, which entente verify cannot check.\n1 agreement, 0 errors, 0 warnings\n',
  )
  expect((await run(['types'])).code).toBe(0)
  expect((await run(['docs'])).code).toBe(0)
  const contracts = await loadContracts(path('contracts'))
  const { url, mock } = await served(contracts)
  expect(mock.agreements().map(({ id, source }) => `${id} ${source.line}`)).toEqual([
    'GET /a/:id 4',
    'GET /a/:id #2 5',
    'ALL * 6',
    'GET /b 7',
  ])
  expect(await verify(contracts, { target: url })).toMatchObject({ passed: 1, failed: 0, skipped: 3 })
})
