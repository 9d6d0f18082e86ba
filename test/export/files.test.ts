import { existsSync, readFileSync, statSync } from 'node:fs'
import entente from 'entente/vite'
import { createLogger, createServer } from 'vite'
import { describe, expect, onTestFinished, test } from 'vitest'
import { project } from '../support/project.ts'

const contract = (id) => ({ 'contracts/a.yaml': `{ id: ${id}, request: { path: /a }, response: { body: 1 } }` })
const reader = (folder) => (name) => (existsSync(folder.path(name)) ? readFileSync(folder.path(name), 'utf8') : '')

describe.each([
  [['types'], 'entente.d.ts'],
  [['docs'], 'api.html'],
  [['docs', '--format', 'openapi'], 'openapi.json'],
])('%j', (command, file) => {
  test('replaces a file that it wrote, and another only when --out names it', async () => {
    const folder = project({ ...contract('before'), [file]: 'mine' })
    const read = reader(folder)
    expect(await folder.run(command)).toMatchObject({ code: 2, stderr: expect.stringContaining('--out') })
    expect(read(file)).toBe('mine')
    await folder.run([...command, '--out', file])
    expect(read(file)).toContain('before')
    folder.write(contract('afterwards'))
    expect(await folder.run(command)).toMatchObject({ code: 0, stdout: `Wrote ${file}: 1 agreement.\n` })
    expect(read(file)).toContain('afterwards')
  })
})

test('--out makes folders, leaves an equal file alone, and with "-" prints', async () => {
  const folder = project(contract('a'))
  await folder.run(['docs', '--out', 'new/folder/a.html'])
  const { mtimeMs } = statSync(folder.path('new/folder/a.html'))
  const [again, printed] = await Promise.all(
    ['new/folder/a.html', '-'].map((out) => folder.run(['docs', '--out', out])),
  )
  expect(again.stdout).toContain('up to date')
  expect(statSync(folder.path('new/folder/a.html')).mtimeMs).toBe(mtimeMs)
  expect(printed.stdout).toBe(reader(folder)('new/folder/a.html'))
})

test.each([
  [['docs', '--format', 'opnapi'], 2, 'Did you mean "openapi"?'],
  [['docs', '--origin', 'shop.test'], 2, '--origin takes a URL'],
  [['types', 'missing'], 2, 'no file or folder "missing"'],
  [['types', '--out', 'contracts'], 2, 'is no file name'],
  [['types', '--out', 'contracts/a.yaml'], 2, 'a part of the contracts'],
  [['docs', '--format', 'openapi', '--out', 'contracts/api.json'], 2, 'read as a contract'],
  [['types', '--out', 'bad.yaml/a.d.ts'], 1, 'cannot be written'],
  [['types', 'bad.yaml'], 1, 'bad.yaml:1'],
])('%j exits with %i and changes nothing', async (args, code, message) => {
  const files = { ...contract('a'), 'bad.yaml': 'request: {}' }
  const folder = project(files)
  expect(await folder.run(args)).toMatchObject({ code, stderr: expect.stringContaining(message) })
  const names = [...Object.keys(files), 'entente.d.ts', 'api.html', 'contracts/api.json']
  expect(names.map(reader(folder))).toEqual([...Object.values(files), '', '', ''])
})

test('the plugin keeps the types fresh, and leaves a file that is not its own', async () => {
  const folder = project(contract('before'))
  const read = () => reader(folder)('entente.d.ts')
  const errors = []
  const server = await createServer({
    root: folder.root,
    configFile: false,
    customLogger: { ...createLogger('silent'), error: (message) => errors.push(message) },
    server: { middlewareMode: true, ws: false },
    plugins: [entente({ types: true })],
  })
  onTestFinished(() => server.close())
  await expect.poll(read).toContain('before')
  folder.write(contract('afterwards'))
  await expect.poll(read).toContain('afterwards')
  folder.write({ 'entente.d.ts': 'mine', ...contract('last') })
  await expect.poll(() => errors.join()).toContain('was not written by Entente')
  expect(read()).toBe('mine')
})
