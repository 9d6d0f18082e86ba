import { readdirSync, readFileSync, renameSync } from 'node:fs'
import { join } from 'node:path'
import { serve } from 'entente/node'
import { consoleOf, expect, fetchIn, test } from './support/app.ts'

const yaml = (path, body) => `request: { path: ${path} }\nresponse: { body: ${body} }`
const textsIn = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => entry.name + readFileSync(join(entry.parentPath, entry.name), 'utf8'))

test('edits apply with no reload, and a broken one shows while the last good contracts answer', async ({
  app,
  page,
}) => {
  const site = await app(
    {
      'contracts/a.yaml': yaml('/api/a', 1),
      'contracts/f.ts':
        "import { n } from '../shared/n.ts'\nexport default { request: { path: '/api/f' }, response: () => ({ body: n }) }",
      'shared/n.ts': 'export const n = 1',
      'main.js': "import * as entente from 'virtual:entente'\nwindow.virtual = entente",
    },
    { options: { unmatched: 'reject' }, vite: { base: '/app/' } },
  )
  await page.goto(site.url)
  await page.evaluate(() => (window.stayed = true))
  const answers = (path, body) => expect.poll(() => fetchIn(page, path)).toEqual(body)
  await answers('/api/f', 1)

  site.write({ 'contracts/a.yaml': yaml('/api/a', 2) })
  await answers('/api/a', 2)
  site.write({ 'contracts/a.tmp': yaml('/api/a', 3) })
  renameSync(site.path('contracts/a.tmp'), site.path('contracts/a.yaml'))
  await answers('/api/a', 3)
  site.write({ 'shared/n.ts': 'export const n = 2' })
  await answers('/api/f', 2)
  site.write({ 'contracts/new/deep/b.yaml': 'resource: { name: b, count: 1 }' })
  await answers('/b', [{ id: 1 }])
  site.remove('contracts/new')
  await answers('/b', expect.objectContaining({ error: expect.stringContaining('No agreement') }))

  site.write({ 'contracts/a.yaml': 'request: { path: /api/a }\nresponse: { status: abc }' })
  await expect(page.locator('vite-error-overlay .window')).toContainText(/"status" cannot be "abc".*a\.yaml:2:13/s)
  await answers('/api/a', 3)
  site.write({ 'contracts/a.yaml': yaml('/api/a', 4) })
  await answers('/api/a', 4)
  await expect(page.locator('vite-error-overlay')).toHaveCount(0)
  expect(
    await page.evaluate(() => [window.stayed, virtual.mock === entente, virtual.contracts[0].response.body]),
  ).toEqual([true, true, 4])
  await page.reload()
  expect(await fetchIn(page, '/api/a')).toBe(4)
})

test('the terminal hears of each warning once', async ({ app }) => {
  const withKey = (key) => ({ request: { path: `/${key}` }, response: { [key]: 1 } })
  const { log, write } = await app({ 'contracts/a.json': withKey('stauts') })
  await expect.poll(() => log.join()).toContain('Did you mean "status"?')
  write({ 'contracts/b.json': withKey('bdoy') })
  await expect.poll(() => log.join()).toContain('Did you mean "body"?')
  expect(log.join().match(/"stauts" is no key/g)).toHaveLength(1)
})

test('a folder that is missing or broken at the start is picked up once it is right', async ({ app, page }) => {
  const site = await app({}, { options: { scenarios: ['odd'] } })
  expect(site.log).toEqual([expect.stringContaining('There is no file or folder "contracts"')])
  site.write({ 'contracts/a.yaml': '- gone.yaml' })
  await expect.poll(() => site.log.join()).toContain('gone.yaml')
  await page.goto(site.url)
  await expect(page.locator('vite-error-overlay .window')).toContainText('There is no file "gone.yaml"')
  site.write({ 'contracts/gone.yaml': `${yaml('/api/a', 1)}\nscenarios: { odd: { body: 2 } }\nttile: x` })
  await expect.poll(() => fetchIn(page, '/api/a')).toBe(2)
  await expect.poll(() => site.log.join()).toContain('Did you mean "title"?')
})

