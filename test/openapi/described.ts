import { createMock } from 'entente'
import { loadContracts } from 'entente/node'
import { project } from '../support/project.ts'
import { send } from '../support/send.ts'

export const ref = (name) => ({ $ref: `#/components/schemas/${name}` })
export const json = (schema, example) => ({ content: { 'application/json': { schema, example } } })
export const list = (items) => ({ type: 'array', items })
export const object = (properties, required = Object.keys(properties)) => ({ type: 'object', required, properties })
export const text = { type: 'string' }
export const integer = { type: 'integer' }
export const inQuery = (name, schema = integer, more = {}) => ({ name, in: 'query', schema, ...more })
export const inPath = (name, schema = integer) => ({ name, in: 'path', required: true, schema })
export const answers = (schema, more = {}) => ({ responses: { 200: json(schema) }, ...more })
export const takes = (body, schema) => answers(schema, { requestBody: { required: true, ...json(body) } })

export const description = (paths, schemas = {}) => ({ openapi: '3.1.0', paths, components: { schemas } })

/** A mock of the files, which are loaded from `path`. */
export async function served(files, path = Object.keys(files)[0]) {
  const app = project(files)
  const contracts = await loadContracts(app.path(path))
  const mock = createMock(contracts)
  const ask = (line, init) => send(mock, line, init)
  return { app, contracts, mock, ask, body: async (line, init) => (await ask(line, init)).body }
}

const Problem = object({ status: integer, message: text })
const failures = { 400: json(ref('Problem')), 404: json(ref('Problem')) }
const failing = (operation) => ({ ...operation, responses: { ...operation.responses, ...failures } })
const article = object({ article: ref('Article') })
const draft = object({ article: object({ title: text, body: text }, []) })

export const shop = description(
  {
    '/orders': {
      get: answers(
        object({ data: list(ref('Order')), meta: object({ total: integer, page: integer, totalPages: integer }) }),
        {
          operationId: 'listOrders',
          parameters: [inQuery('page'), inQuery('per_page'), inQuery('status', ref('Status'))],
        },
      ),
      post: failing({
        operationId: 'addOrder',
        requestBody: { required: true, ...json(ref('Order')) },
        responses: { 201: json(ref('Order')) },
      }),
    },
    '/orders/{orderId}': {
      parameters: [inPath('orderId')],
      get: failing(answers(ref('Order'), { operationId: 'getOrder' })),
      put: takes(ref('Order'), ref('Order')),
      patch: takes(object({ status: ref('Status') }), ref('Order')),
      delete: failing({ responses: { 204: {} } }),
    },
    '/orders/{orderId}/notes': {
      parameters: [inPath('orderId')],
      get: answers(list(ref('Note'))),
      post: takes(object({ text }), ref('Note')),
    },
    '/articles': {
      get: answers(object({ articles: list(object({ slug: text, title: text })), articlesCount: integer }), {
        parameters: [inQuery('offset'), inQuery('limit')],
      }),
      post: takes(draft, article),
    },
    '/articles/{slug}': {
      parameters: [inPath('slug', text)],
      get: answers(article),
      put: takes(draft, article),
      delete: { responses: { 204: {} } },
    },
    '/settings': {
      get: answers(object({ theme: text })),
      put: takes(object({ theme: text }), object({ theme: text })),
    },
  },
  {
    Problem,
    Status: { type: 'string', enum: ['open', 'paid'] },
    Order: object(
      { id: { ...integer, readOnly: true }, email: text, status: ref('Status'), total: { type: 'number' } },
      ['id', 'email'],
    ),
    Note: object({ id: { type: 'string', format: 'uuid' }, text }),
    Article: object({ slug: text, title: text, body: text }),
  },
)
