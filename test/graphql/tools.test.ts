import { readFileSync } from 'node:fs'
import { createMock } from 'entente'
import { loadContracts, serve, verify } from 'entente/node'
import { buildSchema, introspectionFromSchema } from 'graphql'
import { expect, onTestFinished, test } from 'vitest'
import { project } from '../support/project.ts'
import { clientOf, GET_USER, schema } from './blog.ts'

const files = (operation = '{}', more = {}) => ({
  'contracts/schema.graphql': schema,
  'contracts/GetUser.graphql': '#import "./Card.graphql"\nquery GetUser($id: ID!) { user(id: $id) { ...Card } }',
  'contracts/Card.graphql': 'fragment Card on User { id name bio }\nfragment Unused on Post { id }',
  'contracts/api.yaml': `- graphql: /graphql
  schema: ./schema.graphql
  operations:
    GetUser:
      request: { document: ./GetUser.graphql, variables: { id: '{:id}' } }
      ${operation === '{}' ? '' : operation}
    AddPost:
      request:
        document: 'mutation AddPost($input: PostInput!) { addPost(input: $input) { post { id title } } }'
    Me:
`,
  ...more,
})
const failure = (given) =>
  loadContracts(project(given).path('contracts')).then(
    () => 'It loaded.',
    ({ message }) => message,
  )

async function backend(contracts) {
  const server = await serve(contracts, { port: 0 })
  onTestFinished(() => server.close())
  return server
}

test.for([
  [
    'response: { patch: { data: { user: { nmae: Kim } } } }',
    /api\.yaml:6:.*body\.data\.user\.nmae: expected no such field/,
  ],
  ["response: { body: { data: { user: { id: '{:id}', bio: a } } } }", /api\.yaml:6:.*user\.name: expected a value/],
  ['scenarios: { odd: { patch: { data: { user: { name: ~ } } } } }', /api\.yaml:6:.*"odd".*user\.name/],
  ['scenarios: { gone: { body: { data: { user: ~ }, errors: [{ message: No such user }] } } }', /It loaded/],
  ['scenarios: { down: { body: { errors: [{ message: Down }] } } }', /It loaded/],
  ['scenarios: { none: { body: { data: ~ } } }', /api\.yaml:6:.*body\.data/],
  ['response: { body: 1, unchecked: true }', /It loaded/],
])('at load: %s', async ([operation, message]) => {
  expect(await failure(files(operation))).toMatch(message)
})

test.for([
  [
    { 'contracts/Card.graphql': 'fragment Card on User {\n  nmae }' },
    /api\.yaml:5:.*Card\.graphql:2:3: Cannot query field "nmae"/,
  ],
  [{ 'contracts/GetUser.graphql': 'query User { me { id } }' }, /Unknown operation named "GetUser"/],
  [{ 'contracts/GetUser.graphql': 'query GetUser { me { id } }' }, /"GetUser" has no variable "id"/],
  [
    { 'contracts/GetUser.graphql': '#import "./Crad.graphql"' },
    /GetUser\.graphql:1:1.*Did you mean ".\/Card.graphql"/s,
  ],
  [{ 'contracts/schema.graphql': 'type Query {\n  a: }' }, /api\.yaml:2:.*schema\.graphql:2:6: Syntax Error/],
  [
    { 'contracts/b.yaml': 'graphql: /b\nschema: ./schema.graphql\nfields: { User.nmae: a }' },
    /b\.yaml:3:.*Did you mean "name"/s,
  ],
  [{ 'contracts/b.yaml': 'graphql: /b\noperations: { A: {} }' }, /b\.yaml:2:.*"A" has no "response"/],
])('a fault in %j', async ([more, message]) => {
  expect(await failure(files('{}', more))).toMatch(message)
})

test('a file name needs the loader', () => {
  expect(() => createMock({ graphql: '/graphql', schema: './schema.graphql' })).toThrow(
    /needs the plugin or loadContracts/,
  )
})

