/** A program that meets the engine with inputs that are too large, and prints what became of each. */
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { createMock, email, get, list, regex, text } from 'entente'
import { loadContracts } from 'entente/node'
import { send } from './send.ts'

console.error = () => {}

const schema = `type User { id: ID! name: String! friend: User! friends: [User!]! }
  type Query { user(id: ID): User  users(limit: Int): [User!]! }`
const many = (item, count) => list(item, { min: count, max: count })
const ask = async (contracts, line = '/a', options = undefined) => {
  const mock = createMock(contracts)
  const answer = await send(mock, line, options)
  return answer ? `${answer.status} ${JSON.stringify(answer.body).slice(0, 300)}` : mock.calls()[0].miss.message
}
const graphql = (json) => ask({ graphql: '/graphql', schema }, 'POST /graphql', { json })
const posted = (options, request = {}) =>
  ask({ request: { method: 'POST', path: '/a', ...request }, response: { body: 1 } }, 'POST /a', options)
const generated = (described) => ask({ request: { path: '/a' }, response: { schema: described } })
const nested = (depth) => ({ query: `{ user { ${'friend { '.repeat(depth)} id ${'}'.repeat(depth + 2)}` })

async function load(name, content) {
  writeFileSync(join(process.argv[2], name), content)
  return ask(await loadContracts(join(process.argv[2], name)))
}

/** 30 schemas, each of which uses the next one twice. */
function doubling(twice) {
  const levels = Array.from({ length: 30 }, (_, at) => [at, twice({ $ref: `#/$defs/${at + 1}` })])
  const last = { type: 'object', required: ['a'], properties: { a: { const: 1 } } }
  return { $ref: '#/$defs/0', $defs: { ...Object.fromEntries(levels), 30: last } }
}

const CASES = {
  async documents() {
    const mock = createMock({ graphql: '/graphql', schema })
    for (let id = 1; id <= 3000; id++)
      await send(mock, 'POST /graphql', { json: { query: `{ user(id: ${id}) { id name friends { id name } } }` } })
    return String(mock.counts().byStatus[200])
  },
  json: () => load('a.json', `[${'1,'.repeat(3e6)}1]`),
  yaml: () => load('a.yaml', '- 1\n'.repeat(3e6)),
  heap: () => load('a.json', `[${'{},'.repeat(1e6)}1]`),
  regex: () => ask(get('/a', regex('(a{50000}){50000}'))),
  pattern: () => generated({ type: 'string', pattern: '^(a{50000}){50000}$' }),
  backtracking: () =>
    generated({
      type: 'object',
      required: ['imageUrl'],
      properties: { imageUrl: { type: 'string', example: `${'a'.repeat(60)}!`, pattern: '^([\\w/.]*)*$' } },
    }),
  paragraphs: () => ask(get('/a', many(many(text('paragraphs'), 1000), 900))),
  emails: () => ask(get('/a', many(many(email(), 2000), 2000))),
  copies: () => ask(get('/a', many('a'.repeat(1e5), 1e5))),
  items: () => generated({ type: 'array', minItems: 2000, items: { type: 'array', minItems: 2000 } }),
  fields: () => generated(doubling((next) => ({ required: ['a', 'b'], properties: { a: next, b: next } }))),
  allOf: () => generated(doubling((next) => ({ allOf: [next, next] }))),
  anyOf: () => posted({ json: { a: 2 } }, { schema: doubling((next) => ({ anyOf: [next, next] })) }),
  embedding() {
    const names = Array.from({ length: 10 }, (_, at) => `s${at}`)
    const fields = Object.fromEntries(names.map((to) => [`${to}Id`, { $is: 'ref', to, as: to }]))
    const stores = names.map((name) => ({ store: { name, fields, count: 20 } }))
    return ask([...stores, { request: { path: '/a' }, action: { list: 's0' } }])
  },
  records: () => ask({ resource: { name: 'a', count: 10_000, fields: { tags: many(text('word'), 10_000) } } }),
  batch: () => graphql(Array(200).fill({ query: '{ users(limit: 10000) { id name } }' })),
  longBatch: () => graphql(Array(2000).fill({ query: '{ user { id } }' })),
  deep: () => graphql(nested(1000)),
  deeper: () => graphql(nested(20_000)),
  gzip: () => posted({ headers: { 'content-encoding': 'gzip' }, body: gzipSync(Buffer.alloc(40e6)) }),
  body: () => posted({ headers: { 'content-type': 'application/json' }, body: `[${'{},'.repeat(5e6)}1]` }),
}

const results = {}
for (const [name, run] of Object.entries(CASES)) results[name] = await run().catch(({ message }) => message)
console.log(JSON.stringify(results))
