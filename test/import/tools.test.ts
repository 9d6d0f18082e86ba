// biome-ignore-all lint/suspicious/noTemplateCurlyInString: Moco's templates are written so
import { expect, test } from 'vitest'
import { imported } from './imported.ts'

const form = (fields) => ({ body: new URLSearchParams(fields) })

test('Moco', async () => {
  const { ask, output } = await imported('stubs/shop.json', {
    'stubs/price.json': { price: 4 },
    'stubs/shop.json': [
      { response: { status: 418, text: 'fallback' } },
      { request: { uri: { match: '/(tea|cup)s/\\d+' }, method: 'get' }, response: { file: 'price.json' } },
      { request: { uri: '/teas/x', queries: { q: { startsWith: 'a.' } } }, response: { text: '{:q}', latency: 1 } },
      { request: { uri: '/order', forms: { tea: 'sencha' } }, response: { cookies: { order: '7' } } },
      { request: { uri: '/turn' }, response: { cycle: [{ text: 'one' }, { json: { two: 2 }, status: 201 }] } },
      { request: { uri: '/old' }, redirectTo: '/new' },
      { request: { uri: '/hi' }, response: { text: { template: "${req.method} ${req.queries['who']} ${now()}" } } },
      { request: { uri: '/xml', xpaths: { '/a': 'b' } }, response: { text: 'xml' } },
      { request: { uri: '/gone' }, response: { file: 'gone.txt' } },
      {
        resource: {
          name: 'shops',
          get: [{ id: '1', response: { json: { id: 1 } } }],
          put: [{ response: {} }],
          resource: [{ id: '*', name: 'staff', delete: [{ id: '*', response: { status: 204 } }] }],
        },
      },
    ],
  })
  expect((await ask('/cups/12')).body).toEqual({ price: 4 })
  expect((await ask('PUT /teas/x?q=a.b')).body).toBe('{:q}')
  expect(await ask('/teas/x?q=ab')).toMatchObject({ status: 418, body: 'fallback' })
  const order = await ask('POST /order', form({ tea: 'sencha' }))
  expect([order.body, order.headers.get('set-cookie')]).toEqual(['', 'order=7; Path=/'])
  expect([await ask('/turn'), await ask('/turn'), await ask('/turn')].map(({ body }) => body)).toEqual([
    'one',
    { two: 2 },
    'one',
  ])
  expect((await ask('/old')).headers.get('location')).toBe('/new')
  expect((await ask('/hi?who=you')).body).toBe('GET you ${now()}')
  expect((await ask('/shops')).body).toEqual([{ id: 1 }])
  expect((await ask('DELETE /shops/5/staff/6')).status).toBe(204)
  for (const said of ['${now()}', 'xpaths', 'gone.txt', 'needs an "id"'])
    expect(output.split('\n').find((line) => line.includes(said))).toMatch(/^stubs\/shop\.json:\d+:\d+ /)
})

test("Moco's settings, and a file outside the project", async () => {
  const { ask, output } = await imported('stubs', {
    'stubs/settings.json': [{ include: 'a.json', context: '/shop' }],
    'stubs/a.json': [{ request: { uri: '/a' }, response: { file: import.meta.filename } }],
  })
  expect([(await ask('/shop/a')).body, await ask('/a')]).toEqual(['', undefined])
  expect(output).toContain('below the working folder')
})

