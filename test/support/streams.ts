const sse = (id, path, response, more) => ({ id, request: { path }, response: { stream: 'sse', ...response }, ...more })

export const STREAMS = [
  {
    id: 'chat',
    request: { method: 'POST', path: '/api/chat', body: { prompt: '{:prompt}' }, values: { prompt: 'Hi' } },
    response: {
      stream: 'sse',
      messages: [
        { event: 'start', id: 1, data: { prompt: '{:prompt}' } },
        { data: { text: 'Hello' } },
        { data: { text: '!' } },
        '[DONE]',
      ],
    },
    scenarios: { 'cut-off': { end: 'break' } },
  },
  sse('feed', '/api/feed', { messages: [{ data: 'first' }], end: 'never' }),
  sse('news', '/api/news', { messages: [1, 2, 3, 4].map((id) => ({ id, retry: 20, data: `item ${id}` })) }),
  {
    id: 'rows',
    request: { path: '/api/rows' },
    response: { stream: 'ndjson', messages: [{ data: { n: 1 } }, { data: { n: 2 } }] },
  },
  {
    id: 'room',
    request: { path: '/ws/rooms/:room', values: { room: 'tea' } },
    response: {
      stream: 'websocket',
      messages: [{ data: { type: 'hello', room: '{:room}' } }],
      replies: [
        { on: { type: 'leave' }, messages: [{ close: 4001, reason: 'left' }] },
        { on: { type: 'ping', n: '{:n}' }, messages: [{ data: { type: 'pong', n: '{:n}' } }] },
      ],
    },
  },
]

/**
 * Opens a WebSocket or an EventSource, and notes what happens to it in `log`. It needs nothing from around it, so a
 * page can run it.
 */
export function watch(source, log = []) {
  for (const type of ['open', 'message', 'error', 'close'])
    source.addEventListener(type, ({ data, code, reason }) =>
      log.push(type === 'message' ? data : type === 'close' ? `close ${code} ${reason}`.trim() : type),
    )
  return log
}
