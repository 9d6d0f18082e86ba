- id: order
  request: { path: /api/orders/:id }
  response: { body: { id: "{parseInt:id}" } }
  scenarios:
    missing: { status: 404, body: { error: No such order } }
- request: { method: POST, path: /api/in }
  response: { status: 303, headers: { location: /api/me, set-cookie: [sid=1; Path=/; HttpOnly, theme=dark; Path=/] } }
- request: { path: /api/slow }
  response: { delay: 60000, body: late }
- { resource: { name: notes, count: 0, fields: { text: string } } }
- id: room
  request: { path: /ws/room }
  response: { stream: websocket, messages: [hello], replies: [{ on: ping, messages: [pong] }] }
- request: { path: /api/feed }
  response: { stream: sse, messages: [first], end: never }
- store: { name: users, count: 1, fields: { name: string } }
- { request: { path: /api/own }, auth: { store: users, storage: token }, response: { body: own } }
