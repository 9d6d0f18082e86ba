import { createMock, get } from 'entente'
import { serve } from 'entente/node'
import { describe, expect, onTestFinished, test } from 'vitest'

/** An agreement whose stream the test feeds. */
function fed(options = undefined) {
  const source = { cancelled: false, send: undefined, close: undefined }
  const respond = () =>
    new Response(
      new ReadableStream({
        start(controller) {
          source.send = (text) => controller.enqueue(new TextEncoder().encode(text))
          source.close = () => controller.close()
        },
        cancel() {
          source.cancelled = true
        },
      }),
      { headers: { 'content-type': 'text/plain' } },
    )
  return { source, agreement: get('/feed', respond, options) }
}

const runtimes = {
  async handle(contracts) {
    const mock = createMock(contracts)
    return { mock, ask: (init) => mock.handle(new Request('http://app.test/feed', init)) }
  },
  async serve(contracts) {
    const { mock, url, close } = await serve(contracts, { port: 0 })
    onTestFinished(close)
    return { mock, ask: (init) => fetch(`${url}/feed`, init) }
  },
}

describe.each(Object.entries(runtimes))('through %s', (_, start) => {
  async function opened(init = undefined) {
    const { source, agreement } = fed()
    const { mock, ask } = await start([agreement])
    const reader = (await ask(init)).body.pipeThrough(new TextDecoderStream()).getReader()
    source.send('one')
    expect((await reader.read()).value).toBe('one')
    return { source, mock, reader }
  }

  test('an open stream arrives piece by piece', async () => {
    const { source, mock, reader } = await opened()
    source.send('two')
    expect((await reader.read()).value).toBe('two')
    source.close()
    expect((await reader.read()).done).toBe(true)
    expect(mock.calls()).toMatchObject([{ outcome: 'answered', response: { status: 200, body: '(a stream)' } }])
  })

  test('an abort cancels it', async () => {
    const controller = new AbortController()
    const { source, reader } = await opened({ signal: controller.signal })
    controller.abort()
    await expect(reader.read()).rejects.toThrow()
    await expect.poll(() => source.cancelled).toBe(true)
  })

  test('a reset cancels it', async () => {
    const { source, mock, reader } = await opened()
    mock.reset()
    await expect(reader.read()).rejects.toThrow()
    await expect.poll(() => source.cancelled).toBe(true)
  })
})

test('a stream that an overlay replaces is cancelled', async () => {
  const { source, agreement } = fed({ scenarios: { short: { body: 'all' } } })
  const { mock, ask } = await runtimes.handle([agreement])
  mock.use('short')
  expect(await (await ask()).text()).toBe('all')
  expect(source.cancelled).toBe(true)
})

test('a byte stream that stays open is not waited for', async () => {
  const bytes = new ReadableStream({ type: 'bytes', start: (controller) => controller.enqueue(Uint8Array.of(1)) })
  const { ask } = await runtimes.handle([get('/feed', () => new Response(bytes))])
  expect((await (await ask()).body.getReader().read()).value).toEqual(Uint8Array.of(1))
})

test('a reset ends the wait for a function that never returns', async () => {
  const { mock, ask } = await runtimes.handle([get('/feed', () => new Promise(() => {}))])
  const asked = ask()
  await expect.poll(() => mock.calls().length).toBe(1)
  mock.reset()
  expect((await asked).type).toBe('error')
})
