import { createMock, get, post } from 'entente'
import { describe, expect, test, vi } from 'vitest'
import { bodyOf, send } from '../support/send.ts'

const echo = () =>
  createMock({ request: { method: 'POST', path: '/echo', body: '{:all}' }, response: { body: { all: '{:all}' } } })
const FORM = { 'content-type': 'application/x-www-form-urlencoded' }

describe('bodies', () => {
  test.each([
    ['user[name]=a+b&user[tags][]=x&user[tags][]=y', { user: { name: 'a b', tags: ['x', 'y'] } }],
    ['id=1&id=2', { id: ['1', '2'] }],
    ['rows[1][n]=b&rows[0][n]=a&far[999999999]=z', { rows: [{ n: 'a' }, { n: 'b' }], far: ['z'] }],
    ['a[=1&b]=2', { 'a[': '1', 'b]': '2' }],
  ])('the form %s', async (body, all) => {
    expect(await bodyOf(echo(), 'POST /echo', { headers: FORM, body })).toEqual({ all })
  })

  test('multipart, text and other charsets', async () => {
    const body = new FormData()
    body.set('user[name]', 'é')
    body.set('photo', new File(['abc'], 'a.png', { type: 'image/png' }))
    expect((await bodyOf(echo(), 'POST /echo', { body })).all).toEqual({
      user: { name: 'é' },
      photo: { name: 'a.png', type: 'image/png', size: 3 },
    })
    expect((await bodyOf(echo(), 'POST /echo', { body: '{not json' })).all).toBe('{not json')
    const latin = { body: new Uint8Array([0xe9]), headers: { 'content-type': 'text/plain; charset=latin1' } }
    expect((await bodyOf(echo(), 'POST /echo', latin)).all).toBe('é')
  })

  test.each([
    ['application/json', '{"a":', /expected valid JSON, got a malformed body/],
    ['multipart/form-data; boundary=x', 'nonsense', /expected valid multipart/],
    ['application/json', `${'['.repeat(5000)}${']'.repeat(5000)}`, /100 levels/],
  ])('a malformed %s body is a miss with a reason', async (type, body, reason) => {
    const mock = echo()
    expect(await send(mock, 'POST /echo', { headers: { 'content-type': type }, body })).toBeUndefined()
    expect(mock.calls()[0].miss.message).toMatch(reason)
  })

  test('a body past the limit gets a 413', async () => {
    expect(await send(echo(), 'POST /echo', { body: new Uint8Array(33 * 2 ** 20) })).toMatchObject({ status: 413 })
  })

  test('a request that goes to the network is still unread', async () => {
    const request = new Request('http://app.test/other', { method: 'POST', body: 'kept' })
    await echo().handle(request)
    expect(await request.text()).toBe('kept')
  })
})

describe('paths and hosts', () => {
  test.each([
    ['users/:id', '/users/7', { id: '7' }],
    [['users', ':id'], '/users/7', { id: '7' }],
    ['/café/:id', '/café/é', { id: 'é' }],
    ['/files/*', '/files/a/b', { 0: 'a/b' }],
    ['/bad/:id', '/bad/%E0%A4%A', { id: '%E0%A4%A' }],
    [/^\/v(\d+)\/(?<rest>.+)$/, '/v2/a/b', { 0: '2', 1: 'a/b', rest: 'a/b' }],
    [{ $is: 'regex', pattern: '/(cat|dog)s?' }, '/dogs', { 0: 'dog' }],
    ['/find/:kind?q=tea', '/find/x?q=tea', { kind: 'x' }],
    ['/opt/:a?/end', '/opt/end', {}],
    ['/opt/:a?.json', '/opt.json', {}],
    ['/x{-:a}?', '/x-1', { a: '1' }],
    ['https://api.shop.test:8443/users/:id#top', 'https://api.shop.test:8443/users/7', { id: '7' }],
    ['/', '/', {}],
  ])('%s matches %s', async (path, url, params) => {
    expect(await bodyOf(createMock(get(path, (request) => ({ body: request.params }))), url)).toEqual(params)
  })

  test('a query or a host in the path must be there', async () => {
    const mock = createMock([
      get('/find?q=tea', 1),
      get('https://api.shop.test/a', 2),
      get('/b', 3, { request: { host: '*.shop.test' } }),
    ])
    for (const url of ['/find?q=rum', '/a', 'http://shop.test.evil/b']) expect(await send(mock, url)).toBeUndefined()
    expect(await bodyOf(mock, 'http://eu.shop.test:81/b')).toBe(3)
  })

  test('cookies, when and several methods select', async () => {
    const mock = createMock([
      { request: { path: '/me', cookies: { sid: '{:sid}' } }, response: { body: '{:sid}' } },
      { request: { method: ['put', 'POST'], path: '/me', when: ({ body }) => body.n > 1 }, response: { body: 'many' } },
    ])
    expect(await bodyOf(mock, '/me', { headers: { cookie: 'a=1; sid=x%20y' } })).toBe('x y')
    expect(await bodyOf(mock, 'PUT /me', { json: { n: 2 } })).toBe('many')
    expect(await send(mock, 'POST /me', { json: { n: 1 } })).toBeUndefined()
  })
})

