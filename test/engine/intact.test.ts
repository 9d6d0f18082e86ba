import { createMock, date, get } from 'entente'
import { loadContracts, verify } from 'entente/node'
import { expect, test, vi } from 'vitest'
import { served } from '../support/http.ts'
import { project } from '../support/project.ts'
import { bodyOf, send } from '../support/send.ts'

const ask = (mock, path = '/a') => mock.handle(new Request(`http://app.test${path}`))
const answerOf = (...given) => ask(createMock(get('/a', ...given)))
const typed = (type) => ({ headers: { 'content-type': type } })
const quiet = (method) =>
  vi
    .spyOn(console, method)
    .mockClear()
    .mockImplementation(() => {})

test.each([
  [new Blob(['hi'], { type: 'text/plain' }), 'hi', 'text/plain'],
  [new File(['hi'], 'a.bin'), 'hi', 'application/octet-stream'],
  [Uint8Array.of(104, 105).buffer, 'hi', 'application/octet-stream'],
  [new URLSearchParams({ a: 'b c' }), 'a=b+c', 'application/x-www-form-urlencoded;charset=UTF-8'],
])('a function may give the body %o', async (body, text, type) => {
  const response = await answerOf(() => ({ body }))
  expect([await response.text(), response.headers.get('content-type')]).toEqual([text, type])
})

test('a function may give a Buffer, a form, and headers in any of their forms', async () => {
  expect(await (await answerOf(() => ({ body: Buffer.from('hi') }))).text()).toBe('hi')
  const body = new FormData()
  body.set('a', 'b')
  expect((await (await answerOf(() => ({ body, ...typed('multipart/form-data') }))).formData()).get('a')).toBe('b')
  const pairs = [
    ['X-A', '1'],
    ['set-cookie', 'a=1'],
    ['set-cookie', 'b=2'],
  ]
  for (const given of [pairs, new Headers(pairs)]) {
    const { headers } = await answerOf(() => ({ headers: given }))
    expect([headers.get('x-a'), headers.getSetCookie()]).toEqual(['1', ['a=1', 'b=2']])
  }
})

test("a Response's JSON is sent as it is, and can be patched and varied", async () => {
  const text = '{ "n": 1, "id": 9007199254740993, "rows": [1] }'
  const respond = () => new Response(text, { statusText: 'Fine', ...typed('application/json') })
  const mock = createMock(get('/a', respond, { id: 'a' }))
  const response = await ask(mock)
  expect([await response.text(), response.statusText]).toEqual([text, 'Fine'])
  expect(mock.calls()[0].response.body).toMatchObject({ n: 1 })
  mock.override('a', { patch: { n: 2 } })
  mock.use('empty')
  expect(await bodyOf(mock, '/a')).toMatchObject({ n: 2, rows: [] })
})

test('other bytes are left alone by a built-in scenario, and refuse a patch', async () => {
  quiet('error')
  const mock = createMock(get('/a', () => new Response('text'), { id: 'a' }))
  mock.use('long')
  expect(await bodyOf(mock, '/a')).toBe('text')
  mock.override('a', { patch: { n: 2 } })
  expect((await bodyOf(mock, '/a')).error).toContain('a patch needs JSON')
})

test('a Response that is thrown is the answer', async () => {
  const refuse = () => {
    throw Response.json({ why: 'no' }, { status: 403 })
  }
  for (const respond of [refuse, async () => refuse()])
    expect(await send(createMock(get('/a', respond)), '/a')).toMatchObject({ status: 403, body: { why: 'no' } })
})

test('a result with keys that a response lacks gets one warning', async () => {
  const warn = quiet('warn')
  const mock = createMock(get('/a', () => ({ id: 1, body: 'text', createdAt: 1, _note: 1 })))
  await Promise.all([ask(mock), ask(mock)])
  expect(warn.mock.calls).toEqual([[expect.stringContaining('"GET /a" returned "id", "createdAt", which')]])
})

test.each([
  [new Map([[1, 2]]), 'Map'],
  [new Set([1]), 'Set'],
  [Promise.resolve(1), 'Promise'],
  [new Error('lost'), 'Error'],
  [new Blob(['a']), 'Blob'],
  [Uint8Array.of(1), 'Uint8Array'],
])('%o in a body is refused by name', async (value, name) => {
  quiet('error')
  expect(() => createMock(get('/a', { in: [value] }))).toThrow(`JSON cannot hold this ${name}`)
  const { error } = await (await answerOf(() => ({ body: { in: [value] } }))).json()
  expect(error).toContain(`JSON cannot hold the ${name} in body.in.0`)
})

