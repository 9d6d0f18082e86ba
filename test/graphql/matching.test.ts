import { createMock, graphql } from 'entente'
import { expect, test } from 'vitest'
import { send } from '../support/send.ts'
import { blog, clientOf, GET_USER, schema } from './blog.ts'

const user = (name) => ({ body: { data: { user: { id: '{:id}', name } } } })
const operations = {
  GetUser: [
    { request: { variables: { id: 7 }, values: { id: '7' } }, response: user('Seven') },
    { id: 'anyone', request: { variables: { id: '{:id}' } }, response: user('Kim') },
  ],
  ListTeas: {
    request: { variables: { filter: { kind: 'green' } } },
    response: { body: { data: { teas: [{ name: 'Sencha' }] } } },
    scenarios: { gone: { body: { data: null, errors: [{ message: 'Sold out' }] } } },
  },
}
const written = () => clientOf(createMock(graphql('/graphql', { operations })))
const LIST_TEAS = 'query ListTeas($filter: Filter) { teas(filter: $filter) { name } }'
const green = { filter: { kind: 'green', hot: true } }
const persisted = (sha256Hash) => ({ extensions: { persistedQuery: { version: 1, sha256Hash } } })

test('an operation is matched by its name and its variables, however it is sent', async () => {
  const { ask, mock } = written()
  expect((await ask(GET_USER, { id: '7' })).data.user.name).toBe('Seven')
  const kim = { data: { user: { id: '2', name: 'Kim' } } }
  expect(await ask(`# query Other\n${GET_USER}`, { id: '2' })).toEqual(kim)
  expect(await ask(`${LIST_TEAS} ${GET_USER}`, { id: '2' }, { operationName: 'GetUser' })).toEqual(kim)
  const search = new URLSearchParams({ query: GET_USER, variables: '{"id":"2"}' })
  expect((await send(mock, `/graphql?${search}`)).body).toEqual(kim)
  expect(await ask(undefined, { id: '2' }, { operationName: 'GetUser', ...persisted('a1') })).toEqual(kim)
  expect(mock.agreements().map(({ id }) => id)).toEqual(['GetUser', 'anyone', 'ListTeas'])
  expect(mock.calls('anyone')[0].request).toMatchObject({
    variables: { id: '2' },
    operation: { name: 'GetUser', type: 'query' },
  })
})

test('scenarios and overrides go by the name', async () => {
  const { ask, mock } = written()
  mock.use('gone')
  expect((await ask(LIST_TEAS, green)).errors).toEqual([{ message: 'Sold out' }])
  mock.use('gone', 'empty')
  expect((await ask(LIST_TEAS, green)).errors).toHaveLength(1)
  mock.use('empty')
  expect(await ask(LIST_TEAS, green)).toEqual({ data: { teas: [] } })
  mock.override('anyone', { for: { variables: { id: 3 } }, patch: { data: { user: { name: 'Lee' } } } })
  const names = await Promise.all(['2', '3'].map(async (id) => (await ask(GET_USER, { id })).data.user.name))
  expect(names).toEqual(['Kim', 'Lee'])
})

test('a miss names the nearest operation, and the variable that differed', async () => {
  const others = Array.from({ length: 60 }, (_, at) => [`Other${at}`, { response: { body: {} } }])
  const { ask, mock } = clientOf(
    createMock({ graphql: '/graphql', operations: { ...Object.fromEntries(others), ...operations } }),
  )
  expect(await ask(LIST_TEAS, { filter: { kind: 'black' } })).toBeUndefined()
  await ask('query ListTea { teas { name } }', green)
  expect(mock.calls().map(({ miss }) => miss.message.split('\n'))).toEqual([
    [
      'No agreement matches the query ListTeas at POST /graphql',
      'The nearest is "ListTeas":',
      '  variables.filter.kind: expected "green", got "black"',
    ],
    [expect.any(String), 'The nearest is "ListTeas":', '  operationName: expected "ListTeas", got "ListTea"'],
  ])
})

