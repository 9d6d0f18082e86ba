import { serve, verify } from 'entente/node'
import { expect, test } from 'vitest'
import { imported } from '../import/imported.ts'
import { description, integer, json, list, object, ref, served, text } from './described.ts'

const TYPE = 'text/event-stream'
const event = (name, data) => object({ event: { const: name }, data })
const TICKS = /^(data: \{"n":\d+\}\n\n){3}$/

test.for([
  [{ schema: ref('Tick') }, TICKS],
  [{ schema: list(ref('Tick')) }, TICKS],
  [{ itemSchema: object({ data: { ...text, contentSchema: ref('Tick') } }) }, TICKS],
  [
    { schema: { oneOf: [event('tick', ref('Tick')), event('end', text)] } },
    /^event: tick\ndata: \{.*\n\nevent: end\ndata: \w.*\n\n$/,
  ],
  [{}, /^(data: \w.*\n\n){3}$/],
  [
    { example: 'event: a\ndata: {"x":"{:y}"}\n\ndata: [DONE]' },
    /^event: a\ndata: \{"x":"\{:y\}"\}\n\ndata: \[DONE\]\n\n$/,
  ],
  [{ example: [{ n: 1 }, { n: 2 }] }, /^data: \{"n":1\}\n\ndata: \{"n":2\}\n\n$/],
])('an event stream of %j', async ([media, pattern]) => {
  const responses = { 200: { content: { [TYPE]: media } }, 404: json(object({ status: integer })) }
  const files = { 'api.json': description({ '/feed': { get: { responses } } }, { Tick: object({ n: integer }) }) }
  const described = await served(files)
  for (const { ask, mock } of [described, await imported('api.json', files)]) {
    expect((await ask('/feed')).body).toMatch(pattern)
    expect(mock.calls()[0].messages.length).toBeGreaterThan(1)
    mock.use('404')
    expect((await ask('/feed')).body).toEqual({ status: 404 })
  }
  const server = await serve(described.contracts, { port: 0 })
  expect((await verify(described.contracts, { target: server.url }).finally(() => server.close())).ok).toBe(true)
})

test("a capture's event streams become messages, one stream for each call", async () => {
  const texts = ['id: 1\ndata: {"text":"Hi"}\n\n', 'event: end\ndata: two\ndata: lines\n\n']
  const entries = texts.map((sent) => ({
    request: { method: 'GET', url: 'https://shop.test/feed' },
    response: { status: 200, content: { mimeType: TYPE, text: sent } },
  }))
  const { ask, mock } = await imported('a.har', { 'a.har': { log: { entries } } })
  expect([(await ask('/feed')).body, (await ask('/feed')).body]).toEqual(texts)
  expect(mock.calls()[0].messages).toMatchObject([{ id: '1', data: { text: 'Hi' } }])
})