const scripted = {
  'node_modules/dash/index.js': "exports.secretOfDash = (n) => n + require('node:os').EOL.length",
  'node_modules/twice/index.js': 'module.exports = (n) => n * 2',
  'contracts/rows.csv': 'a,b',
  'contracts/data.js': `const rows = require('node:fs').readFileSync(__dirname + '/rows.csv', 'utf8').split(',')
    module.exports = { request: { path: '/api/data' }, response: { body: [rows, require('dash').secretOfDash(1)] } }`,
  'contracts/mixed.ts': `import { readFileSync } from 'node:fs'
    import { fileURLToPath } from 'node:url'
    import twice from 'twice'
    import more from './_more.yaml'
    const rows = readFileSync(fileURLToPath(new URL('./rows.csv', import.meta.url)), 'utf8').split(',')
    export default [{ request: { path: '/api/row/:n' }, response: ({ params }) => ({ body: [rows[params.n], twice(more.n)] }) }]`,
  'contracts/agreed.ts': `import { convert, APIDef } from '@agreed/typed'
    const path = require('path')
    const base = path.basename(path.join(__dirname, 'x'))
    module.exports = convert({ request: { path: ['api', 'sum'] }, response: { body: '{tag:a}', values: { a: 1 }, funcs: { tag: (a: number) => base + a } } })`,
  'contracts/_more.yaml': 'n: 2',
}

for (const built of [false, true]) {
  test(`data comes as data and functions work, ${built ? 'built' : 'in dev'}`, async ({ app, page }) => {
    const site = await app(scripted, { built, options: { build: true } })
    await page.goto(site.url)
    expect(await Promise.all(['/api/data', '/api/row/1', '/api/sum'].map((url) => fetchIn(page, url)))).toEqual([
      [['a', 'b'], 2],
      ['b', 4],
      'x1',
    ])
    if (built)
      expect(
        textsIn(site.path('dist')).filter((text) => text.includes('secretOfDash') || text.includes(site.root)),
      ).toEqual([])
  })
}

test('a production build holds nothing of Entente', async ({ app }) => {
  const site = await app(
    {
      'contracts/a.yaml': yaml('/api/a', 'mocked'),
      'main.js': "import { mock } from 'virtual:entente'\nconsole.log('app', mock)",
    },
    { built: true },
  )
  const texts = textsIn(site.path('dist'))
  expect([texts.length, texts.filter((text) => /entente|msw|mocked/i.test(text))]).toEqual([2, []])
})

test('a build with broken contracts fails', async ({ app }) => {
  await expect(app({ 'contracts/a.yaml': 'request: {}' }, { built: true, options: { build: true } })).rejects.toThrow(
    'contracts/a.yaml:1:1',
  )
})

test('a page below the root of a build with a relative base is mocked', async ({ app, page }) => {
  const files = { 'contracts/a.yaml': yaml('/api/a', 1), 'deep/page.html': '<p>Deep</p>' }
  const input = {
    name: 'input',
    config: ({ root }) => ({ build: { outDir: 'dist/sub', rolldownOptions: { input: join(root, 'deep/page.html') } } }),
  }
  const atRoot = { name: 'root', config: (_, { isPreview }) => isPreview && { build: { outDir: 'dist' } } }
  const site = await app(files, {
    built: true,
    options: { build: true },
    vite: { base: './', plugins: [input, atRoot] },
  })
  await page.goto(`${site.url}sub/deep/page.html?entente=error`)
  expect(
    await page.evaluate(async () => [(await fetch('/api/a')).status, navigator.serviceWorker.controller.scriptURL]),
  ).toEqual([500, expect.stringContaining('/sub/entente-worker.js')])
})

test('only the libraries that the contracts use are downloaded', async ({ app, page }) => {
  const site = await app({
    'contracts/a.yaml': `- { resource: { name: b, count: 1, fields: { title: string } } }\n- { ${yaml('/api/a', '{ $is: integer }').replace('\n', ', ')} }`,
  })
  const heavy = []
  page.on('request', (request) => /fake|jsonpath|schema|regex/.test(request.url()) && heavy.push(request.url()))
  await page.goto(site.url)
  await Promise.all([fetchIn(page, '/api/a'), fetchIn(page, '/b')])
  expect(heavy).toEqual([])
  await page.evaluate(() => void entente.override('GET /api/a', { body: { $is: 'email' }, unchecked: true }))
  expect([await fetchIn(page, '/api/a'), heavy]).toEqual([
    expect.stringContaining('@'),
    [expect.stringContaining('fake')],
  ])
})

