import { createMock, get } from 'entente'
import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { imported } from '../import/imported.ts'
import { bodyOf } from '../support/send.ts'
import { answers, description, inPath, integer, json, list, object, ref, served, text } from './described.ts'

/** The answer of a description with this one schema. It must have no breach. */
async function made(schema, schemas, line = '/a/7') {
  const { body, mock } = await served({
    'api.json': description({ '/a/{id}': { get: answers(schema) }, '/a': { get: answers(schema) } }, schemas),
  })
  const value = await body(line)
  expect(mock.calls()[0].breaches).toBeUndefined()
  return value
}

test('an answer has the id of its path, also for a schema that is written by hand', async () => {
  const mock = createMock(get('/a/:id', undefined, { schema: object({ data: object({ id: integer }) }) }))
  expect(await bodyOf(mock, '/a/7')).toEqual({ data: { id: 7 } })
})

test('texts go by their example, then by their format, then by their name', async () => {
  const fields = { id: text, firstName: text, email: text, imageUrl: text, createdAt: text, updatedAt: text }
  const user = await made(
    object({ ...fields, phone: { ...text, example: '12' }, name: { ...text, format: 'date' } }),
    {},
    '/a',
  )
  expect(user).toEqual({
    id: expect.stringMatching(/^[\da-f-]{36}$/),
    firstName: expect.stringMatching(/^[A-Z][a-z]+$/),
    email: expect.stringMatching(new RegExp(`^${user.firstName.toLowerCase()}\\.\\w+@example\\.com$`)),
    imageUrl: expect.stringMatching(/^data:image\//),
    createdAt: expect.stringMatching(/^20\d\d-.*Z$/),
    updatedAt: expect.stringMatching(/^20\d\d-.*Z$/),
    phone: '12',
    name: expect.stringMatching(/^\d{4}-\d\d-\d\d$/),
  })
  expect(user.updatedAt > user.createdAt).toBe(true)
})

test('totals agree with the list and the request, and a failure has its status', async () => {
  const page = object({ items: list(integer), total: integer, page: integer })
  expect(await made(page, {}, '/a?page=3&limit=2')).toEqual({
    items: [expect.any(Number), expect.any(Number)],
    total: 6,
    page: 3,
  })
  const { mock, body } = await served({
    'api.json': description({
      '/a': { get: { responses: { 200: {}, 404: json(object({ status: integer, title: text })) } } },
    }),
  })
  mock.use('404')
  expect(await body('/a')).toEqual({ status: 404, title: 'Not Found' })
})

test('the first row has the examples, and the others have other ids', async () => {
  const rows = await made(
    list(object({ id: { ...integer, example: 40 }, key: { ...text, example: 'cus_4Qa9' } })),
    {},
    '/a',
  )
  expect(rows[0]).toEqual({ id: 40, key: 'cus_4Qa9' })
  expect(rows.map(({ id }) => id)).toEqual([40, 41, 42, 43, 44])
  expect(new Set(rows.map(({ key }) => key.match(/^cus_(\w{4})$/)[1])).size).toBe(5)
})

test('a discriminator has the key of its mapping, and rows go through references', async () => {
  const mapping = { cat: ref('Cat').$ref, dog: ref('Dog').$ref }
  const schemas = {
    Page: object({ items: { ...list(ref('Pet')), default: [] } }),
    Pet: { oneOf: [ref('Cat'), ref('Dog')], discriminator: { propertyName: 'kind', mapping } },
    Base: object({ kind: text, password: { ...text, writeOnly: true } }),
    Cat: { allOf: [ref('Base'), object({ lives: integer })] },
    Dog: { allOf: [ref('Base'), object({ tricks: integer })] },
  }
  const { items } = await made(ref('Page'), schemas, '/a')
  expect(items.slice(0, 2)).toEqual([
    { kind: 'cat', lives: expect.any(Number) },
    { kind: 'dog', tricks: expect.any(Number) },
  ])
})

test('a nullable field is filled, except under sparse', async () => {
  const schema = object({ data: { nullable: true, allOf: [ref('A')] } })
  const { mock, body } = await served({
    'api.json': description({ '/a/{id}': { get: answers(schema) } }, { A: object({ id: integer }) }),
  })
  for (const id of [1, 2, 3, 4]) expect(await body(`/a/${id}`)).toEqual({ data: { id } })
  mock.use('sparse')
  expect(await body('/a/1')).toEqual({ data: null })
})

test.for([
  [{ type: ['integer', 'string'], pattern: '^-?(?:0|[1-9]\\d*)$' }, /^[1-9]\d*$/],
  [{ type: 'number', multipleOf: 0.01, minimum: 600 }, /^\d+(\.\d\d?)?$/],
  [{ type: 'array', minItems: 7 }, /^\[(".+?",){6}/],
  [{ oneOf: [integer, { type: 'number' }] }, /\./],
  [{ oneOf: [object({ a: text }, []), object({ b: text }, [])] }, /^\{"/],
  [{ ...object({ a: text, b: text }, []), oneOf: [{ required: ['a'] }, { required: ['b'] }] }, /^\{"a":"[^"]+"\}$/],
  [{ type: 'string', pattern: '^\\p{Lu}\\p{Ll}{20}$' }, /^"[A-Z][a-z]{20}"$/],
])('%j', async ([schema, pattern]) => {
  expect(JSON.stringify((await made(object({ n: schema }))).n)).toMatch(pattern)
})

test('an example with one wrong field keeps the others', async () => {
  const files = {
    'api.json': description({
      '/a': { get: { responses: { 200: json(object({ name: text, age: integer }), { name: 'Kim', age: 'old' }) } } },
    }),
  }
  for (const { ask } of [await served(files), await imported('api.json', files)])
    expect((await ask('/a')).body).toEqual({ name: 'Kim', age: expect.any(Number) })
})

test('the status that answers, and the path that wins', async () => {
  const saying = (word, ...parameters) => ({ get: answers({ const: word }, { parameters }) })
  const paths = {
    '/cached': { get: { responses: { 304: {}, default: json({ const: 'fresh' }) } } },
    '/a': saying('plain'),
    '/a?beta=true': saying('beta'),
    '/{kind}/{id}': saying('wide', inPath('kind', text), { ...inPath('id'), example: 7 }),
    '/things/{id}': saying('narrow', inPath('id')),
  }
  const files = { 'api.json': description(paths) }
  for (const { ask } of [await served(files), await imported('api.json', files)]) {
    const bodies = await Promise.all(
      ['/cached', '/a', '/a?beta=true', '/things/7', '/cups/7'].map(async (line) => (await ask(line)).body),
    )
    expect(bodies).toEqual(['fresh', 'plain', 'beta', 'narrow', 'wide'])
  }
})

const size = fc.nat(30)
const { schema: anySchema } = fc.letrec((tie) => ({
  schema: fc.oneof(
    { maxDepth: 3 },
    fc.tuple(size, size).map(([least, more]) => ({ type: 'string', minLength: least, maxLength: least + more })),
    fc
      .constantFrom('email', 'uri', 'uuid', 'date', 'date-time', 'time', 'ipv6', 'byte')
      .map((format) => ({ ...text, format })),
    fc
      .tuple(fc.integer({ min: -2000, max: 2000 }), fc.constantFrom(1, 7, 0.25), fc.constantFrom('integer', 'number'))
      .map(([least, multipleOf, type]) => ({ type, exclusiveMinimum: least, maximum: least + 15, multipleOf })),
    fc.tuple(tie('schema'), fc.nat(3)).map(([items, minItems]) => ({ ...list(items), minItems })),
    fc.tuple(tie('schema'), tie('schema')).map((anyOf) => ({ anyOf: [{ type: 'null' }, ...anyOf] })),
    fc
      .dictionary(fc.constantFrom('id', 'name', 'email', 'total', 'data', 'page', 'createdAt', 'next'), tie('schema'))
      .map((fields) => object(fields)),
  ),
}))

test('each answer is valid under its schema', async () => {
  const isValid = async (schema, seed) => {
    const mock = createMock(get('/a/:id', undefined, { schema }), { seed })
    await bodyOf(mock, '/a/7?page=2')
    expect(mock.calls()[0]).toMatchObject({ response: { status: 200 } })
    expect(mock.calls()[0].breaches).toBeUndefined()
  }
  await fc.assert(fc.asyncProperty(anySchema, fc.nat(), isValid), { seed: 14, numRuns: 300 })
})

test('a number as plain text passes verify', async () => {
  const content = { 'text/plain': { schema: { type: 'number', example: 12.5 } } }
  const { ask } = await imported('api.json', {
    'api.json': description({ '/a': { get: { responses: { 200: { content } } } } }),
  })
  expect((await ask('/a')).body).toBe('12.5')
})
