/** What only a test in Node can do. */
import { once } from 'node:events'
import { createServer } from 'node:http'
import { allow, mock } from 'entente/vitest'
import { expect, onTestFinished, test } from 'vitest'

async function start() {
  const server = createServer(async (request, response) => {
    response.setHeader('access-control-allow-origin', '*')
    if (request.method === 'OPTIONS') return response.end()
    response.end(request.url === '/page' ? await (await fetch('http://api.test/api/orders/1')).text() : 'real')
  }).listen(0, '127.0.0.1')
  onTestFinished(() => void server.close())
  await once(server, 'listening')
  return { server, url: `http://127.0.0.1:${server.address().port}` }
}
const text = async (url) => (await fetch(url)).text()

test("the test's own server gets its requests, and the mock answers those that it sends", async () => {
  const { server, url } = await start()
  allow(server)
  expect([await text(`${url}/api/orders/7`), await text(`${url}/page`)]).toEqual(['real', '{"id":1}'])
  expect(mock.calls()).toHaveLength(1)
})

test('a pattern allows what no agreement matches', async () => {
  const { url } = await start()
  allow('http://127.0.0.1:*/**')
  expect([await text(`${url}/other`), await text(`${url}/api/orders/7`)]).toEqual(['real', '{"id":7}'])
})

test('fails when only an earlier test has allowed the server', async () => {
  expect(await text(`${(await start()).url}/other`)).not.toBe('real')
})

let arrived = 0
test.concurrent.for(['missing', 'slow'])('concurrent tests do overlap, with %s', async (name) => {
  mock.use(name)
  arrived++
  await expect.poll(() => arrived).toBe(2)
  expect(mock.state().scenarios).toEqual([name])
})

test.runIf(globalThis.XMLHttpRequest)('an XHR that is let through gets no header of ours', async () => {
  const server = createServer(({ headers }, response) =>
    response.writeHead(200, { 'access-control-allow-origin': '*' }).end(Object.keys(headers).join()),
  )
  await once(server.listen(0, '127.0.0.1'), 'listening')
  allow(server)
  const xhr = new XMLHttpRequest()
  xhr.open('GET', `http://127.0.0.1:${server.address().port}/api/orders/7`)
  await new Promise((resolve) => Object.assign(xhr, { onloadend: resolve }).send())
  server.close()
  expect([xhr.status, xhr.responseText]).toEqual([200, expect.not.stringContaining('x-')])
})
