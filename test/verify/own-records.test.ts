/** A run changes only what it has made. */
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { del, email, graphql, phone, post, put } from 'entente'
import { loadContracts, verify } from 'entente/node'
import { expect, test } from 'vitest'
import { devServer } from '../panel/server.ts'
import { listen } from '../support/http.ts'
import { CLI, project } from '../support/project.ts'
import { tracker } from './tracker/backend.ts'
import { description } from './tracker/description.ts'

const headers = { authorization: 'Bearer given-token' }
const described = (document = description) => loadContracts(project({ 'api.json': document }).path('api.json'))
const resultOf = ({ results }, id) => results.find((result) => result.id === id)

/** Runs against a tracker, and says whether each row that it had is as it was. */
async function run(contracts, changes = [], options = {}) {
  const { listener, db, requests } = tracker(...changes)
  const before = structuredClone(db)
  const report = await verify(contracts, { target: await listen(listener), headers, ...options })
  const kept = Object.fromEntries(
    Object.entries(db).map(([name, rows]) => [name, rows.slice?.(0, before[name].length) ?? rows]),
  )
  return { report, requests, before, db, kept }
}

/** A backend that takes everything, and what it was sent beside GETs. */
async function recorder(answer = () => ({})) {
  const writes = []
  const target = await listen(async (request, response) => {
    const body = await text(request)
    if (request.method !== 'GET') writes.push(`${request.method} ${request.url} ${body}`.trim())
    response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(answer(request, body)))
  })
  return { target, writes }
}

test("a backend's own rows stay as they are, whichever create fails and however", async () => {
  const dependents = {
    users: ['register', 'removeMe'],
    projects: ['createProject', 'updateTask'],
    tasks: ['createTask', 'removeTask'],
    comments: ['createComment', 'removeComment'],
  }
  for (const contracts of [
    await described(),
    await loadContracts(join(import.meta.dirname, 'tracker/contract.yaml')),
  ]) {
    const healthy = await run(contracts)
    expect([healthy.db, healthy.report.leftovers, healthy.report.failed]).toEqual([healthy.before, [], 0])
    for (const id of ['saveSettings', 'purge']) expect(resultOf(healthy.report, id).reason).toContain(`--write ${id}`)
    for (const [table, [create, dependent]] of Object.entries(dependents))
      for (const way of ['fails', 'is refused', 'gives an old record', 'fails late']) {
        const { report, kept, before, db } = await run(contracts, [`creating ${table} ${way}`])
        expect(kept, `${table} ${way}`).toEqual(before)
        if (table !== 'users') expect(db, `${table} ${way}`).toEqual(before)
        if (way !== 'fails late')
          expect(resultOf(report, dependent)).toMatchObject({
            outcome: 'skipped',
            reason: expect.stringContaining(`"${create}"`),
          })
      }
  }
})

test('an example id is no consent, and the setup hook and --write are', async () => {
  const { '/tasks/{id}': task, '/tasks/{id}/finish': finish, '/me': me } = description.paths
  const contracts = await described({
    ...description,
    paths: { '/tasks/{id}': task, '/tasks/{id}/finish': finish, '/me': me },
  })
  const writesOf = async (options) =>
    (await run(contracts, [], options)).requests
      .filter((line) => !line.startsWith('GET'))
      .map((line) => line.split(' ', 2).join(' '))
  expect(await writesOf({})).toEqual([])
  expect(await writesOf({ write: ['removeTask'] })).toEqual(['DELETE /api/tasks/1'])
  expect(
    await writesOf({ setup: ({ id, scenario }) => !scenario && (id !== 'finishTask' || { values: { id: 5 } }) }),
  ).toEqual(['POST /api/tasks/5/finish'])
  expect(new Set(await writesOf({ write: 'all' }))).toEqual(
    new Set([
      'PATCH /api/tasks/1',
      'POST /api/tasks/1/finish',
      'DELETE /api/tasks/1',
      'PATCH /api/me',
      'DELETE /api/me',
    ]),
  )
  await expect(writesOf({ write: 'removeTasks' })).rejects.toThrow('Did you mean "removeTask"?')
})

