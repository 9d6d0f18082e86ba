import { createMock } from 'entente'
import { loadContracts } from 'entente/node'
import { expect, test } from 'vitest'
import { project } from '../support/project.ts'
import { send } from '../support/send.ts'
import { clientOf } from './blog.ts'

const schema = `
enum Status { OPEN CANCELLED SHIPPED }
enum Direction { ASC DESC }
enum TaskField { TITLE POINTS }
type User { id: ID! email: String! name: String profile: Profile! tasks: [Task!]! followers: [User!]! following: [User!]! }
type Profile { id: ID! bio: String user: User! }
type Specialty { id: Int! name: String! vets: [Vet!]! }
type Vet { id: Int! lastName: String! specialties: [Specialty!]! visits: VisitConnection! visitCount: Int! }
type Visit { id: Int! description: String vet: Vet! }
type VisitConnection { totalCount: Int! visits: [Visit!]! }
type Task { id: ID! title: String! done: Boolean! points: Int! note: String owner: User! updatedAt: String! }
type TaskEdge { cursor: String node: Task }
type Order { id: ID! status: Status! lines: [Line!]! }
type Line { id: ID! quantity: Int! task: Task! order: Order! }
input VetInput { lastName: String! specialtyIds: [Int!]! }
input LineInput { taskId: ID! quantity: Int! }
input Points { gte: Int lt: Int }
input TaskFilter { done: Boolean points: Points title_contains: String }
input TaskOrder { field: TaskField! direction: Direction! }
type AddVetPayload { vet: Vet }
type TaskPayload { taskEdge: TaskEdge owner: User }
type Deleted { deletedTaskId: ID }
type Session { accessToken: String! user: User! }
type Query {
  me: User  user(id: ID!): User  users: [User!]!  vets: [Vet!]!  vet(id: Int!): Vet  specialties: [Specialty!]!
  task(id: ID!): Task  tasks(where: TaskFilter, orderBy: TaskOrder, search: String, ownerId: ID): [Task!]!  lines: [Line!]!
}
type Mutation {
  addVet(input: VetInput!): AddVetPayload!  removeVet(id: Int!): Boolean!
  addSpecialtyToVet(vetId: Int!, specialtyId: Int!): Vet  removeSpecialtyFromVet(vetId: Int!, specialtyId: Int!): Vet
  taskCreate(title: String!): TaskPayload  setTitle(taskId: ID!, newTitle: String!): Task  setTaskPoints(id: ID!, value: Int!): Task
  completeTask(id: ID!): Task  toggleTask(id: ID!): Task  deleteTask(id: ID!): Deleted  deleteTasks(ids: [ID!]!): [ID!]!
  placeOrder(lines: [LineInput!]!): Order!  cancelOrder(id: ID!): Order!  followUser(id: ID!): User
  signUp(email: String!, password: String!): Session!  login(email: String!, password: String!): Session!  logout: Boolean
}
type Subscription { taskAdded: Task! }`

const clinic = (entry = {}, ...others) => clientOf(createMock([{ graphql: '/graphql', schema, ...entry }, ...others]))
const only = async (result) => Object.values(await result)[0]
const ids = (rows) => rows.map(({ id }) => id)

test('each type with an id is a store, and every relation holds both ways', async () => {
  const { data, mock } = clinic()
  expect(mock.stores()).toEqual(['users', 'profiles', 'specialties', 'vets', 'visits', 'tasks', 'orders', 'lines'])
  const { vets, users } = await data(`{
    vets { id visitCount specialties { vets { id } } visits { totalCount visits { vet { id } } } }
    users { id profile { user { id } } tasks { owner { id } } followers { following { id } } } }`)
  for (const { id, visitCount, specialties, visits } of vets) {
    expect(specialties.map((one) => ids(one.vets).includes(id))).toEqual(Array(specialties.length).fill(true))
    expect(visits).toEqual({ totalCount: visitCount, visits: Array(visitCount).fill({ vet: { id } }) })
  }
  expect([vets[0].visitCount, vets[0].specialties.length, users[0].tasks.length].includes(0)).toBe(false)
  for (const { id, profile, tasks, followers } of users) {
    expect(new Set([profile.user.id, ...tasks.map(({ owner }) => owner.id)])).toEqual(new Set([id]))
    for (const { following } of followers) expect(ids(following)).toContain(id)
  }
  mock.store('vets').update(2, { lastName: 'Kim' })
  expect(await data('{ vet(id: 2) { lastName } }')).toEqual({ vet: { lastName: 'Kim' } })
})

