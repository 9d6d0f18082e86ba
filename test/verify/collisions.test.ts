/** A create may answer with a record that the backend had, or write over one. The run leaves such records as they are. */
import { text as read } from 'node:stream/consumers'
import { verify } from 'entente/node'
import { expect, test } from 'vitest'
import { answers, description, inPath, integer, list, object, ref, takes, text } from '../openapi/described.ts'
import { listen } from '../support/http.ts'
import { project } from '../support/project.ts'

const PRODUCTS = [1, 2, 3].map((id) => ({ id, name: `Tea ${id}` }))
const removes = { delete: { responses: { 204: {} } } }
const schemas = {
  Product: object({ id: integer, name: text }),
  Line: object({ id: integer, productId: integer, quantity: integer }),
  Setting: object({ slug: { ...text, enum: ['theme', 'locale'] }, value: text }),
}

/** Verifies a backend of `rows`, which are found by `key`. `create` gives the record that a POST answers with. */
async function run(paths, rows, create, key = 'id') {
  const writes = []
  const target = await listen(async (request, response) => {
    const [, name, id] = request.url.split('/')
    const body = JSON.parse((await read(request)) || '{}')
    const row = rows.find((one) => String(one[key]) === id)
    const answer = (status, value?) =>
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(value))
    if (request.method !== 'GET') writes.push(`${request.method} ${request.url}`)
    if (name === 'products') return answer(200, PRODUCTS)
    if (request.method === 'POST')
      return Number.isInteger(body.quantity) || typeof body.value === 'string'
        ? answer(200, create(body))
        : answer(422, {})
    if (id && !row) return answer(404, {})
    if (request.method === 'GET') return answer(200, row ?? rows)
    rows.splice(rows.indexOf(row), 1)
    answer(204)
  })
  const api = description({ '/products': { get: answers(list(ref('Product'))) }, ...paths }, schemas)
  const report = await verify(project({ 'api.json': api }).path('api.json'), { target })
  const outcomes = Object.fromEntries(report.results.map(({ id, outcome }) => [id, outcome]))
  return { report, outcomes, writes }
}

const lines = (more = {}) => ({
  '/lines': { post: takes(object({ productId: integer, quantity: integer }), ref('Line')), ...more },
  '/lines/{id}': { parameters: [inPath('id')], ...removes },
})
const linesOf = (...ids) => ids.map((id) => ({ id, productId: id, quantity: 1 }))
let lastId = 100
const adding = (rows) => (body) => rows[rows.push({ ...body, id: ++lastId }) - 1]

test('a new line of a cart is for a product that the cart lacks, and with none the create is skipped', async () => {
  for (const [ids, outcome] of [
    [[1, 2], 'passed'],
    [[1, 2, 3], 'skipped'],
  ]) {
    const rows = linesOf(...ids)
    const { outcomes } = await run(lines({ get: answers(list(ref('Line'))) }), rows, (body) => {
      const old = rows.find(({ productId }) => productId === body.productId)
      return old ? Object.assign(old, { quantity: old.quantity + body.quantity }) : adding(rows)(body)
    })
    expect([rows, outcomes['POST /lines']]).toEqual([linesOf(...ids), outcome])
  }
})

test("with no list to look in, a record is the run's own only if the same request gives another", async () => {
  const kept = linesOf(1, 2, 3)
  const { writes, report } = await run(lines(), kept, (body) => kept.find((one) => one.productId === body.productId))
  expect([kept, writes.filter((line) => line.startsWith('DELETE'))]).toEqual([linesOf(1, 2, 3), []])
  expect(report.leftovers).toMatchObject([{ record: 'perhaps lines 1' }])

  const added = linesOf(1, 2, 3)
  const { outcomes } = await run(lines(), added, adding(added))
  expect([added, outcomes['DELETE /lines/:id']]).toEqual([linesOf(1, 2, 3), 'passed'])
})

test('a key that the run cannot make its own is read before it is sent', async () => {
  const paths = {
    '/settings': { post: takes(ref('Setting'), ref('Setting')) },
    '/settings/{slug}': { parameters: [inPath('slug', text)], get: answers(ref('Setting')), ...removes },
  }
  for (const [slug, outcome] of [
    ['theme', 'skipped'],
    ['locale', 'passed'],
  ]) {
    const rows = [{ slug, value: 'Mine' }]
    const upsert = (body) => Object.assign(rows.find((one) => one.slug === body.slug) ?? rows[rows.push({}) - 1], body)
    const { outcomes } = await run(paths, rows, upsert, 'slug')
    expect([rows, outcomes['POST /settings']]).toEqual([[{ slug, value: 'Mine' }], outcome])
  }
})

test('a command that is a GET is not sent for a record that the run has only found', async () => {
  const archive = { '/products/{id}/archive': { parameters: [inPath('id')], get: answers(ref('Product')) } }
  const { outcomes } = await run(archive, [], undefined)
  expect(outcomes).toEqual({ 'GET /products': 'passed', 'GET /products/:id/archive': 'skipped' })
})
