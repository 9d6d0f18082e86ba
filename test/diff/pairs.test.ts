import { createMock, get, graphql, like, post, resource } from 'entente'
import { diff, verifyResponse } from 'entente/node'
import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { project } from '../support/project.ts'

const [text, integer, number] = ['string', 'integer', 'number'].map((type) => ({ type }))
const object = (properties, required = [], more = {}) => ({ type: 'object', properties, required, ...more })
const ref = (name) => ({ $ref: `#/components/schemas/${name}` })
const json = (schema, type = 'application/json') => ({ description: '', content: { [type]: { schema } } })
const api = (paths, schemas = {}, more = {}) => ({
  openapi: '3.1.0',
  info: {},
  paths,
  components: {
    schemas,
    securitySchemes: {
      key: { type: 'apiKey', in: 'header', name: 'x-key' },
      bearer: { type: 'http', scheme: 'bearer' },
      basic: { type: 'http', scheme: 'basic' },
      oauth: { type: 'oauth2', flows: {} },
    },
  },
  ...more,
})
const answering = (schema, schemas = {}) => api({ '/a': { get: { responses: { 200: json(schema) } } } }, schemas)
const taking = (schema) =>
  api({ '/a': { post: { requestBody: { required: true, ...json(schema) }, responses: { 204: {} } } } })
const operation = (fields, method = 'get') => api({ '/a': { [method]: { responses: { 200: json(text) }, ...fields } } })
const query = (schema, required = false) => operation({ parameters: [{ name: 'q', in: 'query', required, schema }] })

async function compare(before, after, options = undefined) {
  const { path } = project({ 'old.json': before, 'new.json': after })
  return diff(path('old.json'), path('new.json'), options)
}
const verdictOf = ({ breaking, compatible }) => (breaking.length ? 'breaks' : compatible.length ? 'compatible' : 'same')
const bothWays = async (a, b) => [verdictOf(await compare(a, b)), verdictOf(await compare(b, a))]

const cat = object({ kind: { const: 'cat' }, lives: integer }, ['kind'])
const dog = object({ kind: { const: 'dog' }, breed: text }, ['kind'])
const field = (schema, required = true) => object({ a: schema }, required ? ['a'] : [])

/** The second of each pair allows more than the first. */
const WIDER = {
  'a field becomes optional': [field(text), field(text, false)],
  'a field becomes nullable': [field(text), field({ type: ['string', 'null'] })],
  'a reference becomes nullable': [field(cat), field({ anyOf: [cat, { type: 'null' }] })],
  'an integer becomes a number': [field(integer), field(number)],
  'a type gains another': [field(text), field({ type: ['string', 'integer'] })],
  'a type is dropped': [field(text), field({})],
  'an enum gains a value': [field({ enum: ['a'] }), field({ enum: ['a', 'b'] })],
  'an enum is dropped': [field({ ...text, enum: ['a'] }), field(text)],
  'a union gains a member': [{ oneOf: [cat] }, { oneOf: [dog, cat] }],
  'a format is dropped': [field({ ...text, format: 'date' }), field(text)],
  'int32 becomes int64': [field({ ...integer, format: 'int32' }), field({ ...integer, format: 'int64' })],
  'a pattern is dropped': [field({ ...text, pattern: '^a' }), field(text)],
  'a maximum rises': [field({ ...integer, maximum: 5 }), field({ ...integer, maximum: 6 })],
  'a minimum becomes inclusive': [field({ ...number, exclusiveMinimum: 0 }), field({ ...number, minimum: 0 })],
  'a length is no longer bounded': [field({ ...text, maxLength: 5 }), field(text)],
  'a list may be empty': [
    { type: 'array', items: text, minItems: 1 },
    { type: 'array', items: text },
  ],
  "a list's items widen": [
    { type: 'array', items: field(integer) },
    { type: 'array', items: field(number) },
  ],
  "a map's values widen": [
    { type: 'object', additionalProperties: integer },
    { type: 'object', additionalProperties: number },
  ],
}

test('what allows more breaks an answer, and what allows less a request', { timeout: 60_000 }, async () => {
  for (const [name, [narrow, wide]] of Object.entries(WIDER)) {
    expect(await bothWays(answering(narrow), answering(wide)), `answer: ${name}`).toEqual(['breaks', 'compatible'])
    expect(await bothWays(taking(wide), taking(narrow)), `request: ${name}`).toEqual(['breaks', 'compatible'])
  }
})

const form = 'application/x-www-form-urlencoded'
const body = (content, required = true) => operation({ requestBody: { required, content } }, 'post')
const tree = (leaf) =>
  answering(ref('Tree'), { Tree: object({ leaf, children: { type: 'array', items: ref('Tree') } }) })
const byId = (name, more, schema, schemas) =>
  api(
    {
      [`/a/{${name}}`]: {
        get: {
          ...more,
          parameters: [{ name, in: 'path', required: true, schema: integer }],
          responses: { 200: json(schema) },
        },
      },
    },
    schemas,
  )
const sdl = (schema) => graphql('/graphql', { schema })