test('of what a person wrote, only what names no record of the backend is sent', async () => {
  const { target, writes } = await recorder(({ url }, body) =>
    url === '/graphql' && body.includes('addPost')
      ? { data: { addPost: { id: 'p9' } } }
      : url === '/orders' && body
        ? { id: 41 }
        : {},
  )
  const values = { request: { values: { id: 7 } } }
  const mutation = (name, field) => [
    name,
    {
      request: {
        document: `mutation ${name}($id: ID) { ${field}(id: $id) { id } }`,
        variables: /^Add/.test(name) ? {} : { id: '1' },
      },
      response: { body: {} },
    },
  ]
  const contracts = [
    post('/newsletter', {}, { request: { body: { to: email(), phone: phone(), cc: 'kim@own.shop' } } }),
    post('/orders', {}, { request: { body: { tea: 1 } } }),
    post('/orders/:id/cancel', {}, values),
    del('/orders/:id', {}, values),
    put('/users/:id', {}, values),
    post('/users/:id/ban', {}, values),
    post('/users/delete', {}, { request: { body: { userId: 7 } } }),
    put('/settings', {}),
    del('/cache', {}),
    post('/logout', {}),
    graphql('/graphql', {
      operations: Object.fromEntries([
        mutation('AddPost', 'addPost'),
        mutation('Drop', 'deletePost'),
        mutation('BanUser', 'banUser'),
      ]),
    }),
  ]
  await verify(contracts, { target, headers })
  expect(writes.map((line) => line.replace(/"query":.*"variables"/, '…'))).toEqual([
    expect.stringMatching(
      /^POST \/newsletter \{"to":"\S+@example\.\w+","phone":"\+120255501\d\d","cc":"kim@own.shop"\}$/,
    ),
    'POST /orders {"tea":1}',
    'POST /orders/41/cancel',
    'POST /graphql {"operationName":"AddPost",…:{}}',
    'POST /graphql {"operationName":"Drop",…:{"id":"p9"}}',
    'DELETE /orders/41',
  ])
})

test('what an import or the panel wrote is not sent, and a description gets reserved addresses', async () => {
  const { target, writes } = await recorder()
  const entry = (url, sent) => ({
    request: {
      method: 'POST',
      url: `https://shop.test${url}`,
      postData: { mimeType: 'application/json', text: JSON.stringify(sent) },
    },
    response: { status: 200, content: { mimeType: 'application/json', text: '{}' } },
  })
  const app = project({
    'a.har': { log: { entries: [entry('/admin/purge', {}), entry('/graphql', { query: 'mutation Wipe { wipe }' })] } },
  })
  await app.run(['import', 'a.har', '--out', 'contracts'])
  const panel = await devServer({ 'contracts/ping.yaml': 'request: { path: /ping }\nresponse: {}' })
  await panel.save({ path: '/api/reset', request: { method: 'POST' } })
  const reasons = []
  for (const folder of [app, panel])
    reasons.push(...(await verify(folder.path('contracts'), { target })).results.flatMap(({ reason }) => reason ?? []))
  expect([writes, reasons]).toEqual([[], Array(3).fill(expect.stringContaining('No person wrote'))])

  const properties = {
    contact: { type: 'string', example: 'kim@gmail.com' },
    callback: { type: 'string', example: 'https://hooks.shop.com/in' },
  }
  const schema = { type: 'object', required: Object.keys(properties), properties }
  const responses = {
    200: {
      description: '',
      content: {
        'application/json': { schema: { ...schema, properties: { id: { type: 'integer' }, ...properties } } },
      },
    },
  }
  const paths = {
    '/hooks': { post: { requestBody: { content: { 'application/json': { schema } } }, responses } },
    '/hooks/{id}': { get: { responses } },
  }
  await verify(await described({ openapi: '3.1.0', info: {}, paths }), { target })
  expect(writes[0]).toMatch(/"contact":"\w+@example\.com","callback":"https:\/\/example\.com\/in"/)
})

test('it lists what it could not remove', async () => {
  const { report, db, before } = await run(await described(), ['a removal does nothing'])
  const left = db.tasks.slice(before.tasks.length).map(({ id }) => `tasks ${id}`)
  expect(report.leftovers.filter(({ id }) => id === 'createTask').map(({ record }) => record)).toEqual(left)
  expect(left.length).toBeGreaterThan(0)
})

test('after Ctrl-C it removes what it has made, also a record whose create was under way', async () => {
  const { listener, db } = tracker()
  const before = structuredClone(db)
  const { root } = project({ 'api.json': description })
  let isSent = false
  const target = await listen(async (request, response) => {
    if (request.method === 'POST' && request.url.endsWith('/comments') && !isSent) {
      isSent = child.kill('SIGINT')
      await once(child.stderr, 'data')
    }
    await listener(request, response)
  })
  const child = spawn(
    process.execPath,
    [CLI, 'verify', 'api.json', '--target', target, '-H', 'Authorization: Bearer given-token'],
    { cwd: root },
  )
  const [output, [code]] = await Promise.all([text(child.stdout), once(child, 'exit')])
  expect([code, db, output]).toEqual([130, before, expect.not.stringContaining('listTasks')])
})
