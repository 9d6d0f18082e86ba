import { getReviews, type Review } from '../api.ts'
import { el } from '../element.ts'
import { loading, skeleton } from '../states.ts'

function review({ author, stars, date, text }: Review): HTMLElement {
  const rating = el('span.stars', { role: 'img', ariaLabel: `${stars} of 5 stars` }, '★'.repeat(stars).padEnd(5, '☆'))
  const day = new Date(date).toLocaleDateString('en', { dateStyle: 'medium', timeZone: 'UTC' })
  return el(
    'li',
    {},
    el('div.spread', {}, el('strong', {}, author), rating),
    text && el('p', {}, text),
    el('time.quiet', { dateTime: date }, day),
  )
}

export function reviewList(productId: number): HTMLElement {
  return el(
    'section.reviews',
    {},
    el('h2', {}, 'Reviews'),
    loading(
      skeleton('rows', 2),
      () => getReviews(productId),
      (reviews) => (reviews.length ? el('ul', {}, ...reviews.map(review)) : el('p.quiet', {}, 'No reviews yet.')),
    ),
  )
}
