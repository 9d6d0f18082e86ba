import { expect, test } from 'vitest'
import { imported } from './imported.ts'

const pairs = (map = {}) => Object.entries(map).map(([name, value]) => ({ name, value }))

function entry(line, answer, { status = 200, type = 'application/json', sent, headers, got, kind, encoding } = {}) {
  const [method, path] = line.split(' ')
  return {
    _resourceType: kind,
    request: {
      method,
      url: new URL(path, 'https://shop.test').href,
      headers: pairs({ ':authority': 'shop.test', ...headers }),
      postData: sent && { mimeType: 'application/json', text: JSON.stringify(sent) },
    },
    response: {
      status,
      headers: pairs({ 'Content-Encoding': 'br', ...got }),
      content: { mimeType: type, encoding, text: typeof answer === 'object' ? JSON.stringify(answer) : answer },
    },
  }
}

const importCapture = (...entries) => imported('site.har', { 'site.har': { log: { entries } } })

test('a redirect to an address that is the same to the mock is left out, and ports tell calls apart', async () => {
  const moved = (line, Location) => entry(line, '', { status: 307, got: { Location } })
  const { ask } = await importCapture(
    moved('GET /api/items', '/api/items/'),
    entry('GET /api/items/', [1]),
    moved('GET http://shop.test/api/cups', 'https://shop.test/api/Cups'),
    entry('GET /api/Cups', [2]),
    entry('GET http://localhost:3000/api/me', [3]),
    entry('GET http://localhost:4000/api/me', [4]),
  )
  const lines = ['/api/items', '/api/cups', 'http://localhost:4000/api/me', 'http://localhost:3000/api/me']
  expect(await Promise.all(lines.map(async (line) => (await ask(line)).body))).toEqual([[1], [2], [4], [3]])
})

test('API calls only, with repeats as sequences', async () => {
  const { ask, files, output } = await importCapture(
    entry('GET /', '<p>', { type: 'text/html' }),
    entry('GET /app.js', '', { type: 'text/javascript', kind: 'script' }),
    entry('OPTIONS /api/job', '', { headers: { 'Access-Control-Request-Method': 'GET' } }),
    entry('GET /api/job?_=1700000000001', 'busy', { status: 503, type: 'text/plain', got: { 'Retry-After': '1' } }),
    entry('GET /api/job?_=1700000000002', undefined, { status: 0 }),
    entry('GET /api/job', { done: false }),
    entry('GET /api/job', undefined, { status: 304 }),
    entry('GET /api/job', { done: true, result: '{:x}' }),
    entry('GET /api/teas', [1]),
    entry('GET /api/teas?page=2', [2]),
    entry('POST /graphql', { me: 1 }, { sent: { query: '{me}' } }),
    entry('POST /graphql', { tea: 2 }, { sent: { query: '{tea(where:{id:2})}' } }),
    entry('GET https://other.test/api/teas', [3]),
  )
  expect(Object.keys(files)).toEqual(['graphql.yaml', 'job.yaml', 'teas.yaml'])
  expect(await ask('/api/job')).toMatchObject({ status: 503, body: 'busy' })
  expect((await ask('/api/job')).type).toBe('error')
  expect((await ask('/api/job')).body).toEqual({ done: false })
  expect((await ask('/api/job')).body).toEqual({ done: true, result: '{:x}' })
  expect((await ask('https://shop.test/api/teas?page=2')).body).toEqual([2])
  expect((await ask('https://other.test/api/teas')).body).toEqual([3])
  expect((await ask('POST /graphql', { json: { query: '{tea(where:{id:2})}' } })).body).toEqual({ tea: 2 })
  expect(output).toMatch(/site\.har:\d+:\d+ This is a page or an asset.*\n {2}Also at \d+:\d+\n/)
})

test('bodies that YAML cannot hold go to files, byte for byte', async () => {
  const bytes = Buffer.from([0x89, 0x50, 0xff, 0, 0xfe])
  const { mock, files } = await importCapture(
    entry('GET /api/logo', bytes.toString('base64'), { type: 'image/png', encoding: 'base64', kind: 'fetch' }),
    entry('GET /api/big', '{"id":12345678901234567891}'),
    entry('GET /api/name', Buffer.from('{"name":"茶"}').toString('base64'), { encoding: 'base64' }),
  )
  const fetched = (path) => mock.handle(new Request(`http://app.test${path}`))
  expect(Buffer.from(await (await fetched('/api/logo')).arrayBuffer())).toEqual(bytes)
  expect(await (await fetched('/api/big')).text()).toBe('{"id":12345678901234567891}')
  expect(files['name.yaml']).toContain('name: 茶')
  expect(Object.keys(files)).toContain('_files/api-logo.png')
})

test('no credential reaches a file or the report', async () => {
  const headers = {
    Authorization: 'Bearer SECRET-bearer',
    Cookie: 'lang=en; id=SECRET-cookie',
    'X-Api-Key': 'SECRET-key',
  }
  const { ask, files, output } = await importCapture(
    entry(
      'POST /api/login',
      {
        accessToken: 'SECRET-token',
        token_type: 'Bearer',
        user: { id: 1, echo: 'SECRET-cookie' },
        jws: 'eyJSECRET.abc.def',
      },
      {
        sent: { user: 'a', password: 'SECRET' },
        got: { 'Set-Cookie': 'sid=SECRET-new; Path=/', 'X-CSRF-Token': 'SECRET' },
      },
    ),
    entry('GET /api/me?access_token=SECRET&full=1', { next: '/more?page=2&token=SECRET2' }, { headers }),
    entry(
      'POST /graphql',
      { raw: '{"token":"SECRET4"}' },
      { sent: { query: 'mutation { login(password: "SECRET5") }' } },
    ),
    entry('GET /api/dump', btoa('token=SECRET6'), { type: 'application/octet-stream', encoding: 'base64' }),
    entry('GET /api/reset/SECRET-token', 'SECRET-bearer', { type: 'text/plain', got: { Location: '/?sid=SECRET3' } }),
  )
  expect(JSON.stringify([files, output])).not.toContain('SECRET')
  expect((await ask('POST /api/login', { json: { user: 'b' } })).body).toMatchObject({
    accessToken: 'redacted',
    token_type: 'Bearer',
  })
  expect((await ask('/api/me?full=1&access_token=other')).status).toBe(200)
  expect((await ask('/api/reset/other')).status).toBe(200)
})
