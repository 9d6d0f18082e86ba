import { createMock, get, list, post, resource } from 'entente'
import * as fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { SECTIONS } from '../../src/contract/keys/index.ts'
import { bodyOf, send } from '../support/send.ts'

const madeOf = (...pieces) =>
  fc
    .array(
      fc.oneof({ weight: 9, arbitrary: fc.constantFrom(...pieces) }, fc.string({ unit: 'binary', maxLength: 2 })),
      { maxLength: 14 },
    )
    .map((parts) => parts.join(''))
const run = { seed: 8, numRuns: 1500 }

/** Undefined when the contracts are refused, which only a ContractError may do. */
function tryMock(contracts) {
  try {
    return createMock(contracts)
  } catch (error) {
    expect(error.name, error.stack).toBe('ContractError')
  }
}

test('any text is a template, in a request and in a response', async () => {
  const text = madeOf(
    '{',
    '}',
    ':',
    '{:',
    'a',
    'b',
    '.',
    ',',
    '[:',
    ']',
    '1-last',
    '0-1',
    '__proto__',
    'constructor',
    'parseInt',
    'length',
    '$&',
  )
  const property = fc.asyncProperty(text, text, async (pattern, sent) => {
    const mock = createMock([
      post('/a', [pattern], { request: { body: { v: pattern } } }),
      post('/a', [pattern], { values: { a: [1, { b: null }], b: sent } }),
    ])
    expect((await send(mock, 'POST /a', { json: { v: sent } })).status).toBe(200)
  })
  await fc.assert(property, run)
})

test('any path is refused or served, and any URL answered or explained', async () => {
  const path = madeOf(
    '/',
    '/',
    ':a',
    ':',
    '(',
    ')',
    '\\d+',
    '.*',
    '?',
    '*',
    '+',
    '{',
    '}',
    '\\',
    '%',
    'a',
    '=',
    '#',
    'http://',
    'é',
  )
  let served = 0
  const property = fc.asyncProperty(path, path, async (written, asked) => {
    const mock = tryMock(get(written, 1))
    if (!mock) return
    served++
    const answer = await send(mock, `http://app.test/${asked}`)
    expect(answer?.body ?? mock.calls()[0].miss.message).toSatisfy((it) => it === 1 || it.startsWith('No agreement'))
  })
  await fc.assert(property, run)
  expect(served).toBeGreaterThan(100)
})

test('any value under any key of the format is refused or served', async () => {
  vi.spyOn(console, 'error').mockImplementation(() => {})
  vi.spyOn(console, 'warn').mockImplementation(() => {})
  const junk = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.dictionary(
      fc.constantFrom('$is', 'of', 'values', 'from', 'format', 'type', 'min', 'pattern', 'flags', 'name', 'id'),
      fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.constantFrom('date', 'list', 'regex', 'anyOf', 'text', 'sum')),
    ),
  )
  const withJunk = (keys, rest = {}) =>
    fc.dictionary(fc.constantFrom(...keys.split(' ')), junk, { maxKeys: 2 }).map((some) => ({ ...rest, ...some }))
  const response = withJunk('status headers body values schema funcs notify file fault activate patch')
  const entry = fc.oneof(
    fc
      .tuple(
        withJunk('id tags scenarios sequence repeat quota'),
        withJunk('method host path headers query cookies body values schema when', { path: '/a' }),
        response,
      )
      .map(([rest, request, response]) => ({ request, response, ...rest })),
    withJunk('name fields records resource get put', { name: 'a' }).map((it) => ({ resource: it })),
    withJunk('namespace host tags contracts resource request'),
  )
  let served = 0
  const property = fc.asyncProperty(entry, async (it) => {
    const mock = tryMock(it)
    if (!mock) return
    served++
    await send(mock, '/a')
    expect(mock.calls()).toHaveLength(1)
  })
  await fc.assert(property, { ...run, numRuns: 4000 })
  expect(served).toBeGreaterThan(100)
})

const STORES = [
  { name: 'users', fields: { name: 'string', role: 'string' }, count: 2 },
  { name: 'posts', fields: { title: 'string', n: 'integer', userId: { $is: 'ref', to: 'users' } }, count: 3 },
]
const SDL =
  'type User { id: ID! name: String } type Query { me: User users: [User!]! } type Mutation { createUser(name: String): User }'
const withStores = (entry) => [...STORES.map((store) => ({ store })), entry]
const acting = (action) => withStores({ request: { method: 'POST', path: '/a' }, action })
const answering = (response) => ({ request: { method: 'POST', path: '/a' }, response })
const withUsers = (keys) => [
  { store: { ...STORES[0], ...keys } },
  { store: STORES[1] },
  { request: { method: 'POST', path: '/a' }, action: [{ create: 'users', as: 'made' }, { list: 'users' }] },
]

