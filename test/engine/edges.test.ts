import { anyOf, createMock, email, get, integer, list, name, optional, regex, resource, text, uuid4 } from 'entente'
import { verifyResponse } from 'entente/node'
import { expect, test } from 'vitest'
import { bodyOf, send } from '../support/send.ts'

const under = (scenario, body, options) => bodyOf(createMock(get('/a', body, options), { scenarios: [scenario] }), '/a')

test('empty empties lists, as far as they may be', async () => {
  expect(await under('empty', { page: { rows: [{ a: 1 }] }, tags: list('x', { min: 1, max: 5 }), n: 2 })).toEqual({
    page: { rows: [] },
    tags: ['x'],
    n: 2,
  })
})

test('sparse drops what is optional, and nulls what is nullable', async () => {
  const body = { a: 1, b: optional(2), c: anyOf('x', null), rows: [{ d: 1, e: 2 }, { d: 3 }] }
  expect(await under('sparse', body)).toEqual({ a: 1, c: null, rows: [{ d: 1 }, { d: 3 }] })
})

test('long makes texts long and rows many, and leaves ids, URLs, dates and fixed words', async () => {
  const fixed = {
    url: 'https://a.test/b',
    image: '/img/a.png',
    at: '2024-01-31T10:00:00Z',
    day: 'Jan 5, 2024',
    status: 'Open',
    size: 'XL',
    step: 'in_stock',
    ownerId: 'u-1',
    mail: 'a@b.test',
    price: '12.50',
    at2: [1.5, 2.5],
  }
  const rows = await under('long', [
    { id: 5, sku: 'T-001', title: 'Tea', blurb: 'A fine leaf', ...fixed },
    { id: 9, sku: 'T-002', title: 'rum', blurb: 'Dark', ...fixed },
  ])
  expect(rows).toHaveLength(50)
  expect(rows.slice(0, 2)).toMatchObject([
    { id: 5, sku: 'T-001' },
    { id: 9, sku: 'T-002' },
  ])
  for (const key of ['id', 'sku']) expect(new Set(rows.map((row) => row[key])).size).toBe(50)
  for (const row of rows) {
    expect(row).toMatchObject(fixed)
    expect(Math.min(row.title.length, row.blurb.length)).toBeGreaterThan(100)
  }
})

const node = {
  type: 'object',
  required: ['name'],
  properties: { name: { type: 'string', maxLength: 20 }, kids: { type: 'array', items: { $ref: '#/$defs/node' } } },
}
const schema = {
  type: 'object',
  required: ['rows', 'pay', 'note'],
  $defs: { node },
  properties: {
    rows: {
      type: 'array',
      minItems: 2,
      maxItems: 9,
      uniqueItems: true,
      items: {
        type: 'object',
        required: ['id'],
        properties: { id: { type: 'integer', maximum: 5 }, title: { type: 'string', pattern: '^[A-Z]+$' } },
      },
    },
    pay: {
      oneOf: [
        { type: 'object', required: ['card'] },
        { type: 'object', required: ['iban'] },
      ],
      minProperties: 2,
    },
    note: { type: 'string', nullable: true },
    tree: { $ref: '#/$defs/node' },
  },
}
const contracts = [
  get(
    '/schema',
    {
      rows: [{ id: 1, title: 'AB' }, { id: 2 }, { id: 3 }],
      pay: { card: 'Visa card', holder: 'Some One' },
      note: 'Hello there',
      tree: { name: 'Top one', kids: [{ name: 'Kid' }] },
    },
    { schema },
  ),
  get('/generated', undefined, { schema: { ...schema, properties: { ...schema.properties, pay: {} } } }),
  get(
    '/matchers',
    list(
      {
        id: uuid4(),
        n: integer({ lte: 3 }),
        who: name(),
        mail: optional(email()),
        code: regex('[a-z ]{5}'),
        word: text('word'),
        kind: anyOf('Big one', 'Small one', null),
        sub: list({ id: integer({ gte: 1, lte: 4 }) }, { min: 1, max: 6 }),
      },
      { min: 1, max: 30 },
    ),
  ),
]

test.each(
  ['empty', 'long', 'sparse'].flatMap((scenario) =>
    ['/schema', '/generated', '/matchers'].map((path) => [scenario, path]),
  ),
)('%s changes %s, and keeps it valid', async (scenario, path) => {
  for (const seed of [1, 2, 3]) {
    const mock = createMock(contracts, { scenarios: [scenario], seed })
    const response = await mock.handle(new Request(`http://app.test${path}`))
    expect(mock.calls()[0].breaches).toBeUndefined()
    if (path === '/matchers') expect((await verifyResponse(contracts, `GET ${path}`, response)).differences).toEqual([])
    expect(await response.json()).not.toEqual(await bodyOf(createMock(contracts, { seed }), path))
  }
})

test("a resource's total follows its list", async () => {
  const { body, headers } = await send(createMock(resource('todos', { count: 3 }), { scenarios: ['empty'] }), '/todos')
  expect([body, headers.get('x-total-count')]).toEqual([[], '0'])
})