const PAIRS = {
  'breaks compatible': {
    'an operation is gone': [api({ ...answering(text).paths, '/b': answering(text).paths['/a'] }), answering(text)],
    'an optional field of an answer is gone': [answering(field(text, false)), answering(object({}))],
    'a request has a new required field': [taking(object({})), taking(field(text))],
    'a body becomes required': [body(json(cat).content, false), body(json(cat).content)],
    'a media type is gone': [body({ ...json(cat).content, ...json(cat, form).content }), body(json(cat).content)],
    'a parameter becomes required': [query(text), query(text, true)],
    'a new parameter is required': [operation({}), query(text, true)],
    'a parameter becomes a number': [query(text), query(integer)],
    "a parameter's enum narrows": [query({ enum: ['a', 'b'] }), query({ enum: ['a'] })],
    'credentials are asked for': [operation({}), operation({ security: [{ bearer: [] }] })],
    'a key is asked for as well': [{ bearer: [] }, { bearer: [], key: [] }].map((way) =>
      operation({ security: [way] }),
    ),
    'a scope is asked for': [['read'], ['read', 'write']].map((oauth) => operation({ security: [{ oauth }] })),
    'a value of an enum is ruled out': [{}, { not: { enum: ['b'] } }].map((more) =>
      taking(field({ enum: ['a', 'b'], ...more })),
    ),
    "another operation's answer is no longer described": [json(object({ id: integer, a: text })), {}].map((answer) =>
      api({
        '/as': { get: { responses: { 200: {} } }, post: taking(field(text)).paths['/a'].post },
        '/as/{id}': { get: { responses: { 200: answer } } },
      }),
    ),
    'a header is gone': [
      operation({ responses: { 200: { headers: { 'x-total': { schema: integer } } } } }),
      operation({ responses: { 200: {} } }),
    ],
    "an error's field is gone": [cat, object({ kind: { const: 'cat' } }, ['kind'])].map((one) =>
      operation({ responses: { 200: {}, 404: json(one) } }),
    ),
    'a recursive schema widens': [tree(integer), tree(number)],
    'by hand, a field is gone': [get('/a', { id: 1, name: 'a' }), get('/a', like({ id: 2 }))],
    "by hand, a store's field is gone": [{ title: 'string', done: 'boolean' }, { title: 'string' }].map((fields) =>
      resource('todos', { fields }),
    ),
    'in GraphQL, a field is gone': [sdl('type Query { a: Int b: Int }'), sdl('type Query { a: Int }')],
    'in GraphQL, a field becomes nullable': [sdl('type Query { a: [Int!] }'), sdl('type Query { a: [Int] }')],
    'in GraphQL, an argument becomes required': [
      sdl('type Query { a(n: Int): Int }'),
      sdl('type Query { a(n: Int!): Int }'),
    ],
    'in GraphQL, an answered enum gains a value': [
      sdl('type Query { a: E } enum E { A }'),
      sdl('type Query { a: E } enum E { A B }'),
    ],
    'in GraphQL, a sent enum loses a value': ['A B', 'A'].map((values) =>
      sdl(`type Query { a(i: I): Int } input I { e: E } enum E { ${values} }`),
    ),
  },
  'breaks breaks': {
    'a type changes': [answering(field(text)), answering(field(integer))],
    'a format changes': ['date', 'date-time'].map((format) => answering(field({ ...text, format }))),
    'the status changes': [200, 201].map((status) => operation({ responses: { [status]: json(text) } })),
    "an error's status changes": [404, 410].map((status) => operation({ responses: { 200: {}, [status]: {} } })),
    'the credentials move': ['key', 'bearer'].map((name) => operation({ security: [{ [name]: [] }] })),
    'a token gives way to a password': ['bearer', 'basic'].map((name) => operation({ security: [{ [name]: [] }] })),
    'a list is written otherwise': [true, false].map((explode) =>
      operation({ parameters: [{ name: 'q', in: 'query', explode, schema: { type: 'array', items: text } }] }),
    ),
    'a contract and a description disagree': [get('/a', { a: 1 }), answering(field(text))],
  },
  'compatible compatible': {
    'an optional parameter or field comes or goes': [query(text), operation({})],
    'an error is documented': [operation({}), operation({ responses: { 200: json(text), 429: {} } })],
  },
  'same same': {
    'the ways to authorise change places': [0, 1].map((at) => {
      const ways = [{ bearer: [], key: [] }, { basic: [] }]
      return operation({ security: [ways[at], ways[1 - at]] })
    }),
    'a format that rules nothing out comes or goes': [{}, { format: 'password' }].map((more) =>
      taking(field({ ...text, ...more })),
    ),
    'names change, and parts move behind $ref and allOf': [
      byId(
        'id',
        { operationId: 'one' },
        object({ id: integer, pet: { oneOf: [cat, dog] }, n: { enum: [1, 2] } }, ['id', 'pet']),
      ),
      byId('key', { operationId: 'two', summary: 'New' }, ref('Whole'), {
        Whole: {
          allOf: [object({ n: { enum: [2, 1] }, pet: { oneOf: [ref('Dog'), ref('Cat')] } }, ['pet']), ref('Base')],
        },
        Base: object({ id: ref('Id') }, ['id']),
        Id: integer,
        Cat: cat,
        Dog: dog,
      }),
    ],
    'nullable is respelled': [
      { ...answering(field({ ...text, nullable: true })), openapi: '3.0.3' },
      answering(field({ anyOf: [{ type: 'null' }, text] })),
    ],
    'a bound is respelled': [
      answering(field({ ...integer, exclusiveMinimum: 0 })),
      answering(field({ ...integer, minimum: 1 })),
    ],
    'a readOnly field is no part of a request': [
      taking(cat),
      taking({ allOf: [cat, object({ id: { ...integer, readOnly: true } }, ['id'])] }),
    ],
    'a contract and a description agree': [
      get('/a/:n', { id: 7, name: 'Tea' }, { request: { values: { n: 7 } } }),
      byId('id', {}, object({ id: integer, name: text }, ['id', 'name'])),
    ],
    'by hand, examples change': [post('/a', { n: 1 }, { id: 'x' }), post('/a', { n: 2 }, { id: 'y' })],
  },
}

