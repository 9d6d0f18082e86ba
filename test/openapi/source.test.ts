import { readFileSync } from 'node:fs'
import { createMock, openapi } from 'entente'
import { loadContracts, serve } from 'entente/node'
import { expect, onTestFinished, test } from 'vitest'
import { project } from '../support/project.ts'
import { answers, description, served, shop, text } from './described.ts'

const IN_FILES = {
  'contracts/openapi.yaml': `openapi: 3.0.3
servers: [{ url: 'https://api.shop.test/v1' }]
paths:
  /tea:
    get:
      responses:
        200:
          content: { application/json: { schema: { $ref: ./schemas/tea.yaml } } }
`,
  'contracts/schemas/tea.yaml': 'properties: { name: { const: Sencha } }',
}

const withShop = (yaml) => ({ 'contracts/api.yaml': yaml, 'api.json': shop })
const failure = (files) =>
  loadContracts(project(files).path('contracts')).then(
    () => 'It loaded.',
    ({ message }) => message,
  )

test('a description in the contracts folder is served, and so is each edit of a file that it refers to', async () => {
  const app = project(IN_FILES)
  const server = await serve(app.path('contracts'), { port: 0 })
  onTestFinished(() => server.close())
  const name = async () => (await (await fetch(`${server.url}/v1/tea`)).json()).name
  expect(await name()).toBe('Sencha')
  app.write({ 'contracts/schemas/tea.yaml': 'properties: { name: { const: Keemun } }' })
  await expect.poll(name, { timeout: 5000 }).toBe('Keemun')
})

test("faults point at the description's own lines", async () => {
  expect(await failure({ ...IN_FILES, 'contracts/schemas/tea.yaml': 'a: 1\na: 2' })).toMatch(/schemas\/tea\.yaml:2:1/)
  expect(await failure({ 'contracts/openapi.yaml': IN_FILES['contracts/openapi.yaml'] })).toMatch(
    /openapi\.yaml:8:\d+.*names no file/s,
  )
  expect(await failure({ 'contracts/a.yaml': 'openapi: 4.0.0' })).toMatch(/a\.yaml:1:1.*Version 4/s)
  expect(await failure(withShop('openapi: ../api.json\nbsae: /api'))).toMatch(/api\.yaml:2:1.*Did you mean "base"/s)
  expect(await failure(withShop('openapi: https://api.shop.test/openapi.json'))).toContain('not fetched')
})

test('check sums up what is left out in a few lines', async () => {
  const paths = Array.from({ length: 300 }, (_, at) => [
    `/a${at}`,
    { get: answers(text, { callbacks: {}, [`odd${at}`]: 1 }) },
  ])
  const app = project({ 'api.json': description(Object.fromEntries(paths)) })
  const { code, output } = await app.run(['check', 'api.json'])
  expect(code).toBe(0)
  expect(output).toMatch(/^300 agreements, 0 errors, 0 warnings.*"callbacks".*599 more/s)
  expect(output.length).toBeLessThan(400)
  expect((await app.run(['import', 'api.json', '--out', 'out'])).output.length).toBeLessThan(1200)
})

test('an entry moves the paths, and adds to operations', async () => {
  const { ask, body, mock } = await served(
    withShop(`- openapi: ../api.json
  base: /api
  operations:
    getOrder:
      response: { patch: { status: paid } }
      scenarios: { free: { patch: { total: 0 } }, 404: { patch: { message: Gone } } }
    GET /settings:
      response: { body: { theme: dark } }
`),
  )
  expect(await ask('/orders/1')).toBeUndefined()
  expect(await body('/api/orders/1')).toMatchObject({ id: 1, status: 'paid' })
  expect(await body('/api/settings')).toEqual({ theme: 'dark' })
  mock.use('free')
  expect(await body('/api/orders/1')).toMatchObject({ id: 1, status: 'paid', total: 0 })
  mock.use('404')
  expect(await ask('/api/orders/1')).toMatchObject({ status: 404, body: { status: 404, message: 'Gone' } })
})

