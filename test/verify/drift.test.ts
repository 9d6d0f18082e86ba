/** How much of a backend's drift a run catches, with the API described by hand and by OpenAPI. */
import { join } from 'node:path'
import { loadContracts, verify } from 'entente/node'
import { expect, test } from 'vitest'
import { listen, served } from '../support/http.ts'
import { project } from '../support/project.ts'
import { tracker } from './tracker/backend.ts'
import { BREAKING, HARMLESS } from './tracker/changes.ts'
import { description } from './tracker/description.ts'

const OPERATIONS = 21
const byHand = () => loadContracts(join(import.meta.dirname, 'tracker/contract.yaml'))
const described = () => loadContracts(project({ 'api.json': description }).path('api.json'))
const headers = { authorization: 'Bearer given-token' }

async function run(contracts, changes, options = {}) {
  const { listener, db, requests } = tracker(...changes)
  const before = structuredClone(db)
  const report = await verify(contracts, { target: await listen(listener), ...options })
  for (const table of ['users', 'projects', 'tasks', 'comments'])
    expect(db[table].slice(0, before[table].length), `${changes}: ${table}`).toEqual(before[table])
  expect([db.settings, requests.length <= 15 * OPERATIONS], String(changes)).toEqual([before.settings, true])
  return report
}

test.for([
  // A store's fields cannot say how long a text may be.
  ['by hand', byHand, {}, ['a text may be less long']],
  // A description does not say who gets its 403, what a command does, or that a new record has no children.
  [
    'by OpenAPI',
    described,
    { headers },
    [
      'a stranger gets a 404',
      "anybody may change another's record",
      'a command does nothing',
      "anybody may do an admin's work",
      "a count has other parents' records",
      'only an admin may change a record',
    ],
  ],
])('described %s', { timeout: 120_000 }, async ([, load, options, unsaid]) => {
  const contracts = await load()
  const [missed, alarms] = [[], []]
  for (const change of BREAKING) if (!(await run(contracts, [change], options)).failed) missed.push(change)
  for (const change of HARMLESS) if (!(await run(contracts, [change], options)).ok) alarms.push(change)
  expect({ missed, alarms }).toEqual({ missed: unsaid, alarms: [] })
})

test('a description needs no token where the run can sign up, and --shape hides no value', async () => {
  const contracts = await described()
  const report = await run(contracts, ['an old record has a new state'], { shape: true })
  expect(report.results.filter(({ outcome }) => outcome === 'failed').map(({ id }) => id)).toEqual(['listTasks'])
  expect(report.results.find(({ id }) => id === 'me').outcome).toBe('passed')
})

test('a field that never comes is a warning, and a made-up value that is refused is no drift', async () => {
  const { Task } = description.components.schemas
  const schemas = {
    ...description.components.schemas,
    Task: { ...Task, properties: { ...Task.properties, colour: { type: 'string' } } },
  }
  const { path } = project({ 'api.json': { ...description, components: { ...description.components, schemas } } })
  const report = await run(path('api.json'), ['creating comments is refused'], { headers })
  expect(report).toMatchObject({
    ok: true,
    warnings: [{ field: 'Task.colour', ids: expect.arrayContaining(['getTask']) }],
  })
  expect(report.results.find(({ id }) => id === 'createComment').reason).toMatch(/^Could not check/)
})

test('against its own server, the checks of credentials are skipped with that reason', async () => {
  const contracts = await described()
  const { results, failed } = await verify(contracts, { target: (await served(contracts)).url })
  const checks = results.find(({ id }) => id === 'listTasks').checks
  expect([failed, checks.find(({ name }) => name === 'no token').reason]).toEqual([
    0,
    expect.stringContaining('asks for no credentials'),
  ])
})

test("a setup hook is asked for a namespace's failure only where that can occur", async () => {
  const asked = []
  const setup = ({ id, scenario }) => {
    if (scenario === 'missing') asked.push(id)
    return scenario === undefined
  }
  await run(await byHand(), [], { setup, ids: ['listTasks', 'getTask', 'createProject'] })
  expect(asked.filter((id) => id !== 'login')).toEqual(['getTask'])
})

