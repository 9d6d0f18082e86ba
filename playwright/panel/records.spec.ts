import { fetchIn } from '../support/app.ts'
import { recordsTab } from './library.ts'
import { expect, test } from './shop.ts'
import { cancelReloads, launcherOf, openPanel, panelOf, reloading, showTab } from './steps.ts'

const FILES = {
  'contracts/a.yaml': `
- store:
    name: users
    fields: { email: email, role: string }
    unique: [email]
    records: [{ email: admin@shop.test, role: admin }, { email: member@shop.test, role: member }]
- { id: users, request: { path: /api/users }, action: { list: users } }
- { id: me, request: { path: /api/me }, auth: { store: users }, response: { body: "{:user.role}" } }
`,
}

test('the chosen user outlasts a reload, travels in a link, and goes with a reset', async ({ app, page, browser }) => {
  const { url } = await app(FILES)
  await page.goto(url)
  const panel = await openPanel(page)
  await reloading(page, () => panel.getByLabel('Signed in as').selectOption('member@shop.test · member'))
  expect(await fetchIn(page, '/api/me')).toBe('member')
  await expect(launcherOf(page)).toContainText('as member@shop.test')
  await showTab(page, 'Requests')
  await panel.getByRole('button', { name: '/api/me' }).click()
  await expect(panel.locator('dl').first()).toContainText('User2')

  const other = await (await browser.newContext()).newPage()
  await other.goto(`${url}?entente-user=users,1`)
  expect(await fetchIn(other, '/api/me')).toBe('admin')
  await other.context().close()

  await showTab(page, 'Scenarios')
  const reset = panel.getByRole('button', { name: 'Reset' })
  await expect(reset).toHaveAccessibleDescription(/records and cookies/)
  await reloading(page, () => reset.click())
  expect(await fetchIn(page, '/api/me')).toHaveProperty('error')
})

test('records are shown as they change, and reset', async ({ shop, page }) => {
  await cancelReloads(page)
  await page.goto(`${shop}#/teas/1`)
  await openPanel(page, 'Records')
  const { panel, rows, click, showStore, openRecord } = recordsTab(page)
  await showStore('cart')
  await page.getByRole('button', { name: 'Add to cart' }).press('Enter')
  await openRecord('Spring Sencha')
  await expect(panel.locator('pre')).toContainText('"price": 14.5')
  await click('Back')
  await click('Reset records')
  await expect(rows).toHaveText([/Golden Assam/])
  expect(await fetchIn(page, '/api/cart')).toHaveLength(1)
})

test('the body editor takes the free height', async ({ app, page }) => {
  await page.setViewportSize({ width: 1000, height: 900 })
  await page.goto((await app(FILES)).url)
  const panel = await openPanel(page, 'Agreements')
  await panel.getByRole('button', { name: '/api/me' }).click()
  const [sheet, apply] = await Promise.all(
    [panel.locator('entente-sheet'), panel.getByRole('button', { name: 'Apply' })].map((one) => one.boundingBox()),
  )
  expect(sheet.y + sheet.height - apply.y - apply.height).toBeLessThan(24)
})

test("the button steps off a drawer's Submit button, and comes back", async ({ app, page }) => {
  const drawer = `<aside hidden style="position: fixed; inset: 0 0 0 auto; width: 400px; background: #eee">
    <button style="position: absolute; right: 20px; bottom: 20px" onclick="this.parentNode.hidden = true">Submit</button></aside>`
  await page.goto(
    (await app({ ...FILES, 'index.html': `<!doctype html><body style="height: 300vh">${drawer}</body>` })).url,
  )
  const home = await launcherOf(page).boundingBox()
  await page.locator('aside').evaluate((aside) => (aside.hidden = false))
  await page.getByRole('button', { name: 'Submit' }).click()
  await expect(page.locator('aside')).toBeHidden()
  await page.mouse.move(0, 0)
  await expect.poll(() => launcherOf(page).boundingBox()).toEqual(home)
})

test('the option panel.corner places the button', async ({ app, page }) => {
  await page.goto((await app(FILES, { options: { panel: { corner: 'top-left' } } })).url)
  await expect(panelOf(page).locator('[data-corner]')).toHaveAttribute('data-corner', 'top left')
})
