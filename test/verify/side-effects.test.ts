/** A create may change records beside the one that it makes. Where the description shows that, the run leaves them alone. */
import { text as read } from 'node:stream/consumers'
import { verify } from 'entente/node'
import { expect, test } from 'vitest'
import { answers, description, inPath, integer, list, object, ref, takes, text } from '../openapi/described.ts'
import { listen } from '../support/http.ts'
import { project } from '../support/project.ts'

const schemas = {
  Product: object({ id: integer, name: text }),
  Item: object({ id: integer, productId: integer, quantity: integer }),
  Order: object({ id: integer, address: text }),
  Remark: object({ id: integer, orderId: integer, reason: text }),
  Team: object({ id: integer, name: text, playerIds: list(integer) }),
  Player: object({ id: integer, name: text, teamId: integer }),
}
const item = (id) => ({ id: 10 + id, productId: id, quantity: 1 })
const products = { '/products': { get: answers(list(ref('Product'))) } }
const cart = { '/cart': { get: answers(object({ items: list(ref('Item')) })) } }
const adding = { '/cart/items': { post: takes(object({ productId: integer, quantity: integer }), ref('Item')) } }
const orders = { '/orders': { get: answers(list(ref('Order'))) } }

/** The first body that each path was sent, by a backend whose cart has these products. */
async function posted(paths, inCart = [1, 2, 3]) {
  const shown = {
    '/products': [1, 2, 3].map((id) => ({ id, name: `Tea ${id}` })),
    '/cart': { items: inCart.map(item) },
    '/orders': [{ id: 1, address: 'Mill Lane' }],
    '/players': [{ id: 1, name: 'Kim', teamId: 1 }],
  }
  const posts = {}
  let lastId = 100
  const target = await listen(async (request, response) => {
    const body = JSON.parse((await read(request)) || '{}')
    if (request.method === 'POST') posts[request.url] ??= body
    const answer = request.method === 'POST' ? { ...body, id: ++lastId } : (shown[request.url] ?? [])
    response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(answer))
  })
  await verify(project({ 'api.json': description(paths, schemas) }).path('api.json'), { target })
  return posts
}

test("a remark is added to an order of the backend's, and a refund is not", async () => {
  const below = { parameters: [inPath('orderId')], post: takes(object({ reason: text }), ref('Remark')) }
  for (const name of ['remarks', 'refunds']) {
    const posts = await posted({
      ...orders,
      '/orders/{orderId}': { parameters: [inPath('orderId')], get: answers(ref('Order')) },
      [`/orders/{orderId}/${name}`]: { ...below, get: answers(list(ref('Remark'))) },
    })
    expect(Object.keys(posts)).toEqual(name === 'remarks' ? ['/orders/1/remarks'] : [])
  }
})

test('an order is placed only while the cart is empty', async () => {
  const placing = { '/orders': { ...orders['/orders'], post: takes(object({ address: text }), ref('Order')) } }
  expect(await posted({ ...cart, ...placing })).toEqual({})
  expect(await posted({ ...cart, ...placing }, [])).toEqual({ '/orders': { address: expect.any(String) } })
})

test('a cart gets only a product that the run has seen it lack', async () => {
  expect(await posted({ ...products, ...cart, ...adding }, [1, 3])).toMatchObject({ '/cart/items': { productId: 2 } })
  expect(await posted({ ...products, ...cart, ...adding })).toEqual({})
  expect(await posted({ ...products, ...adding }, [])).toEqual({})
})

test('a new team takes no player from another', async () => {
  const posts = await posted({
    '/players': { get: answers(list(ref('Player'))) },
    '/teams': {
      get: answers(list(ref('Team'))),
      post: takes(object({ name: text, playerIds: list(integer) }), ref('Team')),
    },
  })
  expect(posts).toEqual({ '/teams': { name: expect.any(String), playerIds: [] } })
})
