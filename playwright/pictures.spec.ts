import { loadContracts } from 'entente/node'
import { expect, test } from 'entente/playwright'
import { answers, description, list, object, text } from '../test/openapi/described.ts'
import { makeFolder } from '../test/support/folder.ts'

const TYPES = ['png', 'jpeg', 'gif', 'webp', 'avif', 'svg+xml', 'bmp']

test.use({ entente: { contracts: [] } })

test('generated addresses and image responses show pictures, with no network', async ({ page, mock }) => {
  const row = object({ avatar: text, logoUrl: text, cover: text, photo: { ...text, maxLength: 200 } })
  const files = TYPES.map((type, at) => [
    `/${at}`,
    { get: { responses: { 200: { content: { [`image/${type}`]: {} } } } } },
  ])
  const folder = makeFolder({
    'api.json': description({ '/rows': { get: answers(list(row)) }, ...Object.fromEntries(files) }),
  })
  mock.add(await loadContracts(folder.path('api.json')))
  folder.remove()
  await page.route('http://app.test/', (route) => route.fulfill({ contentType: 'text/html', body: '' }))
  await page.goto('http://app.test/')
  const shown = await page.evaluate(
    async (paths) => {
      const rows = await (await fetch('/rows')).json()
      const images = [...rows.flatMap(Object.values), ...paths].map((src) =>
        Object.assign(new Image(), { src, height: 120 }),
      )
      document.body.append(...images)
      await Promise.all(images.map((image) => image.decode()))
      return images.filter(({ naturalWidth }) => naturalWidth >= 96).length
    },
    files.map(([path]) => path),
  )
  expect(shown).toBe(20 + TYPES.length)
})
