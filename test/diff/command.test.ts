import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { diff, verify } from 'entente/node'
import { marked } from 'marked'
import { expect, test } from 'vitest'
import { listen } from '../support/http.ts'
import { project } from '../support/project.ts'
import { tracker } from '../verify/tracker/backend.ts'
import { description } from '../verify/tracker/description.ts'

const API = `openapi: 3.1.0
info: {}
paths:
  /teas:
    get: { operationId: list, responses: { 200: { content: { application/json: { schema: { type: array, items: { $ref: ../schemas/tea.yaml } } } } } } }
  /teas/{id}:
    get: { operationId: read, responses: { 200: { content: { application/json: { schema: { $ref: ../schemas/tea.yaml } } } } } }
`
const ODD = '<img src=x> *a* [b](http://c.test) @team #1 `d` | :+1:'
const tea = (last) => `type: object\nproperties:\n  id: { type: integer }\n  ${last}\n`

test('git:REF follows the files of that commit, and leaves the repository alone', async () => {
  const app = project({
    'api/main.yaml': API,
    'schemas/tea.yaml': tea(`price: { type: integer }\n  "${ODD}": { type: string }`),
  })
  const git = (...args) =>
    String(execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.com', ...args], { cwd: app.root }))
  git('init', '-q')
  git('add', 'api', 'schemas')
  git('commit', '-qm', 'First')
  expect(await app.run(['diff', 'git:HEAD', 'api/main.yaml'])).toMatchObject({
    code: 0,
    stdout: 'Nothing has changed for a client.\n',
  })

  app.write({ 'schemas/tea.yaml': tea('price: { type: string }') })
  const status = git('status', '--porcelain')
  const { code, stdout } = await app.run(['diff', 'git:HEAD', 'api', '--markdown', '--json', 'out.json'])
  const { breaking, compatible } = JSON.parse(readFileSync(app.path('out.json'), 'utf8'))
  expect([code, compatible, git('status', '--porcelain').replace('?? out.json\n', '')]).toEqual([1, [], status])
  expect(breaking.toSorted((a, b) => a.line - b.line)).toMatchObject([
    {
      id: 'list',
      field: 'body[].price',
      file: 'schemas/tea.yaml',
      line: 4,
      message: 'The field "price" of Tea changes from a number to a text, in the answers of list and read.',
    },
    { field: `body[].${ODD}`, file: 'schemas/tea.yaml', line: 5, operations: ['list', 'read'] },
  ])
  expect(marked.parse(stdout)).not.toMatch(/<(img|em|a|code|table)\b|@team|#1|:\+1:/)

  app.write({ 'new.yaml': API, 'bad.yaml': 'request: [' })
  const wrong = [
    [['git:nope', 'api'], 'no git ref "nope"'],
    [['git:--all', 'api'], 'no git ref "--all"'],
    [['git:HEAD', 'new.yaml'], 'no file or folder "new.yaml" at HEAD'],
    [['api', 'gone.yaml'], 'no file or folder "gone.yaml"'],
    [['api', 'bad.yaml'], 'bad.yaml:1'],
    [['api', 'api', '--used', 'new.yaml'], 'no file that the option "used" has written'],
    [['api'], 'Name the old version and the new'],
  ]
  for (const [args, cause] of wrong)
    expect(await app.run(['diff', ...args])).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) })
})

const usedFile = (agreements) => JSON.stringify({ version: 1, agreements })
const web = usedFile({
  add: {
    request: 'POST /api/tasks',
    fields: ['title', 'points', 'projectId', 'state'],
    values: { state: ['open'] },
    statuses: [201],
  },
})
const phone = usedFile({
  tasks: { request: 'GET /api/tasks', query: ['q'], statuses: [200] },
  one: { request: 'GET /api/tasks/7', statuses: [404] },
})

test('a shared schema is not said to be in a part that only one operation has', async () => {
  const api = (field) => `openapi: 3.1.0
info: {}
components: { responses: { Failed: { content: { application/json: { schema: { properties: { ${field}: { type: string } } } } } } } }
paths:
  /a: { get: { operationId: a, responses: { 204: {}, 409: { $ref: '#/components/responses/Failed' } } } }
  /b: { get: { operationId: b, responses: { 204: {}, 404: { $ref: '#/components/responses/Failed' } } } }`
  const app = project({ 'old.yaml': api('message'), 'new.yaml': api('detail') })
  const { breaking } = await diff(app.path('old.yaml'), app.path('new.yaml'))
  expect(breaking).toMatchObject([{ message: expect.stringContaining('is gone, in the answers of a and b.') }])
})

