import { getProducts, type Product } from '../api.ts'
import { el } from '../element.ts'
import { money } from '../money.ts'
import { loading, notice, skeleton } from '../states.ts'
import { tin } from './tin.ts'

function card(product: Product): HTMLElement {
  const { id, name, price, origin } = product
  return el(
    'li',
    {},
    el(
      'a.card',
      { href: `#/teas/${id}` },
      tin(product),
      el('div.spread', {}, el('h2', {}, name), el('span', {}, money(price))),
      origin && el('p.quiet', {}, origin),
    ),
  )
}

export function productList(): HTMLElement {
  return el(
    'section',
    {},
    el('h1', {}, 'Good tea, nothing else'),
    el('p.lead', {}, 'Whole leaves from small gardens, packed the week they arrive.'),
    loading(skeleton('grid', 6), getProducts, (products) =>
      products.length
        ? el('ul.grid', {}, ...products.map(card))
        : notice('The shelves are empty', 'The next harvest is on its way. Please come back soon.'),
    ),
  )
}
