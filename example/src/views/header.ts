import { getCart, getCustomer, signOut, writes } from '../api.ts'
import { el } from '../element.ts'

export function header(): HTMLElement {
  const count = el('span.count', { hidden: true })
  const account = el('span.account')

  async function showCount(): Promise<void> {
    const lines = await getCart().catch(() => [])
    count.textContent = String(lines.reduce((sum, { quantity }) => sum + quantity, 0))
    count.hidden = !lines.length
  }

  async function showAccount(): Promise<void> {
    const customer = await getCustomer().catch(() => undefined)
    if (!customer) return account.replaceChildren(el('a', { href: '#/sign-in' }, 'Sign in'))
    const leave = el('button.plain', { onclick: () => signOut().catch(showAccount) }, 'Sign out')
    account.replaceChildren(el('span.customer', {}, customer.name), leave)
  }

  const refresh = (): void => void Promise.all([showCount(), showAccount()])
  writes.addEventListener('change', refresh)
  refresh()
  return el(
    'header.header',
    {},
    el('a.brand', { href: '#/' }, 'Steep'),
    el('nav', {}, el('a', { href: '#/' }, 'Teas'), el('a', { href: '#/cart' }, 'Cart ', count), account),
  )
}
