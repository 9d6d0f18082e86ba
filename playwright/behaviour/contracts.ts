import { cases } from '../../test/support/conformance.ts'
import { wav } from '../traffic/backend.ts'

export const BYTES = Uint8Array.from({ length: 256 }, (_, n) => n)

const redirect = (method, path, status, location, more = {}) => ({
  request: { method, path },
  response: { status, headers: { location, ...more } },
})
const setting = (path, cookies) => ({
  request: { method: 'POST', path },
  response: { headers: { 'set-cookie': cookies } },
})

export const files = {
  'contracts/agreed.json': cases.flatMap(({ contracts }) => contracts),
  'contracts/bytes.bin': BYTES,
  'contracts/song.wav': wav(),
  'contracts/more.json': [
    { request: { path: '/s/song' }, response: { file: 'song.wav' } },
    { request: { method: 'POST', path: '/s/upload' }, response: {} },
    ...['/s/users/ann@shop.test', '/s/users/ann@shop.test/:n(\\d+)'].map((path) => ({
      request: { path },
      response: { body: 'ann' },
    })),
    {
      request: {
        method: 'POST',
        path: '/s/headers',
        headers: {
          'accept-language': '{:language}',
          accept: '{:accept}',
          'user-agent': '{:agent}',
          origin: '{:origin}',
          referer: '{:referer}',
        },
      },
      response: {
        body: Object.fromEntries(
          ['language', 'accept', 'agent', 'origin', 'referer'].map((name) => [name, `{:${name}}`]),
        ),
      },
    },
    setting('/s/secure', [
      '__Host-t=1; Path=/; Secure',
      '__Secure-u=2; Path=/; Secure; SameSite=None',
      '__Host-hidden=3; Path=/; Secure; HttpOnly',
      '__Host-refused=4; Path=/s; Secure',
    ]),
    { request: { method: ['GET', 'HEAD'], path: '/s/file' }, response: { file: 'bytes.bin' } },
    { request: { path: '/s/status/:code' }, response: { status: '{:code}', body: 'text' } },
    { request: { method: 'POST', path: '/s/echo', body: '{:all}' }, response: { body: { all: '{:all}' } } },
    redirect('POST', '/s/see-other', 303, '/s/hop', { 'set-cookie': 'sid=hopped; Path=/; HttpOnly' }),
    redirect('GET', '/s/hop', 302, 'me'),
    redirect('POST', '/s/again', 307, '/s/echo'),
    setting('/s/in', ['sid=abc; Path=/; HttpOnly', 'theme=dark; Path=/', 'narrow=1; Path=/s/elsewhere']),
    setting('/s/out', ['sid=; Path=/; Max-Age=0', 'theme=; Path=/; Expires=Thu, 01 Jan 1970 00:00:00 GMT']),
    {
      id: 'generated',
      request: { path: '/s/generated' },
      response: {
        body: {
          who: { $is: 'name' },
          code: { $is: 'regex', pattern: '[A-Z]{4}' },
          q: { $is: 'jsonpath', path: '$.req.query.q' },
          rows: [1],
        },
      },
    },
    {
      request: { path: '/s/sampled' },
      response: { schema: { type: 'object', required: ['n'], properties: { n: { type: 'integer' } } } },
    },
    { request: { path: '/s/flaky' }, response: { body: 1 }, sequence: [{ status: 503 }, { fault: 'network' }, {}] },
    { namespace: '/s', contracts: [{ resource: { name: 'todos', fields: { title: 'string' }, count: 2 } }] },
  ],
  'contracts/functions.ts': `import { get, integer } from 'entente'
    const double = (n: string) => Number(n) * 2
    export default [
      get('/s/me', ({ cookies }) => ({ body: cookies })),
      get('/s/double/:n', '{double:n}', { funcs: { double }, request: { when: ({ params }) => params.n !== '0' } }),
      get('/s/count', async (_, { store }) => ({ body: [store('todos').list().length, integer({ gte: 7, lte: 7 })] })),
    ]`,
}