describe('a miss', () => {
  const many = Array.from({ length: 2000 }, (_, at) => get(`/api/things${at}/:id`, at))
  const order = {
    id: 'order',
    $source: { file: 'orders.yaml', line: 12, column: 3 },
    request: { method: 'POST', path: '/api/orders/:id', query: { full: 1 }, body: { lines: [{ sku: 'tea' }] } },
    response: {},
  }
  const missOf = async (...given) => {
    const mock = createMock([...many, get('/api/orders/:id', 1), order])
    await send(mock, ...given)
    return mock.calls()[0].miss
  }

  test('names the nearest agreement, its place and each field', async () => {
    expect((await missOf('POST /api/orders/7?full=2', { json: { lines: [{ sku: 'rum' }] } })).message).toBe(
      [
        'No agreement matches POST /api/orders/7?full=2',
        'The nearest is "order" (orders.yaml:12):',
        '  query.full: expected 1, got "2"',
        '  body.lines[0].sku: expected "tea", got "rum"',
      ].join('\n'),
    )
  })

  test.each([
    ['/api/ordrs/7', 'path'],
    ['/api/xrders/7', 'path'],
    ['/orders/7', 'path'],
    ['/api/v1/orders/7', 'path'],
    ['/api/orders', 'path'],
    ['/api/orders/undefined', 'params.id'],
    ['DELETE /api/orders/7', 'method'],
  ])('%s is near the order, by its %s', async (line, field) => {
    expect(await missOf(line)).toMatchObject({ nearest: { id: 'GET /api/orders/:id' }, differences: [{ field }] })
  })

  test('says when JSON came without its Content-Type', async () => {
    expect((await missOf('POST /api/orders/7?full=1', { body: '{}' })).message).toContain('with its Content-Type')
  })
})

describe('options', () => {
  test('default headers', async () => {
    const mock = createMock(get('/a', 1, { headers: { 'X-B': 'own' } }), {
      defaultRequestHeaders: { 'X-Key': 'k' },
      defaultResponseHeaders: { 'x-a': '1', 'x-b': '2' },
    })
    expect(await send(mock, '/a')).toBeUndefined()
    const { headers } = await send(mock, '/a', { headers: { 'x-key': 'k' } })
    expect([headers.get('x-a'), headers.get('x-b')]).toEqual(['1', 'own'])
  })

  test("with tags, the other agreements' requests go to the network and are no misses", async () => {
    const mock = createMock([{ namespace: '/api', tags: 'new', contracts: [get('/a', 1)] }, get('/api/b', 2)], {
      tags: ['new'],
      unmatched: 'reject',
    })
    expect([await bodyOf(mock, '/api/a'), await send(mock, '/api/b'), (await send(mock, '/c')).status]).toEqual([
      1,
      undefined,
      404,
    ])
    expect(mock.counts().misses).toBe(1)
  })

  test('an unknown one is refused', () => {
    expect(() => createMock([], { senarios: [] })).toThrow('Did you mean "scenarios"?')
  })
})

test('namespaces nest, and repeated default ids are numbered', () => {
  const inner = { namespace: 'shops/:shop/', tags: ['b'], contracts: [get('/', 1), get('/', 2), get(/^\/(\d+)$/, 3)] }
  const mock = createMock({ namespace: '/api', host: 'a.test', tags: ['a'], contracts: [inner] })
  expect(mock.agreements().map(({ id }) => id)).toEqual([
    'GET /api/shops/:shop',
    'GET /api/shops/:shop #2',
    'GET /api/shops/:shop/(\\d+)',
  ])
  expect(mock.agreements()[2]).toMatchObject({ host: 'a.test', tags: ['a', 'b'] })
  return expect(bodyOf(mock, 'http://a.test/api/shops/x/5')).resolves.toBe(3)
})

test('a function that throws gives a 500 that names its agreement, and the next request works', async () => {
  vi.spyOn(console, 'error').mockImplementation(() => {})
  const boom = () => {
    throw new Error('boom')
  }
  const mock = createMock([
    get('/respond', boom),
    get('/when', 1, { request: { when: boom } }),
    get('/func', '{boom:x}', { funcs: { boom } }),
    post('/fine', 1),
  ])
  for (const path of ['/respond', '/when', '/func']) {
    expect(await send(mock, path)).toMatchObject({
      status: 500,
      body: { agreement: `GET ${path}`, error: expect.stringContaining('boom') },
    })
  }
  expect(await bodyOf(mock, 'POST /fine')).toBe(1)
})
