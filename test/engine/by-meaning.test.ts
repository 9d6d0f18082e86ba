import { deflateSync, gzipSync } from 'node:zlib'
import { anyOf, createMock, get, post } from 'entente'
import { expect, test } from 'vitest'
import { bodyOf, send } from '../support/send.ts'

const asking = (request, body = 'yes') => ({ request: { path: '/a', ...request }, response: { body } })
/** So many on one path that the router indexes them. */
const crowd = (path) => Array.from({ length: 12 }, (_, n) => asking({ path, query: { crowd: n } }, 'crowd'))

async function matches(request, ...sent) {
  const agreement = asking(request)
  const alone = await bodyOf(createMock(agreement), ...sent)
  expect(await bodyOf(createMock([crowd(agreement.request.path), agreement]), ...sent)).toBe(alone)
  return alone === 'yes'
}

test.each([
  ['content-type', 'application/x-www-form-urlencoded', 'application/x-www-form-urlencoded;charset=UTF-8', true],
  ['content-type', 'multipart/form-data; boundary=a', 'multipart/form-data; boundary=b', true],
  ['content-type', 'application/json; charset=utf-8', 'Application/JSON', true],
  ['content-type', 'text/csv; charset=latin1', 'text/csv; header=present; Charset="LATIN1"', true],
  ['content-type', 'text/csv; charset=latin1', 'text/csv', false],
  ['content-type', 'application/vnd.shop+json; v=2', 'application/vnd.shop+json; v=1', false],
  ['content-type', 'application/json', 'application/json-seq', false],
  ['content-type', 'image/*', 'image/png', true],
  ['content-type', anyOf('text/csv', 'text/plain'), 'text/plain;charset=UTF-8', true],
  ['accept', 'application/json', 'application/json, text/plain, */*', true],
  ['accept', 'text/plain, application/json', 'application/json;q=0.5,text/plain', true],
  ['accept', ['text/plain', 'application/json'], 'application/json, text/plain', true],
  ['accept', 'text/plain, text/csv', 'text/plain', false],
  ['accept', 'application/json', 'text/html, application/json;q=0', false],
  ['accept', 'text/csv', '*/*', false],
  ['accept', '', 'text/csv', false],
  ['accept-language', 'de', 'de-CH,en;q=0.8', true],
  ['accept-language', 'de-CH', 'de', false],
  ['accept-language', 'de', 'del', false],
  ['accept-encoding', 'gzip', 'br, GZIP', true],
  ['cache-control', 'no-cache', 'max-age=0, no-cache', true],
  ['prefer', 'return=minimal', 'respond-async, return="minimal"', true],
  ['if-none-match', '"b"', '"a", "b"', true],
  ['if-none-match', '"b"', '"B"', false],
  ['cookie', 'b=2', 'a=1; b=2', true],
  ['authorization', 'Bearer {:token}', 'bearer abc', true],
  ['authorization', 'Bearer abc', 'Bearer ABC', false],
  ['authorization', 'Bearer abc', 'Basic abc', false],
  ['x-own', 'a', 'a, b', false],
])('%s: %j against %j is %s', async (name, wanted, sent, result) => {
  expect(await matches({ headers: { [name]: wanted } }, '/a', { headers: { [name]: sent } })).toBe(result)
})

test.each([false, true])('the agreement that the client prefers answers (strict: %s)', async (strict) => {
  const inLanguage = (tag) => asking({ headers: { 'accept-language': tag } }, tag)
  const mock = createMock(['en', 'de', 'de-AT'].map(inLanguage), { strict })
  const answerTo = (tags) => bodyOf(mock, '/a', { headers: { 'accept-language': tags } })
  expect(await answerTo('en;q=0.5, de-CH')).toBe('de')
  expect(await answerTo('fr, en;q=0.2')).toBe('en')
  expect(await answerTo('de-AT')).toBe('de-AT')
})

test('a general agreement further down does not take a request that a header has matched', async () => {
  const mock = createMock([asking({ headers: { accept: 'text/plain' } }), asking({}, 'general')])
  expect(await bodyOf(mock, '/a', { headers: { accept: 'application/json, text/plain' } })).toBe('yes')
})

test.each([
  ['/users/ann@shop.test', '/users/ann%40shop.test', true],
  ['/users/ann%40shop.test', '/users/ann@shop.test', true],
  ['/users/ann%40shop.test', '/users/ann%40shop.test', true],
  ['/~ann', '/%7eann', true],
  ['/things\\:batch', '/things%3Abatch', true],
  ['/a,b/:id?', '/a%2Cb/1', true],
  [/^\/café au lait$/, '/caf%C3%A9%20au%20lait', true],
  [/^\/a%40b$/, '/a%40b', true],
  ['/a/b', '/a%2Fb', false],
  ['/a@b', '/a%2540b', false],
])('the path %s against %s is %s', async (path, sent, result) => {
  expect(await matches({ path }, sent)).toBe(result)
})

