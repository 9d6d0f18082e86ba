import { createMock } from 'entente'
import { loadContracts } from 'entente/node'
import { expect, test } from 'vitest'
import { project } from '../support/project.ts'
import { bodyOf, send } from '../support/send.ts'

const database = {
  $schema: './node_modules/json-server/schema.json',
  posts: [
    { id: '1', title: 'Green {:tea}', tagIds: [1], meta: { $is: 'data' } },
    { id: '2', title: 'Black', tagIds: [] },
  ],
  comments: [
    { id: 1, text: 'Fine', postId: '1', user_id: 9 },
    { id: 2, text: 'Orphan', postId: null, user_id: 1 },
  ],
  tags: [{ id: 1, name: 'hot' }],
  users: [{ id: 1 }],
  drafts: [],
  profile: { name: 'Tea blog', theme: 'light' },
  version: 3,
}

test("json-server's db.json gives resources with their references, and single records", async () => {
  const app = project({ 'db.json': database })
  const { output } = await app.run(['import', 'db.json', '--out', 'contracts'])
  expect(output).toMatch(/"users" has no record for the user_id 9.*35 agreements from json-server/s)
  expect(output).toContain('"version" is left out')
  expect((await app.run(['check'])).output).toContain('0 errors, 0 warnings')

  const mock = createMock(await loadContracts(app.path('contracts')))
  for (const name of ['posts', 'comments', 'drafts', 'profile'])
    expect(await bodyOf(mock, `/${name}`)).toEqual(database[name])
  const [post, comment] = [database.posts[0], database.comments[0]]
  expect(await bodyOf(mock, '/posts/1?_embed=comments&_expand=tags')).toEqual({
    ...post,
    comments: [comment],
    tags: database.tags,
  })
  expect(await bodyOf(mock, '/comments?_expand=post&id=1')).toEqual([{ ...comment, post }])
  expect(await bodyOf(mock, 'POST /posts', { json: { ...post, id: undefined } })).toEqual({ ...post, id: '3' })
  expect(await bodyOf(mock, 'POST /posts', { json: {} })).toMatchObject({ title: post.title })
  expect(await bodyOf(mock, 'PATCH /profile', { json: { theme: 'dark' } })).toEqual({ name: 'Tea blog', theme: 'dark' })
  await send(mock, 'POST /posts/2/comments', { json: { text: 'Strong' } })
  expect(await bodyOf(mock, '/posts/2/comments')).toMatchObject([{ text: 'Strong', postId: '2' }])
  await send(mock, 'DELETE /posts/1')
  expect((await bodyOf(mock, '/comments')).map(({ id }) => id)).toEqual([2, 3])
})