test('with the files of its consumers, only what they use breaks', async () => {
  const bodyOf = (api) => api.paths['/tasks'].post.requestBody.content['application/json'].schema
  const cases = [
    [(api) => delete api.paths['/settings'].put, 'unused'],
    [(api) => delete api.paths['/tasks/{id}'].get, 'breaking'],
    [(api) => bodyOf(api).properties.state.enum.pop(), 'unused'],
    [(api) => bodyOf(api).properties.state.enum.shift(), 'breaking'],
    [(api) => (bodyOf(api).properties.notes.maxLength = 9), 'unused'],
    [(api) => (bodyOf(api).properties.title.maxLength = 9), 'breaking'],
    [(api) => bodyOf(api).required.push('notes'), 'breaking'],
    [(api) => (api.paths['/tasks'].get.parameters.at(-1).schema.maximum = 9), 'unused'],
    [(api) => (api.paths['/tasks'].get.parameters[2].schema.maxLength = 9), 'breaking'],
    [(api) => delete api.components.schemas.Comment.properties.text, 'unused'],
    [(api) => delete api.components.schemas.Task.properties.notes, 'breaking'],
    [
      (api) => (api.paths['/tasks'].post.responses[422].content['application/json'].schema = { type: 'string' }),
      'unused',
    ],
    [
      (api) => (api.paths['/tasks/{id}'].get.responses[404].content['application/json'].schema = { type: 'string' }),
      'breaking',
    ],
  ]
  const { path, write } = project({ 'old.json': description, 'web.json': web, 'phone.json': phone })
  for (const [change, kind] of cases) {
    const api = JSON.parse(JSON.stringify(description))
    change(api)
    write({ 'new.json': api })
    const { breaking, unused } = await diff(path('old.json'), path('new.json'), {
      used: [path('web.json'), path('phone.json')],
    })
    expect([breaking.length, unused.length], String(change)).toEqual(kind === 'breaking' ? [1, 0] : [0, 1])
  }
})

test('in GraphQL, a new @oneOf breaks, and so does the loss of a directive that operations may have', async () => {
  const schema = (oneOf, more) => `type Query { user(by: By): ID }\ninput By ${oneOf} { id: ID, name: String }\n${more}`
  const app = project({
    'old.graphql': schema('', 'directive @upper on FIELD\ndirective @key on OBJECT'),
    'new.graphql': schema('@oneOf', ''),
  })
  const { stdout } = await app.run(['diff', 'old.graphql', 'new.graphql'])
  expect(stdout.match(/(?<=✗ )[^,]+/g).toSorted()).toEqual(['@upper is gone', 'By now takes exactly one field'])
})

test('in GraphQL, a field counts if the app has selected it', async () => {
  const used = usedFile({ Me: { request: 'GraphQL /graphql Me', fields: ['Query.me', 'User.name'], statuses: [200] } })
  const schema = (fields) => `type Query { me: User }\ntype User {\n  id: ID\n${fields}}\n`
  const app = project({
    'old.graphql': schema('  name: String\n  age: Int\n'),
    'new.graphql': schema('  name: Int\n'),
    'used.json': used,
  })
  expect((await app.run(['diff', 'old.graphql', 'new.graphql', '--used', 'used.json'])).stdout).toMatch(
    /^✗ User.name changes from String to Int, in GraphQL \/graphql. \(new.graphql:4\)\n\n1 breaking change.* 1 more would break/,
  )
})

test('verify checks only what was used', async () => {
  const { path } = project({ 'api.json': description, 'web.json': web, 'phone.json': phone })
  const run = async (...changes) => {
    const options = { headers: { authorization: 'Bearer given-token' }, used: [path('web.json'), path('phone.json')] }
    return verify(path('api.json'), { target: await listen(tracker(...changes).listener), ...options })
  }
  const report = await run(
    'an enum loses a value',
    'an optional field is refused',
    'the sort is ignored',
    'a 401 has another shape',
    'a removal does nothing',
  )
  expect([report.ok, report.results.map(({ id }) => id)]).toEqual([true, ['createTask', 'listTasks', 'getTask']])
  expect((await run('the search is ignored')).failed).toBe(1)
})