test('a file is told where it has a value that JSON cannot hold', async () => {
  const { run } = project({
    'contracts/a.js': "export default { request: { path: '/a' }, response: { body: { tags: new Set() } } }",
  })
  const { code, output } = await run(['check'])
  expect(code).toBe(1)
  expect(output).toMatch(/a\.js:1[\s\S]*this Set/)
})

test('long integers keep their digits, in answers and in what verify sends', async () => {
  const LONG = '9007199254740993'
  const { path, run } = project({
    'contracts/a.yaml': `
- x-shared: &shared { id: ${LONG} }
  request: { path: /yaml/:id, query: { after: ${LONG} }, values: { id: ${LONG} } }
  response:
    headers: { x-id: ${LONG} }
    body: { <<: *shared, near: [9007199254740992, -${LONG}], text: '${LONG}', echo: '{parseInt:id}' }
    schema: { properties: { id: { type: integer, maximum: 9223372036854775807 } } }
- request: { path: /bound }
  response: { body: { $is: integer, lte: 9223372036854775807, gte: 1 } }`,
    'contracts/b.json': `{ "request": { "path": "/json" }, "response": { "body": [${LONG}, 1e21, 0.5] } }`,
    'contracts/c.js': `export default [
      { request: { path: '/script' }, response: { body: { id: ${LONG}n } } },
      { request: { path: '/function' }, response: () => ({ body: { id: ${LONG}n } }) },
      { request: { path: '/rounded' }, response: { body: { id: ${LONG} } } }]`,
  })
  const contracts = await loadContracts(path('contracts'))
  const { url, mock } = await served(contracts)
  const textOf = async (path) => (await fetch(url + path)).text()
  const response = await fetch(`${url}/yaml/1${LONG}?after=${LONG}`)
  expect([response.headers.get('x-id'), await response.text()]).toEqual([
    LONG,
    `{"id":${LONG},"near":[9007199254740992,-${LONG}],"text":"${LONG}","echo":1${LONG}}`,
  ])
  expect(await textOf('/json')).toBe(`[${LONG},1e+21,0.5]`)
  expect([await textOf('/script'), await textOf('/function')]).toEqual([`{"id":${LONG}}`, `{"id":${LONG}}`])
  expect(JSON.stringify(mock.calls())).toContain('"id":9007199254740992')
  const { results, failed } = await verify(contracts, { target: url })
  expect([failed, results[0].request.url]).toEqual([0, `${url}/yaml/${LONG}?after=${LONG}`])
  expect((await run(['check'])).output.match(/\w+\.\w+:\d+(?=.*\n?.*more digits)/g)).toEqual(['c.js:4'])
})

test.each([
  ['application/problem+json', 'gone', '"gone"'],
  ['application/hal+json', '{"a":1}', '{"a":1}'],
  ['application/json', '{"a":1}', '"{\\"a\\":1}"'],
  ['application/problem+json', undefined, ''],
  ['application/jsonl', '{"a":1}\n', '{"a":1}\n'],
  ['application/json-seq', '\x1e1\n', '\x1e1\n'],
  ['application/x-ndjson', [{ a: 1 }, 'b'], '{"a":1}\n"b"\n'],
  ['application/json; charset=iso-8859-1', { a: 'é' }, '{"a":"\\u00e9"}'],
  ['text/csv; charset=iso-8859-1', 'é', '\xe9'],
  ['text/plain; charset=koi8-r', 'aя', 'a\xd1'],
  ['text/plain; charset=utf-16le', 'é', '\xe9\0'],
  ['text/plain; charset=binary', 'a', 'a'],
])('under %s, %j is written as %j', async (type, body, bytes) => {
  expect(Buffer.from(await (await answerOf(body, typed(type))).arrayBuffer()).toString('latin1')).toBe(bytes)
})

test('a sign that the charset lacks is named', async () => {
  quiet('error')
  const { error } = await (await answerOf('日', typed('text/csv; charset=iso-8859-1'))).json()
  expect(error).toContain('"日" cannot be written in the charset iso-8859-1')
})

