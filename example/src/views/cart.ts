import { type CartLine, getCart, getTotal, removeLine, setQuantity } from '../api.ts'
import { el } from '../element.ts'
import { money } from '../money.ts'
import { backToShop, loading, notice, skeleton } from '../states.ts'

function row(line: CartLine, change: (request: Promise<unknown>) => void): HTMLElement {
  const { id, productId, name, price, quantity } = line
  const step = (sign: string, by: number, word: string): HTMLElement =>
    el(
      'button',
      {
        id: `line-${id}-${word}`,
        ariaLabel: `One ${word} ${name}`,
        onclick: () => change(quantity + by ? setQuantity(line, quantity + by) : removeLine(line)),
      },
      sign,
    )
  return el(
    'li.line',
    {},
    el('div', {}, el('a', { href: `#/teas/${productId}` }, name), el('p.quiet', {}, `${money(price)} each`)),
    el('div.stepper', {}, step('−', -1, 'less'), el('span', {}, String(quantity)), step('+', 1, 'more')),
    el('span.amount', {}, money(price * quantity)),
    el('button.plain', { ariaLabel: `Remove ${name}`, onclick: () => change(removeLine(line)) }, 'Remove'),
  )
}

function contents([lines, { total }]: [CartLine[], { total: number }], reload: () => Promise<void>): HTMLElement {
  if (!lines.length) return notice('Your cart is empty', 'A pot of something would fix that.', backToShop())
  const problem = el('p.problem', { role: 'alert' })
  async function change(request: Promise<unknown>): Promise<void> {
    const focused = document.activeElement?.id
    try {
      await request
      await reload()
      if (focused) document.getElementById(focused)?.focus()
    } catch (error) {
      problem.textContent = (error as Error).message
    }
  }
  return el(
    'div',
    {},
    el('ul', {}, ...lines.map((line) => row(line, change))),
    el('p.spread.total', {}, el('span', {}, 'Total'), el('span', {}, money(total))),
    problem,
  )
}

export function cart(): HTMLElement {
  const load = (): Promise<[CartLine[], { total: number }]> => Promise.all([getCart(), getTotal()])
  return el('section.cart', {}, el('h1', {}, 'Your cart'), loading(skeleton('rows', 3), load, contents))
}