test('a create, a link and a removal change the lists', async () => {
  const { data, mock } = clinic()
  const before = await only(data('{ vets { id } }'))
  const { vet } = await only(
    data(
      'mutation { addVet(input: { lastName: "Kim", specialtyIds: [1] }) { vet { id lastName specialties { id } visitCount } } }',
    ),
  )
  expect(vet).toEqual({ id: 9, lastName: 'Kim', specialties: [{ id: 1 }], visitCount: 0 })
  expect(await only(data('{ vets { id } }'))).toEqual([...before, { id: 9 }])
  expect(ids((await only(data('{ specialties { vets { id } } }')))[0].vets)).toContain(9)
  const linked = async (name, id) =>
    ids((await only(data(`mutation { ${name}(vetId: 9, specialtyId: ${id}) { specialties { id } } }`))).specialties)
  expect([await linked('addSpecialtyToVet', 2), await linked('removeSpecialtyFromVet', 1)]).toEqual([[1, 2], [2]])
  expect(await only(data('{ specialties { id } }'))).toHaveLength(8)

  expect(await data('mutation { removeVet(id: 1) }')).toEqual({ removeVet: true })
  expect([await data('{ vet(id: 1) { id } }'), mock.store('visits').list({ vetId: 1 })]).toEqual([{ vet: null }, []])

  const order = await only(
    data('mutation { placeOrder(lines: [{ taskId: 2, quantity: 5 }]) { id status lines { quantity task { id } } } }'),
  )
  expect(order).toEqual({ id: '9', status: 'OPEN', lines: [{ quantity: 5, task: { id: '2' } }] })
  expect(await only(data('mutation { cancelOrder(id: 9) { status } }'))).toEqual({ status: 'CANCELLED' })
  expect(ids((await only(data('mutation { followUser(id: 8) { followers { id } } }'))).followers)).toContain('1')
})

test('an update is read from the names of a mutation and its arguments', async () => {
  const { data, ask, mock } = clinic()
  const created = await only(
    data('mutation { taskCreate(title: "Brew") { owner { id } taskEdge { node { id done note updatedAt } } } }'),
  )
  expect(created).toMatchObject({ owner: { id: '1' }, taskEdge: { node: { done: false, note: null } } })
  const { id, updatedAt } = created.taskEdge.node
  await data(
    `mutation { setTitle(taskId: ${id}, newTitle: "Steep") { id } setTaskPoints(id: ${id}, value: 3) { id } completeTask(id: ${id}) { id } }`,
  )
  const task = await only(data(`{ task(id: ${id}) { title points done updatedAt } }`))
  expect([task, task.updatedAt > updatedAt]).toMatchObject([{ title: 'Steep', points: 3, done: true }, true])
  expect(await only(data(`mutation { toggleTask(id: ${id}) { done } }`))).toEqual({ done: false })

  mock.use('error')
  await ask(`mutation { deleteTask(id: ${id}) { deletedTaskId } }`)
  mock.use('offline')
  await ask(`mutation { deleteTask(id: ${id}) { deletedTaskId } }`)
  mock.use()
  expect(await only(data(`mutation { deleteTask(id: ${id}) { deletedTaskId } }`))).toEqual({ deletedTaskId: id })
  expect(await only(data('mutation { deleteTasks(ids: [1, 2]) }'))).toEqual(['1', '2'])
  expect(ids(await only(data('{ tasks { id } }')))).toEqual(Array.from({ length: 22 }, (_, at) => String(at + 3)))
  expect((await ask('mutation { completeTask(id: 1) { id } }')).errors[0].extensions.code).toBe('NOT_FOUND')
})

