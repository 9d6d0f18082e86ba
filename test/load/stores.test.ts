import { expect, test } from 'vitest'
import { project } from '../support/project.ts'

const STORES = `- store:
    name: users
    fields: { email: email, password: string }
    hidden: [password]
- store:
    name: posts
    fields: { title: string, authorId: { $is: ref, to: users, as: author } }
`

/** The fault is in the last line of each. */
test.each([
  ['action:\n    list: psots', 'There is no store "psots"', 'Did you mean "posts"?'],
  ['response: {}\n  auth: { store: usres }', 'There is no store "usres"', '"users"'],
  ['response: {}\n  auth: optional', 'does not say which store', 'auth: { store: users'],
  ['action:\n    list: posts\n    where: { titel: a }', 'has no field "titel"', '"title"'],
  ['action:\n    list: posts\n    where: { author.emial: a }', '"users" has no field "emial"', '"email"'],
  ['action:\n    list: posts\n    sort: -titel', 'has no field "titel"', '"title"'],
  ['action:\n    list: posts\n    page: "{:qeury.page}"', 'Nothing fills the placeholder {:qeury.page}', '"query"'],
  ['action:\n    create: posts\n    set: { title: "{:params.name}" }', 'no parameter "name"', 'id'],
  ['action:\n    read: posts\n    limit: 2', 'A "read" action has no "limit"', 'It takes where'],
  ['action: { list: posts }\n  response:\n    body: { data: "{:recrods}" }', 'Nothing fills', '{:records}'],
  ['action: { read: posts }\n  response:\n    body: "{:record.titel}"', 'has no field "titel"', '"title"'],
  ['action: { read: users }\n  response:\n    body: "{:record.password}"', 'is hidden', '"hidden"'],
  [
    'auth: { store: users }\n  response:\n    stream: sse\n    messages: ["{:user.emial}"]',
    'no field "emial"',
    '"email"',
  ],
  ['response: {}\n- store: { name: tags, fields: { kind: [NEW, OLD] } }', 'is no field type', 'values: [NEW, OLD]'],
  ['action: { read: posts }\n  scenarios:\n    odd: { patch: { title: 1 } }', 'does not fit', 'unchecked'],
  ['action: { read: posts }\n  failures: { missing: gone }', 'There is no scenario "gone"', 'none'],
  ['response: {}\n- store: { name: tags, fields: { by: { $is: ref, to: user } } }', 'no store "user"', '"users"'],
  ['response: {}\n- store: { name: tags, fields: { label: string }, unique: [lable] }', 'no field "lable"', '"label"'],
  ['response: {}\n- store: { name: posts }', 'exists already (contracts/a.yaml:5)', 'Rename'],
  [
    'action:\n    - { read: posts, as: post }\n    - { read: users, where: { id: "{:psot.authorId}" } }',
    '{:psot.authorId}',
    '"post"',
  ],
  [
    'action: [{ read: users, where: { id: "{:post.authorId}" } }, { read: posts, as: post }]',
    'Nothing fills',
    'Move the step',
  ],
  ['action: { read: posts, as: post }\n  response: { body: "{:post.titel}" }', 'no field "titel"', '"title"'],
  ['action: { read: posts, as: body }', 'The name "body" is taken', 'another name'],
  ['action: { list: posts, where: [{ title: a }, { titel: b }] }', 'no field "titel"', '"title"'],
  [
    'action: { list: posts, where: { title: { $is: like, of: "{:query.a}" } } }',
    'cannot hold a placeholder',
    'as a bound',
  ],
  ['auth: { store: users }\n  action: { read: posts, allow: { "{:user.rol}": a } }', 'no field "rol"', 'email'],
  [
    'response: {}\n- store: { name: tags, fields: { by: { $is: ref, to: users } }, records: [{ by: 7 }] }',
    'no record with the id 7',
    'add that record',
  ],
  ['response: {}\n- store: { name: tags, derived: { uses: { count: posts } } }', 'no reference to "tags"', '$is: ref'],
  ['response: {}\n- store: { name: tags, derived: { uses: { cuont: posts } } }', 'does not say what it is', 'count'],
  [
    'response: {}\n- store: { name: t, fields: { a: { $is: ref, to: t }, b: { $is: ref, to: t } }, derived: { n: { count: t } } }',
    'refers to "t" in a and b',
    'by: a',
  ],
  [
    'response: {}\n- store: { name: t, fields: { a: { $is: ref, to: t } }, derived: { n: { sum: t.n } } }',
    'circle: t.n needs t.n',
    'stored field',
  ],
  [
    'response: {}\n- store: { name: t, fields: { a: { $is: ref, to: t } }, derived: { n: { sum: t.size } } }',
    'no field "size"',
    'id',
  ],
])('check finds the fault in %j', async (lines, message, remedy) => {
  const text = `- request: { path: /a/:id }\n  ${lines}`
  const { code, output } = await project({ 'contracts/a.yaml': STORES, 'contracts/b.yaml': text }).run(['check'])
  expect(code).toBe(1)
  expect(output).toMatch(new RegExp(`b\\.yaml:${text.split('\n').length}:\\d+ error`))
  for (const part of [message, remedy, '1 error']) expect(output).toContain(part)
})

