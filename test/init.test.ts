import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { resolveConfig } from 'vite'
import { expect, test } from 'vitest'
import { project } from './support/project.ts'

const IMPORT = "import entente from 'entente/vite'"
const read = (app, name) => readFileSync(app.path(name), 'utf8')

test('with a Vite that is too old nothing is written, and an old Vitest gets no setup file', async () => {
  const config = 'export default { plugins: [] }\n'
  const init = async (devDependencies) => {
    const { run, path } = project({ 'package.json': { devDependencies }, 'vite.config.js': config }, [])
    const { code, output } = await run(['init'])
    return [code, /Entente needs.*?\d\.(?= |\n)/.exec(output)?.[0], readFileSync(path('vite.config.js'), 'utf8')]
  }
  const withPlugin = expect.stringMatching(/^(?!.*setupFiles).*entente\(\)/s)
  expect(await Promise.all([init({ vite: '^5.4.0' }), init({ vite: '^7.0.0', vitest: '~4.0.2' })])).toEqual([
    [1, 'Entente needs Vite 6 or later, and this project has Vite ^5.4.0.', config],
    [0, 'Entente needs Vitest 4.1 or later, and this project has Vitest ~4.0.2.', withPlugin],
  ])
})

test('sets up a Vite project, and changes nothing the second time', async () => {
  const config = "import { defineConfig } from 'vite'\n\nexport default defineConfig({\n  base: '/shop/',\n})\n"
  const app = project({ 'package.json': { type: 'module' }, 'vite.config.ts': config }, ['entente', 'vite'])
  const first = await app.run(['init'])
  expect(first).toMatchObject({ code: 0, stdout: expect.stringMatching(/Next:\n {2}1\. Start the dev server/) })
  const { plugins, base } = await resolveConfig({ root: app.root }, 'serve')
  expect([base, plugins.some(({ name }) => name.includes('entente'))]).toEqual(['/shop/', true])
  const [, schema] = /^# yaml-language-server: \$schema=(.*)/.exec(read(app, 'contracts/hello.yaml'))
  expect(existsSync(app.path(`contracts/${schema}`))).toBe(true)
  expect((await app.run(['check'])).stdout).toContain('1 agreement, 0 errors, 0 warnings')

  app.write({ 'contracts/hello.yaml': '# mine\n' })
  const edited = read(app, 'vite.config.ts')
  expect((await app.run(['init'])).stdout).toContain('has the plugin already')
  expect([read(app, 'vite.config.ts'), read(app, 'contracts/hello.yaml')]).toEqual([edited, '# mine\n'])
})

test.for([
  [
    'a list on one line, after text that is not ASCII',
    '// 設定 🍵\nimport vue from "vue"; // ours\nexport default { plugins: [vue()] };',
    '// 設定 🍵\nimport vue from "vue"; // ours\nimport entente from "entente/vite";\nexport default { plugins: [vue(), entente()] };',
  ],
  [
    'a Windows file',
    '\ufeffexport default {\r\n\tplugins: [\r\n\t\ta(),\r\n\t],\r\n}\r\n',
    `\ufeff${IMPORT}\r\n\r\nexport default {\r\n\tplugins: [\r\n\t\ta(),\r\n\t\tentente(),\r\n\t],\r\n}\r\n`,
  ],
  [
    'a function, with plugins elsewhere too',
    'export default defineConfig(() => { return { css: { plugins: [] } } })',
    `${IMPORT}\n\nexport default defineConfig(() => { return { plugins: [entente()], css: { plugins: [] } } })`,
  ],
  [
    'constants, and the plugin in a comment',
    "const plugins = [] // 'entente/vite'\nconst config = { ...base, plugins } satisfies Config\nexport default config",
    `${IMPORT}\n\nconst plugins = [entente()] // 'entente/vite'\nconst config = { ...base, plugins } satisfies Config\nexport default config`,
  ],
  [
    'an import that is not used yet',
    "import mocks from 'entente/vite'\nexport default {}",
    "import mocks from 'entente/vite'\nexport default { plugins: [mocks()] }",
  ],
  [
    'another root',
    "export default { root: 'src', plugins: [] }",
    `${IMPORT}\n\nexport default { root: 'src', plugins: [entente({ contracts: '../contracts' })] }`,
  ],
])('edits %s', async ([, before, after]) => {
  const app = project({ 'vite.config.ts': before })
  await app.run(['init'])
  expect(read(app, 'vite.config.ts')).toBe(after)
})

