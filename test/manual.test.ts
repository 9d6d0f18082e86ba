import { execFileSync } from 'node:child_process'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { SECTIONS } from '../src/contract/keys/index.ts'
import { REPO } from './support/folder.ts'
import { project } from './support/project.ts'

const pages = [
  'README.md',
  ...readdirSync(join(REPO, 'docs'), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
]
const textOf = (page) => readFileSync(join(REPO, page), 'utf8')
const blocks = (language) =>
  pages.flatMap((page) =>
    [...textOf(page).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(([, code]) => ({
      page,
      code,
    })),
  )

const contracts = [
  ...blocks('yaml')
    .filter(({ code }) => /^(#.*\n)*- /.test(code))
    .map((block) => ({ ...block, file: /^# (contracts\/\S+)/.exec(block.code)?.[1] ?? 'a.yaml' })),
  ...blocks('ts')
    .filter(({ code }) => /export default (defineContracts|\[)/.test(code))
    .map((block) => ({ ...block, file: 'a.ts' })),
]

const scripts = blocks('js').filter(({ code }) => code.startsWith('import'))

const fileIn = (language, name) => blocks(language).find(({ code }) => code.startsWith(`# ${name}`)).code

/** Examples may name the files that the pages on OpenAPI and GraphQL start with. */
const beside = {
  'openapi.yaml': fileIn('yaml', 'openapi.yaml'),
  'schema.graphql': fileIn('graphql', 'schema.graphql'),
}

test('the examples of each kind are found', () => {
  expect(new Set(contracts.map(({ file }) => file.split('.').at(-1)))).toEqual(new Set(['yaml', 'ts']))
  expect(scripts.length).toBeGreaterThan(0)
})

test.each(contracts)('a contract in $page passes check', async ({ code, file }) => {
  expect((await project({ ...beside, [file]: code }).run(['check', file])).output).toMatch(
    /^[1-9]\d* agreements?, 0 errors, 0 warnings/,
  )
})

test.each(scripts)('a script in $page runs', ({ code }) => {
  const { path, root } = project({ ...beside, 'a.mjs': code })
  const output = String(execFileSync(process.execPath, [path('a.mjs')], { cwd: root, env: { NO_COLOR: '1' } }))
  for (const [, shown] of code.matchAll(/console\.log.* \/\/ (.*)/g)) expect(output).toContain(shown)
})

test('every link leads to a file and a heading', () => {
  const anchorsOf = (page) =>
    [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    )
  const broken = pages.flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!http)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page
      return existsSync(join(REPO, target)) && (!anchor || anchorsOf(target).includes(anchor)) ? [] : `${page} ${link}`
    }),
  )
  expect(broken).toEqual([])
})

test('the page of commands lists those of the help', async () => {
  const { output } = await project({}).run(['--help'])
  const namesIn = (text, pattern) => [...text.matchAll(pattern)].map(([, name]) => name).sort()
  expect(namesIn(textOf('docs/commands.md'), /^\| \[`(\w+)`\]/gm)).toEqual(namesIn(output, /^ {2}(\w+) {2}/gm))
})

test('the page of keys lists those of the format', () => {
  const listed = new Set([...textOf('docs/keys.md').matchAll(/^- \[`(.+?)`\]/gm)].map(([, key]) => key))
  const defined = new Set(Object.values(SECTIONS).flatMap(({ keys }) => Object.keys(keys)))
  expect(listed, 'Run "node scripts/keys-page.ts".').toEqual(defined)
})