test.each([
  ['MMM D, YYYY', 'Mar 2, 2021'],
  ['dddd, MMMM Do YY [at] h:mm A', 'Tuesday, March 2nd 21 at 5:07 PM'],
  ['ddd, DD MMM YYYY HH:mm:ss GMT', 'Tue, 02 Mar 2021 17:07:07 GMT'],
  ['D/M/YYYY at hh:m:s a ZZ', '2/3/2021 at 05:7:7 pm +0000'],
  ['YYYYMMDDTHHmmss.SSSSSSZ', '20210302T170707.123000Z'],
  ['X', '1614704827'],
])('the date format %s gives %s, and accepts it', async (format, text) => {
  const time = '2021-03-02T17:07:07.123Z'
  const matcher = date({ format, from: time, to: time })
  expect(await (await answerOf(matcher)).json()).toBe(text)
  const mock = createMock(get('/a', 1, { request: { query: { on: matcher } } }))
  expect(await bodyOf(mock, `/a?on=${encodeURIComponent(text)}`)).toBe(1)
})

test.each([
  ['MMM D, YYYY', 'Feb 30, 2021'],
  ['MMM D, YYYY', 'Foo 3, 2021'],
  ['ddd YYYY-MM-DD', 'Mon 2021-03-02'],
  ['h:mm A', '13:00 PM'],
  ['HH:mm', '24:00'],
])('the date format %s refuses %s', async (format, text) => {
  const mock = createMock(get('/a', 1, { request: { query: { on: date({ format }) } } }))
  expect(await bodyOf(mock, `/a?on=${text}`)).toBeUndefined()
})

test('a date token of another library is refused', () => {
  expect(() => createMock(get('/a', date({ format: 'yyyy-MM-dd' })))).toThrow('"yyyy" is no token')
})

test('changing what the mock shows does not change the contract', async () => {
  const mock = createMock(get('/a', { list: [1] }))
  await ask(mock)
  mock.calls()[0].response.body.list.push(2)
  mock.agreements()[0].response.body.list.push(3)
  expect(await bodyOf(mock, '/a')).toEqual({ list: [1] })
})

test('long integers keep their digits in requests, ids, records and messages', async () => {
  const [A, B, C] = ['1234567890123456789', '1234567890123456790', '1234567890123456791']
  const { path } = project({
    'contracts/a.yaml': `
- resource:
    name: teas
    fields: { lot: integer }
    records: [{ id: ${A}, lot: ${C} }]
- request: { method: POST, path: /echo, body: { n: '{:n}' }, schema: { properties: { n: { items: { type: integer }, uniqueItems: true } } } }
  response: { stream: ndjson, messages: [{ data: '{:n}' }] }`,
  })
  const mock = createMock(await loadContracts(path('contracts')))
  const text = async (url, body) => {
    const init = body && { method: 'POST', body, headers: { 'content-type': 'application/json' } }
    return (await mock.handle(new Request(`http://app.test${url}`, init))).text()
  }
  const [first, second] = [`{"id":${A},"lot":${C}}`, `{"id":${B},"lot":${A}}`]
  expect(await text('/teas', second)).toBe(second)
  expect([await text(`/teas/${A}`), await text(`/teas/${B}`)]).toEqual([first, second])
  expect([await text('/teas?sort=lot'), await text(`/teas?lot=${C}`)]).toEqual([`[${second},${first}]`, `[${first}]`])
  expect(await text('/teas', '{"lot":1e21}')).toMatch(/^{"id":\d{1,15},"lot":1e\+21}$/)
  expect(mock.store('teas').find(BigInt(A)).lot).toBe(BigInt(C))
  expect(await text('/echo', `{"n":[${A},${B}]}`)).toBe(`[${A},${B}]\n`)
})

test('a field that the user or a record lacks is left out of an answer', async () => {
  const body = { name: '{:user.name}', tags: ['{:record.tag}', 'b'], text: 'Hello {:user.name}!', typo: '{:usr.name}' }
  const mock = createMock([
    { store: { name: 'users', records: [{ id: 1 }] } },
    {
      request: { path: '/a/:id' },
      auth: { store: 'users', optional: true },
      action: { read: 'users' },
      response: { body, headers: { 'x-name': '{:user.name}' } },
    },
  ])
  const expected = { tags: ['b'], text: 'Hello !', typo: '{:usr.name}' }
  expect(await bodyOf(mock, '/a/1')).toEqual(expected)
  mock.signIn(1)
  const { body: answered, headers } = await send(mock, '/a/1')
  expect([answered, headers.has('x-name')]).toEqual([expected, false])
})