test.for([
  ['export default { plugins: [a()], ...shared }', IMPORT],
  ['export default mergeConfig(base, {})', IMPORT],
  ['export default () => { if (a) return {}; return { plugins: [] } }', IMPORT],
  ['export default { plugins: all() }', IMPORT],
  ['export default { plugins: [', IMPORT],
  ['module.exports = { plugins: [] }', "require('entente/vite')"],
])('prints the lines for %s', async ([config, line]) => {
  const app = project({ 'vite.config.js': config })
  const { code, stdout } = await app.run(['init'])
  expect([code, read(app, 'vite.config.js')]).toEqual([0, config])
  expect(stdout).toContain(line)
  expect(stdout).toContain('plugins: [entente()]')
})

test('writes a config where there is none, and finds its folder again', async () => {
  const app = project({ 'package.json': { devDependencies: { vite: '8' } }, 'pnpm-lock.yaml': '' }, [])
  expect((await app.run(['init', 'api/mocks'])).stdout).toContain('pnpm add -D entente@<its git URL or tarball>')
  expect(read(app, 'vite.config.mjs')).toContain("entente({ contracts: 'api/mocks' })")
  await app.run(['init'])
  expect(readdirSync(app.root).sort()).toEqual(['api', 'package.json', 'pnpm-lock.yaml', 'vite.config.mjs'])
})

test('writes nothing outside a Vite project', async () => {
  const app = project({}, [])
  expect(await app.run(['init'])).toMatchObject({ code: 2, stderr: expect.stringContaining('no Vite project') })
  expect(readdirSync(app.root)).toEqual([])
})

test.for([
  [
    'astro.config.mjs',
    'export default defineConfig({})',
    [],
    `${IMPORT}\n\nexport default defineConfig({ vite: { plugins: [entente()] } })`,
  ],
  [
    'astro.config.ts',
    'export default { vite: { plugins: [css()] } }',
    [],
    `${IMPORT}\n\nexport default { vite: { plugins: [css(), entente()] } }`,
  ],
  [
    'nuxt.config.ts',
    "export default defineNuxtConfig({ modules: ['ui'] })",
    [],
    "export default defineNuxtConfig({ modules: ['ui', 'entente/nuxt'] })",
  ],
  [
    'nuxt.config.ts',
    'export default defineNuxtConfig({})',
    ['api'],
    "export default defineNuxtConfig({ modules: [['entente/nuxt', { contracts: 'api' }]] })",
  ],
])('edits %s, and not a Vite config beside it: %s', async ([name, before, args, after]) => {
  const app = project({ [name]: before, 'vite.config.js': 'export default {}' })
  await app.run(['init', ...args])
  expect((await app.run(['init'])).stdout).toMatch(/has your contracts already.*has the plugin already/s)
  expect([read(app, name), read(app, 'vite.config.js')]).toEqual([after, 'export default {}'])
})

test('tells a Next.js project of the preload', async () => {
  const { code, output } = await project({ 'package.json': { dependencies: { next: '16' } } }).run(['init'])
  expect([code, output]).toEqual([2, expect.stringContaining('--import entente/preload')])
})

const SET_UP = `${IMPORT}\nexport default { plugins: [entente()] }`

test.for([
  [
    'vite.config.ts',
    SET_UP,
    `/// <reference types="vitest/config" />\n${IMPORT}\nexport default { test: { setupFiles: ['entente/vitest'] }, plugins: [entente()] }`,
  ],
  [
    'vite.config.js',
    `${IMPORT}\nexport default { plugins: [entente()], test: { setupFiles: './setup.js' } }`,
    `${IMPORT}\nexport default { plugins: [entente()], test: { setupFiles: ['./setup.js', 'entente/vitest'] } }`,
  ],
  [
    'vitest.config.js',
    'export default { test: { globals: true } }',
    `${IMPORT}\n\nexport default { plugins: [entente()], test: { setupFiles: ['entente/vitest'], globals: true } }`,
  ],
])('with Vitest, adds the setup file to %s once', async ([name, before, after]) => {
  const app = project({ 'package.json': { devDependencies: { vite: '*', vitest: '*' } }, [name]: before })
  await app.run(['init'])
  expect((await app.run(['init'])).stdout).toContain('setup file already')
  expect(read(app, name)).toBe(after)
})

test("says where Vitest's setup file goes when the config has projects", async () => {
  const config = `${IMPORT}\nexport default { plugins: [entente()], test: { projects: ['a'] } }`
  const app = project({ 'package.json': { devDependencies: { vitest: '*' } }, 'vite.config.js': config })
  expect((await app.run(['init'])).stdout).toContain("test: { setupFiles: ['entente/vitest'] }")
  expect(read(app, 'vite.config.js')).toBe(config)
})
