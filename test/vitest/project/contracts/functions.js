module.exports = [
  { request: { path: '/api/me' }, response: ({ cookies }) => ({ body: cookies }) },
  { request: { method: 'POST', path: '/api/echo' }, response: ({ body }) => ({ body: { body } }) },
  { request: { path: '/api/bytes' }, response: { body: new Uint8Array([8, 150, 1, 255]) } },
]
