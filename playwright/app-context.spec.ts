import { expect, fetchIn, test } from './support/app.ts'

const plugin = {
  name: 'shop',
  resolveId: (id) => (id.startsWith('virtual:shop') ? `\0${id}` : null),
  load(id) {
    if (id === '\0virtual:shop/rate') return 'export default 2'
    if (id === '\0virtual:shop') return "import rate from 'virtual:shop/rate'\nexport const double = (n) => n * rate"
  },
  transform: (code, id) => (id.endsWith('.list') ? `export default ${JSON.stringify(code.split(','))}` : null),
}

const files = {
  '.env': 'VITE_API=/v2\nSECRET=kept',
  'src/name.ts': "export const name: string = 'Tea'",
  'src/sizes.list': 's,m',
  'src/note.txt': 'Hot',
  'src/teas/green.json': { id: 1 },
  'src/teas.ts': "export default Object.values(import.meta.glob('./teas/*.json', { eager: true, import: 'default' }))",
  'contracts/a.ts': `import { get } from 'entente'
    import { double } from 'virtual:shop'
    import { name } from '~name'
    import sizes from '@/sizes.list'
    import note from '../src/note.txt?raw'
    import teas from '@/teas'
    const { VITE_API, SECRET = 'hidden' } = import.meta.env
    const seen = () => [double(2), name, sizes, note, teas, __RELEASE__, import.meta.env.VITE_API, SECRET]
    export default [get(VITE_API + '/data', seen()), get(VITE_API + '/function', () => ({ body: seen() }))]`,
}
const vite = {
  plugins: [plugin],
  define: { __RELEASE__: '"1.2"', global: 'window' },
  resolve: {
    alias: [
      { find: '@', replacement: '/src' },
      { find: /^~(\w+)$/, replacement: '../src/$1.ts' },
    ],
  },
}

for (const built of [false, true]) {
  test(`scripts see the app's variables, aliases and plugins ${built ? 'in a build' : 'in dev'}`, async ({
    app,
    page,
  }) => {
    const { url, write } = await app(files, { vite, built, options: { build: true } })
    await page.goto(url)
    const seen = [4, 'Tea', ['s', 'm'], 'Hot', [{ id: 1 }], '1.2', '/v2', 'hidden']
    expect([await fetchIn(page, '/v2/data'), await fetchIn(page, '/v2/function')]).toEqual([seen, seen])
    if (built) return
    write({ 'src/sizes.list': 'xl' })
    await expect.poll(async () => (await fetchIn(page, '/v2/data'))[2]).toEqual(['xl'])
  })
}

test("a function in the page gets what Node's modules gave at the top level", async ({ app, page }) => {
  const { url } = await app({
    'contracts/_logo.bin': new Uint8Array([8, 150, 1, 255]),
    'contracts/_note.txt': 'café',
    'contracts/a.ts': `import { get } from 'entente'
      import { randomUUID } from 'node:crypto'
      import { readFileSync } from 'node:fs'
      import { gunzipSync, gzipSync } from 'node:zlib'
      const logo = readFileSync(__dirname + '/_logo.bin')
      const note = gunzipSync(gzipSync(readFileSync(__dirname + '/_note.txt')))
      const ids = [randomUUID(), randomUUID()]
      const seen = () => [logo.toString('base64'), logo.toString('hex'), logo.length, String(note), ids]
      export default [get('/logo', () => ({ body: logo })), get('/data', seen()), get('/function', () => ({ body: seen() }))]`,
  })
  await page.goto(url)
  const bytes = await page.evaluate(async () => [...new Uint8Array(await (await fetch('/logo')).arrayBuffer())])
  expect(bytes).toEqual([8, 150, 1, 255])
  const data = await fetchIn(page, '/data')
  expect(data.slice(0, 4)).toEqual(['CJYB/w==', '089601ff', 4, 'café'])
  expect(await fetchIn(page, '/function')).toEqual(data)
})
