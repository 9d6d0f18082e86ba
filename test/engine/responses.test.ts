import { createMock, get, integer, post } from 'entente'
import { expect, test, vi } from 'vitest'
import { bodyOf, send } from '../support/send.ts'

test.each([204, 205, 304])('a %i has no body', async (status) => {
  expect(await send(createMock(get('/a', { a: 1 }, { status })), '/a')).toMatchObject({ status, body: '' })
})

test('operations keep to their arguments, and vary from hit to hit', async () => {
  const body = {
    n: '{randomInt:range}',
    least: '{randomInt:least}',
    text: '{randomString:length}',
    now: '{unixtime:x}',
    total: '{sum:a,b}',
  }
  const mock = createMock(
    get('/a', body, {
      values: { range: '100-102', least: 5, length: 12, a: 1, b: 2 },
      funcs: { sum: (a, b) => a + b },
    }),
  )
  const answers = await Promise.all(Array.from({ length: 60 }, () => bodyOf(mock, '/a')))
  expect(new Set(answers.map(({ n }) => n))).toEqual(new Set([100, 101, 102]))
  expect(answers[0]).toEqual({
    n: expect.any(Number),
    least: expect.any(Number),
    text: expect.stringMatching(/^[a-z\d]{12}$/),
    now: expect.closeTo(Date.now() / 1000, -2),
    total: 3,
  })
  expect(answers.every(({ least }) => least >= 5)).toBe(true)
})

test('text that is no placeholder, class instances and reserved-looking keys are data', async () => {
  class User {
    name = 'user {:id}'
    since = new Date(0)
  }
  const body = {
    url: 'a{/other_user}{?page}',
    css: '{color:red}',
    user: new User(),
    $ref: '#/a',
    $date: 1,
    $regex: '(',
  }
  expect(await bodyOf(createMock(get('/:id', body)), '/7')).toEqual({
    ...body,
    user: { name: 'user 7', since: '1970-01-01T00:00:00.000Z' },
  })
})

test('a number that JSON lacks becomes null', async () => {
  expect(await bodyOf(createMock(get('/a', { n: Number.NaN, more: [Infinity] })), '/a')).toEqual({
    n: null,
    more: [null],
  })
})

test('notify emits the rendered body, until the listener is taken off', async () => {
  const mock = createMock([
    post('/a/:id', 1, { notify: { body: { id: '{:id}' } } }),
    post('/b', 1, { notify: { event: 'b', body: 2 } }),
  ])
  const listener = vi.fn()
  const off = mock.on('message', listener)
  mock.on('b', listener)
  await send(mock, 'POST /a/7')
  off()
  for (const line of ['POST /a/8', 'POST /b']) await send(mock, line)
  expect(listener.mock.calls).toEqual([[{ id: '7' }], [2]])
})

test('a line break in a value cannot split a header', async () => {
  const { headers } = await send(
    createMock(get('/:text', 1, { headers: { 'x-echo': '{:text}' } })),
    '/a%0D%0Aset-cookie:%20é',
  )
  expect([headers.get('x-echo'), headers.get('set-cookie')]).toEqual(['a%0D%0Aset-cookie: %C3%A9', null])
})

test("a response function gets the request and the stores, and a caller's text stays text", async () => {
  const mock = createMock([
    post('/notes', ({ body }, { store }) => ({
      status: 201,
      body: { ...store('notes').add(body), n: integer({ gte: 3, lte: 3 }) },
      values: { secret: 1 },
    })),
    get('/raw', async () => new Response('raw', { status: 202, headers: { 'x-a': 'b' } })),
  ])
  const json = { text: '{:secret}', sneaky: { $is: 'name' } }
  expect(await send(mock, 'POST /notes', { json })).toMatchObject({ status: 201, body: { id: 1, ...json, n: 3 } })
  expect(mock.store('notes').list()).toEqual([{ id: 1, ...json }])
  expect(await send(mock, '/raw')).toMatchObject({ status: 202, body: 'raw' })
})

test('a function that returns a bare body is told what to return', async () => {
  vi.spyOn(console, 'error').mockImplementation(() => {})
  expect((await bodyOf(createMock(get('/a', () => ({ user: 1 }))), '/a')).error).toContain('Return { body')
})

test('the journal holds each call, and stays bounded while its counts stay exact', async () => {
  const mock = createMock([get('/a/:id', 1, { id: 'a' }), post('/big', 1)])
  for (let at = 0; at < 1200; at++) await send(mock, at % 2 ? `/a/${at}?q=1` : '/none')
  expect(mock.calls()).toHaveLength(1000)
  expect(mock.calls('a').at(-1)).toMatchObject({
    outcome: 'answered',
    request: { params: { id: '1199' }, query: { q: '1' } },
    response: { status: 200, body: 1 },
    values: { id: '1199' },
  })
  expect(mock.counts()).toMatchObject({
    total: 1200,
    misses: 600,
    byAgreement: { a: 600 },
    byPath: { '/none': 600 },
    byStatus: { 200: 600 },
  })
  for (let at = 0; at < 20; at++) await send(mock, 'POST /big', { body: 'x'.repeat(2 ** 20) })
  expect(mock.calls().length).toBeLessThan(17)
  expect(() => mock.calls('b')).toThrow('There is no agreement "b"')
})
