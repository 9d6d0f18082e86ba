/** Mutations that change lists, many records or a password, and the lists that follow from them. */
import { createMock } from 'entente'
import { expect, test } from 'vitest'
import { clientOf } from './blog.ts'

const schema = `
type User { id: ID! email: String! }
type Tag { id: ID! name: String! }
type Task { id: ID! title: String! done: Boolean! due: String owner: User! assignee: User members: [User!]! tags: [Tag!]! }
type Page { endCursor: String }
type TaskConnection { nodes: [Task!]! pageInfo: Page! }
type Batch { affected_rows: Int! }
type Err { message: String! }
type Session { token: String! }
union Found = Err | Task
input Id { id: ID }
input Tags { connect: [Id!] disconnect: [Id!] set: [Id!] }
input Change { done: Boolean tags: Tags }
input Flag { _eq: Boolean }
input Where { done: Flag unheard_of: Flag }
type Query { me: User task(id: ID!): Found tasks: [Task!]! myTasks: [Task!]! tags: [Tag!]! paged(first: Int, after: String): TaskConnection! }
type Mutation {
  createTask(title: String!): Task!  updateTask(where: Id!, data: Change!): Task  deleteTask(id: ID!): Boolean  deleteTasks(ids: [ID!]!): Int!
  addTaskMember(taskId: ID!, userId: ID!): Task  unassignTask(taskId: ID!): Task  removeTaskDue(taskId: ID!): Task
  update_tasks(where: Where!, _set: Change): Batch  delete_tasks(where: Where!): Batch
  signUp(email: String!, password: String!): Session!  login(email: String!, password: String!): Session!
  changePassword(oldPassword: String!, newPassword: String!): Boolean!
}`

function open(stores = {}) {
  const client = clientOf(createMock([{ graphql: '/graphql', schema, stores }]))
  return { ...client, one: async (query) => Object.values(await client.data(query))[0] }
}
const ids = (rows) => rows.map(({ id }) => Number(id))

test('a member joins the members, and the owner stays', async () => {
  const { one } = open()
  const { id } = await one('mutation { createTask(title: "Tea") { id } }')
  const task = await one(`mutation { addTaskMember(taskId: ${id}, userId: 7) { owner { id } members { id } } }`)
  expect([task.owner.id, ids(task.members)]).toEqual(['1', [7]])
})

test('connect, disconnect and set change a list, and make no record', async () => {
  const { one } = open()
  const after = async (tags) =>
    ids((await one(`mutation { updateTask(where: { id: 1 }, data: { tags: { ${tags} } }) { tags { id } } }`)).tags)
  expect([
    await after('set: [{ id: 1 }, { id: 2 }]'),
    await after('connect: [{ id: 3 }]'),
    await after('disconnect: [{ id: 1 }]'),
  ]).toEqual([
    [1, 2],
    [1, 2, 3],
    [2, 3],
  ])
  expect(await one('{ tags { id } }')).toHaveLength(8)
})

test('a mutation of many acts on all that its where finds, and on none if that is not understood', async () => {
  const { one } = open({ tasks: { count: 4, records: [true, false, true, false].map((done) => ({ done })) } })
  const affected = async (call) => (await one(`mutation { ${call} { affected_rows } }`)).affected_rows
  expect(await affected('delete_tasks(where: { unheard_of: { _eq: true } })')).toBe(0)
  expect(await affected('delete_tasks(where: { done: { _eq: true } })')).toBe(2)
  expect(await affected('update_tasks(where: {}, _set: { done: true })')).toBe(2)
  expect(await one('{ tasks { id done } }')).toEqual(['2', '4'].map((id) => ({ id, done: true })))
  expect(await one('mutation { deleteTasks(ids: [2, 4]) }')).toBe(2)
})

test('a name can say which field to clear', async () => {
  const { one } = open({ tasks: { records: [{ due: 'Monday', assigneeId: 2 }] } })
  await one('mutation { unassignTask(taskId: 1) { id } }')
  expect(await one('mutation { removeTaskDue(taskId: 1) { due assignee { id } } }')).toEqual({
    due: null,
    assignee: null,
  })
})

test.for([1, 2])('the next page loses no row when task %i of the first is removed', async (removed) => {
  const { one } = open()
  const { endCursor } = (await one('{ paged(first: 2) { pageInfo { endCursor } } }')).pageInfo
  await one(`mutation { deleteTask(id: ${removed}) }`)
  expect(ids((await one(`{ paged(first: 2, after: "${endCursor}") { nodes { id } } }`)).nodes)).toEqual([3, 4])
})

test("myTasks are the user's own, and a task that exists is no error", async () => {
  const { one } = open()
  const own = (await one('{ tasks { id owner { id } } }')).filter(({ owner }) => owner.id === '1')
  expect([ids(await one('{ myTasks { id } }')), own.length > 0]).toEqual([ids(own), true])
  expect(await one('{ task(id: 1) { __typename } }')).toEqual({ __typename: 'Task' })
})

test('a password changes only with the right old one', async () => {
  const { mock } = open({ users: { records: [{ email: 'kim@shop.test', password: 'tea' }] } })
  const works = async (call) => {
    const init = {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify({ query: `mutation { ${call} }` }),
    }
    return !(await (await mock.handle(new Request('http://app.test/graphql', init))).json()).errors
  }
  const change = (old) => works(`changePassword(oldPassword: "${old}", newPassword: "rum")`)
  const signIn = (password) => works(`login(email: "kim@shop.test", password: "${password}") { token }`)
  expect([await change('wrong'), await change('tea'), await signIn('tea'), await signIn('rum')]).toEqual([
    false,
    true,
    false,
    true,
  ])
})
