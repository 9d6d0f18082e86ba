import { readFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { get, integer, like, list, post, resource, value } from 'entente'
import { loadContracts, verify, verifyResponse } from 'entente/node'
import { describe, expect, test } from 'vitest'
import { createBackend } from '../../example/backend/server.ts'
import { cases } from '../support/conformance.ts'
import { REPO } from '../support/folder.ts'
import { listen, served } from '../support/http.ts'
import { project } from '../support/project.ts'

const SHOP = join(REPO, 'test/fixtures/shop')
const shop = await loadContracts(SHOP)
const failures = ({ results }) =>
  results
    .filter(({ outcome }) => outcome === 'failed')
    .map(({ id, differences, reason }) => [id, reason ?? differences.map(({ field }) => field).join()])

/** The example's backend behind a proxy that may change the answer to one kind of request. */
async function drifting(line, change) {
  const backend = await listen(createBackend())
  return listen(async (request, response) => {
    const real = await fetch(backend + request.url, {
      method: request.method,
      body: (await text(request)) || undefined,
    })
    const content = await real.text()
    const answer = {
      status: real.status,
      headers: Object.fromEntries([...real.headers].filter(([name]) => /type|location/.test(name))),
      body: content && JSON.parse(content),
    }
    if (`${request.method} ${request.url}` === line) change(answer)
    response
      .writeHead(answer.status, answer.headers)
      .end(typeof answer.body === 'string' ? answer.body : JSON.stringify(answer.body))
  })
}

describe("the example's backend", () => {
  test('passes, and is left as it was', async () => {
    const target = await listen(createBackend())
    const report = await verify(shop, { target })
    expect([failures(report), report.ok, report.passed]).toEqual([[], true, 12])
    expect(report.results.filter(({ outcome }) => outcome === 'skipped').map(({ reason }) => reason)).toEqual(
      Array(5).fill(expect.stringContaining('setup hook')),
    )
    expect(await (await fetch(`${target}/api/cart`)).json()).toEqual([])
  })

  test('with a setup file, its scenarios pass too', async () => {
    const { code, stdout } = await project().run([
      'verify',
      SHOP,
      '--target',
      await listen(createBackend()),
      '--setup',
      join(SHOP, '_setup.ts'),
    ])
    expect([code, stdout]).toEqual([0, expect.stringMatching(/✓ me \[signed-in\].*15 passed, 0 failed, 2 skipped/s)])
  })

  test.each([
    ['a status', 'POST /api/session', (it) => (it.status = 200), 'sign-in', 'status', true],
    ['a literal', 'GET /api/me', (it) => (it.body.error = 'Other'), 'me', 'body.error', false],
    ['a missing placeholder', 'POST /api/session', (it) => (it.body = {}), 'sign-in', 'body.email', true],
    ["a placeholder's type", 'POST /api/session', (it) => (it.body.email = 1), 'sign-in', 'body.email', true],
    [
      'a schema, in a late item',
      'GET /api/products',
      (it) => (it.body[5].price = '1'),
      'products',
      'body[5].price',
      true,
    ],
    [
      'a bound, in a late item',
      'GET /api/products/1/reviews',
      (it) => it.body.push({ ...it.body[0], stars: 6 }),
      'reviews',
      'body[1].stars',
      true,
    ],
    ["a function's field", 'GET /api/products/1', (it) => delete it.body.name, 'product', 'body.name', true],
    [
      'HTML',
      'GET /api/products',
      (it) => Object.assign(it, { headers: { 'content-type': 'text/html' }, body: '<p>' }),
      'products',
      'body',
      true,
    ],
    [
      'a missing Location',
      'POST /api/cart',
      (it) => delete it.headers.location,
      'POST /api/cart',
      'headers.location',
      true,
    ],
    [
      'a write that is lost',
      'PATCH /api/cart/1',
      (it) => (it.body.name = 'Old name'),
      'PATCH /api/cart/:id',
      'body.name',
      true,
    ],
  ])('fails for %s', async (_, line, change, id, field, inShape) => {
    expect(failures(await verify(shop, { target: await drifting(line, change) }))).toEqual([[id, field]])
    expect(failures(await verify(shop, { target: await drifting(line, change), shape: true }))).toEqual(
      inShape ? [[id, field]] : [],
    )
  })

  test('passes with extra fields', async () => {
    expect((await verify(shop, { target: await drifting('GET /api/me', (it) => (it.body.more = 1)) })).ok).toBe(true)
  })

  test.each([
    [{ tags: ['catalogue'] }, ['products', 'product', 'reviews']],
    [{ ids: ['me'] }, ['me']],
    [{ paths: ['/api/session'], methods: ['post'] }, ['sign-in']],
    [{ paths: ['/api/cart'], methods: ['GET'] }, ['GET /api/cart']],
    [{ tags: ['none'] }, []],
  ])('the filter %j', async (filter, ids) => {
    const { results, ok } = await verify(shop, { target: await listen(createBackend()), ...filter })
    expect([results.filter(({ outcome }) => outcome === 'passed').map(({ id }) => id), ok]).toEqual([
      ids,
      ids.length > 0,
    ])
  })
})

test('sends the examples, encoded, below the prefix', async () => {
  const seen = []
  const target = await listen(async (request, response) => {
    seen.push(
      [`${request.method} ${request.url}`, request.headers.cookie, request.headers['x-key'], await text(request)]
        .filter(Boolean)
        .join(' '),
    )
    response.end()
  })
  const contracts = [
    get('/user/:id/:rest+/:tab?', undefined, {
      request: {
        query: { q: '{:q}', n: [1, value({ stub: integer(), test: 2 })] },
        cookies: { a: 'b c' },
        values: { id: 'a/é ?', rest: 'x/y', q: '&=' },
      },
    }),
    post('/form', undefined, {
      request: {
        headers: { 'Content-Type': 'application/x-www-form-urlencoded', 'x-key': 'K {:key}' },
        body: { user: { name: 'a&b' } },
        values: { key: 1 },
      },
    }),
    post('/json', undefined, {
      request: {
        schema: { required: ['n'], properties: { n: { const: 3 } }, type: 'object', additionalProperties: false },
      },
    }),
    get(/^\/v(\d+)\/ping$/, undefined, { request: { values: { 0: 2 } } }),
    get('/no/:example'),
  ]
  const report = await verify(contracts, { target: `${target}/base/` })
  expect(seen).toEqual([
    'GET /base/user/a%2F%C3%A9%20%3F/x/y?q=%26%3D&n=1&n=2 a=b%20c',
    'POST /base/form K 1 user%5Bname%5D=a%26b',
    'POST /base/json {"n":3}',
    'GET /base/v2/ping',
  ])
  expect(report.results.at(-1)).toMatchObject({
    outcome: 'skipped',
    reason: expect.stringContaining('no example for "example"'),
  })
})

test('contracts pass against their own server, except those that can never win', async () => {
  const contracts = [
    ...cases.flatMap((one) => one.contracts),
    resource('posts', { fields: { at: 'datetime' }, resource: 'comments' }),
    get('/drop', 1, { fault: 'network' }),
  ]
  const report = await verify(contracts, { target: (await served(contracts)).url, concurrency: 4 })
  expect(failures(report).map(([id]) => id)).toEqual(['GET /r/find #3'])
  expect(report.results.filter(({ id, outcome }) => id.includes('/posts') && outcome === 'passed')).toHaveLength(12)
})

test('a misspelt option is refused before anything is sent', async () => {
  const sent = []
  const target = await listen((request, response) => response.end(String(sent.push(request.url))))
  const contracts = [{ id: 'a', request: { method: 'DELETE', path: '/a' }, response: {} }]
  await expect(verify(contracts, { target, method: ['GET'] })).rejects.toThrow('Did you mean "methods"?')
  await expect(verifyResponse(contracts, 'a', new Response(), { shap: true })).rejects.toThrow('Did you mean "shape"?')
  expect(sent).toEqual([])
})

test('a refused connection, a timeout and a hook that throws name their cause', async () => {
  const closed = createServer()
  const refusing = await listen(closed)
  closed.close()
  const reasonOf = async (options) => (await verify(get('/a', 1), options)).results[0].reason
  expect(await reasonOf({ target: refusing })).toContain('was refused')
  expect(await reasonOf({ target: await listen((_, response) => response.write('{')), timeout: 50 })).toContain(
    'timed out',
  )
  expect(await reasonOf({ target: refusing, setup: () => Promise.reject(new Error('no database')) })).toBe(
    'The setup hook threw: no database',
  )
})

test('the command prints a diff, writes reports, and masks credentials', async () => {
  const target = await listen((request, response) =>
    response
      .writeHead(200, { 'content-type': 'application/json' })
      .end(JSON.stringify({ n: '<&\u0001>', who: `sent ${request.headers['x-auth']}`, token: 'from-backend' })),
  )
  const { run, path } = project({
    'api.yaml':
      'request: { path: /a, query: { api_key: in-query } }\nresponse: { body: { n: 1, who: me, token: in-contract } }',
  })
  const { port } = new URL(target)
  const { code, stdout } = await run([
    'verify',
    '--path',
    'api',
    '--host',
    '127.0.0.1',
    '--port',
    port,
    '-H',
    'X-Auth: Bearer in-header',
    '--junit',
    'out/a.xml',
    '--json',
    'out/a.json',
  ])
  const [xml, json] = ['xml', 'json'].map((kind) => readFileSync(path(`out/a.${kind}`), 'utf8'))
  expect([code, stdout]).toEqual([
    1,
    expect.stringMatching(
      /✗ GET \/a \(api.yaml:1\).*body.n: expected 1, got "<&.*body.who: expected "me", got "sent \*\*\*".*0 passed, 1 failed/s,
    ),
  ])
  expect(stdout + xml + json).not.toMatch(/in-query|in-header|in-contract|from-backend/)
  expect(xml).toMatch(/tests="1" failures="1".*<failure message="body.n: expected 1, got &#34;&#60;&#38;/s)
  expect(JSON.parse(json)).toMatchObject({ ok: false, results: [{ source: { file: 'api.yaml', line: 1 } }] })
  expect(await run(['verify', 'api', '--target', target, '--tag', 'none'])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('Nothing was verified'),
  })
})

test('verifyResponse checks a response that a test has, and leaves it unread', async () => {
  const contracts = get(
    '/a',
    { rows: list(like({ n: 1 })) },
    { id: 'a', headers: { 'x-v': 2 }, scenarios: { gone: { status: 404, body: { error: 'gone' } } } },
  )
  const response = Response.json({ rows: [{ n: 5 }, {}] }, { headers: { 'x-v': '3' } })
  expect((await verifyResponse(contracts, 'a', response)).message).toBe(
    'The response does not fit "a":\n  headers.x-v: expected 2, got "3"\n  body.rows[1].n: expected a number, got nothing',
  )
  expect(response.bodyUsed).toBe(false)
  expect(
    (await verifyResponse(contracts, 'a', Response.json({ error: 'gone' }, { status: 404 }), { scenario: 'gone' })).ok,
  ).toBe(true)
})

describe('contracts from a URL', () => {
  test("another server's list verifies the backend, without what needs a function", async () => {
    const report = await verify(`${(await served(SHOP)).url}/__entente/contracts`, {
      target: await listen(createBackend()),
    })
    expect([report.ok, report.passed, report.results.at(-1)]).toMatchObject([
      true,
      11,
      { id: 'product', outcome: 'skipped' },
    ])
  })

  test('an entry that needs a function keeps its namespace, and obeys the filters', async () => {
    const { url } = await served({ namespace: '/api', contracts: [get('/a', 1), post('/b', () => ({}))] })
    const idsBelow = async (path) =>
      (await verify(`${url}/__entente/contracts`, { target: url, paths: [path] })).results.map(({ id }) => id)
    expect([await idsBelow('/api/a'), await idsBelow('/api/b')]).toEqual([['GET /api/a'], ['POST /api/b']])
  })

  test.each([
    ['a.js', 'process.exit(1)', 'nothing fetched is run'],
    ['a.yaml', '- ./package.json', 'cannot name files'],
    ['a.yaml', 'request: { path: /a }\nresponse: { file: package.json }', /a.yaml:2:13.*cannot name files/s],
    ['a.yaml', 'request: { path: /a }\nresponse: { funcs: { f: ./vite.config.ts } }', 'cannot name files'],
    ['a', '{ "request": { "path": "/a" }, "response": { "schema": { "$ref": "package.json" } } }', 'cannot name files'],
  ])('%s with %j is refused', async (name, content, message) => {
    const host = await listen((_, response) => response.end(content))
    await expect(served(`${host}/${name}`)).rejects.toThrow(message)
  })
})
