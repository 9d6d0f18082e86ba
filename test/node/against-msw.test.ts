/** The same handlers under `msw/node` and under Entente give a client the same. */
import { once } from 'node:events'
import { createServer } from 'node:http'
import { brotliCompressSync, gzipSync } from 'node:zlib'
import axios from 'axios'
import { intercept } from 'entente/node'
import { EventSource } from 'eventsource'
import * as msw3 from 'msw'
import * as node3 from 'msw/node'
import { sse as sse3 } from 'msw/sse'
import { ws as ws3 } from 'msw/ws'
import * as msw2 from 'msw2'
import * as node2 from 'msw2/node'
import { expect, onTestFinished, test, vi } from 'vitest'
import { WebSocketServer } from 'ws'
import { listen } from '../support/http.ts'
import { project } from '../support/project.ts'

const API = 'https://api.shop.test'

function handlersOf({ http, HttpResponse, ws, sse }, realSocket) {
  const chat = ws.link('wss://chat.test/rooms/:room')
  const encoded = (bytes, coding) => () =>
    new HttpResponse(bytes, { headers: { 'content-type': 'application/json', 'content-encoding': coding } })
  return [
    http.get(`${API}/gzip`, encoded(gzipSync('{"a":1}'), 'gzip')),
    http.get(`${API}/br`, encoded(brotliCompressSync('{"a":1}'), 'br')),
    http.all(`${API}/all`, ({ request }) => HttpResponse.json(request.method)),
    http.get(`${API}/credentials`, ({ request }) => HttpResponse.json(request.credentials)),
    http.get(`${API}/error`, () => HttpResponse.error()),
    http.get(`${API}/thrown`, () => {
      throw HttpResponse.text('no', { status: 418, statusText: 'Tea' })
    }),
    http.get(`${API}/once`, () => HttpResponse.text('first'), { once: true }),
    http.get(`${API}/once`, () => HttpResponse.text('later')),
    http.get(`${API}/empty`, () => new HttpResponse(null, { status: 204, headers: { 'x-a': '1' } })),
    http.get(`${API}/away`, () => HttpResponse.redirect(`${API}/all`, 302)),
    http.post(`${API}/in`, () => HttpResponse.json(1, { headers: { 'set-cookie': 'sid=7' } })),
    http.get(`${API}/me`, ({ cookies }) => HttpResponse.json(cookies)),
    http.post(`${API}/form`, async ({ request }) =>
      HttpResponse.text(await (await request.formData()).get('f').text()),
    ),
    sse(`${API}/events`, ({ client }) => {
      client.send({ id: '1', event: 'price', data: { n: 1 } })
      client.send({ data: 'two\nlines' })
      client.close()
    }),
    chat.addEventListener('connection', ({ client, params, info }) => {
      client.send(`${params.room} ${client.url.search} ${info.protocols}`)
      client.addEventListener('message', ({ data }) => {
        if (data === 'leave') client.close(4000, 'bye')
        else if (data === 'all') chat.broadcast('to all')
        else client.send(data)
      })
    }),
    chat.addEventListener('connection', ({ client }) => client.send('second listener')),
    ws.link(realSocket).addEventListener('connection', ({ client, server }) => {
      server.connect()
      client.addEventListener('message', (event) => event.data === 'secret' && event.preventDefault())
      server.addEventListener('message', (event) => {
        event.preventDefault()
        client.send(event.data.toUpperCase())
      })
    }),
  ]
}

async function fetched(path, init = undefined) {
  const response = await fetch(API + path, init)
  // A server adds the length to an answer that has none.
  const headers = [...response.headers].filter(([name]) => !['content-length', 'set-cookie'].includes(name))
  return [response.status, response.statusText, headers, response.redirected, await response.text()]
}

