import { readFileSync } from 'node:fs'
import { GET_USER, schema } from '../../test/graphql/blog.ts'
import { expect, fetchIn, test } from '../support/app.ts'
import { openPanel } from './steps.ts'

const files = {
  'contracts/schema.graphql': schema,
  'contracts/api.yaml': `- graphql: /graphql
  schema: ./schema.graphql
  operations:
    GetUser:
      request: { document: '${GET_USER}' }
      response: { patch: { data: { user: { name: Kim } } } }
`,
}
const ask = (page, query, variables, path = '/graphql') =>
  fetchIn(page, path, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query, variables }),
  })

for (const [how, options, built] of [
  ['the worker', {}, false],
  ['the page transport of a build', { transport: 'page', build: true }, true],
]) {
  test(`GraphQL is answered by ${how}, and listed by operation`, async ({ app, page }) => {
    await page.goto((await app(files, { options, built })).url)
    expect((await ask(page, GET_USER, { id: '7' })).data.user).toMatchObject({ id: '7', name: 'Kim' })
    await ask(page, 'mutation Rename { renameUser(id: 1, name: "Lee") { nmae } }')
    const panel = await openPanel(page, 'Requests')
    await expect(panel.getByRole('listitem')).toHaveText([/MUT\s*Rename.*errors/s, /QUERY\s*GetUser.*200/s])

    const details = panel.getByRole('group', { name: 'Details' })
    await panel.getByRole('button', { name: 'Rename' }).click()
    await expect(details).toContainText(/The result has 1 error\s*Cannot query field "nmae"/)
    await panel.getByRole('button', { name: 'Back' }).click()
    await panel.getByRole('button', { name: 'GetUser' }).click()
    await expect(details.locator('pre')).toHaveText([GET_USER, /"id": "7"/, /Kim/])
  })
}

test('what a mutation has written outlasts a reload, and shows among the records', async ({ app, page }) => {
  await page.goto((await app(files)).url)
  const { data } = await ask(page, 'mutation { addPost(input: { title: "First flush" }) { post { id } } }')
  await page.reload()
  const last = await ask(page, '{ posts(last: 1) { nodes { id title } } }')
  expect(last.data.posts.nodes).toEqual([{ ...data.addPost.post, title: 'First flush' }])
  await expect(await openPanel(page, 'Records')).toContainText(/users.*posts/s)
})

test('a miss is saved as an operation, and a real answer as its scenario', async ({ app, page }) => {
  const backend = {
    name: 'backend',
    configureServer: ({ middlewares }) =>
      void middlewares.use('/graphql', (_, response) =>
        response.setHeader('content-type', 'application/json').end('{"data":{"user":{"id":"7","name":5,"bio":null}}}'),
      ),
  }
  const { url, path } = await app(files, { options: { unmatched: 'reject' }, vite: { plugins: [backend] } })
  await page.goto(url)
  await page.evaluate(() => entente.use('live'))
  await ask(page, GET_USER, { id: '7' })
  const panel = await openPanel(page, 'Requests')
  await panel.getByRole('listitem').getByRole('button', { name: 'drift' }).click()
  await expect(panel.getByRole('rowheader')).toHaveText(['body.data.user.name'])
  await panel.getByRole('button', { name: 'Save as scenario' }).click()
  await expect(panel.getByLabel('Scenario name')).toBeFocused()
  await page.keyboard.press('Enter')
  await expect(panel.getByRole('status')).toContainText('Saved')
  expect(readFileSync(path('contracts/api.yaml'), 'utf8')).toMatch(/GetUser:.*\n {6}scenarios:\n {8}recorded:/s)

  await panel.getByRole('button', { name: 'Back' }).click()
  await page.evaluate(() => entente.use())
  await ask(page, 'query Teas { teas }', {}, '/other')
  await panel.getByRole('button', { name: '/other' }).click()
  await panel.getByRole('button', { name: 'Save as agreement' }).click()
  await panel.getByLabel('Response body (JSON)').fill('{ "data": { "teas": 2 } }')
  await panel.getByRole('button', { name: 'Save', exact: true }).click()
  await expect.poll(() => ask(page, 'query Teas { teas }', {}, '/other')).toEqual({ data: { teas: 2 } })
  expect(await page.evaluate(() => entente.calls().at(-1).agreement)).toBe('Teas')
})

test('a subscription runs over graphql-ws, and a socket stays native where there is none', async ({ app, page }) => {
  const main = `import { createClient } from 'graphql-ws'
    window.seen = []
    const query = 'subscription OnPost { postAdded { title } }'
    createClient({ url: '/graphql' }).subscribe({ query }, { next: ({ data }) => seen.push(data), error() {}, complete() {} })
    window.other = new WebSocket('/plain', 'graphql-transport-ws')`
  const plain = { graphql: '/plain', operations: { A: { response: { body: { data: {} } } } } }
  const { url } = await app(
    { ...files, 'contracts/plain.json': plain, 'main.js': main },
    { packages: ['entente', 'graphql-ws'] },
  )
  await page.goto(url)
  await expect.poll(() => page.evaluate('window.seen')).toEqual([{ postAdded: { title: expect.any(String) } }])
  expect(await page.evaluate('Object.getPrototypeOf(other) === WebSocket.prototype')).toBe(true)
  await expect((await openPanel(page, 'Requests')).getByRole('listitem')).toHaveText([/SUB\s*OnPost/])
})
