/** Runs Vitest in scratch projects that have the package below node_modules, as a user's has. */
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { findChromium } from '../../scripts/chromium.ts'
import { REPO } from '../support/folder.ts'
import { listen } from '../support/http.ts'
import { project } from '../support/project.ts'

const PACKAGES = ['vitest', 'vite', 'msw', 'jsdom', 'happy-dom', '@vitest/browser-playwright']

function app(files, { plugin = '{ delay: 600000 }', test = '' } = {}) {
  const config = `import entente from 'entente/vite'
    import { playwright } from '@vitest/browser-playwright'
    export default {
      plugins: [${plugin && `entente(${plugin})`}],
      server: { fs: { strict: false } },
      test: { include: ['*.check.ts'], setupFiles: ['entente/vitest'], maxWorkers: 1, testTimeout: 30000, ${test} },
    }`
  const folder = project({ 'package.json': { type: 'module' }, 'vite.config.js': config, ...files }, PACKAGES)
  for (const name of ['package.json', 'dist'])
    cpSync(join(REPO, name), folder.path(`node_modules/entente/${name}`), { recursive: true })
  symlinkSync(join(REPO, 'node_modules'), folder.path('node_modules/entente/node_modules'), 'junction')

  const start = (...args) => {
    const env = { PATH: process.env.PATH, HOME: process.env.HOME, NO_COLOR: '1' }
    const child = spawn(process.execPath, [join(REPO, 'node_modules/vitest/vitest.mjs'), ...args], {
      cwd: folder.root,
      env,
    })
    onTestFinished(() => void child.kill())
    let output = ''
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += chunk))
    return { ended: once(child, 'close'), output: () => output }
  }
  const run = async (...args) => {
    const { ended, output } = start(
      'run',
      '--reporter=json',
      '--reporter=dot',
      `--outputFile=${folder.path('report.json')}`,
      ...args,
    )
    const [code] = await ended
    const { testResults } = JSON.parse(readFileSync(folder.path('report.json'), 'utf8'))
    return { code, output: output(), tests: testResults.flatMap((file) => file.assertionResults) }
  }
  return { ...folder, start, run }
}

const BROWSER = `exclude: ['servers.*'], browser: {
  enabled: true, headless: true, screenshotFailures: false, instances: [{ browser: 'chromium' }],
  provider: playwright({ launchOptions: { executablePath: ${JSON.stringify(findChromium())} } }) }`

test.for([
  ['node', { test: "environment: 'node'" }],
  ['jsdom', { test: "environment: 'jsdom'" }],
  ['jsdom in a VM', { test: "environment: 'jsdom', pool: 'vmForks'" }],
  ['happy-dom', { test: "environment: 'happy-dom'" }],
  ['a browser', { test: BROWSER }],
  ['one thread with no isolation and no plugin', { plugin: '', test: "pool: 'threads', isolate: false" }],
])('in %s', async ([, options]) => {
  const { root, run } = app({}, options)
  cpSync(join(import.meta.dirname, 'project'), root, { recursive: true })
  const { tests, output } = await run()
  const surprises = tests.filter(({ title, status }) => (status === 'failed') !== title.startsWith('fails'))
  expect(surprises, output).toEqual([])
  expect(tests.filter(({ status }) => status === 'passed').length, output).toBeGreaterThan(13)
  const failure = (name) => tests.find(({ title }) => title.includes(name)).failureMessages.join()
  expect(failure('at a miss')).toMatch(/\/api\/order\/7.*"order".*allow/s)
  expect(failure('at a matcher')).toMatch(/params\.id.*8/)
  expect(output).not.toMatch(/\[entente\]|Unhandled/)
})

const check = (expected) => `import { expect, test } from 'vitest'
  test('answers', async () => expect(await (await fetch('http://shop.test/a')).json()).toBe('${expected}'))`
const contract = (body) => ({ request: { path: '/a' }, response: { body } })

test.for([['{}'], ['']])(
  'with the plugin %j, contracts load once for the run, and again when edited',
  async ([plugin]) => {
    const counting = `import { appendFileSync } from 'node:fs'\nappendFileSync('loads.txt', 'x')\nexport default []`
    const files = { 'a.check.ts': check('one'), 'b.check.ts': check('one'), 'contracts/count.ts': counting }
    const { start, write, path } = app({ ...files, 'contracts/a.json': contract('one') }, { plugin })
    const { output } = start('--watch')
    await expect.poll(output).toMatch(/2 passed.*Waiting/s)
    expect(readFileSync(path('loads.txt'), 'utf8')).toBe('x')
    write({ 'contracts/a.json': contract('two') })
    await expect.poll(output).toMatch(/^(?=.*expected 'two' to be 'one').*2 failed/s)
  },
)