test('lists are filtered, searched and sorted', async () => {
  const records = [
    ['Brew', 5, true, 1],
    ['Steep', 2, false, 1],
    ['Brew more', 9, false, 2],
  ].map(([title, points, done, ownerId]) => ({ title, points, done, ownerId }))
  const { data } = clinic({ stores: { tasks: { records, count: 0 } } })
  const found = async (args) => ids(await only(data(`{ tasks(${args}) { id } }`))).join()
  const cases = {
    'where: { done: false }': '2,3',
    'where: { points: { gte: 3, lt: 9 } }': '1',
    'where: { title_contains: "brew" }': '1,3',
    'search: "steep"': '2',
    'ownerId: 1, orderBy: { field: POINTS, direction: ASC }': '2,1',
    'orderBy: { field: TITLE, direction: DESC }': '2,3,1',
  }
  for (const [args, expected] of Object.entries(cases)) expect([args, await found(args)]).toEqual([args, expected])
})

test('what long adds and what an event shows is not kept', async () => {
  const { data, mock } = clinic()
  const changes = []
  mock.on('entente:store', (change) => changes.push(change))
  mock.use('long')
  expect(await only(data('{ vets { id specialties { id } } }'))).toHaveLength(50)
  mock.use()
  const response = await mock.handle(new Request('http://app.test/graphql?query=subscription{taskAdded{id owner{id}}}'))
  const reader = response.body.getReader()
  expect(new TextDecoder().decode((await reader.read()).value)).toMatch(/"id":"1\d{6}","owner":{"id":"\d"}/)
  await reader.cancel()
  expect([changes, (await only(data('{ vets { id } }'))).length]).toEqual([[], 8])
})

test('an app signs up, in and out, and enforce refuses what a backend would', async () => {
  const account = 'email: "kim@tea.test", password: "tea"'
  for (const enforce of [false, true]) {
    const { mock, ask, data } = clinic({ enforce })
    const as = async (token, query) =>
      (await send(mock, 'POST /graphql', { json: { query }, headers: { authorization: `Bearer ${token}` } })).body
    const code = async (query) => (await ask(query)).errors?.[0].extensions.code
    expect((await ask('{ me { id } }')).data).toEqual({ me: enforce ? null : { id: '1' } })
    expect((await ask('{ user(id: 404) { id } }')).data).toEqual({ user: enforce ? null : { id: '404' } })
    expect([
      await code('mutation { login(email: "new@tea.test", password: "a") { accessToken } }'),
      await code('mutation { completeTask(id: 1) { id } }'),
    ]).toEqual(Array(2).fill(enforce ? 'UNAUTHENTICATED' : undefined))

    const { accessToken, user } = await only(data(`mutation { signUp(${account}) { accessToken user { id } } }`))
    expect(await only(data(`mutation { login(${account}) { accessToken user { id } } }`))).toEqual({
      accessToken,
      user,
    })
    expect([
      await code(`mutation { signUp(${account}) { accessToken } }`),
      await code(`mutation { login(${account.replace('"tea"', '"x"')}) { accessToken } }`),
    ]).toEqual(['BAD_USER_INPUT', 'UNAUTHENTICATED'])
    await as(accessToken, 'mutation { taskCreate(title: "Brew") { owner { id } } }')
    expect((await as(accessToken, '{ me { email tasks { title } } }')).data.me).toEqual({
      email: 'kim@tea.test',
      tasks: [{ title: 'Brew' }],
    })
    const unknown = await as(
      accessToken,
      'mutation { addVet(input: { lastName: "a", specialtyIds: [77] }) { vet { id } } }',
    )
    expect([unknown.errors?.[0].extensions.code, mock.store('vets').list().length]).toEqual(
      enforce ? ['BAD_USER_INPUT', 8] : [undefined, 9],
    )

    mock.signIn(3)
    expect(await data('{ me { id } }')).toEqual({ me: { id: '3' } })
    await data('mutation { logout }')
    expect((await ask('{ me { id } }')).data).toEqual({ me: null })
  }
})

