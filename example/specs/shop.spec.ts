import { expect, test } from 'entente/playwright'

test('a tea goes into the cart', async ({ page, mock }) => {
  await page.goto('/#/teas/4')
  await page.getByRole('button', { name: 'Add to cart' }).click()
  await expect(mock).toHaveBeenRequested('POST /api/cart', { body: { productId: 4, quantity: 1 }, times: 1 })
  await page.goto('/#/cart')
  await page.reload()
  await expect(page.getByRole('link', { name: 'Earl Grey' })).toBeVisible()
})

test('signing in shows the customer', async ({ page }) => {
  await page.goto('/#/sign-in')
  await page.getByLabel('Email').fill('guest@steep.test')
  await page.getByLabel('Password').fill('oolong')
  await page.getByRole('button', { name: 'Sign in' }).click()
  await expect(page.getByRole('button', { name: 'Sign out' })).toBeVisible()
})

test('a failed list can be tried again', async ({ page, mock }) => {
  mock.override('products', { status: 503, body: { error: 'Back in a minute.' }, times: 1 })
  await page.goto('/')
  await expect(page.getByRole('alert')).toContainText('Back in a minute.')
  await page.getByRole('button', { name: 'Try again' }).click()
  await expect(page.getByRole('heading', { name: 'Earl Grey' })).toBeVisible()
})

test.describe('with nothing to sell', () => {
  test.use({ entente: { scenarios: ['empty'] } })

  test('the shop says so', async ({ page }) => {
    await page.goto('/')
    await expect(page.getByText('The shelves are empty')).toBeVisible()
  })
})

test('advice that breaks off can be asked for again', async ({ page, mock }) => {
  mock.override('advice', { every: 10 })
  mock.pin('advice', 'interrupted')
  await page.goto('/#/teas/4')
  await page.getByRole('button', { name: 'How do I brew it?' }).click()
  await expect(page.getByText('The answer broke off')).toBeVisible()
  mock.pin('advice')
  await page.getByRole('button', { name: 'How do I brew it?' }).click()
  await expect(page.getByText('pour as soon as you like it')).toBeVisible()
})
