/** Runs in each of Vitest's environments. A test whose name starts with "fails" is meant to. */
import { mock } from 'entente/vitest'
import { HttpResponse, http } from 'msw'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { db } from './mocks/db.ts'

const hasDom = typeof document !== 'undefined'
const at = (path) => (hasDom ? path : `http://shop.test${path}`)
const json = async (path, init?) => (await fetch(at(path), init)).json()
const post = (path, body) =>
  json(path, { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) })

const UPLOADED = { name: 'é', photo: { name: 'cat.png', type: 'image/png', size: 2 } }
function upload() {
  const form = new FormData()
  form.append('name', 'é')
  form.append('photo', new File([new Uint8Array([150, 255])], 'cat.png', { type: 'image/png' }))
  return form
}

afterEach(() => void vi.useRealTimers())

test('a socket and a stream are answered', async () => {
  const heard = []
  const socket = new WebSocket('ws://shop.test/ws/room')
  socket.onopen = () => socket.send('ping')
  socket.onmessage = ({ data }) => heard.push(data)
  await expect.poll(() => heard).toEqual(['hello', 'pong'])
  const { value } = await (await fetch(at('/api/feed'))).body.getReader().read()
  expect(new TextDecoder().decode(value)).toBe('data: first\n\n')
})

test.for([1, 2])('starts from a reset, %i', async () => {
  expect([mock.calls(), await json('/api/me'), await json('/notes')]).toEqual([[], {}, []])
  expect([await json('/api/orders/7'), await json('/api/user')]).toEqual([{ id: 7 }, { first: true }])
  await post('/notes', { text: 'a' })
  const response = await fetch(at('/api/in'), { method: 'POST' })
  expect([response.redirected, new URL(response.url).pathname]).toEqual([true, '/api/me'])
  expect(await response.json()).toEqual({ sid: '1', theme: 'dark' })
  if (hasDom) expect(document.cookie).toBe('theme=dark')
  mock.use('missing')
  expect(await json('/api/orders/7')).toEqual({ error: 'No such order' })
})

describe.concurrent('concurrent tests', () => {
  test.for([1, 2, 3, 4, 5, 6, 7])('keep their own state, %i', async (id) => {
    mock.override('order', { patch: { id } })
    await post('/notes', { text: String(id) })
    expect([await json('/api/orders/0'), await json('/notes')]).toMatchObject([{ id }, [{ text: String(id) }]])
    expect(mock.calls()).toHaveLength(3)
  })
})

test('bodies arrive', async () => {
  for (const [body, seen] of [
    [upload(), UPLOADED],
    [new URLSearchParams({ a: '1' }), { a: '1' }],
    [new Blob(['hi'], { type: 'text/plain' }), 'hi'],
  ])
    expect((await json('/api/echo', { method: 'POST', body })).body).toEqual(seen)
  expect((await fetch(new Request(new URL('/api/echo', 'http://shop.test'), { method: 'POST' }))).status).toBe(200)
})

test.runIf(hasDom)('a Request takes a relative URL', async () => {
  const request = new Request('/api/orders/7')
  expect([request instanceof Request, await (await fetch(request)).json()]).toEqual([true, { id: 7 }])
})

test('a request can be aborted', async () => {
  const controller = new AbortController()
  const pending = fetch(at('/api/slow'), { signal: controller.signal })
  await expect.poll(() => mock.calls()).toHaveLength(1)
  controller.abort()
  await expect(pending).rejects.toMatchObject({ name: 'AbortError' })
})

test('the matcher waits, and filters', async () => {
  void json('/api/orders/7')
  await expect(mock).toHaveBeenRequested('order', { params: { id: 7 }, times: 1 })
  await expect(mock).not.toHaveBeenRequested('order', { params: { id: expect.stringMatching(/8/) } })
})

