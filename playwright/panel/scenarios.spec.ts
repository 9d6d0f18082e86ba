import { fetchIn } from '../support/app.ts'
import { expect, test } from './shop.ts'
import { cancelReloads, launcherOf, openPanel, panelOf, reloading } from './steps.ts'

test('two clicks reach a state, which the button shows until it is reset', async ({ shop, page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write'])
  await page.goto(shop)
  const panel = await openPanel(page)
  await reloading(page, () => panel.getByRole('switch', { name: 'empty' }).click())
  await expect(page.locator('main')).toContainText('The shelves are empty')
  await expect(panel.getByRole('switch', { name: 'empty' })).toBeChecked()
  await expect(panel.getByRole('switch', { name: 'empty' })).toBeFocused()

  await panel.getByRole('button', { name: 'Copy link' }).click()
  await expect(panel).toContainText('Link copied')
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(`${shop}?entente=empty&entente-seed=0`)

  await panel.getByRole('searchbox').fill('SIGN')
  await expect(panel.getByRole('switch')).toHaveCount(2)
  await panel.getByRole('button', { name: 'Close' }).click()
  await fetchIn(page, '/api/unknown')
  await expect(launcherOf(page)).toHaveText('Entente empty 1 miss')

  await openPanel(page)
  await reloading(page, () => panel.getByRole('button', { name: 'Reset' }).click())
  await expect(page.locator('.card')).toHaveCount(6)
  await expect(launcherOf(page)).toHaveAccessibleName('Entente')
})

const ping = {
  'contracts/ping.yaml':
    'id: ping\nrequest: { path: /api/ping }\nresponse: { body: up }\nscenarios: { down: { body: down } }',
}

test('an app can refetch in place of the reload, and code never causes one', async ({ app, page }) => {
  await cancelReloads(page)
  await page.goto((await app(ping)).url)
  const panel = await openPanel(page)
  await page.evaluate(() => entente.use('sparse'))
  await expect(panel.getByRole('switch', { name: 'sparse' })).toBeChecked()
  await panel.getByRole('switch', { name: 'down' }).click()
  await expect.poll(() => page.evaluate(() => switches)).toEqual([{ scenarios: ['sparse', 'down'], pins: {}, seed: 0 }])
  expect(await fetchIn(page, '/api/ping')).toBe('down')
})

test('a scenario that is gone leaves a notice, and nonsense in storage does no harm', async ({ app, page }) => {
  await page.addInitScript(() => {
    sessionStorage.setItem('entente:panel', '{"version":1,"open":"yes","tab":7,"scenarioFilter":{}}')
    Object.defineProperty(navigator, 'clipboard', { value: undefined })
  })
  await page.goto(`${(await app(ping)).url}?entente=gone`)
  await expect(launcherOf(page)).toContainText('1 notice')
  const panel = await openPanel(page)
  await expect(panel).toContainText('There is no scenario "gone"')
  await panel.getByRole('button', { name: 'Dismiss' }).click()
  await expect(launcherOf(page)).toHaveText('Entente')
  await panel.getByRole('button', { name: 'Copy link' }).click()
  await expect(panel.getByLabel('Text to copy')).toHaveValue(/\?entente=/)
})

test("a built site has the panel, without the dev server's actions", async ({ app, page }) => {
  await page.goto((await app(ping, { built: true, options: { build: true }, vite: { base: '/demo/' } })).url)
  const panel = await openPanel(page)
  await reloading(page, () => panel.getByRole('switch', { name: 'down' }).click())
  expect(await fetchIn(page, '/api/ping')).toBe('down')
  await fetchIn(page, '/api/pong')
  await panel.getByRole('tab', { name: 'Requests' }).click()
  await panel.getByRole('button', { name: '/api/pong' }).click()
  await expect(panel.getByText('contracts/ping.yaml:1')).toBeVisible()
  await expect(panelOf(page).getByRole('button', { name: /Save|editor/ })).toHaveCount(0)
})
