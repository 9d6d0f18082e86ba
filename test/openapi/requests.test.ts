import { createMock, post } from 'entente'
import { expect, test } from 'vitest'
import { imported } from '../import/imported.ts'
import { send } from '../support/send.ts'
import { answers, description, inPath, inQuery, integer, json, list, object, served, shop, text } from './described.ts'

function form(fields) {
  const data = new FormData()
  for (const [name, value] of Object.entries(fields)) data.append(name, value)
  return { body: data }
}
const file = new File(['bytes'], 'cup.png')
const urlencoded = (fields) => ({ body: new URLSearchParams(fields) })
const field = (schema) => object({ a: schema })
const node = { $id: 'Node', required: ['n'], properties: { kids: { items: { $ref: 'Node' } } } }

test.for([
  ['Unicode letters', field({ pattern: '^\\p{L}+$' }), { json: { a: 'Zoë' } }, { json: { a: 'p{L}' } }],
  [
    'Unicode letters beside a needless escape',
    field({ pattern: '^[\\p{L}\\_]+$' }),
    { json: { a: 'Zoë_' } },
    { json: { a: '1' } },
  ],
  [
    'an escape that Unicode mode forbids',
    field({ pattern: '^\\d\\-\\d$' }),
    { json: { a: '1-2' } },
    { json: { a: '12' } },
  ],
  ["Ruby's anchors", field({ pattern: '\\A\\d+\\z' }), { json: { a: '12' } }, { json: { a: '1x' } }],
  ['a list of one file', field({ type: 'array' }), form({ a: file }), form({})],
  ['a file as binary text', field({ type: 'string', format: 'binary' }), form({ a: file }), form({})],
  ['a part that holds JSON', field(object({ n: integer })), form({ a: '{"n":1}' }), form({ a: '{"n":"x"}' })],
  ['a number or a word', field({ anyOf: [integer, { ...text, enum: ['now'] }] }), urlencoded('a=5'), urlencoded('a=x')],
  ['a list with commas', field(list(integer)), urlencoded('a=1,2'), urlencoded('a=1,x')],
  ['a list with pipes', field(list({ enum: ['x', 'y'] })), urlencoded('a=x|y'), urlencoded('a=x|z')],
  ['an empty field for null', field({ type: ['integer', 'null'] }), urlencoded('a='), urlencoded('a=x')],
  [
    'names with brackets',
    { ...object({ 'a[n]': integer, 'b[]': list(text) }), additionalProperties: false },
    urlencoded('a[n]=1&b[]=x'),
    urlencoded('a[n]=x&b[]=x'),
  ],
  ['a reference by $id', node, { json: { n: 1, kids: [{ n: 2 }] } }, { json: { n: 1, kids: [{}] } }],
  [
    'a field named as a keyword',
    { dependentRequired: { items: ['currency'] } },
    { json: { items: 1, currency: 1 } },
    { json: { items: 1 } },
  ],
  [
    'unevaluatedProperties through a reference',
    { $ref: '#/$defs/a', unevaluatedProperties: false, $defs: { a: field(integer) } },
    { json: { a: 1 } },
    { json: { a: 1, b: 1 } },
  ],
])('%s', async ([, schema, good, bad]) => {
  const { ask } = await served({ 'a.json': { request: { method: 'POST', path: '/a', schema }, response: { body: 1 } } })
  expect([(await ask('POST /a', good)).status, (await ask('POST /a', bad)).status]).toEqual([200, 422])
})

test('a JSON part that is sent as a Blob is read', async () => {
  const mock = createMock(post('/a', 1, { request: { schema: field(object({ n: integer })) } }))
  const part = (json) => form({ a: new Blob([json], { type: 'application/json' }) })
  expect((await send(mock, 'POST /a', part('{"n":1}'))).status).toBe(200)
  expect((await send(mock, 'POST /a', part('{"n":"x"}'))).status).toBe(422)
})

