# A store keeps records, and each agreement's action says what it does to them.
- store:
    name: carts
    count: 1
    derived:
      total: { sum: cart.price, times: quantity }

- store:
    name: cart
    hidden: [cartId]
    defaults: { cartId: 1 }
    fields:
      cartId: { $is: ref, to: carts }
      productId: { $is: integer, gte: 1, lte: 6 }
      name: string
      price: { $is: float, gte: 0, lt: 100 }
      quantity: { $is: integer, gte: 1, lte: 99 }
    records:
      - { id: 1, productId: 2, name: Golden Assam, price: 11, quantity: 2 }

- namespace: /api/cart
  tags: [cart]
  contracts:
    - title: List the cart
      request: { path: / }
      action: { list: cart }

    - title: The cart's total
      request: { path: /total }
      action: { read: carts, where: {}, only: [total] }

    - title: Add a tea
      request: { method: POST, path: / }
      action: { create: cart }
      response: { status: 201 }

    - title: Change a quantity
      request: { method: PATCH, path: /:id }
      action: { update: cart, from: { quantity: "{:body.quantity}" } }

    - title: Remove a tea
      request: { method: DELETE, path: /:id }
      action: { remove: cart }
      response: { status: 204 }
