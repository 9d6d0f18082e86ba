/** How a run signs in from a description, and what it makes of the answers. */
import { text as read } from 'node:stream/consumers'
import { verify } from 'entente/node'
import { expect, test } from 'vitest'
import { answers, description, integer, json, object, ref, text } from '../openapi/described.ts'
import { listen } from '../support/http.ts'
import { project } from '../support/project.ts'

const ACCOUNT = { email: 'ada@shop.test', password: 'tea-time' }
const login = json(object({ email: text, password: text }), ACCOUNT)
const api = description(
  {
    '/login': { post: answers(object({ token: text }), { security: [], requestBody: { required: true, ...login } }) },
    '/logout': { post: { responses: { 204: {} } } },
    '/me': { get: answers(ref('User')) },
  },
  { User: object({ id: integer, email: text }) },
)
api.security = [{ bearer: [] }]
api.components.securitySchemes = { bearer: { type: 'http', scheme: 'bearer' } }

/** The backend keeps one session, and has no route at `gone`. */
async function outcomes({ gone, headers } = {}) {
  let token = 'given'
  const answerTo = ({ url, headers: { authorization } }, { email, password }) => {
    if (url === gone) return [404, { message: 'No route' }]
    if (url === '/login')
      return email === ACCOUNT.email && password === ACCOUNT.password ? [200, { token: (token += '1') }] : [401, {}]
    if (authorization !== `Bearer ${token}`) return [401, {}]
    return url === '/me' ? [200, { id: 7, email: ACCOUNT.email }] : [204]
  }
  const target = await listen(async (request, response) => {
    const [status, body] = answerTo(request, JSON.parse((await read(request)) || '{}'))
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body))
  })
  const { results } = await verify(project({ 'api.json': api }).path('api.json'), { target, headers })
  return Object.fromEntries(results.map(({ id, outcome }) => [id, outcome]))
}

test("the run signs in with the description's example", async () => {
  expect(await outcomes()).toEqual({ 'POST /login': 'passed', 'GET /me': 'passed', 'POST /logout': 'passed' })
})

test('where a sign-in ends the session that the run was given, it goes on with the new one', async () => {
  expect(await outcomes({ headers: { authorization: 'Bearer given' } })).toMatchObject({ 'GET /me': 'passed' })
})

test.for(['GET /me', 'POST /logout'])('a 404 for %s is drift', async (id) => {
  expect((await outcomes({ gone: id.split(' ')[1] }))[id]).toBe('failed')
})
