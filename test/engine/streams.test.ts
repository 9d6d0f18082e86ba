import { createMock, get, integer, post } from 'entente'
import { createParser } from 'eventsource-parser'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { bodyOf, send } from '../support/send.ts'
import { STREAMS } from '../support/streams.ts'

afterEach(() => vi.useRealTimers())

/** Reads on in the background. `pieces` ends with "end" or "error". */
async function open(mock, path, init) {
  const response = await mock.handle(new Request(`http://app.test${path}`, init))
  const pieces = []
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader()
  ;(async () => {
    for (let next = await reader.read(); !next.done; next = await reader.read()) pieces.push(next.value)
    pieces.push('end')
  })().catch(() => pieces.push('error'))
  return { pieces, reader }
}
const texts = (keys, more) =>
  createMock(get('/t', undefined, { id: 't', stream: 'text', messages: ['a', 'b', 'c', 'd'], ...keys }), more)

test('each kind has its type and its framing', async () => {
  const mock = createMock([STREAMS, get('/t', undefined, { stream: 'text', messages: ['a', { data: { n: 1 } }] })])
  const chat = await send(mock, 'POST /api/chat', { json: { prompt: 'Tea?' } })
  expect([chat.headers.get('content-type'), chat.headers.get('content-length')]).toEqual([
    'text/event-stream; charset=utf-8',
    null,
  ])
  expect(chat.body).toBe(
    'event: start\nid: 1\ndata: {"prompt":"Tea?"}\n\ndata: {"text":"Hello"}\n\ndata: {"text":"!"}\n\ndata: [DONE]\n\n',
  )
  expect(await (await mock.handle(new Request('http://app.test/api/rows'))).text()).toBe('{"n":1}\n{"n":2}\n')
  expect(await bodyOf(mock, '/t')).toBe('a{"n":1}')
  expect(mock.calls('chat')[0]).toMatchObject({
    open: false,
    messages: [{ direction: 'out', event: 'start', id: '1', data: { prompt: 'Tea?' } }, {}, {}, {}],
  })
})

