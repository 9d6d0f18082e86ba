import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Validator } from '@seriousme/openapi-schema-validator'
import { Ajv2020 } from 'ajv/dist/2020.js'
import { createMock } from 'entente'
import { loadContracts } from 'entente/node'
import { load } from 'js-yaml'
import { expect, test } from 'vitest'
import { cases } from '../support/conformance.ts'
import { REPO } from '../support/folder.ts'
import { project } from '../support/project.ts'
import { bodyOf } from '../support/send.ts'
import { SHOP } from './shop.ts'

const validator = new Validator()

/** Also holds the document to the rules that OpenAPI's own schema cannot express. */
async function documentOf(folder, ...args) {
  const { code, stdout, stderr } = await folder.run(['docs', '--format', 'openapi', '--out', '-', ...args])
  expect(code, stderr).toBe(0)
  const document = JSON.parse(stdout)
  expect(await validator.validate(JSON.parse(stdout))).toEqual({ valid: true })
  const ajv = new Ajv2020({ strict: false, validateFormats: false })
  const ids = []
  for (const [path, item] of Object.entries(document.paths)) {
    for (const { operationId, parameters = [], requestBody, responses } of Object.values(item)) {
      ids.push(...(operationId ? [operationId] : []))
      const inPath = parameters.filter((one) => one.in === 'path').map(({ name }) => name)
      expect(inPath.sort(), path).toEqual((path.match(/(?<=\{)[^}]+/g) ?? []).sort())
      const media = [requestBody, ...Object.values(responses)].flatMap((one) => Object.values(one?.content ?? {}))
      for (const { schema, examples = {} } of media) {
        const fits = ajv.compile({ ...schema, components: document.components })
        expect(
          Object.values(examples).filter(({ value }) => !fits(value)),
          path,
        ).toEqual([])
      }
    }
  }
  expect(ids).toEqual([...new Set(ids)])
  return { ...document, stderr }
}

const json = ({ content }) => content['application/json']

test('an agreement becomes an operation whose examples are the answers of the mock', async () => {
  const folder = project(SHOP)
  const document = await documentOf(folder, '--title', 'Shop', '--api-version', '2.1', '--origin', 'https://shop.test/')
  expect(document).toMatchObject({
    openapi: '3.1.0',
    info: { title: 'Shop', version: '2.1' },
    servers: [{ url: 'https://shop.test' }],
    stderr: '',
  })
  const { get } = document.paths['/api/orders/{id}']
  expect(get).toMatchObject({
    operationId: 'order',
    summary: 'One order',
    tags: ['Orders'],
    security: [{ bearer: [] }],
  })
  expect(get.parameters).toEqual([
    { name: 'id', in: 'path', required: true, description: 'The number on the receipt.', schema: { type: 'integer' } },
    { name: 'currency', in: 'query', required: false, schema: { enum: ['EUR', 'USD'] } },
    { name: 'expand', in: 'query', required: false, description: 'Adds each product.', schema: { type: 'boolean' } },
  ])
  const mock = createMock(await loadContracts(folder.path('contracts')))
  const headers = { authorization: 'Bearer abc' }
  const answers = await Promise.all(
    ['EUR', 'USD'].map((one) => bodyOf(mock, `/api/orders/7?currency=${one}`, { headers })),
  )
  const { examples } = json(get.responses[200])
  expect(answers).toContainEqual(examples.default.value)
  expect(examples).toEqual({ default: examples.default, free: { value: { ...examples.default.value, total: 1 } } })
  expect(json(get.responses[404]).examples).toEqual({ missing: { value: { error: 'no such order' } } })

  const { post } = document.paths['/api/orders']
  expect(Object.keys(post.responses)).toEqual(['201', '422', '429', '503'])
  expect([post.requestBody, post.responses[201]].map((one) => json(one).schema.$ref)).toEqual(
    Array(2).fill('#/components/schemas/Order'),
  )
  expect(document.components.schemas.Line).toMatchObject({
    required: ['count'],
    properties: { count: { exclusiveMinimum: 0 } },
  })

  expect(json(document.paths['/todos/{id}'].get.responses[200]).examples.default.value).toEqual(
    await bodyOf(mock, '/todos/1'),
  )
  expect(json(document.paths['/todos'].post.responses[201]).examples.default.value.id).toBe(21)
  expect(
    json(document.paths['/todos/{todoId}/comments/{id}'].patch.responses[200]).examples.default.value,
  ).toMatchObject({ id: 1, todoId: 1 })
  for (const path of ['/files', '/files/{name}']) {
    expect(document.paths[path].get).toMatchObject({
      servers: [{ url: 'https://cdn.shop.test' }],
      responses: { 200: { content: { 'image/png': {} } } },
    })
  }
})

