import { answers, description, json, object, shop, text } from '../../test/openapi/described.ts'
import { expect, fetchIn, test } from '../support/app.ts'
import { recordsTab } from './library.ts'
import { openPanel, reloading, showTab } from './steps.ts'

test('a description is a backend in the page, whose records outlast a reload', async ({ app, page }) => {
  await page.goto((await app({ 'api.json': shop }, { options: { contracts: 'api.json' } })).url)
  const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: '{"email":"kim@shop.test"}' }
  const order = await fetchIn(page, '/orders', init)
  await fetchIn(page, '/orders/1', { method: 'DELETE' })
  await page.reload()
  expect(await fetchIn(page, `/orders/${order.id}`)).toEqual(order)
  expect(await fetchIn(page, '/orders/1')).toMatchObject({ status: 404 })
  expect(await fetchIn(page, `/orders/${order.id}/notes`)).toEqual([])
  const panel = await openPanel(page, 'Records')
  await expect(panel).toContainText('kim@shop.test')
})

test("a description's record is edited within its schema, and the API answers just that", async ({ app, page }) => {
  const api = structuredClone(shop)
  api.components.schemas.Order.properties.email = { type: 'string', pattern: '^\\w+@shop\\.test$' }
  await page.goto((await app({ 'api.json': api }, { options: { contracts: 'api.json' } })).url)
  const order = await fetchIn(page, '/orders/1')
  await openPanel(page, 'Records')
  const { panel, rows, click, field, showStore } = recordsTab(page)
  await showStore('orders')
  await rows.first().click()
  await click('Edit')
  await field('email').fill('nobody')
  await click('Save')
  await expect(panel.getByRole('alert')).toContainText('email: expected')
  await field('email').fill('kim@shop.test')
  await field('status').selectOption('paid')
  await field('total').fill('12.5')
  await reloading(page, () => click('Save'))
  expect(await fetchIn(page, '/orders/1')).toEqual({ ...order, email: 'kim@shop.test', status: 'paid', total: 12.5 })
})

test('the scenarios of hundreds of operations are grouped by status', async ({ app, page }) => {
  const operation = { responses: { ...answers(text).responses, 404: json(object({ text })), 500: {} } }
  const paths = Array.from({ length: 300 }, (_, at) => [`/a${at}`, { get: operation }])
  await page.goto((await app({ 'contracts/api.json': description(Object.fromEntries(paths)) })).url)
  const panel = await openPanel(page)
  await showTab(page, 'Scenarios')
  await expect(panel).toContainText(/By status\s*404\s*Changes 300 agreements.*500\s*Changes 300/s)
})
