import { get } from 'entente'
import { verify } from 'entente/node'
import { expect, test } from 'vitest'
import { imported } from './import/imported.ts'
import { devServer } from './panel/server.ts'
import { listen } from './support/http.ts'

/** Each credential has LEAK in it, or is 424242. */
const secret = {
  password_hash: 'LEAK-1',
  passwordDigest: 'LEAK-2',
  hashedPassword: 'LEAK-3',
  PASSWORD_FOR_DB: 'LEAK-4',
  stripeKey: 'sk_live_LEAK5',
  signingKey: 'LEAK-6',
  APIKey: 'LEAK-7',
  recoveryCodes: ['LEAK-8', 424242],
  totpSeed: 'LEAK-9',
  env: [
    { name: 'DB_PASSWORD', value: 'LEAK-10' },
    { Key: 'DB_PASSWORD', Value: 'LEAK-24' },
    { key: 'DB_PASSWORD', val: 'LEAK-25' },
    ['X-Api-Key', 'LEAK-26a8f3'],
    { key: 'X', value: 'LEAK-11', isSecret: true },
  ],
  token: { value: 'LEAK-12' },
  secrets: { db: 'LEAK-13', deep: [{ er: 'LEAK-14' }] },
  tokens: { access: 'LEAK-15', refresh: 'LEAK-16' },
  session: { id: 'LEAK-17' },
  mapsKey: 'LEAK18a9b8c7d6e5f4g3',
  note: 'Use ghp_LEAK19aaaaaaaaaaaaaaaa, postgres://app:LEAK20@db/shop or $2b$10$LEAK21aaaaaaaaaaaaaaaa',
  pem: '-----BEGIN RSA PRIVATE KEY-----\nLEAK22\n-----END RSA PRIVATE KEY-----',
  nested: '{"credentials":{"db":"LEAK-23"}}',
}
const ordinary = {
  sessions: [{ id: 12, title: 'Keynote', room: 'hall-2' }],
  usage: { total_tokens: 90, tokens: { input: 10 }, token_count: 4 },
  coins: { tokens: [{ symbol: 'ETH' }, 'word'] },
  cookies: [{ name: 'Chocolate chip', price: 2 }],
  talk: { session: { id: 12, title: 'Keynote' } },
  token_type: 'Bearer',
  passwordChangedAt: '2026-01-01',
  nextPageToken: 'a1b2c3d4e5f6a7b8c9d0',
  projectKey: 'SHOP',
  publicKey: 'a1b2c3d4e5f6a7b8c9d1',
  author: 'Kim',
  required: ['password', 'email'],
  boardingPass: 'A12',
  settings: [{ name: 'THEME', value: 'dark' }],
}
const body = { data: secret, ordinary }
const LEAKS = /LEAK|424242/

test("the panel's save takes credentials out of a real answer, and leaves a typed one alone", async () => {
  const { save, read, answer } = await devServer({ 'contracts/ping.yaml': 'request: { path: /ping }\nresponse: {}' })
  await save({ request: { method: 'POST', body }, response: { body } })
  expect(read('contracts/new.yaml')).not.toMatch(LEAKS)
  const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) }
  expect((await (await answer('/api/new', init)).json()).ordinary).toEqual(ordinary)
  await save({ name: 'typed', path: '/typed', typed: true, response: { body: { token: 'abc' } } })
  expect(await (await answer('/typed')).json()).toEqual({ token: 'abc' })
})

test('the import of a HAR does the same', async () => {
  const entry = (path, text) => ({
    request: { method: 'GET', url: `https://shop.test/api/${path}` },
    response: { status: 200, content: { mimeType: 'application/json', text } },
  })
  const entries = [entry('all', JSON.stringify(body)), entry('long', '{"id":12345678901234567891,"token":"LEAK-0"}')]
  const { files, ask, mock } = await imported('site.har', { 'site.har': { log: { entries } } })
  expect(JSON.stringify(files)).not.toMatch(LEAKS)
  expect((await ask('/api/all')).body.ordinary).toEqual(ordinary)
  const long = await mock.handle(new Request('http://app.test/api/long'))
  expect(await long.text()).toBe('{"id":12345678901234567891,"token":"redacted"}')
})

test('the report of verify does the same', async () => {
  const target = await listen((_, response) =>
    response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(body)),
  )
  const wrong = (fields) => Object.fromEntries(Object.keys(fields).map((name) => [name, true]))
  const { results } = await verify(get('/a', { data: wrong(secret), ordinary: wrong(ordinary) }), { target })
  const shown = results[0].differences.map(({ actual }) => actual)
  expect(shown.join()).not.toMatch(LEAKS)
  expect(shown.slice(Object.keys(secret).length)).toEqual(Object.values(ordinary).map((one) => JSON.stringify(one)))
})