test('stores lie over the inferred ones, actions use them, and the tools know them', async () => {
  const entry = (stores) => [
    { graphql: '/graphql', schema: './_schema.graphql', stores },
    { request: { path: '/vets/:id' }, action: { read: 'vets', only: ['lastName'] } },
  ]
  const app = project({
    'contracts/_schema.graphql': schema,
    'contracts/_vets.json': [{ lastName: 'Kim' }],
    'contracts/api.json': entry({ vets: { records: './_vets.json', count: 2 }, tasks: { defaults: { points: 7 } } }),
  })
  const { data, mock } = clientOf(createMock(await loadContracts(app.path('contracts'))))
  expect(await only(data('{ vets { lastName } }'))).toEqual([{ lastName: 'Kim' }, { lastName: expect.any(String) }])
  expect(await only(data('mutation { taskCreate(title: "a") { taskEdge { node { points } } } }'))).toEqual({
    taskEdge: { node: { points: 7 } },
  })
  expect((await send(mock, '/vets/1')).body).toEqual({ lastName: 'Kim' })
  expect((await app.run(['check', '--explain'])).output).toMatch(
    /vetId → vets.*Sign-in: lenient.*2 agreements, 0 errors, 0 warnings/s,
  )
  expect((await app.run(['types', '--out', '-'])).stdout).toMatch(/vets: {\s+id: number\s+lastName: string/)

  app.write({ 'contracts/api.json': entry({ vet: {}, tasks: { count: -1, derived: { n: { count: 'nothing' } } } }) })
  const { output } = await app.run(['check'])
  expect(output).toMatch(/api\.json:\d+.*no store "vet".*Did you mean "vets".*"count".*no store "nothing"/s)
})

test("other conventions: Hasura's names, a cart, and names that only look like a create or a removal", async () => {
  const { data, mock } = clinic({
    schema: `scalar uuid  scalar Upload
      type authors { id: uuid! name: String! }  type Returning { affected_rows: Int! returning: [authors!]! }
      input AuthorInput { name: String }  input Pk { id: uuid! }
      type User { id: ID! avatarUrl: String }  type Product { id: ID! name: String! }
      type Cart { id: ID! items: [CartItem!]! }  type CartItem { id: ID! cart: Cart! product: Product! quantity: Int! }
      type Query { me: User cart: Cart! authors: [authors!]! }
      type Mutation {
        insert_authors(objects: [AuthorInput!]!): Returning  update_authors_by_pk(pk_columns: Pk!, _set: AuthorInput): authors
        delete_authors_by_pk(id: uuid!): authors  uploadAvatar(file: Upload): User  removeUserAvatar(userId: ID!): User
        addToCart(productId: ID!, quantity: Int!): Cart  removeFromCart(productId: ID!): Cart
      }`,
    stores: { cartItems: { count: 0 } },
  })
  const { affected_rows: count, returning } = await only(
    data('mutation { insert_authors(objects: [{ name: "A" }, { name: "B" }]) { affected_rows returning { id } } }'),
  )
  const [a, b] = ids(returning)
  await data(
    `mutation { update_authors_by_pk(pk_columns: { id: "${a}" }, _set: { name: "C" }) { id } delete_authors_by_pk(id: "${b}") { id } }`,
  )
  expect([count, (await only(data('{ authors { id name } }'))).slice(8)]).toEqual([2, [{ id: a, name: 'C' }]])

  expect(await data('mutation { uploadAvatar { id } removeUserAvatar(userId: 2) { id } }')).toEqual({
    uploadAvatar: { id: '1' },
    removeUserAvatar: { id: '2' },
  })
  expect(mock.store('users').list()).toHaveLength(8)
  await data(
    'mutation { a: addToCart(productId: 2, quantity: 1) { id } b: addToCart(productId: 3, quantity: 4) { id } removeFromCart(productId: 2) { id } }',
  )
  expect(await only(data('{ cart { items { quantity product { id } } } }'))).toEqual({
    items: [{ quantity: 4, product: { id: '3' } }],
  })
})