test('an edit of the schema applies at once, and a schema may be an introspection result', async () => {
  const result = (sdl) => ({ 'contracts/schema.json': { data: introspectionFromSchema(buildSchema(sdl)) } })
  const app = project({
    ...result('type Query { a: Int }'),
    'contracts/b.graphql': 'type Query { a: Int }',
    'contracts/api.yaml': '- { graphql: /a, schema: ./schema.json }\n- { graphql: /b, schema: ./b.graphql }',
  })
  const { url } = await backend(app.path('contracts'))
  const keys = (path) => async () => Object.keys(await (await fetch(`${url}${path}?query={b}`)).json())
  expect([await keys('/a')(), await keys('/b')()]).toEqual([['errors'], ['errors']])
  app.write({ ...result('type Query { b: Int }'), 'contracts/b.graphql': 'type Query { b: Int }' })
  for (const path of ['/a', '/b']) await expect.poll(keys(path), { timeout: 5000 }).toEqual(['data'])
})

test('verify sends each document, and fails on errors that the agreement does not have', async () => {
  const contracts = await loadContracts(project(files()).path('contracts'))
  const { url, mock } = await backend(contracts)
  const outcomes = async () =>
    (await verify(contracts, { target: url })).results.map(({ id, outcome, differences }) => [
      id,
      outcome,
      ...differences.map(({ field }) => field),
    ])
  expect(await outcomes()).toEqual([
    ['GetUser', 'passed'],
    ['AddPost', 'passed'],
    ['Me', 'skipped'],
  ])
  expect(mock.calls('AddPost')[0].request.variables).toEqual({ input: { title: expect.any(String) } })
  mock.override('GetUser', { patch: { errors: [{ message: 'Slow down' }] } })
  mock.override('AddPost', { patch: { data: { addPost: { post: { title: null } } } }, unchecked: true })
  expect((await outcomes()).slice(0, 2)).toEqual([
    ['GetUser', 'failed', 'body.errors'],
    ['AddPost', 'failed', 'body.data.addPost.post.title'],
  ])
})

test('check, types and docs', async () => {
  const app = project(files())
  expect((await app.run(['check'])).output).toMatch(/^4 agreements, 0 errors, 0 warnings/)
  await app.run(['types', '--out', 'api.d.ts'])
  const types = readFileSync(app.path('api.d.ts'), 'utf8').replace(/\s+/g, ' ')
  expect(types).toMatch(/GetUser: \{.*variables: \{ id: string;? \}.*bio: string \| null/)
  expect(types).toMatch(/PostInput.*title: string/)
  for (const out of ['api.html', 'api.json']) expect((await app.run(['docs', '--out', out])).stderr).toBe('')
  expect(readFileSync(app.path('api.html'), 'utf8')).toMatch(/>GetUser<.*fragment Card on User.*Variables/s)
})

test('a HAR import names its calls by operation', async () => {
  const entry = (sent, answer) => ({
    request: {
      method: 'POST',
      url: 'https://shop.test/graphql',
      postData: { mimeType: 'application/json', text: JSON.stringify(sent) },
    },
    response: { status: 200, content: { mimeType: 'application/json', text: JSON.stringify(answer) } },
  })
  const user = (id) => [
    { query: GET_USER, variables: { id } },
    { data: { user: { id, name: `User ${id}`, bio: null } } },
  ]
  const me = [{ operationName: 'Me', query: 'query Me { me { id } }' }, { data: { me: { id: '1' } } }]
  const entries = [entry(...user('1')), entry([user('2')[0], me[0]], [user('2')[1], me[1]])]
  const app = project({ 'a.har': { log: { entries } } })
  await app.run(['import', 'a.har', '--out', 'contracts'])
  expect((await app.run(['check'])).output).toMatch(/^3 agreements, 0 errors, 0 warnings/)
  const contracts = await loadContracts(app.path('contracts'))
  const { mock, data } = clientOf(createMock(contracts))
  expect(mock.agreements().map(({ id }) => id)).toEqual(['GetUser', 'GetUser #2', 'Me'])
  expect((await data(GET_USER, { id: '2' })).user.name).toBe('User 2')
  expect(await data('query Me { me { id __typename } }')).toEqual(me[1].data)
  expect(await verify(contracts, { target: (await backend(contracts)).url })).toMatchObject({ passed: 3, failed: 0 })
})
