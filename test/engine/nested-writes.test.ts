import { createMock } from 'entente'
import { expect, test } from 'vitest'
import { bodyOf, send } from '../support/send.ts'

const contracts = [
  { store: { name: 'teas', fields: { name: 'string' }, records: [{ name: 'Sencha' }] } },
  { store: { name: 'tags', fields: { name: 'string' } } },
  {
    store: {
      name: 'lines',
      fields: {
        orderId: { $is: 'ref', to: 'orders', onRemove: 'cascade' },
        teaId: { $is: 'ref', to: 'teas', as: 'item.tea' },
        item: { grams: 'integer' },
      },
      hidden: ['orderId', 'teaId'],
    },
  },
  {
    store: {
      name: 'orders',
      fields: { tags: { $is: 'list', of: { $is: 'ref', to: 'tags', as: 'tags' } } },
      derived: { lines: { list: 'lines' } },
      nested: ['lines', 'tags'],
    },
  },
  { request: { method: 'POST', path: '/orders' }, action: { create: 'orders' } },
  {
    request: { method: 'POST', path: '/orders/:id/tags' },
    action: { update: 'orders', from: {}, add: { tags: '{:body.add}' }, drop: { tags: '{:body.drop}' } },
  },
  { request: { method: 'PUT', path: '/orders/:id' }, action: { update: 'orders' } },
]

test('a write saves the records that it sends in a nested field, or none of them', async () => {
  const mock = createMock(contracts)
  const line = (grams, more = {}) => ({ teaId: 1, item: { grams }, ...more })
  const shown = (id, grams) => ({ id, item: { grams, tea: { id: 1, name: 'Sencha' } } })
  const json = { tags: [{ name: '{:gift}' }], lines: [line(50), line(100)] }
  expect(await bodyOf(mock, 'POST /orders', { json })).toEqual({
    id: 1,
    tags: [{ id: 1, name: '{:gift}' }],
    lines: [shown(1, 50), shown(2, 100)],
  })
  const changed = await bodyOf(mock, 'PUT /orders/1', { json: { lines: [line(75, { id: 2 }), line(10)] } })
  expect(changed.lines).toEqual([shown(2, 75), shown(3, 10)])

  const refused = await send(mock, 'POST /orders', {
    json: { tags: [{ name: 'late' }], lines: [line(5, { teaId: 9 })] },
  })
  expect([refused.status, refused.body.differences[0].field]).toEqual([422, 'body.lines.0.teaId'])
  expect(['orders', 'tags', 'lines'].map((name) => mock.store(name).list().length)).toEqual([1, 1, 2])
})

test('an update adds items to a list and drops others', async () => {
  const mock = createMock(contracts)
  await send(mock, 'POST /orders', { json: { tags: [{ name: 'gift' }, { name: 'rush' }] } })
  mock.store('tags').add({ name: 'fragile' })
  const change = (json) => send(mock, 'POST /orders/1/tags', { json })
  expect((await change({ add: ['3', 2], drop: 1 })).body.tags.map(({ name }) => name)).toEqual(['rush', 'fragile'])
  expect((await change({ add: 9 })).status).toBe(422)
})
