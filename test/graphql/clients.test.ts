import { createHash } from 'node:crypto'
import { ApolloClient, gql, HttpLink, InMemoryCache } from '@apollo/client'
import { BatchHttpLink } from '@apollo/client/link/batch-http'
import { PersistedQueryLink } from '@apollo/client/link/persisted-queries'
import { Client, cacheExchange, fetchExchange } from '@urql/core'
import { createMock } from 'entente'
import { intercept, serve } from 'entente/node'
import { request } from 'graphql-request'
import { expect, onTestFinished, test } from 'vitest'
import { blog, clientOf, GET_USER, schema } from './blog.ts'

async function backend() {
  const GetUser = {
    request: { document: gql(GET_USER) },
    scenarios: {
      written: { body: { data: { user: { id: '2', name: 'Kim', bio: null } } } },
      gone: { body: { data: { user: null }, errors: [{ message: 'No such user' }] } },
    },
  }
  const server = await serve([{ graphql: '/graphql', schema, operations: { GetUser } }], { port: 0 })
  onTestFinished(() => server.close())
  return { mock: server.mock, uri: `${server.url}/graphql` }
}

const getUser = (id) => ({ query: gql(GET_USER), variables: { id } })

test("Apollo Client's cache stays right through queries and a mutation", async () => {
  const { uri, mock } = await backend()
  const client = new ApolloClient({ link: new HttpLink({ uri }), cache: new InMemoryCache() })
  const list = { query: gql('query Users { users { id name } }') }
  const before = (await client.query(list)).data
  await client.query(getUser('2'))
  expect(client.readQuery(list)).toEqual(before)
  await client.mutate({ mutation: gql('mutation Rename { renameUser(id: 2, name: "Lee") { id name } }') })
  expect(client.readQuery(list).users[1].name).toBe('Lee')
  mock.use('written')
  await client.query({ ...getUser('2'), fetchPolicy: 'network-only' })
  expect(client.readQuery(list).users[1].name).toBe('Kim')
  expect(mock.calls().flatMap(({ breaches = [] }) => breaches)).toEqual([])
  await expect(client.query({ query: gql('{ me { nmae } }') })).rejects.toThrow(/Did you mean "name"/)
})

test("Apollo Client's batches and persisted queries", async () => {
  const { uri } = await backend()
  const sha256 = (text) => createHash('sha256').update(text).digest('hex')
  const persisted = new PersistedQueryLink({ sha256, useGETForHashedQueries: true }).concat(new HttpLink({ uri }))
  for (const link of [new BatchHttpLink({ uri }), persisted]) {
    const client = new ApolloClient({ link, cache: new InMemoryCache() })
    const [one, me] = await Promise.all([
      client.query(getUser('3')),
      client.query({ query: gql('query Me { me { id } }') }),
    ])
    expect([one.data.user.id, me.data.me.id]).toEqual(['3', '1'])
  }
})

test('urql and graphql-request get data and errors', async () => {
  const { uri, mock } = await backend()
  const urql = new Client({ url: uri, exchanges: [cacheExchange, fetchExchange] })
  const { user } = await request(uri, GET_USER, { id: '4' })
  expect((await urql.query(GET_USER, { id: '4' })).data.user).toEqual({ ...user, __typename: 'User' })
  mock.use('gone')
  expect((await urql.query(GET_USER, { id: '5' })).error.message).toContain('No such user')
  await expect(request(uri, GET_USER, { id: '5' })).rejects.toThrow('No such user')
})

test('subscriptions over HTTP come in the framing that the client accepts', async () => {
  const messages = ['One', 'Two'].map((title) => ({ data: { data: { postAdded: { title } } } }))
  const operations = { OnPost: { response: { messages, end: 'close' } } }
  const server = await serve([{ graphql: '/graphql', schema, operations }], { port: 0 })
  onTestFinished(() => server.close())
  const url = `${server.url}/graphql`
  const query = gql('subscription OnPost { postAdded { title } }')
  const seen = [[], [], []]
  const note = (at) => (result) => result.data && seen[at].push(result.data.postAdded.title)
  const urql = (headers) =>
    new Client({ url, exchanges: [fetchExchange], fetchSubscriptions: true, fetchOptions: { headers } })
  urql({}).subscription(query, {}).subscribe(note(0))
  urql({ accept: 'multipart/mixed' }).subscription(query, {}).subscribe(note(1))
  new ApolloClient({ link: new HttpLink({ uri: url }), cache: new InMemoryCache() })
    .subscribe({ query })
    .subscribe(note(2))
  await expect.poll(() => seen.map((titles) => [...new Set(titles)])).toEqual(Array(3).fill(['One', 'Two']))

  const events = await fetch(`${url}?query={me{id}}`, { headers: { accept: 'text/event-stream' } })
  expect(await events.text()).toBe('event: next\ndata: {"data":{"me":{"id":"1"}}}\n\nevent: complete\ndata:\n\n')
})

test("a variable's default counts as sent, and @defer gives the whole result", async () => {
  const response = { body: { data: { size: '{:size}' } } }
  const operations = { Teas: { request: { variables: { kind: 'GREEN', size: '{:size}' } }, response } }
  const { ask } = clientOf(createMock({ graphql: '/graphql', operations }))
  const teas = 'query Teas($kind: Kind = GREEN, $size: Int = 10) { size }'
  expect([await ask(teas), await ask(teas, { size: 2 }), await ask(teas, { kind: null })]).toEqual([
    { data: { size: 10 } },
    { data: { size: 2 } },
    undefined,
  ])
  const { data, ask: refused } = blog()
  const deferred =
    'query ($late: Boolean) { me { id ... @defer(if: $late) { name } posts @stream(initialCount: 1) { id } } }'
  expect(await data(deferred)).toEqual(await data('{ me { id name posts { id } } }'))
  expect((await refused('{ me { id @later } }')).errors[0].message).toContain('Unknown directive')
})

test("without a schema, Apollo Client gets a fragment's fields, or the answer is flagged", async () => {
  const found = [{ login: 'kim' }, { title: 'Tea' }]
  const operations = {
    Me: { response: { body: { data: { me: { name: 'Kim' }, found } } } },
    Unsure: { response: { body: { data: { me: { id: 1 } } } } },
  }
  const { mock, close } = await intercept([{ graphql: '/graphql', operations }])
  onTestFinished(close)
  const client = new ApolloClient({
    link: new HttpLink({ uri: 'http://app.test/graphql' }),
    cache: new InMemoryCache(),
  })
  const query = gql(`query Me { me { ...Card } found { ... on User { login } ... on Post { title } } }
    fragment Card on User { name }`)
  expect((await client.query({ query })).data).toMatchObject({ me: { name: 'Kim' }, found })
  await client.query({ query: gql('query Unsure { me { ... on User { id } ... on Bot { id } } }') })
  expect(mock.calls().map(({ breaches }) => breaches?.[0])).toMatchObject([
    undefined,
    { field: 'body.data.me.__typename', expected: expect.stringContaining('"User" or "Bot"') },
  ])
})
