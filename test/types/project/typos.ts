import { createMock } from 'entente'

// @ts-expect-error
const mock = createMock([], { scenarios: ['mising'] })
// @ts-expect-error
mock.use('slow', 'mising')
// @ts-expect-error
mock.pin('ordre', 'missing')
// @ts-expect-error
mock.pin('order', 'mising')
// @ts-expect-error the scenario of another agreement
mock.pin('order', 'locked')
// @ts-expect-error
mock.override('ordre', { status: 500 })
// @ts-expect-error
mock.override('order', { patch: { total: 1, lnies: [] } })
// @ts-expect-error
mock.override('order', { patch: { lines: [{ sku: 'tea', cuont: 1 }] } })
// @ts-expect-error
mock.override('order', { status: 201, patch: { total: 'free' } })
// @ts-expect-error
mock.calls('GET /todo')
// @ts-expect-error
mock.store('todo')
// @ts-expect-error
mock.store('todos').add({ titel: 'x' })
// @ts-expect-error
mock.store('todos').update(1, { done: 'yes' })
