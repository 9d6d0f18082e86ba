import { type Call, createMock, float, get, type Override } from 'entente'
import { same } from './same.js'

const mock = createMock([], { scenarios: ['missing', 'slow'], seed: 1 })
declare const prepared: Override

mock.use()
mock.use('missing', 'signed-in', 'offline')
mock.pin('order', 'missing')
mock.pin('POST /session', 'slow')
mock.pin('order', null)
mock.override('order', {
  patch: { total: 9, note: undefined, lines: [{}, { count: 0 }] },
  for: { params: { id: 7 } },
  times: 1,
})()
mock.override('order', { patch: { id: '{parseInt:id}', total: float() } })
mock.override('order', { patch: { total: { $is: 'float', lt: 5 } } })
mock.override('order', { patch: { total: 'free' }, unchecked: true })
mock.override('order', { status: 409, patch: { conflict: true } })
mock.override('order', { status: 500, body: 'Down' })
mock.override('GET /todos', { patch: [{ done: true }], delay: 100 })
mock.override('order', prepared)
mock.add(get('/ping', { up: true }))()
mock.on('message', (body) => body.anything)
mock.on('entente:call', (call) => same<typeof call, Call>(true))

export const calls: Call[] = [...mock.calls(), ...mock.calls('DELETE /todos/:id')]
export const title: string = mock.store('todos').add({ done: true }).title
export const found: boolean | undefined = mock.store('todos').find((todo) => todo.id > 1)?.done
export const answer: Response | undefined = await mock.handle(new Request('http://app.test/'))