test('a line break cannot forge an event or a record', async () => {
  const forged = 'a\n\nevent: admin\rdata: x\r\nid: 9'
  const messages = [{ event: '{:text}', id: '{:text}', data: '{:text}' }]
  const mock = createMock(
    ['sse', 'ndjson'].map((stream) =>
      post(`/${stream}`, undefined, { stream, messages, request: { body: { text: '{:text}' } } }),
    ),
  )
  const textOf = async (path) =>
    (
      await mock.handle(
        new Request(`http://app.test${path}`, {
          method: 'POST',
          headers: { 'content-type': 'application/json' },
          body: JSON.stringify({ text: forged }),
        }),
      )
    ).text()
  const events = []
  createParser({ onEvent: (event) => events.push(event) }).feed(await textOf('/sse'))
  const oneLine = 'a event: admin data: x id: 9'
  expect(events).toEqual([{ event: oneLine, id: oneLine, data: 'a\n\nevent: admin\ndata: x\nid: 9' }])
  expect(
    (await textOf('/ndjson'))
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toEqual([forged])
})

test('a client resumes after its last id, and is told when there is no more', async () => {
  const mock = createMock(STREAMS)
  const after = (id) => send(mock, '/api/news', { headers: { 'last-event-id': id } })
  expect((await after('2')).body.match(/item \d/g)).toEqual(['item 3', 'item 4'])
  expect((await after('unknown')).body.match(/item/g)).toHaveLength(4)
  expect((await after('4')).status).toBe(204)
})

describe('time', () => {
  const after = async (ms, pieces) => {
    await vi.advanceTimersByTimeAsync(ms)
    return pieces.join()
  }

  test('pieces arrive when they are due', async () => {
    vi.useFakeTimers()
    const { pieces } = await open(texts({ every: 100, messages: ['a', { data: 'b', delay: '1s' }, 'c'] }), '/t')
    expect([
      await after(99, pieces),
      await after(1, pieces),
      await after(999, pieces),
      await after(101, pieces),
    ]).toEqual(['', 'a', 'a', 'a,b,c,end'])
  })

  test('slow spaces them out, and loading opens and stays silent', async () => {
    vi.useFakeTimers()
    expect(await after(2000, (await open(texts({}, { scenarios: ['slow'] }), '/t')).pieces)).toBe('a,b')
    expect(await after(60_000, (await open(texts({}, { scenarios: ['loading'] }), '/t')).pieces)).toBe('')
  })

  test('repeat starts over, and the journal keeps the latest hundred', async () => {
    vi.useFakeTimers()
    const mock = texts({ every: 10, end: 'repeat' })
    expect(await after(60, (await open(mock, '/t')).pieces)).toBe('a,b,c,d,a,b')
    await vi.advanceTimersByTimeAsync(5000)
    expect(mock.calls()[0].messages).toHaveLength(100)
  })

  test.each(['abort', 'cancel', 'reset'])('an %s ends the timers', async (how) => {
    vi.useFakeTimers()
    const mock = texts({ every: 10, end: 'repeat' })
    const controller = new AbortController()
    const { reader, pieces } = await open(mock, '/t', { signal: controller.signal })
    await after(15, pieces)
    expect(vi.getTimerCount()).toBe(1)
    await { abort: () => controller.abort(), cancel: () => reader.cancel(), reset: () => mock.reset() }[how]()
    expect([await after(0, pieces), vi.getTimerCount(), mock.send('t', 'x')]).toEqual([
      how === 'cancel' ? 'a,end' : 'a,error',
      0,
      0,
    ])
  })

  test('a repeating stream that nobody reads stops making messages', async () => {
    vi.useFakeTimers()
    const mock = texts({ end: 'repeat' })
    const response = await mock.handle(new Request('http://app.test/t'))
    await vi.advanceTimersByTimeAsync(60_000)
    expect([mock.calls()[0].messages.length, vi.getTimerCount()]).toEqual([8, 0])
    await response.body.cancel()
  })
})

test.each([
  [{ end: 'break' }, [], 'a,b,c,d,error'],
  [{}, ['interrupted'], 'a,b,error'],
  [{ end: 'repeat' }, ['interrupted'], 'a,b,error'],
  [{ messages: ['a', { close: 1000 }, 'b'] }, [], 'a,end'],
])('%j under %j gives %s', async (keys, scenarios, expected) => {
  const { pieces } = await open(texts(keys, { scenarios }), '/t')
  await expect.poll(() => pieces.join()).toBe(expected)
})

test('error and offline refuse it', async () => {
  expect(await send(texts({}, { scenarios: ['error'] }), '/t')).toMatchObject({
    status: 500,
    body: { error: expect.any(String) },
  })
  expect((await send(texts({}, { scenarios: ['offline'] }), '/t')).type).toBe('error')
})

test('mock.send reaches each open stream of the agreement', async () => {
  const mock = texts({ messages: [], end: 'never' })
  const both = [await open(mock, '/t'), await open(mock, '/t')]
  expect([mock.send('t', { data: 'x' }), mock.send('t', { close: 1000 })]).toEqual([2, 2])
  await expect.poll(() => both.map(({ pieces }) => pieces.join())).toEqual(['x,end', 'x,end'])
  expect(() => mock.send('t', { text: 'x' })).toThrow('Put what it sends under "data"')
})

test("an overlay's messages must have the shape of one of the agreement's own", async () => {
  const mock = createMock(STREAMS)
  expect(() => mock.override('chat', { messages: [{ data: { txet: 'a' } }] })).toThrow('messages[0].data.t')
  expect(() => mock.override('chat', { messages: [{ event: 'begin', data: {} }] })).toThrow(
    'expected "start" or "message"',
  )
  expect(() => mock.override('room', { replies: [{ messages: [{ data: { type: 1 } }] }] })).toThrow('does not fit')
  mock.override('chat', { messages: [{ data: { text: 'Other' } }, 'bye'] })
  expect(await bodyOf(mock, 'POST /api/chat', { json: { prompt: '' } })).toBe('data: {"text":"Other"}\n\ndata: bye\n\n')
})

test("a function's messages may be an async iterable, which is ended when the client goes", async () => {
  let isEnded = false
  async function* count(text) {
    try {
      for (;;) yield { data: [text, integer({ gte: 7, lte: 7 })] }
    } finally {
      isEnded = true
    }
  }
  const mock = createMock(get('/t', ({ query }) => ({ stream: 'text', messages: count(query.q), every: 1 })))
  const { pieces, reader } = await open(mock, '/t?q={:x}')
  await expect.poll(() => pieces.slice(0, 2)).toEqual(['["{:x}",7]', '["{:x}",7]'])
  await reader.cancel()
  await expect.poll(() => isEnded).toBe(true)
})

test.each([
  [{ messages: ['a'] }, 'no "stream"'],
  [{ stream: 'sse', replies: [] }, 'Only a WebSocket'],
  [{ stream: 'sse', body: 1 }, 'has no "body"'],
  [{ stream: 'events' }, 'one of sse, ndjson, text, websocket'],
  [{ stream: 'websocket', messages: [{ close: 1006 }] }, 'a close code that a server may send'],
])('%j is refused', (response, message) => {
  expect(() => createMock({ request: { path: '/a' }, response })).toThrow(message)
})

test('an ordinary request to the path of a socket is a miss that says so', async () => {
  const mock = createMock(STREAMS)
  expect(await send(mock, '/ws/rooms/a')).toBeUndefined()
  expect(mock.calls()[0].miss.message).toContain('expected a WebSocket')
})
