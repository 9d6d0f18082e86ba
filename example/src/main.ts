import { el } from './element.ts'
import { cart } from './views/cart.ts'
import { header } from './views/header.ts'
import { productDetail } from './views/product-detail.ts'
import { productList } from './views/product-list.ts'
import { signInForm } from './views/sign-in.ts'

function viewFor(hash: string): HTMLElement {
  const [, page, id] = hash.split('/')
  if (page === 'teas') return productDetail(Number(id))
  if (page === 'cart') return cart()
  if (page === 'sign-in') return signInForm(() => location.assign('#/'))
  return productList()
}

const main = el('main', { tabIndex: -1 }, viewFor(location.hash))
document.body.prepend(header(), main)

addEventListener('hashchange', () => {
  main.replaceChildren(viewFor(location.hash))
  main.focus({ preventScroll: true })
  scrollTo(0, 0)
})