test('fake timers hold back only a delay', async () => {
  vi.useFakeTimers()
  expect(await post('/api/echo', 1)).toEqual({ body: 1 })
  const done = vi.fn()
  const pending = fetch(at('/api/slow')).then(done)
  await vi.advanceTimersByTimeAsync(59_000)
  expect(done).not.toHaveBeenCalled()
  await vi.advanceTimersByTimeAsync(1000)
  await pending
  await expect(expect(mock).toHaveBeenRequested('order', { timeout: 20 })).rejects.toThrow('0 such requests')
})

test('a delay follows the fake clock from the moment of sending, whatever the body', async () => {
  vi.useFakeTimers()
  mock.override('POST /api/echo', { delay: 5000 })
  const form = new FormData()
  form.set('a', '1')
  for (const [body, advance] of [
    ['text', () => vi.runAllTimersAsync()],
    [form, () => vi.advanceTimersByTimeAsync(5000)],
  ]) {
    const pending = fetch(at('/api/echo'), { method: 'POST', body })
    await advance()
    expect((await pending).status).toBe(200)
  }
})

test.runIf(globalThis.document).for([1, 2])("the chosen user's token is in localStorage, for one test: %i", () => {
  expect(localStorage.getItem('token')).toBe(null)
  mock.signIn(1)
  expect(localStorage.getItem('token')).toMatch(/^ey/)
})

test('handlers share their modules with the test', async () => {
  await json('/api/user')
  db.name = 'Ann'
  expect(await json('/api/user')).toEqual({ name: 'Ann' })
  expect(await post('/api/user', 1)).toEqual([1, { seen: '1' }])
  const sizeOf = async ({ request }) => HttpResponse.json((await request.formData()).get('photo').size)
  mock.add(http.post('/api/photo', sizeOf))
  expect(await json('/api/photo', { method: 'POST', body: upload() })).toBe(2)
  mock.add(http.get('/api/orders/:id', ({ params }) => HttpResponse.json(params)))
  expect(await json('/api/orders/7')).toEqual({ id: '7' })
})

describe.runIf(hasDom)('XHR', () => {
  const send = (method, path, fields = {}, body = null) => {
    const xhr = new XMLHttpRequest()
    xhr.open(method, path)
    Object.assign(xhr, fields)
    const ended = new Promise((resolve) => {
      for (const type of ['load', 'error', 'abort', 'timeout']) xhr.addEventListener(type, () => resolve(type))
    })
    xhr.send(body)
    return { xhr, ended }
  }

  test('follows redirects with cookies', async () => {
    const { xhr, ended } = send('POST', '/api/in', { responseType: 'json' }, 'a')
    expect([await ended, xhr.status, xhr.response]).toEqual(['load', 200, { sid: '1', theme: 'dark' }])
    expect(new URL(xhr.responseURL).pathname).toBe('/api/me')
  })

  test('sends a form, and gets bytes whole', async () => {
    const echo = send('POST', '/api/echo', {}, upload())
    const bytes = send('GET', '/api/bytes', { responseType: 'blob' })
    await Promise.all([echo.ended, bytes.ended])
    expect(JSON.parse(echo.xhr.responseText).body).toEqual(UPLOADED)
    expect([...new Uint8Array(await bytes.xhr.response.arrayBuffer())]).toEqual([8, 150, 1, 255])
  })

  test('times out, is aborted, and fails', async () => {
    expect(await send('GET', '/api/slow', { timeout: 10 }).ended).toBe('timeout')
    const { xhr, ended } = send('GET', '/api/slow')
    await expect.poll(() => mock.calls()).toHaveLength(2)
    xhr.abort()
    expect(await ended).toBe('abort')
    mock.use('offline')
    expect(await send('GET', '/api/orders/7').ended).toBe('error')
  })
})

test('fails at a miss that the code has caught', async () => {
  expect((await fetch(at('/api/order/7'))).status).toBe(404)
})

test('fails at a matcher that does not hold', async () => {
  await json('/api/orders/7')
  await expect(mock).toHaveBeenRequested('order', { params: { id: 8 }, timeout: 20 })
})