/** For a section of the format, contracts that work, with some further keys in that section. */
const AROUND = [
  ...['list', 'read', 'create', 'update', 'remove'].map((verb) => [
    'action',
    (keys) => acting({ [verb]: 'posts', ...(/list|create/.test(verb) ? {} : { where: { id: 1 } }), ...keys }),
  ]),
  ['parent', (keys) => acting({ list: 'posts', parent: { read: 'users', where: { id: 1 }, ...keys } })],
  ['search', (keys) => acting({ list: 'posts', search: { text: 'a', ...keys } })],
  ['storeOptions', withUsers],
  ['derived', (keys) => withUsers({ derived: { posts: { list: 'posts', ...keys } } })],
  ['derived', (keys) => withUsers({ derived: { total: { sum: 'posts.n', ...keys } } })],
  [
    'auth',
    (keys) =>
      withStores({ ...answering({ body: '{:user}' }), auth: { store: 'users', header: 'authorization', ...keys } }),
  ],
  ['agreement', (keys) => withStores({ ...answering({}), action: { list: 'posts' }, ...keys })],
  ['collection', (keys) => withStores({ resource: { name: 'a', ...keys } })],
  ['response', answering],
  ['graphql', (keys) => ({ graphql: '/a', schema: SDL, ...keys })],
  ['storeOptions', (keys) => ({ graphql: '/a', schema: SDL, stores: { users: keys } })],
]

test.each(AROUND)('any value under a key of %s is refused, or served with no fault of ours', async (name, around) => {
  vi.spyOn(console, 'error').mockImplementation(() => {})
  vi.spyOn(console, 'warn').mockImplementation(() => {})
  const word = fc.constantFrom('users', 'posts', 'id', 'name', 'userId', 'posts.n', '{:query}', '{:body}', '__proto__')
  const leaf = fc.oneof(word, fc.boolean(), fc.integer({ min: -1, max: 3 }), fc.jsonValue({ maxDepth: 1 }))
  const value = fc.oneof(leaf, fc.array(leaf, { maxLength: 2 }), fc.dictionary(word, leaf, { maxKeys: 2 }))
  const keys = fc.dictionary(fc.constantFrom(...Object.keys(SECTIONS[name].keys)), value, { maxKeys: 2 })
  const json = { query: 'mutation { createUser(name: "a") { id name } }' }
  let served = 0
  const property = fc.asyncProperty(keys, async (some) => {
    const mock = tryMock(around(some))
    if (!mock) return
    served++
    if (some.delay || some.stream) return
    const sent = await send(mock, 'POST /a?id=1', { json }).catch((error) =>
      expect(some, error.stack).toHaveProperty('fault'),
    )
    expect(JSON.stringify(sent?.body ?? '')).not.toMatch(/Cannot |is not (a function|iterable)|call stack/)
  })
  await fc.assert(property, { ...run, numRuns: 300 })
  expect(served).toBeGreaterThan(20)
})

test('any form is read', async () => {
  const mock = createMock(post('/a', 1))
  const headers = { 'content-type': 'application/x-www-form-urlencoded' }
  const property = fc.asyncProperty(
    madeOf('a', 'b', '[', ']', '[]', '[0]', '=', '&', '&a', '%', '[__proto__]'),
    async (body) => {
      expect(await bodyOf(mock, 'POST /a', { headers, body })).toBe(1)
    },
  )
  await fc.assert(property, run)
})

test('long runs of syntax do not hang', async () => {
  const text = `${'{a'.repeat(50_000)}{${'a'.repeat(100_000)}`
  const mock = createMock([get('/a', text), post('/b', 1, { request: { body: { v: '{:a}-{:b}-{:c}-{:d}!' } } })])
  expect(await bodyOf(mock, '/a')).toBe(text)
  expect(await send(mock, 'POST /b', { json: { v: '-'.repeat(200_000) } })).toBeUndefined()
  expect(await send(mock, '/x'.repeat(20_000))).toBeUndefined()
})

test('__proto__ in a contract, a patch or a request is plain data', async () => {
  const evil = () => JSON.parse('{"__proto__":{"polluted":"{:id}"},"constructor":{"prototype":{"polluted":1}}}')
  const textOf = async (...given) => JSON.stringify(await bodyOf(...given))
  const mock = createMock([
    get('/a/:id', evil()),
    get('/b', {}),
    post('/c', (request) => ({ body: [request.body, request.query] })),
    get('/d', '{:constructor.name}'),
    resource('notes'),
  ])
  mock.override('GET /b', { patch: evil() })
  expect(await textOf(mock, '/a/7')).toContain('"__proto__":{"polluted":"7"}')
  expect(await textOf(mock, '/b')).toBe(JSON.stringify(evil()))
  expect(await textOf(mock, 'POST /c?__proto__=1', { body: new URLSearchParams('__proto__[polluted]=1') })).toBe(
    '[{"__proto__":{"polluted":"1"}},{"__proto__":"1"}]',
  )
  expect(await bodyOf(mock, '/d')).toBe('{:constructor.name}')
  expect(await textOf(mock, 'POST /notes', { json: evil() })).toContain('"__proto__"')
  expect({}.polluted).toBeUndefined()
})

test('a value that holds itself, and lists that multiply, are refused', async () => {
  vi.spyOn(console, 'error').mockImplementation(() => {})
  const body = { a: [] }
  body.a.push(body, body)
  expect(() => createMock(get('/a', body))).toThrow('holds itself')
  const huge = createMock(get('/a', list(list(list(1, { min: 9999 }), { min: 9999 }), { min: 9999 })))
  expect((await bodyOf(huge, '/a')).error).toContain('more than 1000000 values')
})
