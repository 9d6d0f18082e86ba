/** MSW handlers as entries, in a page. */
import { mergeTests } from '@playwright/test'
import { test as routed } from 'entente/playwright'
import { HttpResponse, http } from 'msw'
import { openPanel } from './panel/steps.ts'
import { expect, fetchIn, test } from './support/app.ts'

const handlers = (msw, graphql) => `import { HttpResponse, http, passthrough } from '${msw}'
import { graphql } from '${graphql}'
const headers = [['set-cookie', 'sid=1; Path=/; HttpOnly'], ['set-cookie', 'theme=dark; Path=/']]
export const handlers = [
  http.post('/api/in', async ({ request }) => HttpResponse.json(await request.json(), { headers })),
  http.get('*/api/me', ({ cookies }) => HttpResponse.json(cookies)),
  http.get('/real.json', () => HttpResponse.json('once'), { once: true }),
  http.get('/real.json', passthrough),
  graphql.link('/graphql').query('Who', () => HttpResponse.json({ data: import.meta.env.MODE })),
]`

for (const [msw, graphql, transport] of [
  ['msw', 'msw/graphql', 'worker'],
  ['msw2', 'msw2', 'worker'],
  ['msw2', 'msw2', 'page'],
]) {
  test(`the handlers of ${msw} answer through the ${transport}`, async ({ app, page }) => {
    const files = {
      'contracts/all.ts': "export { handlers as default } from '../mocks/handlers'",
      'mocks/handlers.ts': handlers(msw, graphql),
      'public/real.json': '"real"',
    }
    await page.goto((await app(files, { options: { transport }, packages: ['entente', msw] })).url)
    const json = (body) => ({
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
    })
    expect(await fetchIn(page, '/api/in', json({ n: 1 }))).toEqual({ n: 1 })
    expect(await fetchIn(page, '/v1/api/me')).toEqual({ sid: '1', theme: 'dark' })
    expect([await fetchIn(page, '/real.json'), await fetchIn(page, '/real.json')]).toEqual(['once', 'real'])
    expect(await fetchIn(page, '/graphql', json({ query: 'query Who { a }' }))).toEqual({ data: 'development' })

    await page.evaluate(() => entente.reset())
    expect([await fetchIn(page, '/api/me'), await fetchIn(page, '/real.json')]).toEqual([{}, 'once'])
    await openPanel(page, 'Agreements')
    await expect(page.getByText('mocks/handlers.ts').first()).toBeVisible()
  })
}

for (const built of [false, true]) {
  test(`handlers share the app's modules, ${built ? 'built' : 'in dev'}`, async ({ app, page }) => {
    const handlers = (word) => `import { HttpResponse, http, sse, ws } from 'msw2'
      import { db } from '@/db'
      export const handlers = [
        http.get('/api/db', () => HttpResponse.json(['${word}', ...db])),
        sse('/api/events', ({ client }) => client.send({ data: 'event' })),
        ws.link('wss://chat.test').addEventListener('connection', ({ client }) => client.send('message')),
      ]`
    const files = {
      'contracts/all.ts': `import { db } from '@/db'
        db.push('contract')
        export { handlers as default } from '../src/handlers'`,
      'src/handlers.ts': handlers('first'),
      'src/db.ts': 'export const db: string[] = []',
      'main.js': `import { db } from '@/db'
        db.push('app')
        sessionStorage.loads = Number(sessionStorage.loads ?? 0) + 1`,
    }
    const vite = { resolve: { alias: { '@': '/src' } } }
    const site = await app(files, { built, vite, options: { build: true }, packages: ['entente', 'msw2'] })
    await page.goto(site.url)
    const seen = async () => new Set(await fetchIn(page, '/api/db'))
    expect(await seen()).toEqual(new Set(['first', 'app', 'contract']))
    const firstData = () =>
      Promise.all(
        [new EventSource('/api/events'), new WebSocket('wss://chat.test')].map(
          (source) => new Promise((resolve) => (source.onmessage = ({ data }) => resolve(data))),
        ),
      )
    expect(await page.evaluate(firstData)).toEqual(['event', 'message'])
    if (built) return
    for (const word of ['second', 'third']) {
      site.write({ 'src/handlers.ts': handlers(word) })
      await expect.poll(seen).toEqual(new Set([word, 'app', 'contract']))
    }
    expect(await page.evaluate(() => sessionStorage.loads)).toBe('1')
  })
}

const withRoute = mergeTests(test, routed)
withRoute.describe("under Playwright's fixture", () => {
  const user = (name) => http.get('/api/users/:id', ({ params }) => HttpResponse.json({ id: params.id, name }))
  withRoute.use({ entente: { contracts: [user('first')] } })

  withRoute('a handler answers, and an added one comes before it', async ({ page, mock }) => {
    await page.route('http://app.test/', (route) => route.fulfill({ contentType: 'text/html', body: '' }))
    await page.goto('http://app.test/')
    expect(await fetchIn(page, '/api/users/7')).toEqual({ id: '7', name: 'first' })
    mock.add(user('added'))
    expect(await fetchIn(page, '/api/users/7')).toEqual({ id: '7', name: 'added' })
  })
})