test('a description with no users still has its token checked', async () => {
  const api = {
    openapi: '3.0.0',
    security: [{ key: [] }],
    components: { securitySchemes: { key: { type: 'apiKey', in: 'header', name: 'x-api-key' } } },
    paths: { '/stats': { get: { responses: { 204: {}, 401: {} } } } },
  }
  const path = project({ 'api.json': api }).path('api.json')
  const failures = async (without) => {
    const target = await listen(({ headers }, response) =>
      response.writeHead(headers['x-api-key'] ? 204 : without).end(),
    )
    return (await verify(path, { target, headers: { 'x-api-key': 'given-key' } })).failed
  }
  expect([await failures(401), await failures(204)]).toEqual([0, 1])
})

test("the command tells a renamed field once, from the backend's own description", async () => {
  const { listener } = tracker('an embedded field is renamed', 'a 404 has another shape')
  const target = await listen((request, response) =>
    request.url === '/openapi.json' ? response.end(JSON.stringify(description)) : listener(request, response),
  )
  const app = project()
  const call = (base, token) =>
    app.run([
      'verify',
      `${target}/openapi.json`,
      '--target',
      base,
      '-H',
      `Authorization: Bearer ${token}`,
      '--junit',
      'a.xml',
    ])
  const { code, stdout } = await call(target, 'given-token')
  const entries = stdout.split('\n\n').filter((entry) => entry.startsWith('✗'))
  expect([code, stdout[0], stdout.includes('given-token')]).toEqual([1, '✗', false])
  expect(entries).toEqual([
    expect.stringMatching(
      /^✗ createTask \(http\S+openapi.json:1\).*body.project.name: expected a value.*curl -X POST .*Bearer \*\*\*.*Also in listTasks, getTask/s,
    ),
    expect.stringMatching(/body.error: expected a value.*The backend answered 404: \{"detail":"Nothing is there"\}/s),
  ])
  expect(stdout).toMatch(/- 1 skipped: No person wrote this request.*purge: Allow it with --write purge/s)
  const [expired, doubled] = [await call(target, 'expired'), await call(`${target}/api`, 'given-token')]
  expect(expired.stdout.match(/got a 401\. Give a token/g)).toHaveLength(1)
  expect(doubled.stdout).toContain("got a 404. The contracts' paths already start with /api")
})

test("the setup hook's body is sent in place of a made-up one", async () => {
  const { listener, requests } = tracker()
  const setup = ({ id, scenario }) => !scenario && (id !== 'createProject' || { body: { name: 'Mine' } })
  await verify(await described(), { target: await listen(listener), headers, setup, ids: ['createProject'] })
  expect(requests.filter((line) => line.startsWith('POST'))).toEqual(['POST /api/projects {"name":"Mine"}'])
})

test('with a given token and no users, a wrong token must be refused', async () => {
  const api = {
    openapi: '3.0.0',
    security: [{ token: [] }],
    components: { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
    paths: { '/stats': { get: { responses: { 204: {}, 401: {} } } } },
  }
  const path = project({ 'api.json': api }).path('api.json')
  const failures = async (takes) => {
    const target = await listen((request, response) =>
      response.writeHead(takes(request.headers.authorization) ? 204 : 401).end(),
    )
    return (await verify(path, { target, headers })).failed
  }
  expect([await failures((sent) => sent === headers.authorization), await failures(Boolean)]).toEqual([0, 1])
})

test('an update by slug must leave the id as it is', async () => {
  const bySlug = { slug: '{:params.slug}' }
  const contracts = (set) =>
    project({
      'api.json': [
        { store: { name: 'pages', unique: ['slug'], count: 0, fields: { slug: 'string', title: 'string' } } },
        { request: { method: 'POST', path: '/pages' }, action: { create: 'pages' } },
        { request: { path: '/pages/:slug' }, action: { read: 'pages', where: bySlug } },
        {
          id: 'edit',
          request: { method: 'PATCH', path: '/pages/:slug' },
          action: { update: 'pages', where: bySlug },
          ...set,
        },
      ],
    }).path('api.json')
  const body = { id: 900, slug: '{:record.slug}', title: '{:record.title}' }
  const { url } = await served(await loadContracts(contracts({ response: { body } })))
  const { results } = await verify(contracts(), { target: url })
  expect(results.find(({ id }) => id === 'edit').differences).toMatchObject([{ field: 'body.id', actual: '900' }])
})