test('each pair has its verdict, in both directions', { timeout: 60_000 }, async () => {
  const wrong = []
  for (const [verdicts, pairs] of Object.entries(PAIRS))
    for (const [name, [a, b]] of Object.entries(pairs)) {
      const got = (await bothWays(a, b)).join(' ')
      if (got !== verdicts) wrong.push([name, got, await compare(a, b), await compare(b, a)])
    }
  expect(wrong).toEqual([])
})

const maybe = (values) => fc.option(fc.constantFrom(...values), { nil: undefined })
const { schema: anySchema } = fc.letrec((tie) => ({
  leaf: fc.oneof(
    fc.record({
      type: fc.constantFrom('integer', 'number', ['integer', 'null']),
      minimum: maybe([0, 1]),
      maximum: maybe([5, 1000]),
    }),
    fc.record({
      type: fc.constantFrom('string', ['string', 'null']),
      format: maybe(['email', 'date']),
      maxLength: maybe([40, 60]),
    }),
    fc.record({ enum: fc.subarray(['a', 'b', 1, null], { minLength: 1 }) }),
    fc.constant({ type: 'boolean' }),
  ),
  schema: fc.oneof(
    { maxDepth: 2 },
    tie('leaf'),
    fc.record({ type: fc.constant('array'), items: tie('schema'), minItems: maybe([1]), maxItems: maybe([2, 9]) }),
    fc.record({
      type: fc.constant('object'),
      properties: fc.record({ a: tie('schema'), b: tie('leaf') }, { requiredKeys: ['a'] }),
      required: fc.subarray(['a']),
    }),
    fc.record({ anyOf: fc.array(tie('leaf'), { minLength: 2, maxLength: 2 }) }),
  ),
}))

/** `a` with parts of `b`, so that the two are often alike. */
function blend(a, b, picks) {
  if (
    typeof a !== 'object' ||
    Array.isArray(a) ||
    !a ||
    !b ||
    String(a.type).split(',')[0] !== String(b.type).split(',')[0] ||
    !a.enum !== !b.enum
  )
    return picks.next().value && b !== undefined ? b : a
  return Object.fromEntries(Object.entries({ ...b, ...a }).map(([key, value]) => [key, blend(value, b[key], picks)]))
}

test('where nothing breaks, what the new side answers passes the old check', { timeout: 60_000 }, async () => {
  let compatible = 0
  const contract = (schema) =>
    JSON.parse(JSON.stringify([{ id: 'a', request: { path: '/a' }, response: { schema: field(schema) } }]))
  const holds = async (a, b, picks) => {
    const [before, after] = [contract(a), contract(blend(a, b, picks[Symbol.iterator]()))]
    const report = await diff(before, after)
    if (report.breaking.length) return
    compatible += Number(report.compatible.length > 0)
    for (const seed of [1, 2, 3])
      for (const scenarios of [[], ['sparse']]) {
        const response = await createMock(after, { seed, scenarios }).handle(new Request('http://app.test/a'))
        if ((await verifyResponse(after, 'a', response)).ok)
          expect((await verifyResponse(before, 'a', response)).message).toBe('')
      }
  }
  await fc.assert(
    fc.asyncProperty(anySchema, anySchema, fc.array(fc.boolean(), { minLength: 8, maxLength: 8 }), holds),
    { seed: 27, numRuns: 400 },
  )
  expect(compatible).toBeGreaterThan(10)
})

test("a contract's file has the type of its name", async () => {
  const { path } = project({
    'old.json': operation({ responses: { 200: json({ ...text, format: 'binary' }, 'image/png') } }),
    'same.json': { request: { path: '/a' }, response: { file: './map.png' } },
    'other.json': { request: { path: '/a' }, response: { file: './map.pdf' } },
    'map.png': 'png',
    'map.pdf': 'pdf',
  })
  const verdict = async (name) => verdictOf(await diff(path('old.json'), path(name)))
  expect([await verdict('same.json'), await verdict('other.json')]).toEqual(['same', 'breaks'])
})
