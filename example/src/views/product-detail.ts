import { addToCart, getProduct, type Product } from '../api.ts'
import { el } from '../element.ts'
import { money } from '../money.ts'
import { loading, skeleton } from '../states.ts'
import { advice } from './advice.ts'
import { reviewList } from './reviews.ts'
import { tin } from './tin.ts'

function buyButton(product: Product): HTMLElement {
  const result = el(
    'p.quiet',
    { role: 'status' },
    product.stock > 0 && product.stock < 5 && `Only ${product.stock} left.`,
  )
  const button = el('button.button', { disabled: !product.stock }, product.stock ? 'Add to cart' : 'Sold out')
  button.onclick = async (): Promise<void> => {
    if (button.ariaDisabled) return
    button.ariaDisabled = 'true'
    try {
      await addToCart(product)
      result.replaceChildren('Added. ', el('a', { href: '#/cart' }, 'View your cart'))
    } catch (error) {
      result.replaceChildren(el('span.problem', {}, (error as Error).message))
    }
    button.ariaDisabled = null
  }
  return el('div.buy', {}, button, result)
}

function details(product: Product): HTMLElement {
  const { id, name, origin, price, description } = product
  return el(
    'article.detail',
    {},
    tin(product),
    el(
      'div',
      {},
      origin && el('p.quiet', {}, origin),
      el('h1', {}, name),
      el('p.price', {}, money(price), el('span.quiet', {}, ' for 100 g')),
      description && el('p.lead', {}, description),
      buyButton(product),
      advice(id),
      reviewList(id),
    ),
  )
}

export function productDetail(id: number): HTMLElement {
  return loading(skeleton('detail', 2), () => getProduct(id), details)
}