test('under a strict Content-Security-Policy only the checking of schemas is lost', async ({ app, page }) => {
  const body = "{ who: { $is: name }, code: { $is: regex, pattern: 'a+' }, q: { $is: jsonpath, path: $.req.method } }"
  const files = {
    'contracts/a.yaml': yaml('/api/a', body),
    'contracts/b.yaml': 'request: { path: /api/b }\nresponse: { schema: { type: integer } }',
  }
  const messages = consoleOf(page)
  await page.goto(
    (
      await app(files, {
        built: true,
        options: { build: true },
        vite: { preview: { headers: { 'content-security-policy': "script-src 'self'" } } },
      })
    ).url,
  )
  expect([await fetchIn(page, '/api/a'), await fetchIn(page, '/api/b')]).toMatchObject([
    { q: 'GET' },
    expect.any(Number),
  ])
  expect(messages).toEqual([expect.stringContaining("lacks 'unsafe-eval'")])
})

for (const transport of ['worker', 'page']) {
  test(`misses and live requests reach Vite's proxy, and drift is noted, through the ${transport}`, async ({
    app,
    page,
  }) => {
    const real = (path, body, method) => ({ request: { path, method }, response: { body } })
    const backend = await serve(
      [
        real('/api/user', { id: 'x', extra: 1 }),
        real('/api/fine', [{ n: 1 }, { n: 5 }]),
        { request: { method: 'POST', path: '/api/other', body: '{:all}' }, response: { body: '{:all}' } },
      ],
      { port: 0 },
    )
    const files = {
      'contracts/a.json': [
        {
          ...real('/api/user', { id: 1, name: 'a' }),
          // A saved answer must not hide the drift, and neither must an empty one below.
          scenarios: { recorded: { body: { id: 'x', extra: 1 }, unchecked: true } },
        },
        { ...real('/api/fine', [{ n: { $is: 'integer', lt: 2 } }]), scenarios: { none: { body: [] } } },
      ],
    }
    const messages = consoleOf(page)
    await page.goto(
      (await app(files, { options: { transport }, vite: { server: { proxy: { '/api': backend.url } } } })).url,
    )
    expect(await fetchIn(page, '/api/other', { method: 'POST', body: 'sent' })).toBe('sent')
    expect(messages).toEqual([
      expect.stringMatching(/No agreement matches POST \/api\/other\nThe nearest is .*contracts\/a.json:\d+/),
    ])
    await page.evaluate(() => entente.use('live'))
    expect(await fetchIn(page, '/api/user')).toEqual({ id: 'x', extra: 1 })
    await page.evaluate(() => {
      const xhr = new XMLHttpRequest()
      xhr.open('GET', '/api/fine')
      xhr.send()
    })
    await expect
      .poll(() => page.evaluate(() => entente.calls().map(({ drift }) => drift)))
      .toEqual([
        undefined,
        [
          { field: 'body.id', expected: 'a number', actual: '"x"' },
          { field: 'body.name', expected: 'a string', actual: 'nothing' },
        ],
        [{ field: 'body[1].n', expected: 'an integer < 2', actual: '5' }],
      ])
    await backend.close()
  })
}

test("a live answer is held against what the agreement's function gives", async ({ app, page }) => {
  const files = {
    'contracts/a.js':
      "module.exports = { request: { path: '/real.json' }, response: (_, { store }) => ({ body: store('notes').add({ text: 'a' }) }) }",
    'public/real.json': { id: 5, text: 1 },
  }
  await page.goto(`${(await app(files)).url}?entente=live`)
  expect(await fetchIn(page, '/real.json')).toEqual({ id: 5, text: 1 })
  await expect.poll(() => page.evaluate(() => entente.calls()[0].drift)).toMatchObject([{ field: 'body.text' }])
  expect(await page.evaluate(() => entente.store('notes').list())).toEqual([])
})

test('start() runs without the plugin', async ({ app, page }) => {
  const main = `import { get } from 'entente'
    import { start } from 'entente/browser'
    start([get('/api/a', 1), { resource: 'b' }], { panel: false })
    window.first = fetch('/api/a').then((response) => response.json())`
  await page.goto((await app({ 'main.js': main }, { options: false, built: true })).url)
  expect([await page.evaluate(() => window.first), await fetchIn(page, '/b')]).toEqual([1, []])
})
