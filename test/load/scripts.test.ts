import { expect, test } from 'vitest'
import { bodyOf } from '../support/send.ts'
import { at, faultsOf, idsOf, mockOf } from './support.ts'

test('CommonJS with packages, spreads, loops and data files, in a package of ES modules', async () => {
  const mock = await mockOf({
    'package.json': { type: 'module' },
    'node_modules/dash/index.js': 'exports.range = (n) => [...Array(n).keys()]',
    'contracts/index.js': `const fs = require('fs')
      sloppy = require('dash').range(2)
      module.exports = [
        ...require('./list.yaml'),
        ...fs.readdirSync(__dirname + '/more').map((name) => require('./more/' + name)),
        ...sloppy.map((n) => ({ request: { path: '/n' + n, body: {}, query: {} }, response: { body: require('./data') } })),
      ]`,
    'contracts/list.yaml': [at('/yaml')],
    'contracts/more/a.json5': at('/dynamic'),
    'contracts/data.json': '{ loose: true }',
  })
  expect(
    mock.agreements().map(({ path, source }) => `${path} ${source.file.split('/').at(-1)}:${source.line}`),
  ).toEqual(['/yaml list.yaml:2', '/dynamic a.json5:1', '/n0 index.js:6', '/n1 index.js:6'])
  expect(await bodyOf(mock, '/n1')).toEqual({ loose: true })
})

test("agreed's TypeScript: mixed modules, types without the word, aliases and convert", async () => {
  const mock = await mockOf(
    {
      'tsconfig.json': {
        compilerOptions: {
          verbatimModuleSyntax: true,
          paths: { '@agreed/data': ['./data.ts'], '@agreed/types': ['./nowhere.d.ts'] },
        },
      },
      'data.ts': 'export enum Kind { Tea = "tea" }\nexport class User { constructor(public name: string) {} }',
      'contracts/index.ts': `import { convert } from '@agreed/typed'
        import * as users from './users'
        module.exports = convert(...[require('./users'), require('./esm.js')].flat(), { request: { path: ['n'] }, response: { body: users.length } })`,
      'contracts/users.ts': `import { APIDef, GET, convert } from 'agreed-typed'
        import { Shape } from '@agreed/types'
        import { Kind, User } from '@agreed/data'
        export type Api = APIDef<GET, Shape>
        const api: Api[] = [{ request: { path: ['user', ':id'], body: undefined }, response: { body: { user: new User('{:id}'), kind: Kind.Tea } } }]
        module.exports = convert(...api)`,
      'contracts/esm.ts': `export default ${JSON.stringify(at('/esm'))} satisfies object`,
    },
    'contracts',
    [],
  )
  expect([await bodyOf(mock, '/user/7'), await bodyOf(mock, '/esm'), await bodyOf(mock, '/n')]).toEqual([
    { user: { name: '7' }, kind: 'tea' },
    1,
    1,
  ])
})

test('ES modules with top-level await, import.meta and packages that are ES modules', async () => {
  const mock = await mockOf({
    'node_modules/modern/package.json': { type: 'module', exports: { import: './a.js' } },
    'node_modules/modern/a.js': 'export default "modern"',
    'contracts/a.mjs': `import { get } from 'entente'
      import modern from 'modern'
      import { createRequire } from 'node:module'
      import { text } from './_text.js'
      import data from './_data.json' with { type: 'json' }
      const require = createRequire(import.meta.url)
      export const one = get('/a', [modern, text, data, require('./_data.json')])`,
    'contracts/_text.js':
      "import { readFile } from 'node:fs/promises'\nexport const text = await readFile(new URL('a.txt', import.meta.url), 'utf8')",
    'contracts/a.txt': 'read',
    'contracts/_data.json': [1],
  })
  expect(await bodyOf(mock, '/a')).toEqual(['modern', 'read', [1], [1]])
  expect(mock.agreements()[0].source.line).toBe(7)
})

test('funcs may be file names', async () => {
  const files = {
    'contracts/a.yaml':
      'request: { path: /a }\nresponse: { body: "{sum:a,b}", values: { a: 1, b: 2 }, funcs: { sum: ./sum.js } }',
    'contracts/sum.js': 'module.exports = (a, b) => a + b',
  }
  expect(await bodyOf(await mockOf(files), '/a')).toBe(3)
})

test('a script that is imported for its data keeps its own agreements, and one that is re-exported is loaded once', async () => {
  const files = {
    'contracts/a.ts':
      "import { price } from './b'\nimport c from './c'\nimport { n } from './helpers'\nexport default [c, { request: { path: '/a' }, response: { body: price + n } }]",
    'contracts/b.ts': `export const price = 1\nexport default ${JSON.stringify(at('/b'))}`,
    'contracts/c.ts': `export default ${JSON.stringify(at('/c'))}`,
    'contracts/helpers.ts': 'export const n = 1',
  }
  expect(await idsOf(files)).toEqual(['GET /c', 'GET /a', 'GET /b'])
})

test('without Vite, import.meta.env holds the variables of the .env files', async () => {
  const mock = await mockOf({
    '.env': 'VITE_HOST=shop.test\nVITE_API=/old\nVITE_PRICE="\\$5"',
    // biome-ignore lint/suspicious/noTemplateCurlyInString: the syntax of a .env file
    '.env.local': 'VITE_API=https://${VITE_HOST}/${VITE_VERSION:-v1} # ours',
    'contracts/a.ts': `const { VITE_API, VITE_PRICE, MODE } = import.meta.env
      export default { request: { path: '/a' }, response: { body: [VITE_API, VITE_PRICE, MODE] } }`,
  })
  expect(await bodyOf(mock, '/a')).toEqual(['https://shop.test/v1', '$5', 'development'])
})

test('JSON5 keeps its positions past comments, escapes and keys that are keywords', async () => {
  const mock = await mockOf({
    'contracts/a.json5': `[ // [{ "
      { request: { path: '/a' }, response: { body: { null: +.5, 'it\\'s': "]/*", \\u0061: [] } } }, /* } */
      { request: { path: '/b' }, response: {} } ]`,
  })
  expect(mock.agreements().map(({ source }) => source.line)).toEqual([2, 3])
  expect(await bodyOf(mock, '/a')).toEqual({ null: 0.5, "it's": ']/*', a: [] })
})

test.each([
  "get(import.meta.env.VITE_API + '/ping', 1)",
  "get('/v' + api + '/ping', 1)",
  "namespace('https://' + api, [])",
  "get('/a', { image: api + '/a.png' })",
])('a variable with no value is an error in %s', async (entry) => {
  const text = `import { get, namespace } from 'entente'\nconst { VITE_API: api } = import.meta.env\nexport default [${entry}]`
  expect(await faultsOf({ 'contracts/a.ts': text })).toEqual([
    expect.stringMatching(/a.ts:3:\d+ import.meta.env.VITE_API has no value.*\.env file/),
  ])
})

test('a variable with no value may have a default', async () => {
  const text =
    "export default { request: { path: (import.meta.env.VITE_API ?? '') + '/a' }, response: { body: 'undefined' } }"
  expect(await idsOf({ 'contracts/a.ts': text })).toEqual(['GET /a'])
})
