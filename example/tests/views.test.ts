/** Component tests. The contracts answer every request, and each test starts from a reset. */
import { mock } from 'entente/vitest'
import { expect, test } from 'vitest'
import { cart } from '../src/views/cart.ts'
import { productList } from '../src/views/product-list.ts'

const textOf = (view: HTMLElement, selector: string) => (): string | undefined =>
  view.querySelector(selector)?.textContent

async function press(view: HTMLElement, label: string): Promise<void> {
  const find = (): HTMLElement | null => view.querySelector(`button[aria-label="${label}"]`)
  await expect.poll(find).not.toBeNull()
  find()?.click()
}

test('the list shows a card for each tea', async () => {
  const view = productList()
  await expect.poll(() => view.querySelectorAll('.card')).toHaveLength(6)
})

test('an empty shop says so', async () => {
  mock.use('empty')
  await expect.poll(textOf(productList(), '.notice h2')).toBe('The shelves are empty')
})

test('the list can be loaded again after a failure', async () => {
  mock.override('products', { fault: 'network', times: 1 })
  const view = productList()
  await expect.poll(textOf(view, '[role=alert]')).toContain('The shop cannot be reached')
  view.querySelector('button')?.click()
  await expect.poll(() => view.querySelectorAll('.card')).toHaveLength(6)
})

test('one more of a tea is saved, and shown', async () => {
  const view = cart()
  await press(view, 'One more Golden Assam')
  await expect(mock).toHaveBeenRequested('PATCH /api/cart/:id', { body: { quantity: 3 } })
  await expect.poll(textOf(view, '.stepper span')).toBe('3')
})

test('removing the last line empties the cart', async () => {
  const view = cart()
  await press(view, 'Remove Golden Assam')
  await expect.poll(textOf(view, '.notice h2')).toBe('Your cart is empty')
  expect(mock.store('cart').list()).toEqual([])
})
