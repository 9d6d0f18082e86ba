import { readFileSync } from 'node:fs'
import { expect, fetchIn, test } from '../support/app.ts'
import { launcherOf, openPanel } from './steps.ts'

const order = {
  'contracts/order.yaml': `id: order
request: { path: /api/orders/:id, query: { view: full } }
response: { body: { id: '{:id}', total: 5 } }
scenarios:
  free: { patch: { total: 0 } }
`,
}

test('details explain an answer and a broken schema, and show markup as text', async ({ app, page }) => {
  const strict = {
    request: { path: '/api/count/:n', values: { n: 1 } },
    response: { body: { n: '{:n}' }, schema: { properties: { n: { maxLength: 1 } } } },
  }
  await page.goto(`${(await app({ ...order, 'contracts/strict.json': strict })).url}?entente=free`)
  const panel = await openPanel(page, 'Requests')
  const markup = '<img src=x onerror=document.title=1>'
  await fetchIn(page, `/api/orders/${encodeURIComponent(markup)}?view=full`, { headers: { 'x-note': markup } })
  await fetchIn(page, '/api/count/12')
  await expect(panel.getByRole('listitem')).toHaveText([/GET.*breaks schema.*200/s, /GET.*order · free.*200.*\d m?s/s])

  await panel.getByRole('button', { name: '/api/orders' }).click()
  const details = panel.getByRole('group', { name: 'Details' })
  await expect(details).toContainText('scenario: free')
  await expect(details).toContainText(new RegExp(`Bound values\\s*id\\s*${markup}`))
  expect(JSON.parse(await details.locator('pre').textContent())).toEqual({ id: markup, total: 0 })
  await expect(panel.locator('img')).toHaveCount(0)

  await panel.getByRole('button', { name: 'Back' }).click()
  await panel.getByRole('button', { name: 'Problems' }).click()
  await panel.getByRole('listitem').getByRole('button').click()
  await expect(details.getByRole('rowheader')).toHaveText(['body.n'])
})

test('a form that has just opened leaves the focus where the user has put it', async ({ app, page }) => {
  await page.goto((await app(order, { options: { unmatched: 'reject' } })).url)
  await fetchIn(page, '/api/other')
  const panel = await openPanel(page, 'Requests')
  await panel.getByRole('button', { name: '/api/other' }).click()
  await expect(panel.getByRole('button', { name: 'Back' })).toBeFocused()
  await panel.getByRole('button', { name: 'Save as agreement' }).evaluate(async (button) => {
    const root = button.getRootNode()
    const field = () => root.querySelector('entente-save-form')?.shadowRoot?.querySelector('textarea')
    button.click()
    // The form renders in microtasks, so no frame passes here.
    for (let turn = 0; turn < 1000 && !field(); turn++) await undefined
    field().focus()
    await new Promise(requestAnimationFrame)
  })
  await expect(panel.getByLabel('Response body (JSON)')).toBeFocused()
})

test('a miss shows its differences, and is saved as an agreement that answers', async ({ app, page }) => {
  await page.goto((await app(order, { options: { unmatched: 'reject' }, vite: { base: '/shop/' } })).url)
  await fetchIn(page, '/api/orders/7?view=brief')
  const panel = await openPanel(page, 'Requests')
  await panel.getByRole('button', { name: 'Nearest: order' }).click()
  await expect(panel.getByRole('row').last().locator('th, td')).toHaveText(['query.view', '"full"', '"brief"'])
  await expect(panel.getByRole('button', { name: 'Open contracts/order.yaml:1 in the editor' })).toBeVisible()

  await panel.getByRole('button', { name: 'Save as agreement' }).click()
  await panel.getByLabel('Response body (JSON)').fill('{ "id": 7 }')
  await panel.getByLabel('File name').fill('order.yaml')
  await page.keyboard.press('Enter')
  await expect(panel.getByRole('alert')).toContainText('exists already')
  await panel.getByLabel('File name').fill('brief.yaml')
  await page.keyboard.press('Enter')
  await expect(panel.getByRole('status')).toContainText('contracts/brief.yaml')
  await expect(launcherOf(page)).toHaveText('Entente 1 miss')
  await expect.poll(() => fetchIn(page, '/api/orders/7?view=brief')).toEqual({ id: 7 })
})

