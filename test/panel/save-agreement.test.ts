import { existsSync, readdirSync, symlinkSync } from 'node:fs'
import { expect, test } from 'vitest'
import { devServer } from './server.ts'

const ping = { 'contracts/ping.yaml': 'id: up\nrequest: { path: /api/ping }\nresponse: { body: pong }\n' }
const json = (body) => ({ method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) })

test('a saved agreement answers the request that it was made from, and checks clean', async () => {
  const { save, answer, run } = await devServer(ping, { vite: { base: '/shop/' } })
  const path = '/api/a:b/(c)*/caf%C3%A9?page=2&tag=x&tag=y'
  const body = { lines: [{ sku: 'tea' }], note: null }
  const headers = { 'content-type': 'application/json', location: '/api/7', date: 'today' }
  const saved = await save({
    path,
    request: { method: 'POST', body },
    response: { status: 201, headers, body: { id: 7 } },
  })
  expect(saved).toEqual({ status: 200, source: { file: 'contracts/new.yaml', line: 1, column: 1 }, notes: [] })
  const response = await answer(path, json(body))
  expect([response.status, await response.json()]).toEqual([201, { id: 7 }])
  expect([response.headers.get('location'), response.headers.get('date')]).toEqual(['/api/7', null])
  expect(await answer(path, json({ lines: [] }))).toBeUndefined()
  expect((await run(['check'])).output).toContain('0 errors, 0 warnings')
})

test('a request to another origin keeps its host, and a text answer its type', async () => {
  const { save, answer } = await devServer({})
  const response = { headers: { 'content-type': 'text/csv' }, body: 'a,b\n1,2\n' }
  await save({ request: { url: 'https://api.shop.test/report' }, response })
  const given = await answer('https://api.shop.test/report')
  expect([given.headers.get('content-type'), await given.text()]).toEqual(['text/csv', response.body])
  expect(await answer('/report')).toBeUndefined()
})

test('only a JSON POST from a page of the server itself is taken', async () => {
  const { save, post, path, port } = await devServer(ping, { vite: { server: { allowedHosts: true } } })
  for (const [headers, status] of [
    [{ origin: 'http://other.test' }, 403],
    [{ origin: `http://127.0.0.1:${port + 1}` }, 403],
    [{ origin: 'null' }, 403],
    [{ origin: undefined }, 403],
    [{ 'sec-fetch-site': 'same-site' }, 403],
    [{ host: `other.test:${port}`, origin: `http://other.test:${port}` }, 403],
    [{ 'content-type': 'text/plain' }, 415],
    [{ method: 'PUT' }, 405],
  ]) {
    expect((await save({}, headers)).status, JSON.stringify(headers)).toBe(status)
    expect((await post('open', { file: 'nothing' }, headers)).status).toBe(status)
  }
  for (const body of ['{', '[]', '{}', { name: 'a', request: {}, response: {} }])
    expect((await post('save', body)).status).toBe(400)
  expect((await save({ response: { body: '(4096 bytes)' } })).status).toBe(422)
  expect((await save({ request: { method: 'no method' } })).status).toBe(422)
  expect(readdirSync(path('contracts'))).toEqual(['ping.yaml'])
})

test('a host that Vite is told of may save', async () => {
  const { save } = await devServer(ping, { vite: { server: { allowedHosts: ['.shop.test'] } } })
  expect((await save({}, { host: 'dev.shop.test', origin: 'https://dev.shop.test' })).status).toBe(200)
})

test('nothing is written outside the folder, through a link or over a file', async () => {
  const { save, path, read } = await devServer({ ...ping, 'contracts/cart.json': [], 'outside/keep.txt': '' })
  symlinkSync(path('outside/target.yaml'), path('contracts/link.yaml'))
  symlinkSync(path('outside'), path('contracts/out'))
  for (const name of [
    '../up',
    '..\\up',
    path('outside/a.yaml'),
    'out/a.yaml',
    'a.js',
    '.env',
    '_a',
    '',
    'a\0b',
    'Index.yml',
  ])
    expect((await save({ name })).status, name).toBe(400)
  for (const name of ['ping.yaml', 'ping.yml', 'cart', 'link.yaml', 'up'])
    expect((await save({ name })).status, name).toBe(409)
  expect(readdirSync(path('outside'))).toEqual(['keep.txt'])
  expect(read('contracts/ping.yaml')).toBe(ping['contracts/ping.yaml'])
  expect((await Promise.all([save(), save()])).map(({ status }) => status).sort()).toEqual([200, 409])
})

