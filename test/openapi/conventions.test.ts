/** What Rails, Mongoose, Strapi and Go descriptions spell in their own way. */
import { diff, verify } from 'entente/node'
import { expect, test } from 'vitest'
import { listen } from '../support/http.ts'
import { project } from '../support/project.ts'
import {
  answers,
  description,
  inPath,
  inQuery,
  integer,
  json,
  list,
  object,
  ref,
  served,
  takes,
  text,
} from './described.ts'

const open = (paths, schemas) => served({ 'api.json': description(paths, schemas) })
const item = (operations, id = integer) => ({ parameters: [inPath('id', id)], ...operations })
const empty = { responses: { 204: {} } }
const credentials = object({ email: text, password: text })
const User = object({ id: integer, email: text })
const kim = { json: { email: 'kim@shop.test', password: 'tea' } }

test.for([
  ['must have it', ['id', 'room'], { id: 1, name: 'Attic' }],
  ['can do without it', ['id'], undefined],
])('a record whose parent is removed, and that %s, shows no invented one', async ([, required, room]) => {
  const { ask, body } = await open(
    {
      '/rooms/{id}': item({
        get: answers(ref('Room')),
        put: takes(object({ name: text }), ref('Room')),
        delete: empty,
      }),
      '/bookings/{id}': item({ get: answers(ref('Booking')), patch: takes(object({ note: text }), ref('Booking')) }),
    },
    {
      Room: object({ id: integer, name: text }),
      Booking: object({ id: integer, note: text, room: ref('Room') }, required),
    },
  )
  await ask('PUT /rooms/1', { json: { name: 'Attic' } })
  await ask('DELETE /rooms/1')
  expect((await body('/bookings/1')).room).toEqual(room)
})

test("Strapi's paths take the documentId", async () => {
  const Post = object({ id: integer, documentId: text, title: text })
  const sends = takes(object({ title: text }), ref('Post'))
  const { body } = await open(
    { '/posts': { post: sends }, '/posts/{id}': item({ get: answers(ref('Post')), put: sends }, text) },
    { Post },
  )
  const made = await body('POST /posts', { json: { title: 'Mine' } })
  await body(`PUT /posts/${made.documentId}`, { json: { title: 'Edited' } })
  expect(await body(`/posts/${made.documentId}`)).toEqual({ ...made, title: 'Edited' })
})

test("Mongoose's references are texts under the name of their kind", async () => {
  const { body } = await open(
    {
      '/lanes': { get: answers(list(ref('Lane'))) },
      '/lanes/{id}': item({ get: answers(ref('Lane')) }, text),
      '/cards': { post: takes(object({ title: text, lane: text }), ref('Card')) },
    },
    {
      Lane: object({ _id: text, title: text, cards: list(ref('Card')) }),
      Card: object({ _id: text, title: text, lane: text }),
    },
  )
  const { _id: lane } = (await body('/lanes'))[1]
  const card = await body('POST /cards', { json: { title: 'Mine', lane } })
  expect((await body(`/lanes/${lane}`)).cards).toContainEqual(card)
})

const signingIn = (more = {}, answer = ref('User')) => ({
  '/login': { post: { ...takes(credentials, answer), responses: { 200: { ...json(answer), ...more } } } },
  '/logout': { post: empty },
  '/me': { get: answers(ref('User')) },
})

test('a token may come in a header', async () => {
  const { ask, body } = await open(signingIn({ headers: { Authorization: { schema: text } } }), { User })
  await ask('POST /logout')
  const { headers } = await ask('POST /login', kim)
  expect(await body('/me', { headers: { authorization: new Headers(headers).get('authorization') } })).toMatchObject({
    email: 'kim@shop.test',
  })
})

test("a sign-in that documents no token still signs in, and its cookie is no promise of the API's", async () => {
  const { ask, body, contracts } = await open(signingIn(), { User })
  await ask('POST /logout')
  const cookie = new Headers((await ask('POST /login', kim)).headers).get('set-cookie').split(';')[0]
  expect(await body('/me', { headers: { cookie } })).toMatchObject({ email: 'kim@shop.test' })

  const user = JSON.stringify({ id: 1, email: 'kim@shop.test' })
  const target = await listen((_, response) => response.setHeader('content-type', 'application/json').end(user))
  const report = await verify(contracts, {
    target,
    ids: ['POST /login'],
    setup: ({ scenario }) => !scenario && { body: kim.json },
  })
  expect(report).toMatchObject({ passed: 1, failed: 0 })
  const withToken = description(signingIn({}, object({ ...User.properties, token: text })), { User })
  const { breaking } = await diff(contracts, project({ 'api.json': withToken }).path('api.json'))
  expect(breaking).toEqual([])
})

test('an old password that may be left out is checked when it is sent', async () => {
  const sent = object({ currentPassword: text, newPassword: text }, [])
  const { ask, body } = await open(
    { ...signingIn({}, object({ token: text })), '/change-password': { post: { ...takes(sent, text), ...empty } } },
    { User },
  )
  const headers = { authorization: `Bearer ${(await body('POST /login', kim)).token}` }
  const change = async (currentPassword) =>
    (await ask('POST /change-password', { headers, json: { currentPassword, newPassword: 'rum' } })).status
  expect([await change('wrong'), await change('tea'), (await ask('POST /login', kim)).status]).toEqual([403, 204, 401])
})

test("Ransack's filters apply, an envelope's code tells of success, and faker's pictures show offline", async () => {
  const Room = object({ id: integer, seats: integer, view: { ...text, 'x-faker': 'image.url' } })
  const parameters = [inQuery('q[seats_gteq]')]
  const page = object({ code: integer, data: list(ref('Room')) })
  const { body } = await open(
    { '/rooms': { get: answers(page, { parameters }), post: takes(object({ seats: integer }), ref('Room')) } },
    { Room },
  )
  await body('POST /rooms', { json: { seats: 9000 } })
  expect(await body('/rooms?q[seats_gteq]=9000')).toMatchObject({ code: 200, data: [{ seats: 9000 }] })
  expect((await body('/rooms')).data[0].view).toMatch(/^data:image/)
})
