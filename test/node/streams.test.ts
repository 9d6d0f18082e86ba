import { once } from 'node:events'
import { createServer, request } from 'node:http'
import { text } from 'node:stream/consumers'
import { get, post, store } from 'entente'
import { intercept, middleware, verify } from 'entente/node'
import OpenAI from 'openai'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { WebSocketServer, WebSocket as Ws } from 'ws'
import { listen, served } from '../support/http.ts'
import { project } from '../support/project.ts'
import { STREAMS, watch } from '../support/streams.ts'
import { compile } from '../types/compile.ts'

async function intercepted(contracts, options) {
  const { mock, close } = await intercept(contracts, options)
  onTestFinished(close)
  return { mock, url: 'https://api.shop.test' }
}

/** A real server that answers each socket with one message. */
async function realSockets() {
  const server = createServer()
  new WebSocketServer({ server }).on('connection', (socket) => socket.send('real'))
  return (await listen(server)).replace('http', 'ws')
}

const HELLO = '{"type":"hello","room":"tea"}'

describe.each([
  ['ws against serve', served, () => Ws],
  ['ws under intercept', intercepted, () => Ws],
  ['the global WebSocket under intercept', intercepted, () => WebSocket],
])('%s', (_, start, client) => {
  const connect = (url, ...protocols) => {
    const socket = new (client())(`${url.replace('http', 'ws')}/ws/rooms/tea`, ...protocols)
    return { socket, log: watch(socket) }
  }

  test('opens, replies, explains a miss, takes mock.send and closes with a code', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    onTestFinished(() => warn.mockRestore())
    const { mock, url } = await start(STREAMS)
    const { socket, log } = connect(url, ['chat.v2', 'chat.v1'])
    await expect.poll(() => log).toEqual(['open', HELLO])
    expect([socket.protocol, socket instanceof client(), mock.send('room', 'pushed')]).toEqual(['chat.v2', true, 1])
    for (const message of [{ type: 'ping', n: 7 }, { type: 'pign', n: 1 }, { type: 'leave' }])
      socket.send(JSON.stringify(message))
    await expect.poll(() => log.slice(2)).toEqual(['pushed', '{"type":"pong","n":7}', 'close 4001 left'])
    const [call, miss] = mock.calls()
    expect(call.messages.map(({ direction }) => direction).join()).toBe('out,out,in,out,in,in')
    expect(miss.miss).toMatchObject({
      nearest: { id: 'room' },
      differences: [{ field: 'message.type', expected: '"ping"', actual: '"pign"' }],
    })
  })

  test.each([
    ['error', ['error', 'close 1006']],
    ['offline', ['error', 'close 1006']],
    ['interrupted', ['open', HELLO, 'close 1006']],
  ])('under %s', async (scenario, expected) => {
    const { log } = connect((await start(STREAMS, { scenarios: [scenario] })).url)
    await expect.poll(() => log).toEqual(expected)
  })

  test('a reset breaks it, and a client that closes is forgotten', async () => {
    const { mock, url } = await start(STREAMS)
    const [first, second] = [connect(url), connect(url)]
    await expect.poll(() => first.log.length + second.log.length).toBe(4)
    first.socket.close(1000)
    await expect.poll(() => mock.calls().filter(({ open }) => open).length).toBe(1)
    mock.reset()
    await expect.poll(() => second.log.at(-1)).toBe('close 1006')
  })
})

test.each([
  ['ws', () => Ws],
  ['the global WebSocket', () => WebSocket],
])('%s reaches a real server with no agreement, and under live', async (_, client) => {
  const url = await realSockets()
  const { mock } = await intercepted(STREAMS, { scenarios: ['live'] })
  for (const path of ['/other', '/ws/rooms/tea']) {
    const socket = new (client())(url + path)
    const log = watch(socket)
    await expect.poll(() => log).toEqual(['open', 'real'])
    socket.close()
  }
  expect(mock.calls().map(({ outcome }) => outcome)).toEqual(['live'])
})

test('a socket signs in by its cookie, and middleware leaves other sockets to their server', async () => {
  const contracts = [
    store('users', { records: [{ name: 'Guest' }] }),
    post('/login', '', { action: { read: 'users', where: { id: 1 } }, headers: { 'set-cookie': 'sid={:token}' } }),
    get('/me', undefined, { stream: 'websocket', messages: ['{:user.name}'], auth: { store: 'users', cookie: 'sid' } }),
  ]
  const handler = middleware(contracts)
  const others = new WebSocketServer({ noServer: true })
  const server = createServer(handler).on('upgrade', handler.upgrade)
  server.on(
    'upgrade',
    (...given) => given[0].url === '/own' && others.handleUpgrade(...given, (socket) => socket.close(4000)),
  )
  const url = await listen(server)
  const cookie = (await fetch(`${url}/login`, { method: 'POST' })).headers.get('set-cookie')
  const sockets = [new Ws(`${url}/me`, { headers: { cookie } }), new Ws(`${url}/me`), new Ws(`${url}/own`)]
  const logs = sockets.map((socket) => watch(socket))
  await expect
    .poll(() => logs)
    .toEqual([
      ['open', 'Guest'],
      ['error', 'close 1006'],
      ['open', 'close 4000'],
    ])
  sockets[0].close()
})

