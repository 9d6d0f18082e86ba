export const SHOP = {
  'contracts/shop.yaml': `
- namespace: /api
  title: Orders
  description: Everything a customer **buys**.
  contracts:
    - id: order
      title: One order
      description: |
        # Totals
        They include *tax*. See [the guide](https://shop.test/guide).

        - [x] lists work

        | Code | Meaning |
        |---|---|
        | \`open\` | Not paid |
      request:
        path: /orders/:id
        headers: { authorization: 'Bearer {:token}' }
        query: { currency: { $is: optional, of: { $is: anyOf, values: [EUR, USD] } } }
        values: { id: 7, token: abc }
        x-parameters:
          - { name: id, in: path, required: true, type: integer, description: The number on the receipt. }
          - { name: expand, in: query, required: false, type: boolean, description: Adds each product. }
      response:
        body: { id: '{parseInt:id}', total: { $is: float, gte: 1, lt: 500 }, lines: [{ sku: tea, count: 2 }] }
      scenarios:
        missing: { status: 404, body: { error: no such order } }
        free: { patch: { total: 1 }, delay: 1h }
        broken: { patch: { total: none }, unchecked: true }
        down: { fault: network }
        stuck: { delay: forever }
    - id: checkout
      title: Place an order
      request: { method: POST, path: /orders, schema: ./_order.yaml }
      response: { status: 201, schema: ./_order.yaml, headers: { location: /api/orders/7 }, activate: ordered }
      sequence: [{ status: 503, body: { error: busy } }, {}]
      quota: { limit: 5, per: 1m }
- tags: planning
  resource:
    name: todos
    fields: { title: string, done: boolean }
    count: 20
    resource: { name: comments, fields: { text: text } }
- request: { path: '/files/:name?', host: cdn.shop.test }
  response: { file: ./_logo.png }
`,
  'contracts/_logo.png': new Uint8Array([137, 80, 78, 71, 0, 255]),
  'contracts/_order.yaml': `
type: object
required: [email, lines]
properties:
  email: { type: string, format: email, description: Where the receipt goes. }
  coupon: { type: string, nullable: true }
  lines: { type: array, items: { $ref: '#/definitions/line' } }
definitions:
  line:
    type: object
    properties:
      count: { type: integer, minimum: 0, exclusiveMinimum: true, required: true }
      parts: { type: array, maxItems: 1, items: { $ref: '#/definitions/line' } }
`,
}