test('drift is marked by field, and real answers are saved as a scenario and as an agreement', async ({
  app,
  page,
}) => {
  const real = { id: '7', total: 'five', token: 'made-up-token' }
  const backend = {
    name: 'backend',
    configureServer: ({ middlewares }) =>
      void middlewares.use('/api', (_, response) =>
        response.setHeader('content-type', 'application/json').end(JSON.stringify(real)),
      ),
  }
  const { url, path } = await app(order, { vite: { plugins: [backend] } })
  await page.goto(`${url}?entente=live`)
  const panel = await openPanel(page, 'Requests')
  expect(await fetchIn(page, '/api/orders/7?view=full')).toEqual(real)
  await panel.getByRole('listitem').getByRole('button', { name: 'drift' }).click()
  await expect(panel.getByRole('row').last().locator('th, td')).toHaveText(['body.total', 'a number', '"five"'])

  await panel.getByRole('button', { name: 'Save as scenario' }).click()
  await panel.getByRole('button', { name: 'Save', exact: true }).click()
  await expect(panel.getByRole('status')).toContainText('Saved')
  expect(readFileSync(path('contracts/order.yaml'), 'utf8')).toContain(`${order['contracts/order.yaml']}  recorded:`)
  await expect.poll(() => page.evaluate(() => entente.scenarios().map(({ name }) => name))).toContain('recorded')

  await panel.getByRole('button', { name: 'Back' }).click()
  await fetchIn(page, '/api/invoices')
  await panel.getByRole('button', { name: /invoices.*miss 200/ }).click()
  await panel.getByRole('button', { name: 'Save as agreement' }).click()
  await panel.getByRole('button', { name: 'Save', exact: true }).click()
  await page.evaluate(() => entente.use('recorded'))
  await expect.poll(() => fetchIn(page, '/api/invoices')).toEqual({ ...real, token: 'redacted' })
  expect(await fetchIn(page, '/api/orders/7?view=full')).toEqual({ ...real, token: 'redacted' })
})

test('10,000 agreements and a full journal take a bounded DOM', async ({ app, page }) => {
  await page.goto((await app(order, { options: { unmatched: 'reject' } })).url)
  const panel = await openPanel(page)
  await page.evaluate(async () => {
    const agreement = (_, n) => ({
      request: { path: `/api/n/${n}` },
      response: { body: n },
      scenarios: { [`s${n}`]: {} },
    })
    entente.add(Array.from({ length: 10_000 }, agreement))
    for (let n = 0; n < 1200; n++) await entente.handle(new Request(`/api/n/${n}`))
  })
  for (const [tab, last] of [
    ['Scenarios', 'live'],
    ['Agreements', '/api/orders/:id'],
    ['Requests', '/api/n/200'],
  ]) {
    await panel.getByRole('tab', { name: tab }).click()
    await panel.locator('[data-at] [data-focus]').first().press('End')
    await expect(panel.getByRole('listitem').last()).toContainText(last)
    await expect(panel.getByRole('listitem').last()).toBeInViewport()
    expect(await panel.locator('*').count()).toBeLessThan(1000)
  }
  await expect(panel).toContainText('The latest 1,000 of 1,200')

  await panel.locator('entente-rows').evaluate((list) => list.scrollTo(0, 4800))
  const watched = panel.getByRole('button', { name: '/api/n/1095' })
  await expect(watched).toBeInViewport()
  const place = await watched.boundingBox()
  await page.evaluate(() => Promise.all([1, 2, 3].map((n) => entente.handle(new Request(`/api/n/${n}`)))))
  await expect(panel).toContainText('of 1,203')
  expect(await watched.boundingBox()).toEqual(place)
  await panel.getByRole('searchbox').fill('get')
  await expect(panel.getByRole('listitem').first()).toContainText('/api/n/3')
})
