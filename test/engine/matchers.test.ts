import {
  anyOf,
  boolean,
  createMock,
  date,
  divide,
  email,
  evalContext,
  get,
  integer,
  jsonpath,
  like,
  list,
  multiply,
  name,
  notAnyOf,
  optional,
  post,
  regex,
  subtract,
  sum,
  text,
  value,
} from 'entente'
import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { bodyOf, send } from '../support/send.ts'

const is = ($is, keys = {}, requiredKeys = undefined) =>
  fc.record(
    { $is: fc.constant($is), ...keys },
    { noNullPrototype: true, requiredKeys: requiredKeys && ['$is', ...requiredKeys] },
  )
const bounded = ($is, number, gap) =>
  fc
    .tuple(number, gap, fc.constantFrom('gt', 'gte', 'no'), fc.constantFrom('lt', 'lte', 'no'))
    .map(([from, width, low, high]) => {
      const { no: _, ...bounds } = { [low]: from, [high]: from + width }
      return { $is, ...bounds }
    })
const day = fc
  .date({ min: new Date('1971-01-01'), max: new Date('2100-01-01'), noInvalidDate: true })
  .map((one) => one.toISOString())
const format = fc.constantFrom('YYYY-MM-DD', 'DD/MM/YYYY HH:mm', 'YYYY', 'HH:mm:ss', 'YYYYMMDD[T]HHmmss.SSSZ', 'MM-DD')

const { matcher } = fc.letrec((tie) => ({
  matcher: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(
      bounded(
        'integer',
        fc.oneof(fc.integer(), fc.double({ min: -9, max: 9, noNaN: true })),
        fc.constantFrom(0, 1, 2, 50),
      ),
      bounded('float', fc.double({ min: -1e9, max: 1e9, noNaN: true }), fc.constantFrom(0, 1e-6, 0.004, 1, 1e6)),
      is('date', { format, type: fc.constantFrom('past', 'future') }, []),
      fc.tuple(day, day, fc.option(format, { nil: undefined })).map(([a, b, format]) => ({
        $is: 'date',
        type: 'between',
        from: [a, b].sort()[0],
        to: [a, b].sort()[1],
        format,
      })),
      is('regex', { pattern: fc.constantFrom('[A-Z]{3}-\\d+', 'a|bc', '(?=.*\\d)\\w{4,8}', '^x?$', '(ab)\\1[^a-z]') }),
      is('text', { type: fc.constantFrom('word', 'words', 'sentence', 'paragraphs') }),
      ...['name', 'email', 'phone', 'address', 'uuid4', 'boolean'].map((one) => is(one)),
    ),
    is('anyOf', {
      values: fc.array(fc.oneof(tie('matcher'), fc.constantFrom(null, 0, 'a', false)), { minLength: 1, maxLength: 3 }),
    }),
    is('notAnyOf', {
      values: fc.array(fc.constantFrom(null, 0, 'a', true, false, { $is: 'text' }, { $is: 'integer' }), {
        minLength: 1,
        maxLength: 3,
      }),
    }),
    is('list', { of: tie('matcher'), min: fc.nat(2), max: fc.integer({ min: 2, max: 4 }) }, ['of']),
    is('like', { of: fc.record({ a: tie('matcher'), b: fc.constant([1]) }) }),
    is('optional', { of: tie('matcher') }),
  ),
}))

test('what a matcher makes, it accepts, at every bound', async () => {
  const property = fc.asyncProperty(matcher, fc.nat(), async (it, seed) => {
    let mock = createMock([])
    try {
      mock = createMock([get('/make', { it }), post('/take', 1, { request: { body: { it } } })], { seed })
    } catch (error) {
      expect(error.message).toContain('leave no room')
      fc.pre(false)
    }
    const made = await send(mock, '/make')
    await send(mock, 'POST /take', { json: made.body })
    expect([made.status, mock.calls()[1].miss?.message]).toEqual([200, undefined])
  })
  await fc.assert(property, { seed: 4, numRuns: 2000 })
})

