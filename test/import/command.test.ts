import { spawnSync } from 'node:child_process'
import { existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs'
import { expect, test } from 'vitest'
import { CLI, project } from '../support/project.ts'
import { filesIn, fixture } from './imported.ts'

const IMPORT = ['import', fixture('shop/openapi.yaml'), '--out', 'out']

test('overwrites only with --force, and then only its own files', async () => {
  const mine = { 'mine.yaml': '# mine', 'teas.yaml': '# mine too' }
  const app = project({ 'out/mine.yaml': mine['mine.yaml'], 'out/teas.yaml': mine['teas.yaml'] })
  expect(await app.run(IMPORT)).toMatchObject({ code: 1, stderr: expect.stringMatching(/out\/teas\.yaml\n.*--force/) })
  expect(filesIn(app.path('out'))).toEqual(mine)
  expect((await app.run([...IMPORT, '--force'])).code).toBe(0)
  expect(filesIn(app.path('out'))).toMatchObject({
    'mine.yaml': '# mine',
    'teas.yaml': expect.stringContaining('getTea'),
  })
  expect(readdirSync(app.path('out')).sort()).toEqual(['_responses', '_schemas', 'mine.yaml', 'teas.yaml'])
})

test('writes nothing through a link, or over its input', async () => {
  const app = project({ 'stubs.yaml': '- { request: { uri: /a }, response: { text: a } }' })
  for (const name of ['out', 'elsewhere']) mkdirSync(app.path(name))
  symlinkSync(app.path('elsewhere'), app.path('out/_schemas'), 'junction')
  expect((await app.run([...IMPORT, '--force'])).code).toBe(1)
  expect([readdirSync(app.path('elsewhere')), readdirSync(app.path('out'))]).toEqual([[], ['_schemas']])
  expect((await app.run(['import', 'stubs.yaml', '--out', '.', '--force'])).stderr).toContain('is an input')
})

test('says when an index keeps the new files from being loaded', async () => {
  const app = project({ 'out/index.yaml': '[]' })
  expect((await app.run(IMPORT)).stdout).toContain('loads only out/index.yaml')
})

test.skipIf(process.platform === 'win32')('a write that fails leaves the folder as it was', () => {
  const app = project({ 'out/teas.yaml': '# mine' })
  const limited = ['-c', 'ulimit -f 1; exec "$@"', 'sh', process.execPath, CLI, ...IMPORT, '--force']
  const { status, stderr } = spawnSync('sh', limited, { cwd: app.root, encoding: 'utf8' })
  expect([status, stderr]).toEqual([1, expect.stringContaining('it is as it was')])
  expect([readdirSync(app.path('out')), filesIn(app.path('out'))]).toEqual([['teas.yaml'], { 'teas.yaml': '# mine' }])
})

test('reads UTF-16 with Windows line ends', async () => {
  const text = '\ufeff[\r\n{ "request": { "uri": "/a" }, "response": { "text": "茶" } }]'
  const app = project({ 'stubs.json': Buffer.from(text, 'utf16le') })
  await app.run(['import', 'stubs.json', '--out', 'out'])
  expect(filesIn(app.path('out'))['stubs.yaml']).toContain('body: 茶')
})

test.for([
  ['cut.json', '{ "openapi": "3.0.0",\n  "paths": {', /cut\.json:2:\d+ error: This is not valid JSON/],
  ['open.yaml', "openapi: 3.0.0\ninfo:\n  title: 'open\npaths: {}\n", /open\.yaml:4:1 error: This is not valid YAML/],
  ['other.json', { name: 'shop' }, /no OpenAPI, HAR, Moco/],
  ['ours.yaml', 'request: { path: /a }\nresponse: { body: a }', /a contract already/],
  ['empty.har', { log: { entries: [] } }, /no entries.*\n.*nothing was written/],
  ['next.yaml', 'openapi: 4.0.0', /next\.yaml:1:1 Version 4\.0\.0 cannot be read/],
])('%s is exit 1, and leaves nothing', async ([name, content, message]) => {
  const app = project({ [name]: content })
  expect(await app.run(['import', name, '--out', 'out'])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(message),
  })
  expect(existsSync(app.path('out'))).toBe(false)
})

test.for([
  [[], 'entente import openapi.yaml --out contracts'],
  [['api.json'], '--out contracts'],
  [['api.jsno', '--out', 'out'], 'Did you mean "api.json"?'],
  [['api.json', '--out', 'api.json'], 'takes a folder'],
])('import %j is a wrong call', async ([args, message]) => {
  const app = project({ 'api.json': {} })
  expect(await app.run(['import', ...args])).toMatchObject({ code: 2, stderr: expect.stringContaining(message) })
})
