- id: order
  request: { path: /orders/:id, values: { id: 7 } }
  response:
    body:
      { id: "{parseInt:id}", total: { $is: float }, note: { $is: optional, of: Soon }, lines: [{ sku: tea, count: 2 }] }
  scenarios:
    missing: { status: 404, body: { error: no such order } }
- request: { method: POST, path: /session }
  response: { status: 204, activate: signed-in }
  scenarios:
    locked: { status: 423 }
- resource: { name: todos, fields: { title: string, done: boolean } }
