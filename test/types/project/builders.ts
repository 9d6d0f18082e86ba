import {
  type Agreement,
  address,
  anyOf,
  boolean,
  createMock,
  date,
  defineContracts,
  del,
  divide,
  email,
  evalContext,
  float,
  get,
  integer,
  jsonpath,
  like,
  list,
  type Matcher,
  type MockRequest,
  multiply,
  name,
  namespace,
  notAnyOf,
  optional,
  patch,
  phone,
  post,
  put,
  regex,
  resource,
  subtract,
  sum,
  text,
  uuid4,
  value,
} from 'entente'
import { same } from './same.js'

declare function makes<Expected>(): <Value>(matcher: Matcher<Value>) => Parameters<typeof same<Value, Expected>>[0]

const verdicts = [
  makes<number>()(integer({ gte: 1, lt: 5 })),
  makes<number>()(float()),
  makes<boolean>()(boolean()),
  makes<string>()(date({ type: 'between', from: new Date(0), to: '2024-01-31', format: 'YYYY' })),
  ...[
    name(),
    email(),
    phone(),
    address(),
    uuid4(),
    regex(/a+/i),
    regex('a+'),
    text('word'),
    text({ type: 'sentence' }),
  ].map(makes<string>()),
  ...[sum(1, '{:n}', integer()), subtract([3, 1]), multiply(jsonpath('$.req.body.n'), 2), divide(4, 2)].map(
    makes<number>(),
  ),
  makes<'a' | 'b' | null>()(anyOf('a', 'b', null)),
  makes<'a' | number>()(anyOf(['a', integer()])),
  makes<unknown>()(notAnyOf('a', null)),
  makes<{ sku: string; count: number }>()(like({ sku: 'tea', count: integer() })),
  makes<{ tags: string[] }[]>()(list({ tags: list(text()) }, { min: 1 })),
  makes<string | undefined>()(optional(email())),
  makes<{ at: string }>()(like({ at: new Date(0) })),
  makes<string>()(jsonpath<string>('$.req.path')),
  makes<number>()(evalContext(({ req }) => req.path.length)),
  makes<string>()(value({ stub: 'abc', test: regex('\\w+') })),
] satisfies true[]

const contracts = defineContracts([
  {
    id: 'order',
    request: {
      method: ['get', 'HEAD'],
      path: '/orders/:id',
      headers: { authorization: 'Bearer {:token}' },
      query: { page: optional(integer()), tag: ['a', 'b'] },
      when: (request) => request.params.id !== '0',
      'x-parameters': [{ name: 'expand', in: 'query', required: false, type: 'boolean', description: 'Adds more.' }],
    },
    response: { body: { verdicts, total: float() }, delay: [200, 800], headers: { 'set-cookie': ['a=1', 'b=2'] } },
    scenarios: {
      missing: { status: 404, body: {} },
      free: { patch: { total: 0 }, delay: 2000 },
      stuck: { delay: 'forever' },
    },
    sequence: [{ fault: 'network' }, {}],
    repeat: 'cycle',
    quota: { limit: 5, per: '1m' },
  },
  {
    request: { method: 'POST', path: /^\/notes\/(\d+)$/, schema: './note.json' },
    response: async (request, { store }) => {
      same<typeof request, MockRequest>(true)
      return { status: 201, body: store('notes').add(request.body) }
    },
  },
  './more.yaml',
  { namespace: '/v2', contracts: [{ resource: 'tags' }, [get('/ping')]] },
  namespace(
    '/v3',
    [resource('todos', { fields: { title: 'string', tags: ['text'], owner: { age: integer() } }, count: 3 })],
    { tags: 'new' },
  ),
  post('/a', ({ body }) => ({ body }), { id: 'a', status: 201, request: { query: { dry: boolean() } } }),
  put(['b', ':id'], { ok: true }, { scenarios: { off: { status: 503 } } }),
  patch(regex('/c/.+'), () => new Response('done')),
  del('/d', null, { status: 204 }),
])
createMock([...contracts, get('/list', [1]), get('/typed', new URL('http://app.test'))])
createMock(defineContracts({ request: { path: '/one' }, response: {} }))
same<ReturnType<typeof get>, Agreement>(true)

// @ts-expect-error no response
defineContracts([{ request: { path: '/' } }])
// @ts-expect-error no path
defineContracts([{ request: { method: 'GET' }, response: {} }])
// @ts-expect-error a misspelt key of an agreement
defineContracts([{ request: { path: '/' }, response: {}, scenarois: {} }])
// @ts-expect-error a misspelt key of a request
defineContracts([{ request: { path: '/', heders: {} }, response: {} }])
// @ts-expect-error a misspelt key of a response
defineContracts([{ request: { path: '/' }, response: { status: 200, bdy: {} } }])
// @ts-expect-error a misspelt key of a scenario
defineContracts([{ request: { path: '/' }, response: {}, scenarios: { off: { status: 500, dealy: 1 } } }])
// @ts-expect-error a misspelt key in a single entry
defineContracts({ request: { path: '/' }, response: { status: 200, bdy: {} } })
// @ts-expect-error a misspelt key within a namespace
defineContracts([{ namespace: '/a', contracts: [{ request: { path: '/', qeury: {} }, response: {} }] }])
// @ts-expect-error no such fault
defineContracts([{ request: { path: '/' }, response: { fault: 'timeout' } }])
// @ts-expect-error a function gives a response, not a body
defineContracts([{ request: { path: '/' }, response: () => ({ total: 1 }) }])
// @ts-expect-error a function gives a response, not a body
get('/', () => ({ total: 1 }))
// @ts-expect-error a misspelt option
get('/', {}, { staus: 201 })
// @ts-expect-error the shorthand sets the method
get('/', {}, { request: { method: 'POST' } })
// @ts-expect-error a path is text
get(integer())
// @ts-expect-error no such field type
resource('todos', { fields: { title: 'strnig' } })
// @ts-expect-error no such bound
integer({ min: 1 })
// @ts-expect-error no such type of text
text('novel')
// @ts-expect-error no such type of date
date({ type: 'soon' })
// @ts-expect-error a JSONPath starts with $
jsonpath('req.body')
// @ts-expect-error both sides are needed
value({ stub: 1 })
// @ts-expect-error no such option
createMock([], { unmatched: 'ignore' })
