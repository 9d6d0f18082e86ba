import { expect, test } from 'vitest'
import { fixture, imported } from './imported.ts'

const ref = (name) => ({ $ref: `#/components/schemas/${name}` })
const json = (schema, example) => ({ content: { 'application/json': { schema, example } } })
const get = (schema, example) => ({ get: { responses: { 200: json(schema, example) } } })
const importApi = (paths, schemas = {}) =>
  imported('api.json', { 'api.json': { openapi: '3.1.0', paths, components: { schemas } } })

test('a document in many files', async () => {
  const { ask, mock, files, output, contracts } = await imported(fixture('shop'))
  expect(Object.keys(files)).toEqual([
    '_responses/Missing.yaml',
    '_schemas/Tea-request.yaml',
    '_schemas/Tea.yaml',
    'teas.yaml',
  ])
  expect(contracts[0]).toMatchObject({
    id: 'getTea',
    title: 'One tea',
    tags: ['Teas'],
    response: { body: { $is: 'like' } },
  })
  expect((await ask('/v1/teas/3')).body).toEqual({ id: 7, name: 'Sencha', note: null })
  expect((await ask('/v1/cups/3')).body).toBe('a record')

  const headers = { 'x-shop': 'any' }
  expect(await ask('/v1/teas', { headers })).toBeUndefined()
  expect((await ask('/v1/teas?colour=black', { headers })).body[0].id).toBeTypeOf('number')
  expect(contracts[1].request['x-parameters']).toContainEqual({
    name: 'page',
    in: 'query',
    required: false,
    type: 'integer',
    description: 'Counts from 1',
  })
  expect((await ask('POST /v1/teas', { json: { name: 'Keemun' } })).status).toBe(201)
  expect((await ask('POST /v1/teas', { json: { name: 3 } })).status).toBe(422)

  mock.use('matcha', '202')
  expect((await ask('/v1/teas/3')).body.name).toBe('Matcha {:teaId} {unixtime:now}')
  expect(await ask('POST /v1/teas', { json: { name: 'Keemun' } })).toMatchObject({
    status: 202,
    body: { queued: true },
  })
  mock.use('404')
  expect(await ask('/v1/teas/3')).toMatchObject({ status: 404, body: { title: 'Not found' } })

  expect(output).toMatch(/openapi\.yaml:29:15 The example breaks its own schema.*example\[0\]\.id/)
  expect(output).toMatch(/openapi\.yaml:36:7 "callbacks"/)
  expect(output).toMatch(/openapi\.yaml:46:\d+ .*problem\.json" is remote, and is not fetched/)
  expect(output).not.toContain('Tea.yaml')
})

test('Swagger 2', async () => {
  const note = { $ref: '#/definitions/Note' }
  const { ask, output } = await imported('swagger', {
    swagger: {
      swagger: '2.0',
      basePath: '/api/',
      definitions: { Note: { required: ['text'], properties: { text: { type: 'string', 'x-nullable': true } } } },
      paths: {
        '/notes/{id}.json:copy': {
          put: {
            parameters: [{ name: 'note', in: 'body', schema: note }],
            responses: { default: { schema: note, examples: { 'application/json': '{"text":null}' } } },
          },
        },
        '/photos': {
          post: {
            parameters: [{ name: 'photo', in: 'formData', type: 'file', required: true }],
            responses: { 400: {} },
          },
        },
      },
    },
  })
  expect((await ask('PUT /api/notes/4.json:copy', { json: { text: 'a' } })).body).toEqual({ text: null })
  const body = new FormData()
  body.set('photo', new Blob(['bytes']), 'cup.png')
  expect((await ask('POST /api/photos', { body })).status).toBe(200)
  expect((await ask('POST /api/photos', { body: new FormData() })).status).toBe(422)
  expect(output).toContain('No success is described')
})

test('cycles, and schemas that no value fits', async () => {
  const { ask, output } = await importApi(
    {
      '/drink': get(ref('Drink')),
      '/chain': get(ref('Chain')),
      '/loop': get(ref('Loop')),
      '/either': get({ oneOf: [{ type: 'string' }, { type: 'string' }] }),
      '/sloppy': get({
        type: 'object',
        properties: { a: { type: 'int', pattern: '(' }, b: { type: 'integer', example: 'x' } },
      }),
      '/lost': get(ref('Lost')),
    },
    {
      Drink: { required: ['kind'], discriminator: { propertyName: 'kind' }, oneOf: [ref('Tea'), ref('Coffee')] },
      Tea: { allOf: [ref('Drink'), { properties: { kind: { const: 'tea' } } }] },
      Coffee: { allOf: [ref('Drink'), { properties: { kind: { const: 'coffee' } } }] },
      Chain: { type: 'object', required: ['next'], properties: { next: ref('Chain') } },
      Loop: ref('Loop'),
    },
  )
  expect((await ask('/drink')).body.kind).toMatch(/tea|coffee/)
  expect((await ask('/sloppy')).body.b).toBeTypeOf('number')
  for (const said of [
    'No value was found',
    'leads back to itself',
    'type: "int"',
    'pattern: "("',
    'got "x"',
    'points at nothing',
  ])
    expect(output).toContain(said)
})

test("the document's text stays text, and its names stay in the folder", async () => {
  const data = JSON.parse('{ "$is": "integer", "__proto__": { "a": 1 } }')
  const texts = {
    no: 'no',
    day: '2024-01-31',
    octal: '010',
    lines: 'a\n# b: c ',
    '<<': { a: 1 },
    css: '{color:red}',
    'a, b': '[x]',
  }
  const { ask, files } = await importApi(
    {
      '/data': { get: { ...get(undefined, data).get, tags: ['../../escaped'], operationId: '/etc/escaped' } },
      '/texts': { get: { ...get({ $ref: '#/components/schemas/..~1..~1up' }, texts).get, tags: ['index'] } },
      '/meta': { get: { ...get(undefined, { 'og:title': null }).get, tags: ['_hidden'] } },
    },
    { '../../up': { type: 'object' } },
  )
  expect(JSON.stringify((await ask('/data')).body)).toBe(JSON.stringify(data))
  expect((await ask('/texts')).body).toEqual(texts)
  expect((await ask('/meta')).body).toEqual({ 'og:title': null })
  expect(Object.keys(files)).toEqual(
    expect.arrayContaining(['escaped.yaml', 'index-api.yaml', 'hidden.yaml', '_schemas/1-1up.yaml']),
  )
})

test('a chain of schemas that is longer than the stack', async () => {
  const length = 1200
  const schemas = Array.from({ length }, (_, at) => [
    `S${at}`,
    { type: 'object', properties: { id: { type: 'integer' }, next: ref(`S${(at + 1) % length}`) } },
  ])
  const { ask, output } = await importApi(
    { '/s': get(ref('S0'), { next: { next: { id: 'x' } } }) },
    Object.fromEntries(schemas),
  )
  expect(output).toContain('example.next.next.id: expected the type integer')
  expect((await ask('/s')).body.next.id).toBeTypeOf('number')
})
