import { createMock } from 'entente'
import { intercept, serve, verify } from 'entente/node'
import { createClient } from 'graphql-ws'
import { expect, onTestFinished, test } from 'vitest'
import { project } from '../support/project.ts'
import { GET_USER, schema } from './blog.ts'

const ON_POST = 'subscription OnPost($authorId: ID) { postAdded(authorId: $authorId) { __typename title authorId } }'
const post = (title) => ({ data: { postAdded: { title, authorId: '{:author}' } } })
const OnPost = {
  request: { variables: { authorId: '{:author}' } },
  response: { messages: [{ data: post('One') }, { data: post('Two') }] },
  scenarios: { last: { end: 'close' }, odd: { messages: [{ data: post(1) }] } },
}

/** `watch` gives a list that fills with each result, and with how the operation ended. */
function connect(url, options) {
  const client = createClient({ url: `${url.replace('http', 'ws')}/graphql`, retryAttempts: 0, ...options })
  onTestFinished(() => client.terminate())
  return (query, variables) => {
    const seen = []
    const next = ({ data }) => seen.push(Object.values(data)[0])
    const error = (cause) => seen.push(cause[0]?.message ?? 'lost')
    return {
      seen,
      stop: client.subscribe({ query, variables }, { next, error, complete: () => seen.push('complete') }),
    }
  }
}

async function backend(entry, options) {
  const server = await serve([{ graphql: '/graphql', ...entry }], { port: 0 })
  onTestFinished(() => server.close())
  return { ...server, watch: connect(server.url, options) }
}

test('written messages arrive, mock.send adds one, and the client can stop', async () => {
  const { mock, watch } = await backend({ schema, operations: { OnPost } })
  const { seen, stop } = watch(ON_POST, { authorId: '3' })
  const titled = (title) => ({ __typename: 'Post', title, authorId: '3' })
  await expect.poll(() => seen).toEqual([titled('One'), titled('Two')])
  expect(mock.send('OnPost', { data: post('Three') })).toBe(1)
  await expect.poll(() => seen.at(-1)).toEqual(titled('Three'))
  expect(mock.calls('OnPost')).toMatchObject([{ open: true, request: { variables: { authorId: '3' } } }])
  stop()
  await expect.poll(() => mock.calls('OnPost')[0].open).toBe(false)
})

test('scenarios end it, break it, and are held against the call', async () => {
  const { mock, watch } = await backend({ schema, operations: { OnPost } })
  const ending = async (scenario) => {
    mock.use(scenario)
    const { seen } = watch(ON_POST, { authorId: '3' })
    await expect.poll(() => seen.at(-1)).toBeTypeOf('string')
    return seen.map((one) => one.title ?? one)
  }
  expect(await ending('last')).toEqual(['One', 'Two', 'complete'])
  expect(await ending('error')).toEqual([expect.stringContaining('500')])
  expect(await ending('interrupted')).toEqual(['One', 'lost'])
  mock.use('odd')
  watch(ON_POST, { authorId: '3' })
  await expect.poll(() => mock.calls().at(-1).breaches?.[0].field).toBe('message.data.postAdded.title')
})

test('a schema answers any subscription, and queries and errors come over the socket too', async () => {
  const Feed = {
    response: { messages: [{ delay: 1 }, { delay: 1 }], patch: { data: { postAdded: { title: 'New' } } } },
  }
  const { watch } = await backend({ schema, operations: { Feed } })
  const all = [
    watch(ON_POST, { authorId: '4' }),
    watch('subscription Feed { postAdded { id title } }'),
    watch(GET_USER, { id: '2' }),
    watch('subscription { nope }'),
  ].map(({ seen }) => seen)
  const added = { id: expect.any(String), title: 'New' }
  await expect
    .poll(() => all)
    .toMatchObject([
      [{ title: expect.any(String), authorId: '4' }],
      [added, added],
      [{ id: '2' }, 'complete'],
      [expect.stringContaining('Cannot query field "nope"')],
    ])
  expect(all[1][0].id).not.toBe(all[1][1].id)
})

test('with no schema it is matched by name and connection parameters, in a process too', async () => {
  const operations = {
    OnPost: { response: OnPost.response, request: { ...OnPost.request, headers: { authorization: 'tea' } } },
  }
  const { close } = await intercept([{ graphql: '/graphql', operations }], { unmatched: 'reject' })
  onTestFinished(close)
  const watch = connect('http://app.test', { connectionParams: { Authorization: 'tea' } })
  const all = [watch(ON_POST, { authorId: '3' }).seen, watch('subscription OnPots { postAdded { id } }').seen]
  await expect
    .poll(() => all)
    .toMatchObject([[{ title: 'One' }, { title: 'Two' }], [expect.stringContaining('The nearest is "OnPost"')]])
})

test('the older protocol, and a client that does not greet', async () => {
  const { url } = await backend({ schema, operations: { OnPost } })
  const talk = (protocol, ...messages) => {
    const socket = new WebSocket(`${url.replace('http', 'ws')}/graphql`, protocol)
    const seen = []
    onTestFinished(() => socket.close())
    socket.onopen = () => messages.map((message) => socket.send(JSON.stringify(message)))
    socket.onmessage = ({ data }) => seen.push(JSON.parse(data).type)
    socket.onclose = ({ code }) => seen.push(code)
    return seen
  }
  const payload = { query: ON_POST, variables: { authorId: '1' } }
  const all = [
    talk('graphql-ws', { type: 'connection_init' }, { type: 'start', id: '1', payload }),
    talk('graphql-transport-ws', { type: 'ping' }, { type: 'subscribe', id: '1', payload }),
    talk('graphql-transport-ws', 'nonsense'),
  ]
  await expect.poll(() => all).toEqual([['connection_ack', 'data', 'data'], ['pong', 4401], [4400]])
})

test('with a document, messages are held against the schema at load', () => {
  const load = (operation) => () =>
    createMock({
      graphql: '/graphql',
      schema,
      operations: { OnPost: { ...operation, request: { ...OnPost.request, document: ON_POST } } },
    })
  expect(load({ response: OnPost.response })).not.toThrow()
  expect(load({ response: { messages: [{ data: post(null) }] } })).toThrow(/postAdded\.title/)
  expect(load(OnPost)).toThrow(/"odd".*postAdded\.title/)
})

test('check, types and docs read a subscription, and verify skips it', async () => {
  const request = { ...OnPost.request, document: ON_POST }
  const operations = {
    OnPost: { request, response: OnPost.response },
    Bare: { request: { document: ON_POST.replace('OnPost', 'Bare') } },
  }
  const contracts = [{ graphql: '/graphql', schema, operations }]
  const app = project({ 'contracts/a.json': contracts })
  expect((await app.run(['check'])).output).toMatch(/^3 agreements, 0 errors, 0 warnings/)
  expect((await app.run(['types', '--out', '-'])).stdout).toMatch(/Bare: \{.*postAdded: \{.*title: string/s)
  const { stdout, stderr } = await app.run(['docs', '--out', '-'])
  expect([stderr, stdout]).toEqual(['', expect.stringMatching(/subscription OnPost.*Two/s)])
  const { results } = await verify(contracts, { target: (await backend({ schema })).url })
  expect(results.map(({ reason }) => reason)).toEqual(Array(2).fill('A subscription is not verified.'))
})
