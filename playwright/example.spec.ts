import { expect, test } from './panel/shop.ts'

test('a visitor finds a tea, reads its reviews and fills the cart', async ({ shop, page }) => {
  await page.goto(shop)
  await page.getByRole('link', { name: /Spring Sencha/ }).click()
  await expect(page.getByRole('img', { name: /of 5 stars/ }).first()).toBeVisible()
  await page.getByRole('button', { name: 'Add to cart' }).click()
  await page.getByRole('link', { name: 'View your cart' }).click()
  await page.getByRole('button', { name: 'One more Spring Sencha' }).click()
  await expect(page.locator('.total')).toContainText('€51.00')
  await page.getByRole('button', { name: 'Remove Golden Assam' }).click()
  await expect(page.locator('.total')).toContainText('€29.00')
  await page.reload()
  await expect(page.locator('.total')).toContainText('€29.00')
  expect(await page.evaluate(() => entente.calls().filter((call) => call.miss || call.breaches))).toEqual([])
})

test('signing in and out changes who the shop sees', async ({ shop, page }) => {
  await page.goto(`${shop}?entente=wrong-password#/sign-in`)
  await page.getByLabel('Email').fill('guest@steep.test')
  await page.getByLabel('Password', { exact: true }).fill('oolong')
  await page.keyboard.press('Enter')
  await expect(page.locator('main').getByRole('alert')).toContainText('do not match')
  await page.evaluate(() => entente.use())
  await page.keyboard.press('Enter')
  await page.getByRole('button', { name: 'Sign out' }).click()
  await expect(page.getByRole('link', { name: 'Sign in' })).toBeVisible()
})

test('the shop shows its loading, empty and failed states', async ({ shop, page }) => {
  const main = page.locator('main')
  await page.goto(`${shop}?entente=loading`)
  await expect(main.getByRole('status', { name: 'Loading' })).toBeVisible()
  await page.goto(`${shop}?entente=empty`)
  await expect(main).toContainText('The shelves are empty')
  await page.goto(`${shop}?entente=offline`)
  await expect(main.getByRole('alert')).toContainText('cannot be reached')
  await page.evaluate(() => entente.use())
  await main.getByRole('button', { name: 'Try again' }).click()
  await expect(main.getByRole('listitem')).toHaveCount(6)
})

for (const scenario of ['long', 'sparse']) {
  test(`every view fits a phone under "${scenario}"`, async ({ shop, page }) => {
    await page.setViewportSize({ width: 360, height: 740 })
    for (const view of ['', 'teas/1', 'cart']) {
      await page.goto(`${shop}?entente=${scenario},signed-in#/${view}`)
      await expect(page.locator(view ? (view === 'cart' ? '.line' : '.reviews li') : '.card').first()).toBeVisible()
      await expect(page.locator('main')).not.toContainText(/undefined|null|NaN/)
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360)
    }
  })
}