/** Sends each message when the one before has been answered. */
async function talk(url, protocols, first, messages) {
  const socket = Object.assign(new WebSocket(url, protocols), { binaryType: 'arraybuffer' })
  const log = []
  socket.onmessage = ({ data }) => log.push(typeof data === 'string' ? data : [...new Uint8Array(data)])
  socket.onclose = ({ code, reason }) => log.push({ code, reason })
  await once(socket, 'open')
  for (const [at, batch] of [[], ...messages].entries()) {
    for (const message of batch) socket.send(message)
    await expect.poll(() => log.length, { interval: 5 }).toBe(first + at)
  }
  socket.onclose = null
  socket.close()
  return log
}

async function everything(realSocket) {
  const form = new FormData()
  form.set('f', new File(['uploaded'], 'a.txt'))
  const failure = ({ name, message }) => ({ name, message })
  return {
    gzip: await fetched('/gzip'),
    br: await fetched('/br'),
    'gzip by axios': (await axios(`${API}/gzip`, { proxy: false })).data,
    PROPFIND: await fetched('/all', { method: 'PROPFIND' }),
    credentials: await Promise.all(
      ['omit', 'include', undefined].map((credentials) => fetched('/credentials', { credentials })),
    ),
    error: await fetched('/error').catch(failure),
    thrown: await fetched('/thrown'),
    once: [await fetched('/once'), await fetched('/once')],
    empty: await fetched('/empty'),
    redirect: await fetched('/away'),
    cookies: [
      await fetched('/in', { method: 'POST', credentials: 'omit' }),
      await fetched('/me', { credentials: 'omit' }),
    ],
    form: await fetched('/form', { method: 'POST', body: form }),
    sse: await fetched('/events', { headers: { accept: 'text/event-stream' } }),
    ws: await talk('wss://chat.test/rooms/tea?v=1', ['v2'], 2, [
      ['echo'],
      [new Uint8Array([1, 2]).buffer],
      ['all'],
      ['leave'],
    ]),
    'ws to a real server': await talk(realSocket, [], 0, [['secret', 'hello']]),
  }
}

test.for([
  ['2', msw2, node2],
  ['3', { ...msw3, ws: ws3, sse: sse3 }, node3],
])('msw %s', async ([version, msw, { setupServer }]) => {
  vi.stubGlobal('EventSource', EventSource)
  onTestFinished(vi.unstubAllGlobals)
  const real = createServer()
  new WebSocketServer({ server: real }).on('connection', (socket) =>
    socket.on('message', (data) => socket.send(`real ${data}`)),
  )
  const realSocket = `${(await listen(real)).replace('http', 'ws')}/real`

  const server = setupServer(...handlersOf(msw, realSocket))
  await server.listen()
  const expected = await everything(realSocket).finally(() => server.close())
  expect(expected['ws to a real server']).toEqual(['REAL HELLO'])

  const { mock, close } = await intercept(handlersOf(msw, realSocket))
  onTestFinished(close)
  const ours = await everything(realSocket)
  // The differences that the guide names.
  expect(ours.credentials.map((one) => one.at(-1))).toEqual(['"omit"', '"include"', '"same-origin"'])
  expect(ours.cookies[1].at(-1)).toBe('{"sid":"7"}')
  if (version === '2') expect(expected.cookies[1].at(-1)).toContain('"sid":"7"')
  const kept = version === '2' ? { sse: expected.sse.with(1, 'OK') } : { credentials: ours.credentials }
  Object.assign(expected, { ...kept, cookies: ours.cookies })
  expect(ours).toEqual(expected)
  expect(mock.calls('WS wss://chat.test/rooms/:room')[0].messages.at(-1)).toMatchObject({
    direction: 'in',
    data: 'leave',
  })
})

test('handlers of ws and sse load from a file, in a Node with no EventSource', async () => {
  const text = `import { sse, ws } from 'msw2'
    export default [ws.link('wss://a.test').addEventListener('connection', () => {}), sse('/events', () => {})]`
  const { stdout } = await project({ 'contracts/a.ts': text }, ['msw2']).run(['check'])
  expect(stdout).toMatch(/2 .*MSW handlers/)
  expect(stdout).not.toMatch(/error:/)
})
