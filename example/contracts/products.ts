import { defineContracts, like } from 'entente'
import { teas } from './_teas.ts'
import schema from './product.schema.json' with { type: 'json' }

export default defineContracts([
  {
    id: 'products',
    title: 'All teas',
    tags: ['catalogue'],
    request: { path: '/api/products' },
    response: { body: like(teas), schema: { type: 'array', items: schema } },
    scenarios: {
      'sold-out': { body: teas.map((tea) => ({ ...tea, stock: 0 })) },
    },
  },
  {
    id: 'product',
    title: 'One tea',
    tags: ['catalogue'],
    request: { path: '/api/products/:id', values: { id: 1 } },
    response: ({ params }) => {
      const tea = teas.find(({ id }) => String(id) === params.id)
      return tea ? { body: tea, schema } : { status: 404, body: { error: 'We have no such tea.' } }
    },
    scenarios: {
      'sold-out': { patch: { stock: 0 } },
      missing: { status: 404, body: { error: 'We have no such tea.' } },
    },
  },
])
