/** One API, written in four ways, behaves the same. */
import { anyOf, createMock, integer, optional, resource, store, text } from 'entente'
import { loadContracts } from 'entente/node'
import { describe, expect, test } from 'vitest'
import * as api from '../openapi/described.ts'
import { project } from '../support/project.ts'
import { send } from '../support/send.ts'

const fields = { title: 'string', stock: integer({ gte: 0 }), kind: anyOf('green', 'black'), note: optional(text()) }
const properties = {
  id: { ...api.integer, readOnly: true },
  title: api.text,
  stock: { ...api.integer, minimum: 0 },
  kind: { enum: ['green', 'black'] },
  note: api.text,
}
const schema = api.object(properties, ['id', 'title', 'stock', 'kind'])

const paging = { sort: '{:query.sort}', order: '{:query.order}', page: '{:query.page}', limit: '{:query.limit}' }
const actions = [
  { request: { path: '/teas' }, action: { list: 'teas', where: { kind: '{:query.kind}' }, ...paging } },
  { request: { method: 'POST', path: '/teas' }, action: { create: 'teas' }, response: { status: 201 } },
  { request: { path: '/teas/:id' }, action: { read: 'teas' } },
  { request: { method: 'PATCH', path: '/teas/:id' }, action: { update: 'teas' } },
  { request: { method: 'DELETE', path: '/teas/:id' }, action: { remove: 'teas' }, response: { status: 204 } },
]

const [Tea, Changes] = [api.ref('Tea'), api.object(properties, [])]
const queries = [
  api.inQuery('kind', properties.kind),
  api.inQuery('sort', api.text),
  api.inQuery('order', { enum: ['asc', 'desc'] }),
  api.inQuery('page'),
  api.inQuery('limit'),
]
const patch = api.takes(Changes, Tea)
patch.requestBody.content['application/json-patch+json'] = { schema: api.list({ type: 'object' }) }
const description = api.description(
  {
    '/teas': {
      get: api.answers(api.list(Tea), { parameters: queries }),
      post: { requestBody: api.json(Changes), responses: { 201: api.json(Tea) } },
    },
    '/teas/{id}': { parameters: [api.inPath('id')], get: api.answers(Tea), patch, delete: { responses: { 204: {} } } },
  },
  { Tea: schema },
)

const WAYS = {
  'a resource': () => resource('teas', { fields, count: 5 }),
  'actions with fields': () => [store('teas', { fields, count: 5 }), actions],
  'actions with a schema': () => [store('teas', { schema, count: 5 }), actions],
  OpenAPI: () =>
    loadContracts(
      project({ 'api.json': description, 'main.yaml': 'openapi: ./api.json\nenforce: true' }).path('main.yaml'),
    ),
}

describe.each(Object.keys(WAYS))('as %s', (way) => {
  async function open() {
    const mock = createMock(await WAYS[way]())
    const ask = (line, json, headers) => send(mock, line, { json, headers })
    const body = async (...given) => (await ask(...given)).body
    const ids = async (query) => (await body(`/teas?${query}`)).map(({ id }) => id)
    return { mock, ask, body, ids }
  }
  const assam = { title: 'Assam', stock: 3, kind: 'black' }

  test('a record is as it was written, until it is removed', async () => {
    const { ask, body } = await open()
    const made = { id: 6, ...assam }
    expect(await ask('POST /teas', assam)).toMatchObject({ status: 201, body: made })
    expect([await body('/teas/6'), (await body('/teas')).at(-1)]).toEqual([made, made])
    expect(await body('PATCH /teas/6', { title: '', id: 9 })).toEqual({ ...made, title: '' })
    const statuses = [await ask('DELETE /teas/6'), await ask('/teas/6'), await ask('/teas/77')]
    expect(statuses.map(({ status }) => status)).toEqual([204, 404, 404])
    expect((await body('POST /teas', { ...assam, id: 0 })).id).toBe(7)
  })

  test('a create gets the fields that it must have, and no others', async () => {
    const { body } = await open()
    expect(Object.keys(await body('POST /teas', {})).sort()).toEqual(['id', 'kind', 'stock', 'title'])
  })

  test.each([{ stock: 'many' }, { stock: -1 }, { kind: 'blue' }, { title: null }, { note: 7 }])(
    '%j is refused',
    async (wrong) => {
      const { mock, ask } = await open()
      const before = mock.store('teas').list()
      for (const line of ['POST /teas', 'PATCH /teas/1']) {
        const { status, body } = await ask(line, { ...assam, ...wrong })
        expect([status, body.differences[0].field]).toEqual([422, `body.${Object.keys(wrong)}`])
      }
      expect(mock.store('teas').list()).toEqual(before)
    },
  )

  test('lists filter, sort and page', async () => {
    const { body, ids } = await open()
    const all = await body('/teas')
    expect(await body('/teas?kind=green')).toEqual(all.filter(({ kind }) => kind === 'green'))
    expect(await body('/teas?sort=stock')).toEqual(all.toSorted((a, b) => a.stock - b.stock))
    expect([await ids('order=desc'), await ids('page=2&limit=2')]).toEqual([
      [5, 4, 3, 2, 1],
      [3, 4],
    ])
  })

  test('a JSON Patch is applied', async () => {
    const { body } = await open()
    const operations = [
      { op: 'replace', path: '/stock', value: 12 },
      { op: 'remove', path: '/note' },
    ]
    const { note: _, ...before } = await body('/teas/1')
    expect(await body('PATCH /teas/1', operations, { 'content-type': 'application/json-patch+json' })).toEqual({
      ...before,
      stock: 12,
    })
  })

  test('overrides are held against the record, and built-in scenarios vary it', async () => {
    const { mock, body } = await open()
    const { id } = mock.agreements().find(({ methods, path }) => methods[0] === 'GET' && path.endsWith(':id'))
    expect(() => mock.override(id, { patch: { stock: 'many' } })).toThrow('body.stock')
    mock.override(id, { patch: { stock: 0 } })
    expect((await body('/teas/1')).stock).toBe(0)
    mock.use('sparse')
    expect((await body('/teas')).filter((tea) => 'note' in tea)).toEqual([])
    mock.use('long')
    const rows = await body('/teas?limit=99')
    expect([new Set(rows.map((tea) => tea.id)).size, new Set(rows.map(({ kind }) => kind)).size]).toEqual([50, 2])
  })

  test('a long integer keeps its digits', async () => {
    const { mock } = await open()
    const init = {
      method: 'PATCH',
      headers: { 'content-type': 'application/json' },
      body: '{"stock":1234567890123456789}',
    }
    await mock.handle(new Request('http://app.test/teas/1', init))
    expect(await (await mock.handle(new Request('http://app.test/teas/1'))).text()).toContain(':1234567890123456789')
  })
})
