import { createRequire } from 'node:module'
import { createMock } from 'entente'
import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { send } from '../support/send.ts'

const AgreedServer = createRequire(import.meta.url)('@agreed/core/lib/server.js')

function askAgreed(agrees, options, { method, url, headers, json }) {
  return new Promise((resolve, reject) => {
    const sent = {}
    const response = {
      header() {},
      setHeader: (name, value) => (sent[name.toLowerCase()] = String(value)),
      end(text) {
        if (text.startsWith('Agree Not Found')) return resolve(undefined)
        const body = JSON.parse(text)
        resolve(
          body.candidates
            ? { candidates: body.candidates.length }
            : { status: this.statusCode, body, echo: sent['x-echo'] },
        )
      },
    }
    const server = new AgreedServer({ agrees: structuredClone(agrees), ...options })
    server.useMiddleware({ method, url, headers, body: json ?? {} }, response, (error) => error && reject(error))
  })
}

const word = fc.constantFrom('tea', 'rum', '1', '2')
const some = (fields) => fc.record(fields, { requiredKeys: [] })
const seldom = (fields) => fc.oneof({ weight: 3, arbitrary: fc.constant({}) }, some(fields))
const PATHS = [
  '/a',
  '/a/:x',
  '/a/tea',
  '/:x/:y',
  '/a/:x/:y',
  '/a/:x(\\d+)',
  '/a/(.*)',
  '/A/:x?',
  '/a/:x+',
  '/a/:x.json',
  '/:y/tea',
]
const or = (name) => fc.oneof(word, fc.constantFrom(1, 2, `{:${name}}`))

const agreement = fc.record({
  request: fc.record({
    method: fc.constantFrom('GET', 'GET', 'post'),
    path: fc.constantFrom(...PATHS),
    query: seldom({ q: or('q') }),
    headers: seldom({ 'X-Key': or('key') }),
    body: seldom({ n: or('n'), deep: some({ m: or('m') }) }),
    values: some({ x: fc.oneof(word, fc.constant(2)), y: word }),
  }),
  status: fc.constantFrom(200, 201, 404),
})

/** Every name has a response value, because agreed loses the request's examples where a path has parameters. */
const complete = ({ request, status }, at) => ({
  request,
  response: {
    status,
    headers: { 'x-echo': 'q={:q}' },
    body: {
      at,
      text: '{:q}/{:key}',
      n: '{:n}',
      m: '{:m}',
      rest: ['{:list.1-last}'],
      x: request.path.includes('?') ? 0 : '{:x}',
    },
    values: { q: 'no q', key: 'no key', n: 'no n', m: 'no m', x: 'no x', list: [1, 2, 3] },
  },
})

const request = fc.record({
  method: fc.constantFrom('GET', 'GET', 'POST'),
  path: fc.array(fc.constantFrom('a', 'a', 'tea', 'rum', '1', '2', 'null', '1.json'), { minLength: 1, maxLength: 3 }),
  end: fc.constantFrom('', '', '/'),
  query: some({ q: word, other: word }),
  headers: some({ 'x-key': word }),
  json: some({ n: fc.oneof(word, fc.constantFrom(1, 2)), deep: some({ m: word }) }),
})

test.each([
  ['a few agreements', 6, {}],
  ['many on the same paths', 150, {}],
  ['strict', 12, { strict: true }],
])('the same answer as @agreed/core: %s', async (_, count, options) => {
  let answered = 0
  const property = fc.asyncProperty(
    fc.array(agreement, { minLength: count, maxLength: count }),
    fc.array(request, { minLength: 12, maxLength: 12 }),
    async (drafts, requests) => {
      const contracts = drafts.map(complete)
      const mock = createMock(contracts, options)
      for (const { method, path, end, query, headers, json } of requests) {
        const url = `/${path.join('/')}${end}?${new URLSearchParams(query)}`
        const sent = { headers: { ...headers }, json: method === 'POST' ? JSON.parse(JSON.stringify(json)) : undefined }
        const ours = await send(mock, `${method} ${url}`, sent)
        const seen = ours?.body.candidates
          ? { candidates: ours.body.candidates.length }
          : ours && { status: ours.status, body: ours.body, echo: ours.headers.get('x-echo') }
        expect(seen, `${method} ${url}`).toEqual(await askAgreed(contracts, options, { method, url, ...sent }))
        answered += Number(!!ours)
      }
    },
  )
  await fc.assert(property, { seed: 20, numRuns: count > 100 ? 50 : 200, endOnFailure: true })
  expect(answered).toBeGreaterThan(150)
})

test('the same choice as @agreed/core under preferQuery', async () => {
  const draft = fc.record({
    query: some({ q: fc.constantFrom('tea', '{:q}'), r: fc.constantFrom('rum', '{:r}') }),
    values: fc.option(some({ q: word, r: word }), { nil: undefined }),
  })
  const property = fc.asyncProperty(
    fc.array(draft, { minLength: 1, maxLength: 12 }),
    some({ q: word, r: word, s: word }),
    async (drafts, query) => {
      const contracts = drafts.map((one, at) => ({ request: { path: '/a', ...one }, response: { body: { at } } }))
      const url = `/a?${new URLSearchParams(query)}`
      const theirs = await askAgreed(contracts, { enablePreferQuery: true }, { method: 'GET', url, headers: {} })
      expect((await send(createMock(contracts, { preferQuery: true }), url))?.body).toEqual(theirs?.body)
    },
  )
  await fc.assert(property, { seed: 21, numRuns: 300 })
})