test.for([
  [inQuery('n', { ...integer, maximum: 9 }), '?n=9', '?n=10'],
  [inQuery('n', integer, { required: true }), '?n=1', ''],
  [inQuery('on', { type: 'boolean' }), '?on=true', '?on=maybe'],
  [inQuery('ids', list(integer)), '?ids=1&ids=2', '?ids=1&ids=x'],
  [inQuery('ids', list(integer), { required: true }), '?ids[]=1', '?ids[]=x'],
  [inQuery('ids', { ...list(text), maxItems: 2 }, { explode: false }), '?ids=a,b', '?ids=a,b,c'],
  [inQuery('ids', { ...list(text), maxItems: 2 }, { style: 'pipeDelimited' }), '?ids=a|b', '?ids=a|b|c'],
  [inQuery('f', object({ n: integer }), { style: 'deepObject' }), '?f[n]=1', '?f[n]=x'],
  [inQuery('f', object({ n: integer }), { required: true }), '?n=1', '?n=x'],
  [inQuery('f', object({ n: integer }), { explode: false }), '?f=n,1', '?f=n,x'],
  [inQuery('page[size]'), '?page[size]=1', '?page[size]=x'],
  [{ name: 'f', in: 'query', ...json(object({ n: integer })) }, '?f={"n":1}', '?f={"n":"1"}'],
  [inQuery('code', { ...text, pattern: '/^3[A-Z]\\dx$/i' }), '?code=3b1X', '?code=3b1y'],
  [inQuery('kinds', { ...list(text), enum: ['a', 'b'] }), '?kinds=a&kinds=b', '?kinds=c'],
  [inPath('id'), '/7', '/seven'],
  [{ ...inPath('id', list(integer)), style: 'label' }, '/.1,2', '/.1,x'],
  [{ ...inPath('id', list(integer)), style: 'matrix', explode: true }, '/;id=1;id=2', '/;id=1;id=x'],
])('the parameter %j', async ([parameter, good, bad]) => {
  const path = parameter.in === 'path' ? '/a/{id}' : '/a'
  const { ask } = await served({
    'api.json': description({ [path]: { get: answers(text, { parameters: [parameter] }) } }),
  })
  expect([(await ask(`/a${good}`)).status, (await ask(`/a${bad}`)).status]).toEqual([200, 422])
})

test('headers and cookies are checked, and credentials are not asked for', async () => {
  const required = (name, place) => ({ name, in: place, required: true, schema: integer })
  const parameters = [
    required('X-Shop', 'header'),
    required('cart', 'cookie'),
    required('Authorization', 'header'),
    required('key', 'query'),
  ]
  const api = description({ '/a': { get: answers(text, { parameters, security: [{ key: [] }] }) } })
  api.components.securitySchemes = { key: { type: 'apiKey', in: 'query', name: 'key' } }
  const { ask, body } = await served({ 'api.json': api })
  expect((await ask('/a', { headers: { 'x-shop': '1', cookie: 'cart=2' } })).status).toBe(200)
  expect((await body('/a', { headers: { 'x-shop': 'x' } })).differences.map(({ field }) => field)).toEqual([
    'headers.x-shop',
    'cookies.cart',
  ])
})

test('a bad request gets the documented answer, and writes nothing', async () => {
  const { ask, body } = await served({ 'api.json': shop })
  const malformed = { body: '{', headers: { 'content-type': 'application/json' } }
  for (const init of [{ json: { email: 7 } }, {}, malformed])
    expect(await ask('POST /orders', init)).toMatchObject({
      status: 400,
      body: { status: 400, message: expect.stringContaining('body') },
    })
  expect((await ask('/orders/x')).status).toBe(400)
  expect((await body('/orders')).meta.total).toBe(5)
})

test('a body that is not required may be absent, in a served description and in an imported one', async () => {
  const optional = (type) => ({
    post: answers(text, { requestBody: { content: { [type]: { schema: field(integer), example: { a: 1 } } } } }),
  })
  const files = {
    'api.json': description({
      '/json': optional('application/json'),
      '/form': optional('application/x-www-form-urlencoded'),
    }),
  }
  for (const { ask } of [await served(files), await imported('api.json', files)]) {
    const requests = [
      ['/json'],
      ['/form'],
      ['/form', urlencoded('')],
      ['/form', form({})],
      ['/json', { json: {} }],
      ['/form', urlencoded('a=x')],
    ]
    const statuses = await Promise.all(requests.map(async ([path, init]) => (await ask(`POST ${path}`, init)).status))
    expect(statuses).toEqual([200, 200, 200, 200, 422, 422])
  }
})

test('operations on one path are told apart by the parameter that their fragment names', async () => {
  const operation = (place, name, value) => ({
    [`/#${name}=${value}`]: {
      post: answers(object({ did: { const: value } }), {
        parameters: [{ name, in: place, required: true, schema: { ...text, enum: [value] } }],
      }),
    },
  })
  const paths = { ...operation('header', 'X-Target', 'Open'), ...operation('header', 'X-Target', 'Close') }
  const { body } = await served({ 'api.json': description({ ...paths, ...operation('query', 'Action', 'Lock') }) })
  for (const did of ['Open', 'Close']) expect(await body('POST /', { headers: { 'x-target': did } })).toEqual({ did })
  expect(await body('POST /?Action=Lock')).toEqual({ did: 'Lock' })
})
