/** Whatever an agreement says, the request that `verify` makes of it gets an answer from `serve` that it accepts. */
import { serve, verify } from 'entente/node'
import * as fc from 'fast-check'
import { expect, test } from 'vitest'

const one = fc.constantFrom
const is = ($is, keys) => ({ $is, ...keys })
const some = (fields) => fc.record(fields, { requiredKeys: [], noNullPrototype: true })
const named = (value, names = ['a', 'b', 'user name', 'é', 'x.y']) =>
  fc.dictionary(one(...names), value, { minKeys: 1, maxKeys: 3, noNullPrototype: true })

const words = one('tea', 'a b', 'Zoë', '1+1=2&x', '50%', '"q"', 'a,b', 'ann@shop.test', '日本', 'a/b?c#d', '007')
const matcher = one(
  ...['integer', 'float', 'boolean', 'uuid4', 'email', 'text', 'date'].map((name) => is(name)),
  is('date', { format: 'MMM D, YYYY h:mm A' }),
  is('regex', { pattern: '[A-Z]{2}-\\d+' }),
  is('anyOf', { values: ['x', 2] }),
  is('optional', { of: is('integer') }),
  is('like', { of: 5 }),
)
const scalar = fc.oneof(words, fc.integer(), fc.boolean(), matcher, one('{:word}', 'n {:count}', 9007199254740993n))
const listOf = (item) =>
  fc.oneof(
    fc.array(item, { minLength: 1, maxLength: 3 }),
    item.map((of) => is('list', { of, min: 1, max: 2 })),
  )
const field = fc.oneof(scalar, listOf(scalar), named(fc.oneof(scalar, listOf(scalar))), listOf(named(scalar)))
const json = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 3 }, scalar, one(null, [], {}), listOf(tie('value')), named(tie('value'))),
})).value
const file = one({ name: 'cat.png' }, { type: 'application/pdf' }, { name: 'é "a".csv', type: 'text/csv', size: 300 })

const plainSchema = one(
  { type: 'string' },
  { type: 'string', format: 'date-time' },
  { type: 'integer', minimum: 3 },
  { type: 'boolean' },
  { enum: ['new', 'paid'] },
  { type: ['number', 'null'] },
)
const objectSchema = (property) =>
  named(property).map((properties) => ({
    type: 'object',
    required: Object.keys(properties),
    properties: { ...properties, id: { type: 'integer', readOnly: true } },
  }))
const schemaOf = (leaf) =>
  objectSchema(
    fc.oneof(
      leaf,
      objectSchema(leaf),
      fc.oneof(leaf, objectSchema(leaf)).map((items) => ({ type: 'array', items })),
    ),
  )

const typed = (type, part) => part.map((rest) => ({ type, ...rest }))
const [FORM, MULTIPART] = ['application/x-www-form-urlencoded', 'multipart/form-data']
const payload = fc.oneof(
  one({}),
  fc.record({ body: named(json) }),
  fc.record({ schema: schemaOf(plainSchema) }),
  typed('text/plain', fc.record({ body: words })),
  typed('application/merge-patch+json', fc.record({ body: named(json) })),
  typed(FORM, fc.record({ body: named(fc.oneof(field, one(null))) })),
  typed(FORM, fc.record({ schema: schemaOf(plainSchema) })),
  typed(MULTIPART, fc.record({ body: named(fc.oneof(field, file, fc.array(file, { minLength: 1, maxLength: 2 }))) })),
  typed(MULTIPART, fc.record({ schema: schemaOf(fc.oneof(plainSchema, one({ type: 'string', format: 'binary' }))) })),
)

const request = fc
  .record({
    method: one('POST', 'PUT', 'PATCH', 'DELETE'),
    path: one('/a', '/a/:word', '/ann@shop.test/:id/x', '/café/:word/:rest*'),
    id: fc.oneof(words, one(is('text'), is('uuid4'), is('integer'))),
    word: words,
    rest: some({ query: named(field), cookies: named(scalar, ['sid', 'theme']) }),
    headers: some({ accept: one('application/json', ['text/csv', 'text/*']), 'x-key': one('k {:count}', is('uuid4')) }),
    payload,
  })
  .map(({ id, word, rest, headers, payload: { type, ...payload }, ...line }) => ({
    ...line,
    ...rest,
    ...payload,
    headers: { ...headers, ...(type && { 'content-type': type }) },
    values: { id, word, count: 3 },
  }))

const echo = one(...['body', 'query', 'params'].map((part) => is('evalContext', { fn: ({ req }) => req[part] })))
const under = (type, body) => fc.record({ headers: one({ 'content-type': type }), body })
const response = fc.oneof(
  fc.record({
    status: one(200, 201, 404),
    headers: some({ 'x-note': words }),
    body: fc.oneof(json, echo, named(echo)),
  }),
  fc.record({ schema: schemaOf(plainSchema) }),
  under('application/problem+json', fc.oneof(words, named(json), one('{"a":1}'))),
  under('application/x-ndjson', listOf(named(scalar))),
  under('text/csv; charset=iso-8859-1', one('é', 'a,b\n1,2\n')),
  one({ status: 204 }, { file: { type: 'image/png', base64: 'AP8=' } }),
  one(
    ({ body }) => ({ body: { body } }),
    ({ query }) => Response.json(query),
  ),
)

test('verify passes against serve', { timeout: 60_000 }, async () => {
  const { url, mock, close } = await serve([], { port: 0 })
  const passes = async (agreement, shape) => {
    mock.reset()
    mock.add(agreement)
    const [{ outcome, reason, differences }] = (await verify(agreement, { target: url, shape, write: 'all' })).results
    const miss = mock.calls()[0]?.miss?.message ?? mock.calls()[0]?.response.body?.error
    expect({ outcome, reason, differences, miss }).toEqual({ outcome: 'passed', differences: [] })
  }
  const property = fc.asyncProperty(fc.record({ request, response }), fc.boolean(), passes)
  await fc.assert(property, { seed: 12, numRuns: 500 }).finally(close)
})