test('Pacto', async () => {
  const schema = {
    type: 'object',
    required: true,
    properties: { name: { type: 'string', required: true, default: 'Sencha' } },
  }
  const { ask, mock, output } = await imported('pacts', {
    'pacts/old.json': {
      request: { method: 'GET', path: '/teas/:id', params: { full: 1 } },
      response: { status: 200, body: schema },
    },
    'pacts/new.json': `{
      "request": { "http_method": "post", "path": "/teas/{id}", "headers": { "X-Key": "<%= key %>" }, "schema": ${JSON.stringify(schema)} },
      "response": { "status": 201, "schema": ${JSON.stringify(schema)} },
      "examples": {
        "first": { "response": { "body": "{\\"name\\":\\"Assam\\"}" } },
        "2": { "response": { "body": { "name": 2 } } }
      }
    }`,
  })
  const request = { json: { name: 'a' }, headers: { 'x-key': 'k' } }
  expect((await ask('/teas/1?full=1')).body).toEqual({ name: 'Sencha' })
  expect(await ask('POST /teas/1', request)).toMatchObject({ status: 201, body: { name: 'Assam' } })
  expect((await ask('POST /teas/1', { ...request, json: {} })).status).toBe(422)
  mock.use('2')
  expect((await ask('POST /teas/1', request)).body).toEqual({ name: 'Sencha' })
  expect(output).toMatch(/new\.json:2:\d+ Ruby's.*\n.*new\.json:6:\d+ The example breaks/)
})

test('Poisol', async () => {
  const { ask, output } = await imported('shop', {
    'shop/domain.yml': 'sub_domain: shop',
    'shop/tea.yml': `request:\n  url: teas/{id|7}\n  query_explicit: true\n  query: { full: 1 }\nresponse:\n  array_type: row\n  body: '{\n    "id": 7\n  }'\n`,
    'shop/order.yml': `request: { url: order, method: post, body: { tea: { id: 7 } } }\nresponse: { array_type: column, body: '{"n":1}' }`,
    'shop/note.yml': 'request: { url: note, method: post, body_explicit: true, body: { text: a } }',
    'shop/user/config.yml': 'request: { url: users, method: post }',
    'shop/user/request.json': { name: 'a' },
    'shop/user/response.json': { id: 1 },
  })
  expect((await ask('/shop/teas/2')).body).toEqual([{ id: 7 }])
  expect(await ask('/shop/teas/2?full=0')).toBeUndefined()
  expect((await ask('POST /shop/order', form({ 'tea[id]': '7' }))).body).toEqual({ n: [1] })
  expect((await ask('POST /shop/users', { json: { name: 'a' } })).body).toEqual({ id: 1 })
  for (const sent of [undefined, form({ text: 'a' })]) expect((await ask('POST /shop/note', sent)).status).toBe(200)
  expect(await ask('POST /shop/note', form({ text: 'b' }))).toBeUndefined()
  expect(output).not.toContain('Not converted')
})

test("rest-in-contract's names for the body are read however the code takes them, and a taken id is listed", async () => {
  const script = (path) => `const { evalContext } = require('rest-in-contract-dsl').functions
    function inHelper(req) { const { jsonBody } = req; return jsonBody.n }
    module.exports = { id: 'same', request: { method: 'POST', urlPath: '${path}', body: { n: 4 } }, response: { body: [
      evalContext(({ req: { jsonBody } }) => jsonBody.n),
      evalContext(({ req: { jsonBody: { n } = {} } }) => n),
      evalContext(({ req: request }) => request?.jsonBody.n),
      evalContext((context) => context.req['jsonBody'].n),
      evalContext(({ req }) => inHelper(req)),
      evalContext(() => 'é req.jsonBody'),
      evalContext(({ req }) => 'é' && req.jsonBody.n),
    ] } }`
  const { ask, output } = await imported('old', { 'old/a.js': script('/a'), 'old/b.js': script('/b') })
  expect((await ask('POST /a', { json: { n: 4 } })).body).toEqual([4, 4, 4, 4, 4, 'é req.jsonBody', 4])
  expect(output).toMatch(/b\.js:3:\d+ The id "same" is taken, so this one is "same-2"/)
})

test('rest-in-contract, without its DSL', async () => {
  const script = (body) => `var dsl = require('rest-in-contract-dsl')
    var { value, regex, integer, anyOf, jsonpath, evalContext, sum } = dsl.functions
    ${body}`
  const folder = 'shop/versions/1.0/contracts'
  const { ask, files, output } = await imported('shop', {
    'shop/app.json': { basePath: '/api' },
    'shop/versions/1.0/version.json': { v: '1.0', path: '{{app.basePath}}/v{{version.v}}' },
    [`${folder}/tea.js`]: script(`module.exports = {
      id: 'tea', name: 'One tea',
      request: {
        method: 'GET', urlPath: value({ client: regex('/teas/[0-9]+'), server: '/teas/7' }),
        queryParameters: [{ name: 'size', value: value({ consumer: anyOf('s', 'l'), producer: 's' }) }],
      },
      response: { status: 200, body: { stock: integer({ gt: 1, lt: 3 }), size: jsonpath('$.req.query.size'), text: '{:0}' } },
    }`),
    [`${folder}/order.js`]: script(`const prices = {}
    prices.tea = 4
    function total(count) { return count * prices.tea }
    module.exports = {
      request: { method: ['POST'], urlPath: '/order', body: { count: value({ stub: integer(), test: 2 }) } },
      response: { status: 201, body: {
        next: sum(jsonpath('$.req.jsonBody.count'), 1),
        total: evalContext(function (context) { return total(context.req.jsonBody.count) }),
        quote: "it's \\\\ \\n \${x}",
      } },
    }`),
    [`${folder}/loop.js`]: script(
      `module.exports = [1].map((n) => ({ request: { urlPath: '/n' }, response: { body: evalContext(() => n) } }))`,
    ),
    [`${folder}/broken.js`]: script(`require('left-pad')`),
  })
  expect(Object.keys(files)).toEqual(['v1-0/order.ts', 'v1-0/tea.yaml'])
  expect((await ask('/api/v1.0/teas/31?size=l')).body).toEqual({ stock: 2, size: 'l', text: '{:0}' })
  expect((await ask('POST /api/v1.0/order', { json: { count: 3 } })).body).toEqual({
    next: 4,
    total: 12,
    quote: "it's \\ \n ${x}",
  })
  expect(output).toMatch(/broken\.js:3:1 .*left-pad/)
  expect(output).toMatch(/loop\.js.* uses "n"/)
})