test('agreements on one path share an operation, and what OpenAPI cannot say is named', async () => {
  const { paths, stderr } = await documentOf(
    project({
      'contracts/all.js': `export default [
        { id: 'a', request: { method: ['GET', 'PUT', 'PURGE'], path: '/u/:id', query: { q: 'a', only: '{:x}' } }, response: { body: 1 } },
        { id: 'b', request: { path: '/u/:name', query: { q: 'b' } }, response: { body: [true] } },
        { request: { path: /^\\/v\\/(\\d+)\\/(?<kind>a|b)\\.json$/, values: { 0: 1, kind: 'a' } }, response: () => ({ status: 202, body: 'done' }) },
        { id: 'loose', request: { path: /^\\/w\\/\\d+$/ }, response: {} },
        { id: 'throws', request: { path: '/x' }, response: () => { throw new Error('no luck') } },
        { id: 'hangs', request: { path: '/y' }, response: () => new Promise((done) => setTimeout(done, 60_000)) },
      ]`,
    }),
  )
  expect(Object.keys(paths)).toEqual(['/u/{id}', '/v/{0}/{1}.json', '/x', '/y'])
  const { parameters, responses } = paths['/u/{id}'].get
  expect(parameters).toMatchObject([
    { name: 'id' },
    { name: 'q', required: true, schema: { enum: ['a', 'b'] } },
    { name: 'only', required: false },
  ])
  expect(json(responses[200]).examples).toEqual({ 'a: default': { value: 1 }, 'b: default': { value: [true] } })
  expect(json(paths['/v/{0}/{1}.json'].get.responses[202]).examples.default.value).toBe('done')
  expect(stderr.trim().split('\n')).toEqual(
    [/"throws".*no luck/, /"hangs".*took more/, /PURGE of "a"/, /"loose".*regex/].map((line) =>
      expect.stringMatching(line),
    ),
  )
})

test("agreed's contracts and the example's give valid documents", async () => {
  const folder = project({ 'contracts.json': cases.flatMap(({ contracts }) => contracts), 'none.json': [] })
  const [agreed, example, none] = await Promise.all(
    ['contracts.json', join(REPO, 'example/contracts'), 'none.json'].map((path) => documentOf(folder, path)),
  )
  expect(agreed.paths).toHaveProperty(['/d/ping', 'get'])
  expect(example.paths).toHaveProperty(['/api/cart/{id}', 'delete'])
  expect([agreed.stderr, example.stderr, none.paths]).toEqual(['', '', {}])
})

test('a file that ends in .yaml gets YAML', async () => {
  const folder = project({
    'contracts/a.yaml': "{ request: { path: /a }, response: { body: ['no', '1', '2024-01-01'] } }",
  })
  await folder.run(['docs', '--format', 'openapi', '--out', 'api.yaml'])
  const text = readFileSync(folder.path('api.yaml'), 'utf8')
  expect(text).toMatch(/^openapi: 3\.1\.0\n/)
  expect(json(load(text).paths['/a'].get.responses[200]).examples.default.value).toEqual(['no', '1', '2024-01-01'])
})

test('the fields of a query are a deepObject', async () => {
  const contract = { request: { path: '/a', query: { filter: { status: 'open' } } }, response: { body: 1 } }
  const { paths } = await documentOf(project({ 'contracts/a.json': contract }))
  expect(paths['/a'].get.parameters).toMatchObject([{ name: 'filter', style: 'deepObject', explode: true }])
})
