# A resource is a working collection: list, get, create, replace, patch and delete at /api/cart.
- namespace: /api
  tags: [cart]
  contracts:
    - resource:
        name: cart
        fields:
          productId: { $is: integer, gte: 1, lte: 6 }
          name: string
          price: { $is: float, gte: 0, lt: 100 }
          quantity: { $is: integer, gte: 1, lte: 99 }
        records:
          - { id: 1, productId: 2, name: Golden Assam, price: 11, quantity: 2 }
