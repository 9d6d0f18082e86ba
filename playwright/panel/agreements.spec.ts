import { fetchIn } from '../support/app.ts'
import { expect, test } from './shop.ts'
import { launcherOf, openPanel, reloading, showTab } from './steps.ts'

test('agreements are searched, grouped, counted and pinned', async ({ shop, page }) => {
  await page.goto(shop)
  const panel = await openPanel(page, 'Agreements')
  await panel.getByRole('searchbox').fill('tea get')
  await expect(panel.getByRole('heading', { level: 3 })).toHaveText([
    'contracts/products.ts',
    'contracts/reviews.json5',
  ])
  await panel.getByLabel('Grouping').selectOption('By tag')
  await expect(panel.getByRole('heading', { level: 3 })).toHaveText(['catalogue'])
  await expect(panel.getByRole('button', { name: 'All teas' })).toContainText('1 hit')

  const pin = panel.getByLabel('Pin a scenario for products')
  await reloading(page, () => pin.selectOption('sold-out'))
  await expect(page.locator('.badge', { hasText: 'Sold out' })).toHaveCount(6)
  await expect(pin).toHaveValue('sold-out')
  await expect(launcherOf(page)).toContainText('1 pin')
  await showTab(page, 'Scenarios')
  await reloading(page, () => panel.getByRole('button', { name: 'Remove the pin of products' }).click())
  await expect(page.locator('.badge')).toHaveText(['New harvest', 'Small batch'])
})

test('an edit outlasts the reload, and a dishonest one must be meant', async ({ app, page }) => {
  await page.goto(
    (await app({ 'contracts/a.yaml': 'id: price\nrequest: { path: /api/price }\nresponse: { body: { total: 5 } }' }))
      .url,
  )
  const panel = await openPanel(page, 'Agreements')
  await panel.getByRole('button', { name: '/api/price' }).click()
  const apply = () => panel.getByRole('button', { name: 'Apply', exact: true }).click()
  for (const [field, text, message] of [
    ['Delay', 'soon', 'Write the delay in milliseconds'],
    ['Delay', '9-1', 'Write the shorter delay first: 1-9'],
    ['Status', '99', 'from 200 to 599'],
    ['Body', '{', 'not valid JSON'],
  ]) {
    await panel.getByLabel(field).fill(text)
    await apply()
    await expect(panel.getByRole('alert')).toContainText(message)
    await expect(panel.getByRole('button', { name: 'Apply unchecked' })).toHaveCount(0)
    await panel.getByLabel(field).fill('')
  }

  await panel.getByLabel('Status').fill('202')
  await panel.getByLabel('Delay').fill('1-2')
  await panel.getByLabel('Body').fill('{ "total": "five" }')
  await apply()
  await expect(panel.getByRole('alert')).toContainText('body.total: expected a number, got "five"')
  expect(await fetchIn(page, '/api/price')).toEqual({ total: 5 })
  await reloading(page, () => panel.getByRole('button', { name: 'Apply unchecked' }).click())
  expect(await fetchIn(page, '/api/price')).toEqual({ total: 'five' })
  expect(await page.evaluate(() => entente.calls()[0].response.status)).toBe(202)
  await expect(panel.getByLabel('Delay')).toHaveValue('1-2')
  await expect(launcherOf(page)).toContainText('1 edit')

  await reloading(page, () => panel.getByRole('button', { name: 'Remove edit' }).click())
  expect(await fetchIn(page, '/api/price')).toEqual({ total: 5 })
})
