/** What the panel says of calls that go to a real backend, and how it saves them. */
import { readFileSync } from 'node:fs'
import { expect, fetchIn, test } from '../support/app.ts'
import { send } from './library.ts'
import { launcherOf, openPanel } from './steps.ts'

const contracts = {
  'contracts/a.yaml': `
- { id: case, request: { path: /real/case/:name }, response: { body: { total: 5 } } }
- { id: page, request: { path: /api/page }, response: { body: { total: 5 } } }
- id: note
  request: { method: POST, path: /api/notes, schema: { required: [text] } }
  response: { status: 201 }
- id: feed
  request: { path: /api/feed }
  response: { stream: sse, messages: [{ data: hello }], end: never }
`,
  'contracts/b.js': `export default { id: 'sum', request: { path: '/real/sum' }, response: () => ({ body: { sum: 1 } }) }`,
}

function backend() {
  const held = []
  const handle = (request, response) => {
    const json = (body, status = 200) =>
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body))
    const { pathname, searchParams } = new URL(request.url, 'http://localhost')
    const [, kind, name] = pathname.split('/')
    if (kind === 'sum') return json({ error: 'The database is down.' }, 500)
    if (name === 'crashes') return json({ error: 'The database is down.' }, 500)
    if (name === '404') return json({ error: 'Nobody' }, 404)
    if (kind === 'search') return request.on('data', (sent) => json({ found: JSON.parse(sent).q }))
    if (name === 'hangs') return held.push(() => json({ total: 1 }))
    if (name === 'gateway') return response.writeHead(502).end()
    if (name === 'lost') return request.socket.destroy()
    if (kind === 'case') return json({ total: 'five' })
    if (kind === 'users') return json({ id: Number(name), name: `User ${name}`, token: 'made-up-token' })
    json({ page: searchParams.get('page') })
  }
  return {
    held,
    plugin: { name: 'backend', configureServer: ({ middlewares }) => void middlewares.use('/real', handle) },
  }
}

for (const transport of ['worker', 'page'])
  test(`drift, a backend's error, no backend and a hanging call are told apart with the ${transport}`, async ({
    app,
    page,
  }) => {
    const { held, plugin } = backend()
    await page.goto(
      `${(await app(contracts, { options: { transport }, vite: { plugins: [plugin] } })).url}?entente=live`,
    )
    for (const path of ['/real/case/drifts', '/real/sum', '/api/page', '/real/case/gateway', '/real/case/lost'])
      await fetchIn(page, path).catch(() => {})
    await expect(launcherOf(page)).toHaveText('Entente live 1 drift')
    const hanging = fetchIn(page, '/real/case/hangs')
    const panel = await openPanel(page, 'Requests')
    const row = panel.getByRole('button', { name: '/real/case/hangs' })
    await expect(row).toHaveText(/live pending\s*$/)
    await expect.poll(() => held.length).toBe(1)
    held[0]()
    await hanging
    await expect(row).toHaveText(/live 200\s*[\d.]+ m?s/)

    await panel.getByRole('button', { name: 'Problems' }).click()
    await expect(panel.getByRole('listitem')).toHaveText([
      /lost.*no backend/s,
      /gateway.*no backend/s,
      /page.*no backend/s,
      /sum.*backend error 500/s,
      /drifts.*drift 200/s,
    ])
    await panel.getByRole('button', { name: '/api/page' }).click()
    await expect(panel.getByRole('group', { name: 'Details' })).toContainText('No backend answered')
    await expect(panel.getByRole('button', { name: 'Save as' })).toHaveCount(0)
  })

