import { buffer } from 'node:stream/consumers'
import { gunzipSync } from 'node:zlib'
import { evalContext, get, post, text } from 'entente'
import { verify } from 'entente/node'
import { expect, test } from 'vitest'
import { listen, served } from '../support/http.ts'
import { project } from '../support/project.ts'

const FORM = { 'content-type': 'application/x-www-form-urlencoded' }
const MULTIPART = { 'content-type': 'multipart/form-data' }

/** What a backend gets, as a Request. */
async function sentFor(request, path = '/a') {
  const sent = []
  const target = await listen(async (incoming, response) => {
    const { url, headers } = incoming
    sent.push(new Request(`http://backend.test${url}`, { method: 'POST', headers, body: await buffer(incoming) }))
    response.end()
  })
  await verify(post(path, undefined, { request }), { target })
  return sent[0]
}

const ownVerdict = async (contracts, options) =>
  verify(contracts, { target: (await served(contracts)).url, ...options })

test('a binary field is a file, and an object that a schema describes is JSON', async () => {
  const binary = { type: 'string', format: 'binary' }
  const properties = {
    avatar: binary,
    notes: { type: 'array', items: binary, minItems: 2, maxItems: 2 },
    paper: { type: 'string', contentMediaType: 'application/pdf' },
    meta: { type: 'object', required: ['n'], properties: { n: { const: 1 } } },
  }
  const request = { headers: MULTIPART, schema: { type: 'object', required: Object.keys(properties), properties } }
  const form = await (await sentFor(request)).formData()
  expect([...form].map(([name, part]) => [name, part.name ?? part, part.type])).toEqual([
    ['avatar', 'example.png', 'image/png'],
    ['notes', 'example.txt', 'text/plain'],
    ['notes', 'example.txt', 'text/plain'],
    ['paper', 'example.pdf', 'application/pdf'],
    ['meta', '{"n":1}', undefined],
  ])
  expect(Buffer.from(await form.get('avatar').arrayBuffer()).toString('latin1', 0, 4)).toBe('\x89PNG')
  expect((await ownVerdict(post('/a', 1, { request }))).ok).toBe(true)
})

test('a file that the pattern describes is uploaded as it says, and the reference shows how', async () => {
  const request = { headers: MULTIPART, body: { sheet: { name: 'a.csv', size: 20 }, user: { name: '@Kim' } } }
  const form = await (await sentFor(request)).formData()
  expect(form.get('sheet')).toMatchObject({ name: 'a.csv', type: 'text/csv', size: 20 })
  expect(form.get('user[name]')).toBe('@Kim')
  const { run } = project({ 'contracts/a.json': post('/a', 1, { request }) })
  const { stdout } = await run(['docs', '--out', '-'])
  expect(stdout).toMatch(/-F \S+sheet=@\S+a\.csv\S+type=text\/csv[\s\S]*--form-string \S+user\[name\]=@Kim/)
})

test('a form and a query repeat the key of a list, nest objects, and leave null out', async () => {
  const fields = { ids: [1, 2], grant: null, filter: { tags: ['a'] }, rows: [{ n: 1 }] }
  const sent = await sentFor({ headers: FORM, body: fields, query: fields })
  const expected = 'ids=1&ids=2&filter[tags]=a&rows[0][n]=1'
  expect([await sent.text(), new URL(sent.url).search].map(decodeURIComponent)).toEqual([expected, `?${expected}`])
})

test('readOnly fields are left out of a sample and of an example, unless the pattern asks for them', async () => {
  const item = { type: 'object', properties: { id: { type: 'integer', readOnly: true }, n: { const: 1 } } }
  const schema = { ...item, properties: { ...item.properties, rows: { type: 'array', items: item, maxItems: 1 } } }
  const values = { all: { id: 5, n: 1, rows: [{ id: 6, n: 1 }] } }
  for (const request of [{ schema }, { schema, body: '{:all}', values }])
    expect(await (await sentFor(request)).json()).toEqual({ n: 1, rows: [{ n: 1 }] })
  expect(await (await sentFor({ schema, body: { id: 5 } })).json()).toEqual({ id: 5 })
})

test('a body has the charset and the encoding that its headers name', async () => {
  const headers = { 'content-type': 'text/*; charset=iso-8859-1', 'content-encoding': 'gzip', accept: ['a/b', 'c/d'] }
  const sent = await sentFor({ headers, body: 'é' })
  expect([...gunzipSync(await sent.arrayBuffer())]).toEqual([0xe9])
  expect(Object.fromEntries(sent.headers)).toMatchObject({
    'content-type': 'text/plain; charset=iso-8859-1',
    accept: 'a/b, c/d',
  })
})

test('a generated path value has no space and is shown, while one that is given stays masked', async () => {
  const { results } = await ownVerdict([
    get('/made/:token', { token: '{:token}' }, { request: { values: { token: text() } } }),
    get('/given/:token', 1, { request: { values: { token: 'hunter2' } } }),
  ])
  expect(results.map(({ request }) => new URL(request.url).pathname)).toEqual([
    expect.stringMatching(/^\/made\/[a-z]+(-[a-z]+)+$/),
    '/given/***',
  ])
})

test.each([false, true])('an echo of a body that is absent passes (shape: %s)', async (shape) => {
  const echo = evalContext(({ req }) => req.body)
  expect(await ownVerdict([post('/a', echo), post('/b', { echo }), post('/c', [echo])], { shape })).toMatchObject({
    passed: 3,
  })
})

test('a function that refuses the example request gets no tick', async () => {
  const guarded = get('/me', ({ cookies }) => (cookies.sid ? Response.json({ id: 1 }) : { status: 401 }))
  const { ok, results } = await ownVerdict(guarded)
  expect([ok, results[0].outcome, results[0].reason]).toEqual([false, 'skipped', expect.stringContaining('no success')])
  const headers = { cookie: 'sid=1' }
  expect((await ownVerdict(guarded, { headers })).passed).toBe(1)
  const { url } = await served(get('/me', { id: 'one' }))
  expect((await verify(guarded, { target: url, headers })).results[0].differences).toMatchObject([{ field: 'body.id' }])
  expect(
    (
      await verify(
        get('/me', () => ({ live: true })),
        { target: url },
      )
    ).skipped,
  ).toBe(1)
})