test('broken contracts must be mended first', async () => {
  const { save, path } = await devServer({ 'contracts/bad.yaml': 'request: [' })
  expect(await save()).toMatchObject({ status: 409, error: expect.stringContaining('contracts/bad.yaml') })
  expect(existsSync(path('contracts/new.yaml'))).toBe(false)
})

test('credentials are left out, wherever they are repeated', async () => {
  const { save, read, answer } = await devServer(ping)
  const path = '/api/invite/SECRET-header?api_key=SECRET-query&key=SECRET-key&page=1'
  const body = { user: 'guest', password: 'SECRET', nested: [{ clientSecret: 'SECRET-2', keep: 1 }] }
  const { notes } = await save({
    path,
    request: {
      method: 'POST',
      body,
      headers: { authorization: 'Bearer SECRET-header' },
      cookies: { id: 'SECRET-cookie', theme: 'dark' },
    },
    response: {
      headers: {
        'content-type': 'application/json',
        'set-cookie': 'sid=SECRET-new',
        location: '/next?token=SECRET-url',
      },
      body: {
        accessToken: 'made-up',
        session: { id: 'made-up', otp: 424242 },
        echo: 'You sent SECRET-cookie',
        proof: 'eyJhbGciOi.made-up.c2ln',
        database: 'postgres://app:made-up@db/shop',
        author: 'guest',
        theme: 'dark',
      },
    },
  })
  expect(read('contracts/new.yaml')).not.toMatch(/SECRET|made-up|424242|authorization|set-cookie/)
  expect(notes).toEqual([expect.stringContaining('Credentials were left out')])
  expect(await (await answer(path, json(body))).json()).toMatchObject({
    accessToken: 'redacted',
    author: 'guest',
    theme: 'dark',
  })
})

test.for([
  { greeting: 'Hello {:name}', list: ['{:literal1}', '{randomInt:1-9}', '{:rows.1-last}'] },
  { filter: { $is: 'integer' }, text: '{:name}' },
  { odd: { ':id': null } },
  JSON.parse('{ "__proto__": { "a": 1 }, "<<": { "b": 2 }, "no": "no", "day": "2026-01-01", "n": "007" }'),
])('text that looks like template stays text: %j', async (body) => {
  const { save, answer } = await devServer(ping)
  const path = '/api/new?q={:name}'
  expect((await save({ path, request: { method: 'POST', body }, response: { body } })).status).toBe(200)
  expect(await (await answer(path, json(body))).text()).toBe(JSON.stringify(body))
})

test('the user is told when the new file will not answer', async () => {
  const listed = await devServer({ ...ping, 'contracts/index.yaml': '- ./ping.yaml' })
  expect((await listed.save()).notes).toEqual([expect.stringContaining('add "./new.yaml" to contracts/index.yaml')])
  const { save } = await devServer(ping)
  expect((await save({ name: 'second', path: '/api/ping' })).notes).toEqual([expect.stringContaining('can never win')])
})

test("a file is opened through Vite's own route, by its whole path", async () => {
  const urls = []
  const editor = {
    name: 'editor',
    configureServer: ({ middlewares }) =>
      void middlewares.use((request, response) => {
        urls.push(decodeURIComponent(request.url))
        response.end()
      }),
  }
  const { post, path } = await devServer(ping, { vite: { base: '/shop/', plugins: [editor] } })
  await post('open', { file: 'contracts/ping.yaml', line: 2 })
  expect(urls).toEqual([`/shop/__open-in-editor?file=${path('contracts/ping.yaml')}:2:1`])
})