test('a refused request and a broken stream are problems, and a typed message outlasts its stream', async ({
  app,
  page,
}) => {
  await page.goto((await app(contracts)).url)
  await fetchIn(page, '/api/notes', { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{}' })
  await page.evaluate(() => {
    const source = new EventSource('/api/feed')
    source.onerror = () => source.close()
  })
  const panel = await openPanel(page, 'Requests')
  await panel.getByRole('button', { name: '/api/feed' }).click()
  await panel.getByLabel('Message', { exact: true }).fill('half a thought')
  await panel.getByRole('button', { name: 'Break' }).click()
  await expect(panel).toContainText('The connection broke off.')
  await expect(panel.getByLabel('Message', { exact: true })).toHaveValue('half a thought')
  await panel.getByRole('button', { name: 'Back' }).click()
  await panel.getByRole('button', { name: 'Problems' }).click()
  await expect(panel.getByRole('listitem')).toHaveText([/feed\s+broken\s+[\d.]+ m?s/s, /invalid 422/])
})

test('a visit is previewed and saved in one step, and then answers without the backend', async ({ app, page }) => {
  const { url, path } = await app(contracts, { vite: { plugins: [backend().plugin] } })
  await page.goto(`${url}?entente=live`)
  for (const path of ['users/7', 'users/8', 'list?page=1&_=1767225600001', 'list?page=2&_=1767225600002', 'case/known'])
    await fetchIn(page, `/real/${path}`)
  await fetchIn(page, '/api/nowhere')
  const panel = await openPanel(page, 'Requests')
  await expect(panel).toContainText('No agreement covers 4 real answers.')
  await panel.getByRole('button', { name: 'Record this visit' }).click()
  await expect(panel.getByRole('group', { name: 'GET /real/users/:id' }).first()).toContainText(
    'Redacted: response.body.token',
  )
  const list = panel.getByRole('group', { name: 'GET /real/list' }).first()
  await expect(list.getByLabel('query.page')).toBeChecked()
  await expect(list.getByLabel('a cache buster')).not.toBeChecked()
  await panel.getByRole('button', { name: 'Save', exact: true }).click()
  await expect(panel.getByRole('status')).toContainText('contracts/recorded.yaml')
  expect(readFileSync(path('contracts/recorded.yaml'), 'utf8')).not.toContain('made-up-token')

  await page.evaluate(() => entente.use())
  await expect.poll(() => fetchIn(page, '/real/users/8')).toEqual({ id: 8, name: 'User 8', token: 'redacted' })
  expect((await fetchIn(page, '/real/users/9')).token).toBe('redacted')
  expect(await fetchIn(page, '/real/list?page=2&_=1767225609999')).toEqual({ page: '2' })
  expect(await page.evaluate(() => entente.calls().at(-1).outcome)).toBe('answered')
})

test('a saved miss answers the next such request, as loosely as the preview says', async ({ app, page }) => {
  await page.goto((await app(contracts, { options: { unmatched: 'reject' } })).url)
  const search = (query) => fetchIn(page, `/api/search?${query}`)
  await search('q=green+tea&shelf=top&lang=en&_=1767225600001')
  const panel = await openPanel(page, 'Requests')
  await panel.getByRole('button', { name: '/api/search' }).click()
  await panel.getByRole('button', { name: 'Save as agreement' }).click()
  await panel.getByLabel('Response body (JSON)').fill('{ "hits": 3 }')
  await expect(panel.getByLabel('free text')).not.toBeChecked()
  await panel.getByLabel('query.lang').uncheck()
  await panel.getByRole('button', { name: 'Save', exact: true }).click()
  await expect.poll(() => search('q=black&shelf=top&lang=fr&_=1767225600002')).toEqual({ hits: 3 })
  expect(await search('shelf=low')).toHaveProperty('nearest')

  const firstMessage = () =>
    page.evaluate(
      () =>
        new Promise((resolve) => {
          const source = new EventSource('/api/ticks')
          source.onmessage = source.onerror = ({ data }) => resolve(source.close() ?? data)
        }),
    )
  expect(await firstMessage()).toBeUndefined()
  await panel.getByRole('button', { name: 'Back' }).click()
  await panel.getByRole('button', { name: '/api/ticks' }).click()
  await panel.getByRole('button', { name: 'Save as agreement' }).click()
  await panel.getByLabel('Response body (JSON)').fill('{ "tick": 1 }')
  await panel.getByRole('button', { name: 'Save', exact: true }).click()
  await expect.poll(firstMessage).toBe('{"tick":1}')
})

test('a visit keeps each search, and names the errors that it leaves out', async ({ app, page }) => {
  await page.goto(`${(await app(contracts, { vite: { plugins: [backend().plugin] } })).url}?entente=live`)
  const search = (q) => send(page, 'POST', '/real/search', { q })
  for (const word of ['tea', 'rum']) await search(word)
  for (const path of ['users/404', 'case/crashes']) await fetchIn(page, `/real/${path}`)
  const panel = await openPanel(page, 'Requests')
  await expect(panel.getByRole('button', { name: '/real/case/crashes' })).toContainText('backend error')
  await panel.getByRole('button', { name: 'Record this visit' }).click()
  await expect(panel).toContainText('Calls that got an error are left out: GET /real/users/404.')
  await panel.getByRole('button', { name: 'Save', exact: true }).click()
  await expect
    .poll(() => page.evaluate(() => entente.agreements().filter(({ path }) => path === '/real/search').length))
    .toBe(2)
  await page.evaluate(() => entente.use())
  expect([await search('rum'), await search('tea')]).toEqual([{ found: 'rum' }, { found: 'tea' }])
})
