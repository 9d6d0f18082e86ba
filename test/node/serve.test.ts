import { execFileSync, spawn } from 'node:child_process'
import { renameSync, symlinkSync } from 'node:fs'
import { text } from 'node:stream/consumers'
import { get, post } from 'entente'
import { middleware } from 'entente/node'
import express from 'express'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { call, listen, served } from '../support/http.ts'
import { CLI, project } from '../support/project.ts'

const yaml = (body) => `request: { path: /a }\nresponse: { body: ${body} }`
const contracts = [
  get('/a', 1, { id: 'a', scenarios: { two: { body: 2 } } }),
  post('/echo', '{:n}', { request: { body: { n: '{:n}' } } }),
]

test('it binds 127.0.0.1, reloads on edits, and keeps the last good contracts', async () => {
  const error = vi.spyOn(console, 'error').mockImplementation(() => {})
  const { write, path } = project({ 'contracts/a.yaml': yaml(1) })
  const { url } = await served(path('contracts'))
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/)
  write({ 'contracts/a.yaml': yaml(2) })
  await expect.poll(async () => (await call(`${url}/a`)).body).toBe(2)
  write({ 'contracts/b.yaml': 'request: [' })
  await expect.poll(() => String(error.mock.calls)).toContain('b.yaml')
  expect((await call(`${url}/a`)).body).toBe(2)
  expect(await call(`${url}/aa`)).toMatchObject({
    status: 404,
    body: { error: expect.stringContaining('The nearest is "GET /a"'), nearest: { line: 1 } },
  })
})

test('every way of saving reaches the server', async () => {
  const { write, path, remove } = project({ 'contracts/a.yaml': yaml(1), 'elsewhere/b.yaml': yaml(0) })
  const { url } = await served(path('contracts'))
  const answers = (body) => expect.poll(async () => (await call(`${url}/a`)).body).toBe(body)

  write({ 'contracts/.a.tmp': yaml(2) })
  renameSync(path('contracts/.a.tmp'), path('contracts/a.yaml'))
  await answers(2)
  write({ 'contracts/0/deep/first.yaml': yaml(3) })
  await answers(3)
  write({ 'contracts/0/deep/first.yaml': yaml(4) })
  await answers(4)
  renameSync(path('contracts/0'), path('contracts/z'))
  await answers(2)
  remove('contracts/a.yaml')
  await answers(4)
  symlinkSync(path('elsewhere/b.yaml'), path('contracts/b.yaml'))
  await answers(0)
  // No event tells of the file behind the link, so it is found with the next save of another.
  write({ 'elsewhere/b.yaml': yaml(5), 'contracts/z/deep/first.yaml': yaml(6) })
  await answers(5)
})

test('x-entente chooses the scenarios of one request', async () => {
  const { url } = await served(contracts)
  const as = (names) => call(`${url}/a`, { headers: { 'x-entente': names } })
  expect([await as('empty, two'), await call(`${url}/a`), await as('twoo')]).toMatchObject([
    { body: 2 },
    { body: 1 },
    { status: 400, body: { error: expect.stringContaining('"two"?') } },
  ])
})

test("an agreement's host counts only when the request names one of the contracts' hosts", async () => {
  const { url } = await served([get('http://one.test/a', 1), get('http://two.test/a', 2)])
  expect([(await call(`${url}/a`)).body, (await call(`${url}/a`, { headers: { host: 'two.test' } })).body]).toEqual([
    1, 2,
  ])
})

test("the command takes agreed's flags", async () => {
  const backend = await listen(async (request, response) => response.end(`real ${request.url} ${await text(request)}`))
  const { root } = project({
    'agreed.json': [...contracts, get('/twice', 1), get('/twice', 2)],
    'public/a.txt': 'file',
    'public/.env': 'KEY=1',
    'public/.git/config': 'remote',
    'public/.well-known/a': 'known',
    'secret.txt': 'secret',
  })
  const flags = `--path agreed --port 0 --strict --cors --enable-prefer-query --hot false -l --static public --static-prefix-path /files --proxy ${new URL(backend).host} --proxy-prefix-path /real`
  const headers = ['--default-request-headers', "{ 'x-key': 'k' }", '--default-response-headers', "{ 'x-mock': 1 }"]
  const child = spawn(process.execPath, [CLI, 'serve', ...flags.split(' '), ...headers], { cwd: root })
  onTestFinished(() => void child.kill())
  let output = ''
  child.stdout.on('data', (chunk) => (output += chunk))
  await expect.poll(() => output).toContain('Serving 4 agreements')
  const [url] = /http:[\w/.:]+/.exec(output)
  const keyed = { headers: { 'x-key': 'k', origin: 'http://app.test' } }

  expect(await call(`${url}/a`, keyed)).toMatchObject({
    body: 1,
    headers: {
      'x-mock': '1',
      'access-control-allow-origin': 'http://app.test',
      'access-control-expose-headers': expect.stringContaining('x-mock'),
    },
  })
  expect(
    await call(`${url}/a`, {
      method: 'OPTIONS',
      headers: { origin: 'http://app.test', 'access-control-request-method': 'PUT' },
    }),
  ).toMatchObject({ status: 204, headers: { 'access-control-allow-methods': 'PUT' } })
  expect([
    await call(`${url}/a`),
    await call(`${url}/twice`, keyed),
    await call(`${url}/files/a.txt`),
    await call(`${url}/files/..%2fsecret.txt`),
  ]).toMatchObject([{ status: 404 }, { status: 500 }, { body: 'file' }, { status: 404 }])
  const dotted = ['.env', '%2Eenv', '.git/config', '.well-known/a'].map((path) => call(`${url}/files/${path}`))
  expect((await Promise.all(dotted)).map(({ status }) => status)).toEqual([404, 404, 404, 200])
  expect((await call(`${url}/real/x?y`, { method: 'POST', body: 'sent' })).body).toBe('real /x?y sent')
  await expect.poll(() => output).toMatch(/GET \/twice 500 \d+ ms/)
})

