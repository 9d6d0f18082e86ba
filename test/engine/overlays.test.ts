import { anyOf, createMock, float, get, list, optional, post, resource } from 'entente'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { bodyOf, send } from '../support/send.ts'

afterEach(() => vi.useRealTimers())

const order = {
  id: 'order',
  request: { path: '/orders/:id', values: { id: 7 } },
  response: {
    headers: { 'x-a': 'a' },
    body: { id: '{parseInt:id}', total: 5, note: '{:note}', lines: [{ sku: 'tea', count: 2 }] },
    values: { note: 'plain' },
  },
  scenarios: {
    missing: { status: 404, body: { error: 'none' } },
    free: { patch: { total: 0 }, headers: { 'x-b': 'b' } },
    dear: { patch: { total: 99 }, values: { note: 'dear' } },
  },
}
const shop = (options) =>
  createMock([order, get('/cart', { total: 5 }, { scenarios: { free: { body: { total: 0 } } } })], options)
const total = async (mock, url = '/orders/7') => (await bodyOf(mock, url)).total

describe('overlays', () => {
  test('a name switches all its agreements, and a later scenario wins', async () => {
    const mock = shop()
    mock.use('free')
    expect([await total(mock), await total(mock, '/cart')]).toEqual([0, 0])
    mock.use('dear', 'free')
    const { body, headers } = await send(mock, '/orders/7')
    expect([body.total, body.note, headers.get('x-a'), headers.get('x-b')]).toEqual([0, 'dear', 'a', 'b'])
  })

  test('they apply in the order sequence, scenarios, pin, override', async () => {
    const mock = createMock({ ...order, sequence: [{ patch: { total: 1 } }] })
    const seen = [await total(mock)]
    for (const step of [
      () => mock.use('free'),
      () => mock.pin('order', 'dear'),
      () => mock.override('order', { patch: { total: 2 } }),
    ]) {
      step()
      seen.push(await total(mock))
    }
    expect(seen).toEqual([1, 0, 99, 2])
    expect(
      mock
        .calls()
        .at(-1)
        .overlays.map(({ kind }) => kind),
    ).toEqual(['sequence', 'scenario', 'pin', 'override'])
  })

  test('a list in a patch is merged over the first item', async () => {
    const mock = shop()
    mock.override('order', { patch: { lines: [{}, { count: 0 }] } })
    expect((await bodyOf(mock, '/orders/7')).lines).toEqual([
      { sku: 'tea', count: 2 },
      { sku: 'tea', count: 0 },
    ])
  })

  test('for, times and undo', async () => {
    const mock = shop()
    mock.override('order', { patch: { total: 9 }, for: { params: { id: 7 } }, times: 1 })
    expect([await total(mock, '/orders/8'), await total(mock), await total(mock)]).toEqual([5, 9, 5])
    const undo = mock.add(get('/orders/:id', { total: 1 }))
    expect(await total(mock)).toBe(1)
    undo()
    expect(await total(mock)).toBe(5)
  })

  test('unknown names throw, with suggestions', () => {
    const mock = shop()
    expect(() => mock.use('mising')).toThrow('Did you mean "missing"?')
    expect(() => mock.pin('ordr', 'free')).toThrow('Did you mean "order"?')
    expect(() => mock.pin('GET /cart', 'dear')).toThrow('has no scenario "dear"')
    expect(() => mock.override('order', { stauts: 500 })).toThrow('Did you mean "status"?')
    expect(() => shop({ scenarios: ['nope'] })).toThrow('There is no scenario "nope"')
  })

  test('reset goes back to the files and the options', async () => {
    const limited = get('/limited', 1, { quota: { limit: 1, per: '1h' }, sequence: [{ status: 503 }, {}] })
    const mock = createMock([order, limited, resource('todos')], { scenarios: ['free'] })
    mock.use('dear')
    mock.pin('order', 'missing')
    mock.override('order', { status: 500 })
    mock.add(get('/added', 1))
    mock.store('todos').add()
    await send(mock, '/limited')
    mock.reset()
    expect([mock.calls(), mock.store('todos').list()]).toEqual([[], []])
    expect([await total(mock), await send(mock, '/added'), (await send(mock, '/limited')).status]).toEqual([
      0,
      undefined,
      503,
    ])
  })
})