test("another setup file may import it, and virtual:entente has the test's mock", async () => {
  const files = {
    'contracts/a.ts':
      "import { get } from 'entente'\nimport { word } from '~/word'\nexport default get('/a', () => ({ body: word }))",
    'src/word.ts': "export const word: string = 'one'",
    'own-setup.ts': "import 'entente/vitest'",
    'a.check.ts': check('one'),
  }
  const alias = "alias: { '~': import.meta.dirname + '/src' }"
  const wrapped = await app(files, { test: `setupFiles: ['./own-setup.ts'], ${alias}` }).run()
  expect(wrapped.code, wrapped.output).toBe(0)
  const usesVirtual = `import { contracts, mock } from 'virtual:entente'
    ${check('one')}
    test('is shared', async () => {
      mock.use('error')
      expect([contracts.length, (await fetch('/a')).status]).toEqual([1, 500])
    })`
  const direct = await app({ ...files, 'a.check.ts': usesVirtual }, { test: `environment: 'jsdom', ${alias}` }).run()
  expect(direct.code, direct.output).toBe(0)
})

test('under jsdom, node_modules may be in a parent folder', async () => {
  const { write, run } = app({})
  write({
    'web/package.json': { type: 'module' },
    'web/vite.config.js': `import entente from 'entente/vite'
      export default { plugins: [entente()], test: { include: ['*.check.ts'], environment: 'jsdom', setupFiles: ['entente/vitest'] } }`,
    'web/contracts/a.json': contract('one'),
    'web/a.check.ts': check('one'),
  })
  const { code, output } = await run('--root=web')
  expect(code, output).toBe(0)
})

test("the plugin's allow lets a miss through", async () => {
  const url = await listen((_, response) => response.end('"real"'))
  const files = { 'contracts/a.json': [], 'a.check.ts': check('real').replace('http://shop.test', url) }
  const { code, output } = await app(files, { plugin: '{ allow: [/\\/A$/i] }' }).run()
  expect(code, output).toBe(0)
})

test('a fault in the contracts fails the run at its line', async () => {
  const files = { 'a.check.ts': check('one'), 'contracts/a.yaml': 'request: { path: /a }\nresponse: { status: 1 }' }
  expect(await app(files).run()).toMatchObject({
    code: 1,
    output: expect.stringMatching(/a.yaml:2:13.*"status" cannot be 1/),
  })
})

test('without the setup file, virtual:entente intercepts under jsdom and says nothing', async () => {
  const files = {
    'contracts/a.json': { request: { method: 'DELETE', path: '/a' }, response: { body: 'gone' } },
    'a.check.ts': `import { mock } from 'virtual:entente'
      import { expect, test } from 'vitest'
      test('answers', async () => {
        expect(await (await fetch('/a', { method: 'DELETE' })).json()).toBe('gone')
        expect(mock.calls()).toHaveLength(1)
      })`,
  }
  const { code, output } = await app(files, { plugin: '{}', test: "environment: 'jsdom', setupFiles: []" }).run()
  expect(code, output).toBe(0)
  expect(output).not.toMatch(/entente\]|stderr|stdout/)
})

test('the option "used" writes what the tests sent, and only a whole run that passes takes anything away', async () => {
  const contracts = `
- store: { name: teas, fields: { name: string, kind: { $is: anyOf, values: [green, black] } } }
- { id: add, request: { method: POST, path: /teas }, action: { create: teas } }
- { id: read, request: { path: /teas/:id }, action: { read: teas } }
- { graphql: /graphql, schema: 'type Query { me: User } type User { name: String age: Int }' }`
  const file = (body) => `import { test } from 'vitest'
    const post = (path, json) => fetch('http://app.test' + path, { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(json) })
    ${body}`
  const { run, write, path } = app(
    {
      'contracts/a.yaml': contracts,
      'a.check.ts': file(`test('add', () => post('/teas', { name: 'PRIVATE', kind: 'green', 'PRIVATE@x.test': 1 }))
        test('me', () => post('/graphql', { query: '{ me { name } }' }))`),
      'b.check.ts': file("test('read', () => fetch('http://app.test/teas/9?lang=PRIVATE'))"),
    },
    { plugin: "{ used: 'used.json' }" },
  )
  const after = async (...args) => {
    await run(...args)
    return JSON.parse(readFileSync(path('used.json'), 'utf8')).agreements
  }
  await run('--shard=1/2')
  const whole = await after('--shard=2/2')
  expect(whole).toEqual({
    'GraphQL /graphql': {
      request: 'GraphQL /graphql',
      query: [],
      fields: ['Query.me', 'User.name'],
      values: {},
      statuses: [200],
    },
    add: { request: 'POST /teas', query: [], fields: ['kind', 'name'], values: { kind: ['green'] }, statuses: [200] },
    read: { request: 'GET /teas/:id', query: ['lang'], fields: [], values: {}, statuses: [404] },
  })
  expect(await after('-t', 'add')).toEqual(whole)
  write({ 'b.check.ts': file("test('read', () => Promise.reject(new Error('no')))") })
  expect(await after()).toEqual(whole)
  write({ 'b.check.ts': file("test('read', () => {})") })
  expect(Object.keys(await after())).toEqual(['GraphQL /graphql', 'add'])
})
