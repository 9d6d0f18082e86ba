import { HttpResponse, http } from 'msw'
import { db } from './db.ts'

export const handlers = [
  http.get('/api/user', () => HttpResponse.json({ first: true }), { once: true }),
  http.get('/api/user', () => HttpResponse.json(db, { headers: { 'set-cookie': 'seen=1; Path=/' } })),
  http.post('/api/user', async ({ request, cookies }) => HttpResponse.json([await request.json(), cookies])),
]
