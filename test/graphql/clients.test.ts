import { createHash } from 'node:crypto'
import { ApolloClient, gql, HttpLink, InMemoryCache } from '@apollo/client'
import { BatchHttpLink } from '@apollo/client/link/batch-http'
import { PersistedQueryLink } from '@apollo/client/link/persisted-queries'
import { Client, cacheExchange, fetchExchange } from '@urql/core'
import { serve } from 'entente/node'
import { request } from 'graphql-request'
import { expect, onTestFinished, test } from 'vitest'
import { GET_USER, schema } from './blog.ts'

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
