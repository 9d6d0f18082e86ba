import type { StoryContext } from '@storybook/html-vite'
import type { EntenteContext, EntenteParameters } from 'entente/storybook'
import { expect, waitFor } from 'storybook/test'
import { cart } from '../src/views/cart.ts'

export default { title: 'Cart', render: cart }

const patiently = { timeout: 10_000 }

export const OneLine = {}

export const AddingOne = {
  parameters: {
    entente: {
      stores: { cart: [{ productId: 4, name: 'Earl Grey', price: 9.5, quantity: 1 }] },
    } satisfies EntenteParameters,
  },
  async play({ canvas, userEvent, mock }: StoryContext & EntenteContext): Promise<void> {
    await userEvent.click(await canvas.findByLabelText('One more Earl Grey', {}, patiently))
    await waitFor(() => expect(mock.store('cart').list()).toMatchObject([{ quantity: 2 }]), patiently)
  },
}