test('each operation of a batch is a call of its own', async () => {
  const { mock } = written()
  const batch = (...json) => send(mock, 'POST /graphql', { json })
  const unknown = { query: 'query Lost { a }' }
  const { status, body } = await batch({ query: GET_USER, variables: { id: 7 } }, unknown, {
    query: LIST_TEAS,
    variables: green,
  })
  expect([status, body.map(Object.keys)]).toEqual([200, [['data'], ['errors'], ['data']]])
  expect(body[1].errors[0].message).toContain('the query Lost')
  expect(mock.calls().map(({ agreement, outcome }) => agreement ?? outcome)).toEqual(['GetUser', 'miss', 'ListTeas'])
  expect(await batch(unknown, unknown)).toBeUndefined()
  mock.pin('GetUser', 'offline')
  expect((await batch({ query: GET_USER, variables: { id: 7 } })).type).toBe('error')
})

test('a persisted query is asked for once, unless the contract has its document', async () => {
  const byHash = ({ ask }, query) => ask(query, { id: 1 }, { operationName: 'GetUser', ...persisted('a1') })
  const asking = blog({ operations: { GetUser: {} } })
  expect((await byHash(asking)).errors[0].message).toBe('PersistedQueryNotFound')
  const result = await byHash(asking, GET_USER)
  expect(await byHash(asking)).toEqual(result)
  expect(asking.mock.calls('GetUser')).toHaveLength(2)
  expect(await byHash(blog({ operations: { GetUser: { request: { document: GET_USER } } } }))).toEqual(result)
})

test('a function gets the variables, with the files of an upload', async () => {
  const response = ({ variables }) => ({ body: { data: { upload: variables.file.name === 'cup.png' } } })
  const { mock } = blog({ operations: { Upload: { response } } })
  const body = new FormData()
  const query = 'mutation Upload($file: Upload!) { upload(file: $file) }'
  body.set('operations', JSON.stringify({ query, variables: { file: null } }))
  body.set('map', '{"0":["variables.file"]}')
  body.set('0', new File(['bytes'], 'cup.png'))
  expect((await send(mock, 'POST /graphql', { body })).body).toEqual({ data: { upload: true } })
})

test('a written answer gets its __typename, and is held against the call', async () => {
  const { ask, mock } = blog({ operations: { GetUser: { response: { body: { data: { user: { name: 'Kim' } } } } } } })
  expect(await ask('query GetUser { user { __typename name } }')).toEqual({
    data: { user: { __typename: 'User', name: 'Kim' } },
  })
  await ask('query GetUser { user { name email } }')
  expect(mock.calls().map(({ breaches }) => breaches?.[0].field)).toEqual([undefined, 'body.data.user.email'])
})

test('a patch changes what is generated, and an override must fit the document', async () => {
  const GetUser = { request: { document: GET_USER }, response: { patch: { data: { user: { name: 'Kim' } } } } }
  const { data, mock } = blog({ operations: { GetUser } })
  expect(await data(GET_USER, { id: 5 })).toEqual({ user: { id: '5', name: 'Kim', bio: expect.any(String) } })
  expect(() => mock.override('GetUser', { patch: { data: { user: { name: null } } } })).toThrow(/user\.name/)
})

test('an action gives the records, and the schema the rest', async () => {
  const { data } = clientOf(
    createMock([
      { store: { name: 'users', records: [{ id: 1, name: 'Kim' }] } },
      graphql('/graphql', {
        schema,
        operations: {
          Users: { action: { list: 'users' }, response: { known: { data: { users: '{:records}' } } } },
          Rename: {
            request: { variables: { id: '{:id}', name: '{:name}' } },
            action: { update: 'users', where: { id: '{:id}' }, from: { name: '{:name}' } },
            response: { known: { data: { renameUser: '{:record}' } } },
          },
        },
      }),
    ]),
  )
  const users = async () => (await data('query Users { users { id name email } }')).users
  expect(await users()).toEqual([{ id: '1', name: 'Kim', email: expect.stringContaining('@') }])
  await data('mutation Rename($id: ID!, $name: String!) { renameUser(id: $id, name: $name) { id } }', {
    id: 1,
    name: 'Lee',
  })
  expect((await users())[0].name).toBe('Lee')
})