test.each([
  [integer({ gt: 1, lte: 3 }), [2, 3], [1, 4, 2.5, '2', null]],
  [
    date({ format: 'YYYY-MM-DD', from: '2024-02-01', to: '2024-02-29' }),
    ['2024-02-01', '2024-02-29'],
    ['2024-01-31', '2024-03-01', '2024-02-30', '2024-2-1'],
  ],
  [
    date({ type: 'past' }),
    ['2020-01-01T10:00:00+02:00', '2020-01-01'],
    ['2999-01-01T00:00:00Z', 'yesterday', '2020-13-01'],
  ],
  [regex(/a+/i), ['aA'], ['aab', 'ba', 1]],
  [email(), ['a@b.test'], ['a@b', 'a b@c.test']],
  [anyOf(1, 'a', null), [1, 'a', null], [2, '1', undefined]],
  [notAnyOf(1, text('word')), [2, 'a b'], [1, 'a', undefined]],
  [like({ a: 1, b: ['x'] }), [{ a: 5, b: [], c: 1 }], [{ a: '1', b: [] }, { a: 1, b: [1] }, { a: 1 }]],
  [list(boolean(), { min: 1, max: 2 }), [[true]], [[], [true, 1], [true, true, true]]],
  [optional(integer()), [1, undefined], [null, 'a']],
  [value({ stub: integer(), test: 'x' }), [1], ['x']],
])('in a request, %j selects', async (it, fitting, others) => {
  const mock = createMock(post('/a', 1, { request: { body: { it } } }))
  for (const one of fitting) expect(await bodyOf(mock, 'POST /a', { json: { it: one } }), String(one)).toBe(1)
  for (const one of others) expect(await send(mock, 'POST /a', { json: { it: one } }), String(one)).toBeUndefined()
})

test('numbers and booleans in a path, a query or a header are read from their text', async () => {
  const request = {
    values: { id: integer({ gte: 10 }) },
    query: { on: boolean(), ids: list(integer()) },
    headers: { 'x-n': anyOf(1, 2) },
  }
  const mock = createMock(get('/a/:id', 1, { request }))
  expect(await bodyOf(mock, '/a/10?on=false&ids=4', { headers: { 'x-n': '2' } })).toBe(1)
  await send(mock, '/a/9?on=1&ids=4&ids=x', { headers: { 'x-n': '3' } })
  expect(mock.calls()[1].miss.differences.map(({ field }) => field)).toEqual([
    'params.id',
    'headers.x-n',
    'query.on',
    'query.ids[1]',
  ])
})

test('computed matchers read the request', async () => {
  const prices = jsonpath('$.req.body.lines[*].price')
  const body = {
    prices,
    id: jsonpath('$.req.params.id'),
    none: jsonpath('$.req.query.no'),
    total: multiply(sum(prices), '{:id}'),
    less: subtract(5, 1, 1),
    half: divide(1, 2),
    never: divide(1, 0),
    method: evalContext(({ req }) => req.method),
  }
  expect(
    await bodyOf(createMock(post('/:id', body)), 'POST /2', { json: { lines: [{ price: 0.1 }, { price: 0.2 }] } }),
  ).toEqual({ prices: [0.1, 0.2], id: '2', none: null, total: 0.6, less: 3, half: 0.5, never: null, method: 'POST' })
})

test('data depends on the seed and the request, and not on what was asked before', async () => {
  const contracts = get('/:id', list({ who: name(), n: integer() }))
  const [used, fresh] = [createMock(contracts), createMock(contracts)]
  const other = await bodyOf(used, '/2')
  const first = await bodyOf(fresh, '/1?a=1&b=2')
  expect(await bodyOf(used, 'https://other.test/1?b=2&a=1', { headers: { 'x-a': 'b' } })).toEqual(first)
  expect(other).not.toEqual(first)
  expect(await bodyOf(createMock(contracts, { seed: 1 }), '/1?a=1&b=2')).not.toEqual(first)
})

test.each([
  [{ $is: 'integer', gt: 1, lt: 2 }, 'no room for an integer'],
  [{ $is: 'float', gt: 1, lte: 1 }, 'no room for a number'],
  [{ $is: 'regex', pattern: 'a)(b' }, 'Mend the pattern'],
  [{ $is: 'date', type: 'future', to: '2001-01-01' }, 'no room for a date'],
  [{ $is: 'list', of: 1, min: 3, max: 2 }, '"min" no larger'],
  [{ $is: 'list', of: 1, min: 1e9 }, 'up to 100000'],
  [{ $is: 'jsonpath', path: '$.req[' }, 'Mend the path'],
  [{ $is: 'anyOf', values: [{ $is: 'intger' }] }, 'Did you mean "integer"?'],
  [{ $is: 'constructor' }, 'is no matcher'],
])('%j is a load error', (it, remedy) => {
  expect(() => createMock(get('/a', { it }))).toThrow(remedy)
})
