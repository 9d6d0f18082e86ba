import { HttpResponse, http } from 'msw'
import { API } from '../api.js'
import { db } from './db.js'

const userOf = (cookies) => db.user.findFirst({ where: { id: { equals: atob(cookies.session ?? '') } } })
const signedIn = (resolver) => (info) => {
  const user = userOf(info.cookies)
  return user ? resolver({ ...info, user }) : HttpResponse.json({ error: 'Sign in first' }, { status: 401 })
}

export const handlers = [
  http.post(`${API}/sign-up`, async ({ request }) => {
    const user = db.user.create({ ...(await request.json()), team: db.team.getAll()[0] })
    return HttpResponse.json(user, { headers: { 'set-cookie': `session=${btoa(user.id)}; Path=/` } })
  }),
  http.get(`${API}/me`, ({ cookies }) => HttpResponse.json(userOf(cookies))),
  http.get(
    `${API}/notes`,
    signedIn(({ user }) => HttpResponse.json(db.note.findMany({ where: { userId: { equals: user.id } } }))),
  ),
  http.post(
    `${API}/notes`,
    signedIn(async ({ user, request }) =>
      HttpResponse.json(db.note.create({ ...(await request.json()), userId: user.id })),
    ),
  ),
  http.delete(
    `${API}/notes/:id`,
    signedIn(({ params }) => HttpResponse.json(db.note.delete({ where: { id: { equals: params.id } }, strict: true }))),
  ),
]
