import { buildClientSchema, buildSchema, getIntrospectionQuery, introspectionFromSchema, printSchema } from 'graphql'
import { expect, test } from 'vitest'
import { send } from '../support/send.ts'
import { blog, GET_USER, schema } from './blog.ts'

test('an answer has exactly what is selected, with believable values', async () => {
  const { data } = blog()
  const query = `query ($full: Boolean!) {
    who: me { ...Card  bio @include(if: $full)  posts(limit: 1) { status createdAt } }
    search(text: "tea") { __typename ... on User { login } ... on Post { title } }
    named { name ... on Team { budget } }
  }
  fragment Card on User { name email avatarUrl }`
  const { who, search, named } = await data(query, { full: false })
  expect(who).toEqual({
    name: expect.stringMatching(/^[A-Z]\w+ [A-Z]\w+$/),
    email: `${who.name.toLowerCase().replace(' ', '.')}@example.com`,
    avatarUrl: expect.stringMatching(/^data:image\//),
    posts: [{ status: 'DRAFT', createdAt: expect.stringMatching(/^20\d\d-.*Z$/) }],
  })
  expect(search.slice(0, 2).map(Object.keys)).toEqual([
    ['__typename', 'login'],
    ['__typename', 'title'],
  ])
  expect(named[1].budget).toMatch(/^\d+\.\d\d$/)
})

test('the seed decides the data', async () => {
  const names = (seed) => blog({}, { seed }).data('{ users { name } }')
  expect(await names(1)).toEqual(await names(1))
  expect(await names(1)).not.toEqual(await names(2))
})

test('one type and id has the same values in every operation, and relations hold both ways', async () => {
  const { data } = blog()
  const fields = 'id name login address { city } posts { id authorId author { id } }'
  const { users } = await data(`{ users(limit: 8) { ${fields} } }`)
  expect(new Set(users.map(({ name }) => name)).size).toBe(8)
  for (const user of users) {
    const again = await blog().data(
      `{ a: user(id: "${user.id}") { ${fields} } b: user(login: "${user.login}") { id } }`,
    )
    expect(again).toEqual({ a: user, b: { id: user.id } })
    for (const post of user.posts) expect(post).toMatchObject({ authorId: user.id, author: { id: user.id } })
  }
})

test('any id or name comes back, and is the same object afterwards', async () => {
  const { data } = blog()
  const { user } = await data('{ user(id: "u_9x") { id name posts { author { id } } } }')
  expect([user.id, user.posts[0].author.id]).toEqual(['u_9x', 'u_9x'])
  const { post } = await data('{ post(slug: "green-tea") { id slug title } }')
  expect(post.slug).toBe('green-tea')
  expect(await data('{ user(id: "u_9x") { name } }')).toEqual({ user: { name: user.name } })
})

test('a connection pages forwards and backwards, and filters', async () => {
  const { data } = blog()
  const page = async (args, variables = {}) => {
    const selection =
      'totalCount edges { cursor node { id status } } nodes { id } pageInfo { hasNextPage hasPreviousPage endCursor }'
    return (await data(`query ($at: String) { posts(${args}) { ${selection} } }`, variables)).posts
  }
  const edges = []
  let posts = null
  do {
    posts = await page('first: 20, after: $at', { at: posts?.pageInfo.endCursor })
    expect(posts.pageInfo.hasPreviousPage).toBe(edges.length > 0)
    expect(posts.nodes.map(({ id }) => id)).toEqual(posts.edges.map(({ node }) => node.id))
    edges.push(...posts.edges)
  } while (posts.pageInfo.hasNextPage)
  expect(new Set(edges.map(({ node }) => node.id)).size).toBe(posts.totalCount)
  expect((await page('last: 2, before: $at', { at: edges[5].cursor })).edges).toEqual(edges.slice(3, 5))
  const drafts = edges.filter(({ node }) => node.status === 'DRAFT')
  expect((await page('first: 1, after: $at, status: DRAFT')).totalCount).toBe(drafts.length)
})

test('offsets and pages', async () => {
  const { data } = blog()
  const { users, later, people } = await data(
    '{ users(limit: 6) { id } later: users(limit: 2, offset: 4) { id } people(page: 2, perPage: 3) { page items { id } } }',
  )
  expect(later).toEqual(users.slice(4))
  expect(people).toEqual({ page: 2, items: users.slice(3) })
})

test('a mutation returns what it was sent, and the object keeps it until a reset', async () => {
  const { data, mock } = blog()
  const input = { title: 'Thé vert', authorId: '3', tags: ['tea'], clientMutationId: 'm1' }
  const selection = 'clientMutationId errors { message } post { id title slug tags author { id } }'
  const add = async () =>
    (await data(`mutation ($input: PostInput!) { addPost(input: $input) { ${selection} } }`, { input })).addPost
  const added = await add()
  expect(added).toMatchObject({
    clientMutationId: 'm1',
    errors: [],
    post: { title: 'Thé vert', slug: 'the-vert', tags: ['tea'], author: { id: '3' } },
  })
  expect((await add()).post.id).not.toBe(added.post.id)

  const before = await data(GET_USER, { id: 2 })
  await data('mutation { renameUser(id: 2, name: "Kim") { id } }')
  expect((await data(GET_USER, { id: 2 })).user).toEqual({ ...before.user, name: 'Kim' })
  mock.reset()
  expect(await data(GET_USER, { id: 2 })).toEqual(before)
})

test("Relay's global ids lead back to their objects", async () => {
  const { data } = blog({
    schema: `interface Node { id: ID! } type Cup implements Node { id: ID! } type Tea implements Node { id: ID! name: String }
      type Query { node(id: ID!): Node  nodes(ids: [ID!]!): [Node]  teas: [Tea] }
      type Starred { subject: Node } type Mutation { star(subjectId: ID!): Starred }`,
  })
  const { teas } = await data('{ teas { id name } }')
  expect(await data(`{ node(id: "${teas[2].id}") { id ... on Tea { name } } }`)).toEqual({ node: teas[2] })
  const tea = '{ id ... on Tea { name } }'
  expect(await data(`{ nodes(ids: ["${teas[1].id}"]) ${tea} }`)).toEqual({ nodes: [teas[1]] })
  expect(await data(`mutation { star(subjectId: "${teas[1].id}") { subject ${tea} } }`)).toEqual({
    star: { subject: teas[1] },
  })
})

test('fields take the place of generated values', async () => {
  const fields = { 'User.id': { $is: 'uuid4' }, 'Named.name': 'Kim', DateTime: { $is: 'date', format: 'YYYY' } }
  const { data } = blog({ fields })
  const selection = 'id name email posts { createdAt }'
  const { users } = await data(`{ users { ${selection} } }`)
  expect(users[1]).toMatchObject({ id: expect.stringMatching(/^[\da-f-]{36}$/), name: 'Kim' })
  expect(users[1].posts[0].createdAt).toMatch(/^\d{4}$/)
  expect(await blog({ fields }).data(`{ user(id: "${users[1].id}") { ${selection} } }`)).toEqual({ user: users[1] })
})

test('empty, long and sparse follow lists and nullability', async () => {
  const { data, mock } = blog()
  const query = `{ user(id: 1) { name bio address { city } posts { id } }
    posts(first: 2) { totalCount edges { node { title } } pageInfo { hasNextPage endCursor } } users { id } }`
  const usual = await data(query)
  mock.use('empty')
  expect(await data(query)).toEqual({
    user: { ...usual.user, posts: [] },
    posts: { totalCount: 0, edges: [], pageInfo: { hasNextPage: false, endCursor: null } },
    users: [],
  })
  mock.use('long')
  const long = await data(query)
  expect([long.users.length, long.posts.edges.length, long.user.name.length > 100]).toEqual([50, 2, true])
  mock.use('sparse')
  const sparse = await data(query)
  expect(sparse.user).toEqual({ ...usual.user, bio: null, address: null })
  expect(sparse.posts.edges).toEqual(usual.posts.edges)
})

test.for([
  ['{ me { nmae } }', {}, /Cannot query field "nmae" on type "User". Did you mean "name"/, 'GRAPHQL_VALIDATION_FAILED'],
  ['{ me { ', {}, /Syntax Error/, 'GRAPHQL_PARSE_FAILED'],
  [GET_USER, {}, /"\$id" of required type "ID!" was not provided/, 'BAD_USER_INPUT'],
  ['query A { me { id } } query B { me { id } }', {}, /Must provide operation name/, 'GRAPHQL_PARSE_FAILED'],
  [
    '{ users(limit: 2000) { friends(first: 2000) { id } } }',
    {},
    /8,002,000 values.*at most 1,000,000/,
    'TOO_MANY_VALUES',
  ],
])('%s is refused', async ([query, variables, message, code]) => {
  const { errors, data } = await blog().ask(query, variables)
  expect([data, errors[0].message, errors[0].extensions.code]).toEqual([
    undefined,
    expect.stringMatching(message),
    code,
  ])
})

test('fragments that multiply are refused before anything is made', async () => {
  const level = (at) => `fragment F${at} on User { a: friends { ...F${at + 1} } b: friends { ...F${at + 1} } }`
  const fragments = Array.from({ length: 40 }, (_, at) => level(at)).join(' ')
  const { errors } = await blog().ask(`{ me { ...F0 } } ${fragments} fragment F40 on User { id }`)
  expect(errors[0].message).toMatch(/more than 100,000 fields/)
})

test('the status of a refusal follows from Accept, and a GET cannot mutate', async () => {
  const { mock } = blog()
  const status = async (accept) =>
    (await send(mock, 'POST /graphql', { json: { query: '{ no }' }, headers: { accept } })).status
  expect([await status('application/json'), await status('application/graphql-response+json')]).toEqual([200, 400])
  expect((await send(mock, '/graphql?query=mutation{renameUser(id:1,name:"a"){id}}')).status).toBe(405)
})

test('introspection works, and its result serves as a schema', async () => {
  const result = await blog({}, { scenarios: ['empty', 'sparse'] }).data(getIntrospectionQuery())
  expect(printSchema(buildClientSchema(result))).toBe(printSchema(buildSchema(schema)))
  const fromResult = blog({ schema: { data: introspectionFromSchema(buildSchema(schema)) } })
  expect(await fromResult.data(GET_USER, { id: 4 })).toEqual(await blog().data(GET_USER, { id: 4 }))
})

test("the id of a related input is not the new object's, and a bad argument is an error of its field", async () => {
  const { data, ask } = blog({
    schema: `type User { id: ID! } type Post { id: ID! author: User } input Ref { id: ID! } input Draft { author: Ref! }
      type Query { posts(limit: Int!): [Post] } type Mutation { createPost(input: Draft!): Post }`,
  })
  const { createPost } = await data('mutation { createPost(input: { author: { id: 3 } }) { id author { id } } }')
  expect(createPost).toEqual({ id: expect.not.stringMatching(/^3$/), author: { id: '3' } })
  expect(await ask('query ($n: Int = 1) { posts(limit: $n) { id } }', { n: null })).toMatchObject({
    data: { posts: null },
    errors: [{ path: ['posts'] }],
  })
})