test('a hand-written agreement wins wherever it stands, and the operation answers what it does not match', async () => {
  const { body, app } = await served(
    withShop(`- namespace: /api
  contracts:
    - openapi: ../api.json
    - id: getOrder
      request: { path: /orders/:id }
      response: { body: { id: '{parseInt:id}', email: kim@shop.test } }
    - request: { path: /settings, query: { night: 1 } }
      response: { body: { theme: dark } }
`),
  )
  expect(await body('/api/orders/3')).toEqual({ id: 3, email: 'kim@shop.test' })
  expect((await body('/api/settings?night=1')).theme).toBe('dark')
  expect((await body('/api/settings')).theme).not.toBe('dark')
  expect((await app.run(['check'])).output).toMatch(/0 errors, 0 warnings/)
})

test.for([
  [
    'an operation that is gone',
    '  operations:\n    getOrdr: {}',
    /api\.yaml:3:5.*no operation "getOrdr".*Did you mean "getOrder"/s,
  ],
  [
    'a patch',
    '  operations:\n    getOrder:\n      response: { patch: { status: lost } }',
    /api\.yaml:4:.*status.*"lost"/s,
  ],
  [
    'a scenario',
    '  operations:\n    getOrder:\n      scenarios:\n        odd: { patch: { total: free } }',
    /api\.yaml:5:.*total/s,
  ],
  [
    'a failure',
    '  operations:\n    getOrder:\n      scenarios:\n        odd: { status: 404, body: { error: x } }',
    /api\.yaml:5:.*message/s,
  ],
  [
    'an agreement',
    '- request: { path: /orders/:n }\n  response:\n    body: { id: 1, email: 7 }',
    /api\.yaml:4:.*email/s,
  ],
  ['a breach that is meant', '- request: { path: /orders/:n }\n  response: { body: 1, unchecked: true }', /It loaded/],
])('drift at load: %s', async ([, yaml, message]) => {
  expect(await failure(withShop(`- openapi: ../api.json\n${yaml}`))).toMatch(message)
})

test('types and docs read a description', async () => {
  const app = project({ 'api.json': shop })
  expect((await app.run(['types', 'api.json', '--out', 'api.d.ts'])).code).toBe(0)
  expect(readFileSync(app.path('api.d.ts'), 'utf8')).toMatch(/getOrder[\s\S]*Order/)
  expect((await app.run(['docs', 'api.json', '--out', 'api.html'])).code).toBe(0)
  expect(readFileSync(app.path('api.html'), 'utf8')).toContain('per_page')
})

test('init serves the description that it finds, or offers it to contracts that exist', async () => {
  const files = { 'package.json': { devDependencies: { vite: '8' } }, 'server/docs/openapi.json': shop }
  const app = project(files)
  expect((await app.run(['init'])).stdout).toContain('serves server/docs/openapi.json')
  expect((await app.run(['check'])).output).toMatch(/^15 agreements, 0 errors/)
  expect((await app.run(['init'])).stdout).not.toContain('- openapi:')
  const other = project({ ...files, 'contracts/a.yaml': '[]' })
  expect((await other.run(['init'])).stdout).toContain('- openapi: ../server/docs/openapi.json')
})

test('a schema of the description that no value fits is a warning', async () => {
  const app = project({ 'api.json': description({ '/a': { get: answers({ oneOf: [text, text] }) } }) })
  expect((await app.run(['check', 'api.json'])).output).toMatch(/breaks its schema.*0 errors, 1 warning/s)
})

test('a script names a description with the builder, and createMock says that it cannot', async () => {
  const script = "import { openapi } from 'entente'\nexport default openapi('./api.json', { base: '/v9' })"
  const { body } = await served({ 'main.ts': script, 'api.json': shop })
  expect((await body('/v9/orders/3')).id).toBe(3)
  expect(() => createMock(openapi('./api.json'))).toThrow(/loadContracts/)
})

test('docs shows a filter as the description declares it', async () => {
  const status = { type: 'array', items: { type: 'string', enum: ['open'] } }
  const { get } = shop.paths['/orders']
  const parameters = [{ name: 'status', in: 'query', schema: status }]
  const app = project({ 'api.json': { ...shop, paths: { ...shop.paths, '/orders': { get: { ...get, parameters } } } } })
  const { paths } = JSON.parse((await app.run(['docs', 'api.json', '--format', 'openapi', '--out', '-'])).stdout)
  expect(paths['/orders'].get.parameters).toMatchObject(parameters)
})
