/** What holds in every runtime. Each behaviour gets `send` for a request, and `call` for a method of the mock. */
import { createMock } from 'entente'
import { loadContracts } from 'entente/node'
import { ask, cases } from '../../test/support/conformance.ts'
import { makeFolder } from '../../test/support/folder.ts'
import { expect, test } from '../support/app.ts'
import { BYTES, files } from './contracts.ts'

const folder = makeFolder(files)
export const contracts = await loadContracts(folder.path('contracts'))
folder.remove()

const JSON_TYPE = { 'content-type': 'application/json' }
export const jsonOf = ({ bytes }) => JSON.parse(Buffer.from(bytes).toString())

const behaviours = {
  async "agreed's answers"({ send }) {
    const fetcher = async (url, init) => {
      const { bytes, status, headers } = await send(url, init)
      return new Response(bytes.length ? Buffer.from(bytes) : null, { status, headers })
    }
    for (const request of cases.flatMap((one) => one.ask))
      expect(await ask(request, fetcher), request.url).toEqual(request.expect)
  },
  async 'files, and answers with no body'({ send }) {
    expect((await send('/s/file')).bytes).toEqual([...BYTES])
    expect(await send('/s/file', { method: 'HEAD' })).toMatchObject({ status: 200, bytes: [] })
    for (const status of [204, 205, 304]) expect(await send(`/s/status/${status}`)).toMatchObject({ status, bytes: [] })
  },
  async 'status text and length'({ send }) {
    for (const [status, statusText] of [
      [200, 'OK'],
      [201, 'Created'],
      [404, 'Not Found'],
      [503, 'Service Unavailable'],
    ])
      expect(await send(`/s/status/${status}`)).toMatchObject({ statusText, headers: { 'content-length': '6' } })
    const { headers, bytes } = await send('/s/echo', { method: 'POST', body: 'é茶' })
    expect(headers['content-length']).toBe(String(bytes.length))
    expect((await send('/s/status/204')).headers['content-length']).toBeUndefined()
  },
  async 'HEAD on a GET agreement'({ send }) {
    const { status, headers } = await send('/s/status/201')
    const kept = { 'content-type': headers['content-type'], 'content-length': '6' }
    expect(await send('/s/status/201', { method: 'HEAD' })).toMatchObject({ status, headers: kept, bytes: [] })
  },
  async ranges({ send }) {
    const ranged = (range) => send('/s/file', { headers: { range } })
    expect(await ranged('bytes=10-19')).toMatchObject({
      status: 206,
      statusText: 'Partial Content',
      headers: { 'content-range': 'bytes 10-19/256', 'content-length': '10' },
      bytes: [...BYTES.slice(10, 20)],
    })
    expect((await ranged('bytes=-2')).bytes).toEqual([254, 255])
    expect((await ranged('bytes=300-')).status).toBe(416)
  },
  async 'paths compare by meaning'({ send }) {
    for (const path of ['/s/users/ann%40shop.test', '/s/users/ann@shop.test', '/s/users/ann%40shop.test/5'])
      expect(jsonOf(await send(path)), path).toBe('ann')
  },
  async 'request bodies'({ send }) {
    expect(jsonOf(await send('/s/echo', { method: 'POST', form: { 'user[name]': 'é' } })).all).toEqual({
      user: { name: 'é' },
    })
    expect(jsonOf(await send('/s/echo', { method: 'POST', body: 'text' })).all).toBe('text')
    const malformed = await send('/s/echo', { method: 'POST', headers: JSON_TYPE, body: '{' })
    expect([malformed.status, jsonOf(malformed).error]).toEqual([404, expect.stringContaining('valid JSON')])
  },
  async cookies({ send }) {
    await send('/s/in', { method: 'POST' })
    expect(jsonOf(await send('/s/me'))).toEqual({ sid: 'abc', theme: 'dark' })
    await send('/s/out', { method: 'POST' })
    expect(jsonOf(await send('/s/me'))).toEqual({})
  },
  async redirects({ send }) {
    const landed = await send('/s/see-other', { method: 'POST', body: 'gone' })
    expect([landed.path, jsonOf(landed)]).toEqual(['/s/me', { sid: 'hopped' }])
    expect(jsonOf(await send('/s/again', { method: 'POST', headers: JSON_TYPE, body: '[1]' })).all).toEqual([1])
  },
  async 'the same generated data everywhere'({ send }) {
    for (const url of ['/s/generated?q=1', '/s/sampled', '/s/todos']) {
      expect(jsonOf(await send(url))).toEqual(
        await (await createMock(contracts).handle(new Request(`http://any.test${url}`))).json(),
      )
    }
  },
  async 'functions and stores'({ send }) {
    const created = await send('/s/todos', { method: 'POST', headers: JSON_TYPE, body: '{"title":"x"}' })
    expect([created.status, created.headers.location]).toEqual([201, '/s/todos/3'])
    expect([
      jsonOf(await send('/s/count')),
      jsonOf(await send('/s/double/4')),
      (await send('/s/double/0')).status,
    ]).toEqual([[3, 7], 8, 404])
  },
  async 'sequences, scenarios and overrides'({ send, call }) {
    expect([await send('/s/flaky'), await send('/s/flaky'), await send('/s/flaky')]).toMatchObject([
      { status: 503 },
      { failed: true },
      { status: 200 },
    ])
    await call('use', 'empty')
    await call('override', 'generated', { patch: { who: 'Someone' } })
    expect(jsonOf(await send('/s/generated'))).toMatchObject({ who: 'Someone', rows: [] })
    await call('reset')
    expect([(await send('/s/flaky')).status, jsonOf(await send('/s/count'))[0]]).toEqual([503, 2])
  },
}

export async function runAll(way) {
  for (const [name, behaviour] of Object.entries(behaviours)) await test.step(name, () => behaviour(way))
}
