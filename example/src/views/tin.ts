import type { Product } from '../api.ts'
import { el } from '../element.ts'

/** The picture of a product, drawn in CSS. */
export function tin({ color, category, label, stock }: Product): HTMLElement {
  const badge = stock ? label : 'Sold out'
  const picture = el(
    'div.picture',
    {},
    el('div.tin', { ariaHidden: 'true' }, el('span', {}, category)),
    badge && el('span.badge', {}, badge),
  )
  picture.style.setProperty('--tea', color)
  return picture
}