test.each([
  ['response: {}\n  auth: { store: staff, allow: { role: admin } }', '"admin" is not among', '"ADMIN"'],
  [
    'response: {}\n- store: { name: logins, fields: { password: string } }\n- { request: { path: /b }, action: { read: logins, where: { password: "{:body.password}" } } }',
    'is not hidden',
    'hidden: [password]',
  ],
  ['action:\n    list: staff\n    where: { role: [USER, ADMN] }', '"ADMN" is not among', '"ADMIN"'],
  ['action:\n    list: staff\n    where: { role: "{query.role}" }', 'no placeholder', '{:query.role}'],
  [
    'response: {}\n- store: { name: tins, fields: { g: { $is: anyOf, values: [50] } }, records: [{ g: 5 }] }',
    '5 is not',
    '"50"',
  ],
])('check warns of the value in %j', async (lines, message, remedy) => {
  const staff =
    '- store: { name: staff, fields: { role: { $is: anyOf, values: [ADMIN, USER] } }, records: [{ role: USER }] }'
  const text = `- request: { path: /a }\n  ${lines}`
  const { output } = await project({ 'contracts/a.yaml': staff, 'contracts/b.yaml': text }).run(['check'])
  expect(output).toMatch(new RegExp(`b\\.yaml:${text.split('\n').length}:\\d+ warning`))
  for (const part of [message, remedy, '0 errors', '1 warning']) expect(output).toContain(part)
})

test("a fault in a namespace's scenario or auth is told once, at its own line", async () => {
  const namespace = `- namespace: /api
  auth: { store: users }
  scenarios:
    missing: { body: { message: "{:eror}" } }
  contracts:
    - { request: { path: /a/:id }, action: { read: posts } }
    - { request: { path: /b/:id }, action: { read: posts } }
`
  const check = async (text) =>
    (await project({ 'contracts/a.yaml': STORES, 'contracts/b.yaml': text }).run(['check'])).output
  expect(await check(namespace)).toMatch(/b\.yaml:4:.*\{:error\}.*1 error/s)
  expect(await check(namespace.replace('users', 'people').replace('eror', 'error'))).toMatch(
    /b\.yaml:2:.*"people".*1 error/s,
  )
})

test('a store takes its records from a file, and data with a key named store is no entry', async () => {
  const files = {
    'contracts/a.yaml':
      '- store: { name: teas, records: ./_teas.json }\n- { request: { path: /t }, action: { list: teas, sort: name } }',
    'contracts/_teas.json': [{ name: 'Assam' }],
    'contracts/b.js':
      "export const shop = { store: { name: 'Main Street' } }\nexport const again = { store: { name: 'Main Street' } }",
  }
  expect((await project(files).run(['check'])).output).toContain('1 agreement, 0 errors, 0 warnings')
})
