/** Descriptions as people write them, each verified against its own mock, which by definition has not drifted. */
import { serve, verify } from 'entente/node'
import { expect, test } from 'vitest'
import {
  answers,
  description,
  inPath,
  inQuery,
  integer,
  list,
  object,
  ref,
  served,
  takes,
  text,
} from '../openapi/described.ts'
import { listen } from '../support/http.ts'

const collection = (path, sent, shown, parameters = []) => ({
  [path]: { get: answers(list(shown), { parameters }), post: takes(sent, shown) },
  [`${path}/{id}`]: { parameters: [inPath('id')], get: answers(shown), delete: { responses: { 204: {} } } },
})

/** The outcome of each check, by the agreement's id and the check's name. */
async function outcomes(paths, schemas) {
  const { contracts } = await served({ 'api.json': description(paths, schemas) })
  const server = await serve(contracts, { port: 0 })
  const { results } = await verify(contracts, { target: server.url }).finally(() => server.close())
  expect(results.filter(({ outcome }) => outcome === 'failed')).toEqual([])
  return Object.fromEntries(results.flatMap(({ id, checks }) => checks.map((check) => [`${id}: ${check.name}`, check])))
}

test('a filter is sent the address that a record has', async () => {
  const Person = object({ id: integer, email: { ...text, example: 'kim@shop.io' } })
  const checks = await outcomes(collection('/people', Person, ref('Person'), [inQuery('email', text)]), { Person })
  expect(checks['GET /people: filter email']).toMatchObject({
    outcome: 'passed',
    request: { url: expect.stringContaining('shop.io') },
  })
})

test('an optional object goes whole or not at all', async () => {
  const fields = { title: text, note: text, secret: object({ vaultId: text, label: text }, ['vaultId']) }
  const Job = object({ id: integer, ...fields }, ['id'])
  const checks = await outcomes(collection('/jobs', object(fields, ['title']), ref('Job')), { Job })
  expect(checks['POST /jobs: fullest body'].outcome).toBe('passed')
})

test('the refusal of a request that the description refuses too is no drift', async () => {
  const sent = { ...object({ title: text }), required: ['title', 'undeclared'] }
  const checks = await outcomes(collection('/jobs', sent, ref('Job')), { Job: object({ id: integer, title: text }) })
  expect(checks['POST /jobs: answer']).toMatchObject({
    outcome: 'skipped',
    reason: expect.stringMatching(/no request that fits the contract.*undeclared/),
  })
})

test('an envelope is sent, even where the schema lets it go', async () => {
  const sent = object({ job: object({ title: text }) }, [])
  const checks = await outcomes(collection('/jobs', sent, ref('Job')), { Job: object({ id: integer, title: text }) })
  expect(checks['POST /jobs: in its list'].outcome).toBe('passed')
})

test('a copied name, and a field of another type in the answer, are not held to what was sent', async () => {
  const own = { title: text, teamId: integer, teamName: text }
  const checks = await outcomes(
    {
      ...collection('/teams', object({ name: text }), ref('Team')),
      ...collection('/jobs', object({ ...own, labels: text }, ['title', 'teamId']), ref('Job')),
    },
    {
      Team: object({ id: integer, name: text }),
      Job: object({ id: integer, ...own, labels: object({ first: text }) }),
    },
  )
  expect(checks['POST /jobs: fullest body'].outcome).toBe('passed')
})

test('a path gets only a value that its parameter takes', async () => {
  const Job = object({ id: { ...text, format: 'uuid' }, name: text })
  const checks = await outcomes(
    {
      '/jobs': { post: takes(object({ name: text }), ref('Job')) },
      '/jobs/{id}': { parameters: [inPath('id', { type: 'number' })], get: answers(ref('Job')) },
    },
    { Job },
  )
  expect(checks['GET /jobs/:id: answer'].reason).toMatch(/needs a value that the run cannot find/)
})

test('a GET that is a command does not keep the run from ending', async () => {
  const uuid = { ...text, format: 'uuid' }
  const kind = (name, key) => ({
    [`/${name}/create`]: { post: takes(object({ name: text }), object({ [key]: uuid, name: text })) },
    [`/${name}/{${key}}`]: { parameters: [inPath(key, text)], get: answers(object({ [key]: uuid, name: text })) },
  })
  const checks = await outcomes({
    ...kind('groups', 'groupId'),
    ...kind('contacts', 'contactId'),
    '/groups/{groupId}/removeContact/{contactId}': {
      parameters: [inPath('groupId', text), inPath('contactId', text)],
      get: { responses: { 200: {} } },
    },
  })
  expect(checks['POST /groups/create: answer'].outcome).toBe('passed')
})

test('the default of an object is not expected where its fields were sent', async () => {
  const margin = { ...object({ top: integer, left: integer }), default: { top: 0, left: 0 } }
  const Page = object({ id: integer, title: text, margin })
  const checks = await outcomes(collection('/pages', object({ title: text, margin }, ['title']), ref('Page')), { Page })
  expect(checks['POST /pages: fullest body'].outcome).toBe('passed')
})

test('a parameter that is named for its kind gets the id, also where nothing reads one record', async () => {
  const Job = object({ id: { ...text, format: 'uuid' }, name: text })
  const checks = await outcomes(
    {
      '/jobs': { get: answers(list(ref('Job'))), post: takes(object({ name: text }), ref('Job')) },
      '/jobs/{job}': { parameters: [inPath('job', text)], delete: { responses: { 204: {} } } },
    },
    { Job },
  )
  expect(checks['DELETE /jobs/:job: not in its list'].outcome).toBe('passed')
})

test('a reply is not taken for the comment that shows it', async () => {
  const own = { body: text, parent_id: { type: ['integer', 'null'] } }
  const Comment = object({ id: integer, ...own, replies: list(ref('Comment')) }, ['id', 'body'])
  const checks = await outcomes(collection('/comments', object(own, ['body']), ref('Comment')), { Comment })
  expect(checks['POST /comments: fullest body'].outcome).toBe('passed')
})

test("a cart's total is no count of its lines", async () => {
  const Line = object({ id: integer, name: text })
  const { contracts } = await served({
    'api.json': description({
      '/cart': { get: answers(object({ items: list(Line), total: { type: 'number' } })) },
      '/cart/items': { post: takes(object({ name: text }), Line) },
    }),
  })
  const cart = { items: [1, 2].map((id) => ({ id, name: 'Tea' })), total: 1 }
  const target = await listen((_, response) =>
    response.setHeader('content-type', 'application/json').end(JSON.stringify(cart)),
  )
  expect(await verify(contracts, { target, methods: ['GET'] })).toMatchObject({ passed: 1, failed: 0 })
})

test("a bound that the request's query gives is no condition of the whole list", async () => {
  const where = { price: { $is: 'float', gte: '{:query.min}' } }
  const contracts = [
    { store: { name: 'teas', fields: { price: 'float' }, count: 5 } },
    { request: { path: '/teas' }, action: { list: 'teas', where } },
  ]
  const server = await serve(contracts, { port: 0 })
  const report = await verify(contracts, { target: server.url }).finally(() => server.close())
  expect(report).toMatchObject({ passed: 1, failed: 0 })
})
