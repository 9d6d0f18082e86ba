/** A user's cart is changed by creates that do not name it: a new line adds to an old one, and an order empties it. */
import { asText, type Fields, isFields, own, walk } from '../../values/json.ts'
import { isIdName } from '../api/names.ts'
import type { Operation } from '../api/operation.ts'
import { succeeded } from './client.ts'
import type { Requester, Sent } from './exchange.ts'

const CART = /\/(cart|basket)(\/(items|lines))?\/?$/i
const ORDERS = /\/(orders|checkouts)\/?$/i

const isAt = (path: RegExp, { slot, keys }: Operation): boolean => !keys.length && path.test(slot)

/** The lines that the run has not added. Undefined where the API does not show them. */
export async function cartLines(backend: Requester, { user }: Pick<Sent, 'user'>): Promise<Fields[] | undefined> {
  const reader = backend.api.operations.find((one) => one.method === 'GET' && isAt(CART, one))
  const read = reader && (await backend.attempt(reader, { user }))
  if (!read || !succeeded(read.actual)) return undefined
  const lists: unknown[][] = []
  walk(read.actual.body, (value) => void (Array.isArray(value) && lists.push(value)))
  const models = backend.api.operations.flatMap((one) => (isAt(CART, one) && one.model) || [])
  return (lists[0] ?? []).filter(isFields).filter((line) => !models.some((model) => backend.ledger.ownRow(model, line)))
}

export const addsToCart = (create: Operation): boolean => isAt(CART, create)

/** Why a create that names no record of the run's could change a line that the cart had before. */
export async function cartAtRisk(backend: Requester, sent: Sent): Promise<string | undefined> {
  const { operation, draft } = sent
  if (isAt(ORDERS, operation)) {
    const saysWhat = backend.bodyOf(operation).fields.some(({ schema }) => schema.type === 'array')
    const lines = saysWhat ? [] : await cartLines(backend, sent)
    return lines?.length ? "It may order what is in the user's cart." : undefined
  }
  if (!addsToCart(operation)) return undefined
  const products = [...draft.sent].filter(([{ name, target }]) => target || isIdName(name) || /sku$/i.test(name))
  if (!products.length) return undefined
  const lines = operation.model && backend.ledger.seen(operation.model)
  if (!lines?.length && !(await cartLines(backend, sent))) return 'The run cannot see what is in the cart.'
  const isSame = (line: Fields): boolean =>
    products.every(([{ name }, value]) => asText(own(line, name)) === asText(value))
  return lines?.some(isSame) ? 'The cart has a line for that product.' : undefined
}