describe('honest overlays', () => {
  const body = {
    price: float({ gte: 1 }),
    tag: optional('a'),
    owner: anyOf({ name: 'a' }, null),
    rows: [{ a: 1, b: 'x' }, { a: 2 }],
    kinds: list(anyOf('x', 'y')),
  }
  const override = (overlay) => () => createMock(get('/a', body, { id: 'a' })).override('a', overlay)

  test.each([
    [{ patch: { price: 'free' } }, 'body.price: expected a number ≥ 1, got "free"', 'Give a value that fits'],
    [{ patch: { price: null } }, 'body.price', 'nullable'],
    [{ patch: { prise: 2 } }, 'body.prise: expected no such field', 'spelling'],
    [{ patch: { rows: [{}, { a: '1' }] } }, 'body.rows[1].a: expected a number', 'Give a value that fits'],
    [{ patch: { kinds: ['z'] } }, 'body.kinds[0]: expected "x" or "y"', 'Give a value that fits'],
    [
      { status: 201, body: { price: 2, owner: null, kinds: [] } },
      'body.rows: expected a list, got nothing',
      'optional',
    ],
  ])('%j is refused', (overlay, field, advice) => {
    expect(override(overlay)).toThrow(field)
    expect(override(overlay)).toThrow(new RegExp(`${advice}.*unchecked: true`, 's'))
    expect(override({ ...overlay, unchecked: true })).not.toThrow()
  })

  test.each([
    { body: { price: 2, owner: null, rows: [{ a: 1 }], kinds: [] } },
    { patch: { rows: [], price: float({ gt: 5 }) } },
    { status: 500, body: 'oops' },
    { status: 204 },
  ])('%j is taken', (overlay) => expect(override(overlay)).not.toThrow())

  test('a scenario is checked at load, by the schema where there is one', () => {
    const schema = { type: 'object', required: ['a'], properties: { a: { type: ['number', 'null'] } } }
    const load = (overlay) => () => createMock(get('/a', { a: 1, b: 2 }, { schema, scenarios: { odd: overlay } }))
    expect(load({ body: { a: null } })).not.toThrow()
    expect(load({ body: { b: 1 } })).toThrow(/The scenario "odd" does not fit.*body\.a/)
  })
})

describe('delays and faults', () => {
  test('slow takes 2 s, and a range stays within itself', async () => {
    vi.useFakeTimers()
    const mock = createMock([get('/a', 1), get('/b', 1, { delay: [200, 800], scenarios: { slow: {} } })], {
      scenarios: ['slow'],
    })
    for (const path of ['/a', '/b']) mock.handle(new Request(`http://app.test${path}`))
    const after = async (ms) => (await vi.advanceTimersByTimeAsync(ms)) && mock.calls().map(({ outcome }) => outcome)
    expect([await after(199), await after(1800), await after(1)]).toEqual([
      ['pending', 'pending'],
      ['pending', 'answered'],
      ['answered', 'answered'],
    ])
  })

  test('an abort or a reset ends a delay', async () => {
    const mock = shop({ scenarios: ['loading'] })
    const controller = new AbortController()
    const [aborted, waiting] = [send(mock, '/cart', { signal: controller.signal }), send(mock, '/cart')]
    await expect.poll(() => mock.calls().length).toBe(2)
    controller.abort()
    await expect(aborted).rejects.toMatchObject({ name: 'AbortError' })
    expect(mock.calls().map(({ outcome }) => outcome)).toEqual(['aborted', 'pending'])
    mock.reset()
    expect((await waiting).type).toBe('error')
  })

  test('error, offline and live', async () => {
    const answers = await Promise.all(
      ['error', 'offline', 'live'].map((name) => send(shop({ scenarios: [name] }), '/cart')),
    )
    expect(answers).toMatchObject([{ status: 500 }, { type: 'error' }, undefined])
  })
})

describe('flows', () => {
  test.each([
    [undefined, [503, 200, 200]],
    ['cycle', [503, 200, 503]],
  ])('a sequence with repeat %s', async (repeat, statuses) => {
    const mock = createMock(get('/a', 1, { sequence: [{ status: 503 }, {}], repeat }))
    for (const status of statuses) expect((await send(mock, '/a')).status).toBe(status)
  })

  test('signing in changes /me, unless it fails', async () => {
    const mock = createMock([
      post('/in', 1, { activate: 'in', headers: { 'set-cookie': 'sid=1' }, scenarios: { wrong: { status: 401 } } }),
      post('/out', 1, { deactivate: ['in'] }),
      get('/me', { error: 'who' }, { status: 401, scenarios: { in: { status: 200, body: { name: 'me' } } } }),
    ])
    const meAfter = async (line) => (await send(mock, line)) && (await send(mock, '/me')).status
    expect([await meAfter('POST /in'), await meAfter('POST /out')]).toEqual([200, 401])
    mock.use('wrong')
    expect(await meAfter('POST /in')).toBe(401)
    expect((await send(mock, 'POST /in')).headers.has('set-cookie')).toBe(false)
  })

  test('a quota is for each caller and each window', async () => {
    vi.useFakeTimers({ toFake: ['Date'] })
    const mock = createMock(get('/a', 1, { quota: { limit: 2, per: '1m', by: 'X-Key' } }))
    const as = (key) => send(mock, '/a', { headers: { 'x-key': key } })
    await Promise.all([as('a'), as('a')])
    vi.advanceTimersByTime(15_000)
    const refused = await as('a')
    expect([refused.status, refused.headers.get('retry-after'), (await as('b')).status]).toEqual([429, '45', 200])
    vi.advanceTimersByTime(45_000)
    expect((await as('a')).status).toBe(200)
  })
})

test('long wins over an earlier empty, and a patch leaves an earlier error as it is', async () => {
  const scenarios = { missing: { status: 404, body: { error: 'No order' } }, dear: { patch: { total: 99 } } }
  const mock = createMock(get('/order', { total: 1, lines: [{ sku: 'tea' }] }, { scenarios }))
  const under = async (...names) => {
    mock.use(...names)
    return (await mock.handle(new Request('http://app.test/order'))).json()
  }
  expect((await under('empty', 'long')).lines.length).toBeGreaterThan(1)
  expect([(await under('long', 'empty')).lines, await under('missing', 'dear')]).toEqual([[], { error: 'No order' }])
})
