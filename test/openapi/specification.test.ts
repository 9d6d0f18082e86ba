import { expect, test } from 'vitest'
import {
  answers,
  description,
  inQuery,
  integer,
  json,
  list,
  object,
  ref,
  served,
  shop,
  takes,
  text,
} from './described.ts'

const open = (paths, schemas = {}, more = {}) => served({ 'api.json': { ...description(paths, schemas), ...more } })
const call = (mock, path, init?) => mock.handle(new Request(`http://app.test${path}`, init))

test('a response header gets a valid value or is not sent, and no content means no body', async () => {
  const names = ['Location', 'ETag', 'X-Total-Count', 'X-Flavour', 'Access-Control-Allow-Origin']
  const headers = Object.fromEntries(names.map((name) => [name, { schema: text }]))
  const { mock } = await open({
    '/jobs': { post: { responses: { 202: { headers }, 409: json(object({ message: text })) } } },
    '/any': { get: { responses: { 200: { content: { 'application/json': {} } } } } },
  })
  const accepted = await call(mock, '/jobs', { method: 'POST' })
  expect(Object.fromEntries(accepted.headers)).toEqual({
    'content-length': '0',
    location: '/',
    etag: '"1"',
    'x-total-count': '1',
  })
  expect(await accepted.text()).toBe('')
  expect(await (await call(mock, '/any')).json()).toEqual({})
  mock.use('409')
  expect((await call(mock, '/jobs', { method: 'POST' })).headers.get('content-type')).toMatch(/json/)
})

test('a readOnly field is not asked for in any part of an allOf, and is not checked when it is sent', async () => {
  const id = { properties: { id: { ...integer, readOnly: true }, name: text } }
  const { ask } = await open(
    {
      '/a': { post: takes({ allOf: [id, { required: ['id', 'name'] }] }, text) },
      '/b': { post: takes(ref('B'), text) },
    },
    { Whole: { required: ['id', 'name'] }, B: { allOf: [ref('Whole'), id] } },
  )
  for (const line of ['POST /a', 'POST /b']) {
    const statuses = [{ name: 'a' }, { id: null, name: 'a' }, {}].map(
      async (json) => (await ask(line, { json })).status,
    )
    expect(await Promise.all(statuses)).toEqual([200, 200, 422])
  }
})

test('each media type of a request has its own schema, and a JSON part may have a file name', async () => {
  const file = { type: 'string', format: 'binary' }
  const content = {
    'application/json': { schema: object({ url: text }) },
    'multipart/form-data': { schema: object({ file, meta: object({ pages: integer }) }) },
  }
  const { ask, mock } = await open({ '/scans': { post: answers(text, { requestBody: { required: true, content } }) } })
  const upload = async (meta) => {
    const body = new FormData()
    body.set('file', new File(['{}'], 'scan.json', { type: 'application/json' }))
    body.set('meta', new File([JSON.stringify(meta)], 'meta.json', { type: 'application/json' }))
    return (await call(mock, '/scans', { method: 'POST', body })).status
  }
  expect([await upload({ pages: 2 }), await upload({ pages: 'two' })]).toEqual([200, 422])
  expect((await ask('POST /scans', { json: { url: 'a' } })).status).toBe(200)
  expect((await ask('POST /scans', { json: {} })).status).toBe(422)
})

