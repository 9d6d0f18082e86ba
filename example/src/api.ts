export interface Product {
  id: number
  name: string
  category: 'green' | 'black' | 'oolong' | 'herbal'
  price: number
  stock: number
  color: string
  origin?: string
  description?: string
  label?: string
}

export interface Review {
  id: string
  author: string
  stars: number
  date: string
  text?: string
}

export interface CartLine {
  id: number
  productId: number
  name: string
  price: number
  quantity: number
}

export interface Customer {
  name: string
  email: string
}

export class ApiError extends Error {
  /** 0 when no answer came. */
  readonly status: number

  constructor(status: number, message: string) {
    super(message)
    this.status = status
  }
}

/** Sends `change` after each write that succeeded. */
export const writes: EventTarget = new EventTarget()

async function send<Result>(method: string, path: string, body?: object): Promise<Result> {
  const content = body && { headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) }
  const response = await fetch(`/api${path}`, { method, ...content }).catch(() => {
    throw new ApiError(0, 'The shop cannot be reached. Check your connection.')
  })
  const result = await response.json().catch(() => undefined)
  if (!response.ok) throw new ApiError(response.status, result?.error ?? `The shop answered ${response.status}.`)
  if (method !== 'GET') writes.dispatchEvent(new Event('change'))
  return result
}

export const getProducts = (): Promise<Product[]> => send('GET', '/products')
export const getProduct = (id: number): Promise<Product> => send('GET', `/products/${id}`)
export const getReviews = (id: number): Promise<Review[]> => send('GET', `/products/${id}/reviews`)
export const getCart = (): Promise<CartLine[]> => send('GET', '/cart')
export const getTotal = (): Promise<{ total: number }> => send('GET', '/cart/total')
export const getCustomer = (): Promise<Customer> => send('GET', '/me')
export const signIn = (email: string, password: string): Promise<unknown> =>
  send('POST', '/session', { email, password })
export const signOut = (): Promise<void> => send('DELETE', '/session')
export const removeLine = ({ id }: CartLine): Promise<void> => send('DELETE', `/cart/${id}`)
export const setQuantity = ({ id }: CartLine, quantity: number): Promise<CartLine> =>
  send('PATCH', `/cart/${id}`, { quantity })

export async function addToCart({ id, name, price }: Product): Promise<CartLine> {
  const line = (await getCart()).find(({ productId }) => productId === id)
  return line
    ? setQuantity(line, line.quantity + 1)
    : send('POST', '/cart', { productId: id, name, price, quantity: 1 })
}
