import { expect, test } from '@playwright/test'

test('signs up', async ({ page }) => {
  await page.goto('/')
  await page.getByLabel('Name').fill('Ann')
  await page.getByRole('button', { name: 'Sign up' }).click()
  await expect(page.getByRole('heading')).toHaveText('Ann of Tea House')
  await page.context().storageState({ path: 'e2e/.auth.json' })
})