test('Accept chooses among the media types of a response', async () => {
  const content = {
    'application/json': { schema: list(ref('Tea')) },
    'text/csv': { schema: text },
    'text/plain': { example: 'Sencha' },
  }
  const { ask, mock } = await open(
    { '/teas': { get: { responses: { 200: { content } } }, post: takes(ref('Tea'), ref('Tea')) } },
    { Tea: object({ id: { ...integer, readOnly: true }, name: text }) },
  )
  await ask('POST /teas', { json: { name: 'Earl "Grey", hot' } })
  const get = async (accept) => (await call(mock, '/teas', { headers: { accept } })).text()
  expect(await get('text/csv')).toMatch(/^id,name\r\n1,.*\r\n6,"Earl ""Grey"", hot"\r\n$/s)
  expect(await get('text/csv;q=0.5, text/plain')).toBe('Sencha')
  for (const accept of ['*/*', 'application/json, text/plain, */*', 'image/png'])
    expect(await get(accept)).toMatch(/^\[/)
  mock.use('error')
  expect(await get('text/csv')).toMatch(/^\{"error"/)
})

test('a required object with no required field, and a header of another way to sign in, may be absent', async () => {
  const parameters = [
    inQuery('pageable', object({ page: integer }, []), { required: true }),
    { name: 'X-Team', in: 'header', required: true, schema: text },
  ]
  const paths = { '/teas': { get: answers(text, { parameters, security: [{ bearer: [] }, { team: [] }] }) } }
  const securitySchemes = {
    bearer: { type: 'http', scheme: 'bearer' },
    team: { type: 'apiKey', in: 'header', name: 'X-Team' },
  }
  const { ask } = await open(paths, {}, { components: { securitySchemes } })
  expect([(await ask('/teas')).status, (await ask('/teas?page=x')).status]).toEqual([200, 422])
})

test('a variable of the server takes any value, and a server may lack its scheme', async () => {
  const variables = { tenant: { default: 'acme' } }
  const { mock, ask, body } = await open(shop.paths, shop.components.schemas, {
    servers: [{ url: '/{tenant}/api', variables }],
  })
  expect((await body('/globex/api/orders')).data).toHaveLength(5)
  expect((await ask('/acme/api/orders/1')).status).toBe(200)
  expect(mock.agreements().map(({ id }) => id)).toContain('GET /acme/api/settings')
  const local = await open({ '/a': { get: answers(text) } }, {}, { servers: [{ url: 'localhost:3000/api' }] })
  expect((await local.ask('/api/a')).status).toBe(200)
})

test("3.1's $id, and 3.2's additionalOperations, querystring and itemSchema", async () => {
  const form = { 'application/x-www-form-urlencoded': { schema: object({ depth: integer }) } }
  const lines = { 'application/jsonl': { itemSchema: object({ level: { const: 'info' } }) } }
  const { ask, body, mock } = await open(
    {
      '/tea': { get: answers({ $ref: 'https://shop.test/schemas/tea' }) },
      '/logs': {
        get: { responses: { 200: { content: lines } } },
        additionalOperations: {
          COPY: answers(text, { parameters: [{ name: 'q', in: 'querystring', content: form }] }),
        },
      },
    },
    {
      Tea: {
        $id: 'https://shop.test/schemas/tea',
        ...object({ cup: { $ref: '/schemas/cup' }, leaf: { $ref: '#/$defs/leaf' } }),
        $defs: { leaf: { const: 'green' } },
      },
      Cup: { $id: 'https://shop.test/schemas/cup', const: 'china' },
    },
  )
  expect(await body('/tea')).toEqual({ cup: 'china', leaf: 'green' })
  expect([(await ask('COPY /logs?depth=1')).status, (await ask('COPY /logs?depth=x')).status]).toEqual([200, 422])
  const logs = await call(mock, '/logs')
  expect([logs.headers.get('content-type'), await logs.text()]).toEqual([
    'application/jsonl',
    '{"level":"info"}\n'.repeat(3),
  ])
})

test('a written action answers with the fields of the schema alone, in its envelope', async () => {
  const paths = {
    '/join': { post: takes(object({ email: text, password: text }), object({ user: object({ email: text }) })) },
  }
  const { body } = await served({
    'main.yaml':
      '- store: { name: members }\n- openapi: ./api.json\n  operations: { POST /join: { action: { create: members } } }',
    'api.json': description(paths),
  })
  expect(await body('POST /join', { json: { email: 'a@shop.test', password: 'tea' } })).toEqual({
    user: { email: 'a@shop.test' },
  })
})
