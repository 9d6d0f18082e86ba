import { createMock, get } from 'entente'
import { expect, test } from 'vitest'
import { served } from '../support/http.ts'
import { send } from '../support/send.ts'

const file = { type: 'audio/wav', base64: btoa('0123456789') }
const contracts = [
  get('/text', { name: 'Zoë' }, { headers: { 'content-length': 1, 'x-a': 'b' } }),
  get('/status/:code', 1, { status: '{:code}' }),
  get('/untyped', 'a', { headers: { 'content-type': null } }),
  get('/song', undefined, { file, headers: { etag: '"v1"' } }),
  get('/whole', undefined, { file, headers: { 'accept-ranges': 'none' } }),
  get('/parts', 'abcdef', { headers: { 'content-type': 'text/plain', 'accept-ranges': 'bytes' } }),
  get('/gone', undefined, { file, status: 410 }),
  get('/both', { a: 1 }),
  { request: { method: 'HEAD', path: '/both' }, response: { headers: { 'content-length': 1234 } } },
]

const ways = {
  'the core': async () => (path, init) => createMock(contracts).handle(new Request(`http://app.test${path}`, init)),
  'the server': async () => {
    const { url } = await served(contracts)
    return (path, init) => fetch(url + path, init)
  },
}

for (const [name, open] of Object.entries(ways)) {
  test(`${name} gives a status text, and the length in bytes`, async () => {
    const ask = await open()
    const seen = async (path) => {
      const { statusText, headers } = await ask(path)
      return [statusText, headers.get('content-length')]
    }
    expect(await seen('/text')).toEqual(['OK', '15'])
    expect(await seen('/status/404')).toEqual(['Not Found', '1'])
    expect(await seen('/status/204')).toEqual(['No Content', null])
    expect(await seen('/status/599')).toEqual(['Unknown', '1'])
    expect((await ask('/untyped')).headers.get('content-type')).toBeNull()
  })

  test(`${name} answers HEAD as it does GET, unless an agreement is written for it`, async () => {
    const ask = await open()
    const head = await ask('/text', { method: 'HEAD' })
    expect([head.status, head.headers.get('content-length'), head.headers.get('x-a')]).toEqual([200, '15', 'b'])
    expect(await head.text()).toBe('')
    expect((await ask('/both', { method: 'HEAD' })).headers.get('content-length')).toBe('1234')
  })

  test.each([
    ['/song', { range: 'bytes=2-4' }, 206, 'bytes 2-4/10', '234'],
    ['/song', { range: 'bytes=7-' }, 206, 'bytes 7-9/10', '789'],
    ['/song', { range: 'bytes=8-99' }, 206, 'bytes 8-9/10', '89'],
    ['/song', { range: 'bytes=-2' }, 206, 'bytes 8-9/10', '89'],
    ['/song', { range: 'bytes=-99' }, 206, 'bytes 0-9/10', '0123456789'],
    ['/song', { range: 'bytes=10-' }, 416, 'bytes */10', ''],
    ['/song', { range: 'bytes=-0' }, 416, 'bytes */10', ''],
    ['/song', { range: 'bytes=4-2' }, 200, null, '0123456789'],
    ['/song', { range: 'bytes=0-1,4-5' }, 200, null, '0123456789'],
    ['/song', { range: 'items=0-1' }, 200, null, '0123456789'],
    ['/song', { range: 'bytes=0-1', 'if-range': '"v1"' }, 206, 'bytes 0-1/10', '01'],
    ['/song', { range: 'bytes=0-1', 'if-range': '"v0"' }, 200, null, '0123456789'],
    ['/whole', { range: 'bytes=0-1' }, 200, null, '0123456789'],
    ['/gone', { range: 'bytes=0-1' }, 410, null, '0123456789'],
    ['/parts', { range: 'bytes=1-2' }, 206, 'bytes 1-2/6', 'bc'],
    ['/both', { range: 'bytes=1-2' }, 200, null, '{"a":1}'],
  ])(`${name}: %s with %j`, async (path, headers, status, range, text) => {
    const response = await (await open())(path, { headers })
    expect([response.status, response.headers.get('content-range'), await response.text()]).toEqual([
      status,
      range,
      text,
    ])
    expect(response.headers.get('content-length')).toBe(String(text.length))
  })
}

test('HEAD cancels a stream, and its miss does not blame the method', async () => {
  let isCancelled = false
  const body = new ReadableStream({ cancel: () => void (isCancelled = true) })
  const mock = createMock([get('/feed', () => new Response(body)), get('/a?q=1', 1)])
  expect(await send(mock, 'HEAD /feed')).toMatchObject({ status: 200, body: '' })
  await expect.poll(() => isCancelled).toBe(true)
  await send(mock, 'HEAD /a')
  expect(
    mock
      .calls()
      .at(-1)
      .miss.differences.map(({ field }) => field),
  ).toEqual(['query.q'])
})