test('a proxy with no prefix gets the misses, with their bodies', async () => {
  const { url } = await served(contracts, {
    proxy: await listen(async (request, response) => response.end(String((await text(request)).length))),
  })
  expect([
    (await call(`${url}/a`)).body,
    (await call(`${url}/other`, { method: 'POST', body: 'x'.repeat(300_000) })).body,
  ]).toEqual([1, '300000'])
})

describe('middleware', () => {
  test.each([
    ['no parser', []],
    ['a JSON parser', [express.json()]],
    ['a raw parser', [express.raw({ type: '*/*' })]],
  ])('after %s, it answers, and calls next() on a miss', async (_, before) => {
    const app = express().use([...before, middleware(contracts), express.json()], (request, response) =>
      response.json({ next: Buffer.isBuffer(request.body) ? JSON.parse(request.body) : request.body }),
    )
    const url = await listen(app)
    expect((await call(`${url}/echo`, { method: 'POST', json: { n: 5 } })).body).toBe(5)
    expect((await call(`${url}/echo`, { method: 'POST', json: { m: 5 } })).body).toEqual({ next: { m: 5 } })
  })

  test('in plain node:http, it loads a path and gives a 404 on a miss', async () => {
    const mocks = middleware(project({ 'a.yaml': yaml(1) }).path('a.yaml'), { hot: false, scenarios: ['empty'] })
    const url = await listen(mocks)
    expect([(await call(`${url}/a`)).body, (await call(`${url}/b`)).status, mocks.mock.state().scenarios]).toEqual([
      1,
      404,
      ['empty'],
    ])
  })
})

describe('the control API', () => {
  test('stubs, scenarios, the journal and reset', async () => {
    const { url } = await served(contracts)
    const control = (method, path, json) => call(`${url}/__entente/${path}`, { method, json })
    const a = async () => (await call(`${url}/a`)).body
    const stub = await control('POST', 'stubs', get('/a', 9))
    expect([stub.status, await a(), (await control('GET', 'stubs')).body]).toMatchObject([
      201,
      9,
      [{ id: stub.body.id, agreements: ['GET /a'] }],
    ])
    await control('DELETE', `stubs/${stub.body.id}`)
    await control('PUT', 'scenarios', ['two'])
    expect([await a(), (await call(`${url}/none`)).status]).toEqual([2, 404])
    expect((await control('GET', 'journal')).body).toMatchObject({
      calls: [{ agreement: 'GET /a' }, { agreement: 'a' }, { outcome: 'miss' }],
      counts: { byPath: { '/a': 2, '/none': 1 }, byStatus: { 200: 2, 404: 1 } },
    })
    await control('DELETE', 'journal')
    expect((await control('GET', 'journal')).body).toMatchObject({ calls: [], counts: { total: 0 } })
    await control('POST', 'stubs', get('/a', 9))
    await control('POST', 'reset')
    expect([await a(), (await control('GET', 'stubs')).body, (await control('GET', 'contracts')).body.length]).toEqual([
      1,
      [],
      2,
    ])
  })

  test.each([
    ['POST', 'stubs', { json: './package.json' }, 400, 'no file names'],
    ['POST', 'stubs', { json: get('/a', undefined, { file: 'package.json' }) }, 400, 'no file names'],
    ['POST', 'stubs', { json: get('/a', 1, { funcs: { f: 'x.js' } }) }, 400, 'no file names'],
    ['POST', 'stubs', { json: get('/a', 1, { schema: { $ref: 'package.json' } }) }, 400, 'cannot name files'],
    ['POST', 'stubs', { json: get('/a', 1, { request: { when: '() => true' } }) }, 400, '"when" cannot be'],
    ['POST', 'stubs', { body: '{' }, 400, 'not valid JSON'],
    ['PUT', 'scenarios', { json: ['twoo'] }, 400, 'Did you mean "two"?'],
    ['DELETE', 'stubs/7', {}, 404, 'no stub "7"'],
    ['GET', 'jornal', {}, 404, 'Did you mean "journal"?'],
    ['GET', 'reset', {}, 405, 'takes POST'],
    ['POST', 'reset', { headers: { origin: 'http://other.test' } }, 403, 'other origins'],
    ['GET', 'journal', { headers: { 'sec-fetch-site': 'cross-site' } }, 403, 'other origins'],
    ['GET', 'contracts', { headers: { host: 'other.test' } }, 403, '--allow-host other.test'],
  ])('%s %s with %j is a %i', async (method, path, init, status, reason) => {
    const { url } = await served(contracts, { cors: true })
    const answer = await call(`${url}/__entente/${path}`, { method, ...init })
    expect([answer.status, answer.body.error, answer.headers['access-control-allow-origin']]).toEqual([
      status,
      expect.stringContaining(reason),
      undefined,
    ])
  })
})

test('entente/register lets Node require JSON5 and YAML', () => {
  const { root } = project({ 'a.yaml': 'a: no', 'b.json5': '{ b: 1 }', 'c.json': '[1,] // loose' })
  const script = "JSON.stringify([require('./a'), require('./b.json5'), require('./c.json')])"
  expect(String(execFileSync(process.execPath, ['-r', 'entente/register', '-p', script], { cwd: root }))).toBe(
    '[{"a":"no"},{"b":1},[1]]\n',
  )
})