test('an escaped separator stays in its parameter', async () => {
  expect(await bodyOf(createMock(get('/at/:x,:y', ['{:x}', '{:y}'])), '/at/1%2C5,2')).toEqual(['1,5', '2'])
})

test.each([
  [{ filter: { status: 'open' } }, 'filter[status]=open', true],
  [{ filter: { status: 'open' } }, 'filter%5Bstatus%5D=open&filter[more]=1', true],
  [{ filter: { status: 'open' } }, 'filter[status]=shut', false],
  [{ filter: { price: { lt: 5 }, tags: ['a'] } }, 'filter[price][lt]=5&filter[tags][]=a', true],
  [{ 'filter[status]': 'open' }, 'filter[status]=open', true],
  [{ filter: null }, 'filter[status]=open', true],
  [{ ids: [1, 2] }, 'ids[]=1&ids[]=2', true],
  [{ ids: [1, 2] }, 'ids[1]=2&ids[0]=1', true],
  [{ ids: [1, 2] }, 'ids=1,2', true],
  [{ ids: [1, 2] }, 'ids=1,3', false],
  [{ ids: ['1,2'] }, 'ids=1,2', true],
])('the query %j against %s is %s', async (query, sent, result) => {
  expect(await matches({ query }, `/a?${sent}`)).toBe(result)
})

test('nested keys bind placeholders, and an override compares as an agreement does', async () => {
  const mock = createMock({ id: 'a', ...asking({ query: { page: { size: '{:size}' } } }, '{:size}') })
  mock.override('a', { body: 'own', for: { query: { page: { size: 9 } }, headers: { accept: 'text/csv' } } })
  const headers = { accept: 'text/csv, */*' }
  expect(await bodyOf(mock, '/a?page[size]=5', { headers })).toBe('5')
  expect(await bodyOf(mock, '/a?page[size]=9', { headers })).toBe('own')
  expect(mock.calls()[0].request.query).toEqual({ 'page[size]': '5' })
})

test('a charset that is no encoding does not make a body malformed', async () => {
  const sent = { body: new Uint8Array([255, 0]), headers: { 'content-type': 'application/pdf; charset=binary' } }
  expect(await matches({ method: 'POST' }, 'POST /a', sent)).toBe(true)
})

test('a compressed body is read, within the limit', async () => {
  const mock = createMock(asking({ method: 'POST', body: { n: 1 } }), { unmatched: 'reject' })
  const posted = (encoding, body) =>
    send(mock, 'POST /a', { body, headers: { 'content-type': 'application/json', 'content-encoding': encoding } })
  const json = '{"n":1}'
  expect((await posted('gzip', gzipSync(json))).body).toBe('yes')
  expect((await posted('deflate, GZIP', gzipSync(deflateSync(json)))).body).toBe('yes')
  expect((await posted('identity', json)).body).toBe('yes')
  expect((await posted('compress', gzipSync(json))).body.error).toContain('Content-Encoding compress')
  expect((await posted('gzip', gzipSync(Buffer.alloc(33 * 2 ** 20)))).body.error).toContain('at most 32 MB')
})

test('a function reads the bytes of a request, which the journal does not keep', async () => {
  const mock = createMock(post('/a', ({ bytes }) => ({ body: [...bytes] })))
  expect(await bodyOf(mock, 'POST /a', { body: new Uint8Array([8, 150, 1, 255]) })).toEqual([8, 150, 1, 255])
  expect(mock.calls()[0].request).not.toHaveProperty('bytes')
})

test.each([
  ['qty[1042]=2&qty[77]=5', { qty: { 1042: '2', 77: '5' } }],
  ['qty[3]=2', { qty: { 3: '2' } }],
  ['qty[0]=1&qty[2]=3', { qty: { 0: '1', 2: '3' } }],
  ['day[00]=a&day[01]=b', { day: { '00': 'a', '01': 'b' } }],
  ['ids[1]=b&ids[0]=a', { ids: ['a', 'b'] }],
])('the form %s keeps what it says', async (form, fields) => {
  const mock = createMock(post('/a', ({ body }) => ({ body })))
  expect(await bodyOf(mock, 'POST /a', { body: new URLSearchParams(form) })).toEqual(fields)
})
