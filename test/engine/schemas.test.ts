import { createMock, get, post } from 'entente'
import { expect, test, vi } from 'vitest'
import { bodyOf, send } from '../support/send.ts'

test.each([
  [
    'draft 4',
    {
      $schema: 'http://json-schema.org/draft-04/schema#',
      id: 'http://a.test/n',
      properties: { n: { minimum: 1, exclusiveMinimum: true } },
    },
    { n: 2 },
    { n: 1 },
    'body.n',
  ],
  [
    'draft 7',
    {
      $schema: 'http://json-schema.org/draft-07/schema#',
      items: [{ $ref: '#/definitions/a' }],
      additionalItems: false,
      definitions: { a: { format: 'email' } },
    },
    ['a@b.test'],
    ['a'],
    'body[0]',
  ],
  [
    '2020-12',
    { $schema: 'https://json-schema.org/draft/2020-12/schema', properties: { id: true }, unevaluatedProperties: false },
    { id: 1 },
    { id: 1, b: 1 },
    'body.b',
  ],
  [
    'a cycle',
    { required: ['name'], properties: { kids: { items: { $ref: '#' } } } },
    { name: 1, kids: [{ name: 2 }] },
    { name: 1, kids: [{}] },
    'body.kids[0].name',
  ],
])('a request that breaks a schema of %s gets a 422 that names the field', async (_, schema, good, bad, field) => {
  const mock = createMock(post('/a', 1, { request: { schema } }))
  expect(await bodyOf(mock, 'POST /a', { json: good })).toBe(1)
  expect(await send(mock, 'POST /a', { json: bad })).toMatchObject({ status: 422, body: { differences: [{ field }] } })
})

test("a form's texts are read as the schema's types", async () => {
  const mock = createMock(
    post('/a', 1, { request: { schema: { properties: { n: { type: 'integer' }, tags: { type: 'array' } } } } }),
  )
  const status = async (form) => (await send(mock, 'POST /a', { body: new URLSearchParams(form) })).status
  expect([await status('n=5&tags=a'), await status('n=five')]).toEqual([200, 422])
})

test('a schema with no body gives a valid one, with its defaults and examples', async () => {
  const warn = vi.spyOn(console, 'warn')
  const properties = {
    role: { type: 'string', default: 'admin' },
    city: { type: 'string', examples: ['Oslo'] },
    wrong: { type: 'integer', example: 'x', multipleOf: 7 },
    mail: { type: 'string', format: 'email' },
    at: { type: 'string', format: 'date-time' },
    code: { type: 'string', pattern: '^[A-Z]{3}$' },
    price: { type: 'number', exclusiveMinimum: 0, maximum: 0.004 },
    pet: { oneOf: [{ type: 'object', required: ['a'], properties: { a: { const: 1 } } }, { type: 'string' }] },
    boss: { $ref: '#' },
    team: { type: 'array', items: { $ref: '#' } },
  }
  for (let seed = 0; seed < 20; seed++) {
    const mock = createMock(
      get('/a', undefined, {
        schema: {
          type: 'object',
          required: ['role', 'city', 'wrong', 'price'],
          additionalProperties: false,
          properties,
        },
      }),
      { seed },
    )
    expect(await bodyOf(mock, '/a')).toMatchObject({ role: 'admin', city: 'Oslo', mail: expect.stringContaining('@') })
    expect(mock.calls()[0].breaches).toBeUndefined()
  }
  expect(warn).not.toHaveBeenCalled()
})

test('an answer that breaks its schema is sent, and flagged once in the console and always in the journal', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  const mock = createMock([
    get('/:id', { id: '{:id}' }, { schema: { properties: { id: { type: 'integer' } } } }),
    post('/odd', 1, { schema: { type: 'nonsense' } }),
  ])
  for (const _ of [1, 2]) expect(await bodyOf(mock, '/7')).toEqual({ id: '7' })
  expect(mock.calls()[1].breaches).toEqual([{ field: 'body.id', expected: 'the type integer', actual: '"7"' }])
  expect(await bodyOf(mock, 'POST /odd')).toBe(1)
  expect(warn.mock.calls.flat()).toEqual([
    expect.stringContaining('breaks its schema'),
    expect.stringContaining('is not checked'),
  ])
})