test('serve still answers a request that asks for another upgrade', async () => {
  const { url } = await served([STREAMS, post('/echo', '{:n}', { request: { body: { n: '{:n}' } } })])
  const headers = { connection: 'Upgrade', upgrade: 'h2c', 'content-type': 'application/json' }
  const response = await new Promise((resolve) =>
    request(`${url}/echo`, { method: 'POST', headers }, resolve).end('{"n":5}'),
  )
  expect(await text(response)).toBe('5')
})

test.each([
  ['serve', served],
  ['intercept', intercepted],
])('the openai package streams from %s', async (_, start) => {
  const chunk = (content) => ({
    data: { object: 'chat.completion.chunk', choices: [{ index: 0, delta: { content } }] },
  })
  const { url } = await start(
    post('/v1/chat/completions', undefined, {
      stream: 'sse',
      every: 5,
      messages: [chunk('Green '), chunk('tea'), '[DONE]'],
    }),
  )
  const client = new OpenAI({ baseURL: `${url}/v1`, apiKey: 'none', maxRetries: 0 })
  const words = []
  for await (const { choices } of await client.chat.completions.create({ model: 'any', messages: [], stream: true }))
    words.push(choices[0].delta.content)
  expect(words).toEqual(['Green ', 'tea'])
})

describe('verify', () => {
  const against = async (backend, contracts = STREAMS) => {
    const { results } = await verify(contracts, { target: (await served(backend)).url, timeout: 700 })
    return results
      .filter(({ scenario }) => !scenario)
      .map(({ id, outcome, differences: [first] }) => [id, outcome, first?.field].join(' ').trim())
  }
  const changed = (from, to) => JSON.parse(JSON.stringify(STREAMS).replace(from, to))

  test('passes against our own server, with other texts and for a function', async () => {
    const talker = get('/f', async () => ({
      stream: 'sse',
      end: 'never',
      messages: (async function* () {
        yield { data: { n: 1 } }
      })(),
    }))
    expect(await against([changed('Hello', 'Other'), talker], [STREAMS, talker])).toEqual(
      ['chat', 'feed', 'news', 'rows', 'room', 'GET /f'].map((id) => `${id} passed`),
    )
  })

  test.each([
    ['{"text":"!"}', '{"text":1}', 'chat failed messages[2].data.text'],
    ['"event":"start"', '"event":"begin"', 'chat failed messages[0].event'],
    ['[{"data":"first"}]', '[]', 'feed failed messages'],
    ['{"n":2}', '{"m":2}', 'rows failed messages[1].data.n'],
    ['{"type":"pong","n":"{:n}"}', '{"kind":"pong"}', 'room failed messages[2].data.type'],
    ['"type":"ping"', '"type":"other"', 'room failed the reply to {"type":"ping","n":1}'],
    ['4001', '4002', 'room failed the reply to {"type":"leave"}'],
    ['/ws/rooms', '/ws/other', 'room failed status'],
  ])('fails when %s is %s', async (from, to, failure) => {
    expect((await against(changed(from, to))).filter((line) => line.includes('failed'))).toEqual([failure])
  })
})

test('check, types and docs know the messages', async () => {
  const folder = project({
    'contracts/a.json': STREAMS,
    'use.ts': `import type { Agreements } from './entente.js'
      export const start: Agreements['chat']['events']['start'] = { prompt: 'a' }
      export const pieces: Agreements['chat']['message'][] = [{ text: 'a' }, 'b']
      export const ping: Agreements['room']['accepts'] = { type: 'ping', n: 1 }
      // @ts-expect-error: no reply takes it
      export const other: Agreements['room']['accepts'] = { type: 'other' }`,
  })
  expect((await folder.run(['check'])).output).toContain('5 agreements, 0 errors, 0 warnings')
  await folder.run(['types'])
  expect(await compile(folder)).toEqual([])
  const page = (await folder.run(['docs', '--out', '-'])).stdout
  for (const part of [
    'A stream of server-sent events.',
    'The event start',
    'data: [DONE]',
    'new WebSocket(',
    'What a client may send',
  ])
    expect(page).toContain(part)
  const { paths } = JSON.parse((await folder.run(['docs', '--out', '-', '--format', 'openapi'])).stdout)
  expect(paths['/api/chat'].post.responses[200].content).toHaveProperty(['text/event-stream'])
})

test('a client that sends and never reads is made to wait, and replies that pile up close the socket', async () => {
  const echo = (path, more) =>
    get(path, undefined, { stream: 'websocket', replies: [{ messages: [{ data: 'x'.repeat(100_000), ...more }] }] })
  const { mock, url } = await served([echo('/echo'), echo('/late', { delay: 600_000 })])
  const [deaf, eager] = ['echo', 'late'].map((path) => new Ws(`${url.replace('http', 'ws')}/${path}`))
  await Promise.all([once(deaf, 'open'), once(eager, 'open')])
  deaf.pause()
  for (let sent = 0; sent < 500; sent++) deaf.send('y'.repeat(100_000))
  for (let sent = 0; sent <= 10_000; sent++) eager.send('y')
  const [code, reason] = await once(eager, 'close')
  expect([code, String(reason)]).toEqual([1008, expect.stringContaining('10000 replies')])
  expect(deaf.bufferedAmount).toBeGreaterThan(20_000_000)
  let replies = 0
  deaf.on('message', () => replies++).resume()
  await expect.poll(() => replies).toBe(500)
  expect(mock.calls('GET /echo')[0].open).toBe(true)
})
