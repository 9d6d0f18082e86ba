import { createMock } from 'entente'
import { send } from '../support/send.ts'

export const schema = `
scalar DateTime
scalar Upload
scalar Money
enum Status { DRAFT PUBLISHED }
interface Named { name: String! }
type Address { city: String! zip: String }
type User implements Named {
  id: ID!  name: String!  email: String!  login: String!  bio: String  avatarUrl: String
  address: Address  posts(limit: Int): [Post!]!  friends(first: Int): [User!]!
}
type Team implements Named { id: ID!  name: String!  budget: Money! }
type Post {
  id: ID!  title: String!  slug: String!  status: Status!  tags: [String!]!  createdAt: DateTime!
  authorId: ID!  author: User!
}
type PostEdge { cursor: String!  node: Post }
type PageInfo { hasNextPage: Boolean!  hasPreviousPage: Boolean!  startCursor: String  endCursor: String }
type PostConnection { edges: [PostEdge]  nodes: [Post]  pageInfo: PageInfo!  totalCount: Int! }
type UserPage { items: [User!]!  total: Int!  page: Int! }
union Found = User | Post
input PostInput { title: String!  authorId: ID  tags: [String!]  clientMutationId: String }
type Problem { message: String! }
type PostPayload { post: Post  errors: [Problem!]!  clientMutationId: String }
type Query {
  me: User!
  user(id: ID, login: String): User
  users(limit: Int, offset: Int): [User!]!
  people(page: Int, perPage: Int): UserPage!
  post(slug: String!): Post
  posts(first: Int, after: String, last: Int, before: String, status: Status): PostConnection!
  search(text: String!): [Found!]!
  named: [Named!]!
}
type Mutation {
  addPost(input: PostInput!): PostPayload!
  renameUser(id: ID!, name: String!): User!
  upload(file: Upload!): Boolean!
}
type Subscription { postAdded(authorId: ID): Post! }
`

export const GET_USER = 'query GetUser($id: ID!) { user(id: $id) { id name bio } }'

/** `ask` gives the whole result, and `data` its data, which must have come with no error and no breach. */
export function clientOf(mock) {
  const ask = async (query, variables, more) =>
    (await send(mock, 'POST /graphql', { json: { query, variables, ...more } }))?.body
  const data = async (query, variables) => {
    const result = await ask(query, variables)
    const problems = result.errors ?? mock.calls().at(-1).breaches
    if (problems) throw new Error(JSON.stringify(problems))
    return result.data
  }
  return { mock, ask, data }
}

export const blog = (entry = {}, options = {}) =>
  clientOf(createMock({ graphql: '/graphql', schema, ...entry }, options))
