import { join } from 'node:path'
import { Validator } from '@seriousme/openapi-schema-validator'
import { expect, test } from 'vitest'
import { REPO } from '../support/folder.ts'
import { project } from '../support/project.ts'
import { compile } from '../types/compile.ts'

const REALWORLD = join(REPO, 'test/fixtures/realworld')
const docs = async (folder, ...args) => (await folder.run(['docs', '--out', '-', ...args])).stdout

test('the types have the records, the envelopes, the parameters and the bodies', async () => {
  const folder = project({
    'use.ts': `import type { Agreements, Stores } from './entente.js'
      declare const list: Agreements['articles']['response']
      export const facts: [number, string, string] = [list.articlesCount, list.articles[0]!.author.username, list.articles[0]!.createdAt]
      // @ts-expect-error: hidden
      list.articles[0]!.authorId
      // @ts-expect-error: not among the fields of "only"
      list.articles[0]!.author.email
      export const kept: Pick<Stores['users'], 'password' | 'follows'> = { password: 'x', follows: [1] }
      export const query: Agreements['articles']['query'] = { tag: 'tea', limit: 5 }
      export const comment: Agreements['remove-comment']['params'] = { slug: 'a', id: 1 }
      export const sent: Agreements['add-article']['body'] = { article: { title: 'Tea' } }
      // @ts-expect-error: the password is needed
      export const signIn: Agreements['sign-in']['body'] = { user: { email: 'a' } }`,
  })
  await folder.run(['types', REALWORLD, '--out', 'entente.d.ts'])
  expect(await compile(folder)).toEqual([])
})

test('the OpenAPI document has the security scheme, the failures that can happen, and examples that succeed', async () => {
  const text = await docs(project(), REALWORLD, '--format', 'openapi')
  expect(await new Validator().validate(JSON.parse(text))).toEqual({ valid: true })
  expect(await docs(project(), REALWORLD, '--format', 'openapi')).toBe(text)
  const { paths, components } = JSON.parse(text)
  const summary = ({ security, responses }) => [security, Object.keys(responses).join()]
  expect(components.securitySchemes).toEqual({ authorization: { type: 'apiKey', in: 'header', name: 'Authorization' } })
  expect(summary(paths['/api/users'].post)).toEqual([undefined, '201,422'])
  expect(summary(paths['/api/users/login'].post)).toEqual([undefined, '200,401'])
  expect(summary(paths['/api/articles'].get)).toEqual([[{ authorization: [] }, {}], '200'])
  expect(summary(paths['/api/articles/{slug}/comments/{id}'].delete)).toEqual([
    [{ authorization: [] }],
    '204,401,403,404',
  ])
  const { schema, examples } = paths['/api/articles'].get.responses[200].content['application/json']
  expect(schema.properties.articles.items).toEqual({ $ref: '#/components/schemas/ArticlesRecord' })
  expect([examples.default.value.articles.length, examples.default.value.articlesCount]).toEqual([3, 25])
})

test('the page reads as a person would write it', async () => {
  const page = await docs(
    project({
      'contracts/a.js': `export default [
        { resource: { name: 'blog-posts', fields: { links: [{ url: 'string' }] } } },
        { store: { name: 'users', records: [{ role: 'admin' }] } },
        { request: { path: '/boom' }, auth: { store: 'users', cookie: 'sid', allow: { role: 'admin' } }, response: ({ body }) => body.secret.field },
      ]`,
    }),
  )
  for (const text of [
    'Create a blog post',
    'List blog posts',
    'list of objects',
    '<small>/blog-posts/:id</small>',
    'whose role is &quot;admin&quot;',
    'the sid cookie',
    'so there is no example of it',
  ])
    expect(page).toContain(text)
  expect(page).not.toContain('Cannot read')
})
