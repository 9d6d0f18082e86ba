/** The package as a user gets it: installed in a scratch project, and run by the Node that they have. */
import { execFile, spawn } from 'node:child_process'
import { cpSync, existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { promisify } from 'node:util'
import { ask, cases } from '../test/support/conformance.ts'
import { makeFolder, REPO } from '../test/support/folder.ts'
import { expect, test } from './support/app.ts'

const { devDependencies } = JSON.parse(readFileSync(join(REPO, 'package.json'), 'utf8'))
const OLDEST_NODE = '20.19.0'

// What npm sets for this repository's scripts must not reach the scratch project.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_(local_)?prefix)|FORCE_COLOR)/i.test(name),
  ),
)
const run = async (cwd, command, ...args) =>
  (await promisify(execFile)(command, args, { cwd, env, maxBuffer: 2 ** 26 })).stdout

/** The files of this repository that git would take, with no build and nothing installed. */
async function sourceCopy() {
  const copy = makeFolder({}, [])
  const names = (await run(REPO, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard')).split('\0')
  for (const name of names) if (name && existsSync(join(REPO, name))) cpSync(join(REPO, name), copy.path(name))
  return copy
}

const sources = {
  async 'the packed tarball'(folder) {
    const [{ filename }] = JSON.parse(
      await run(REPO, 'npm', 'pack', '--ignore-scripts', '--json', '--pack-destination', folder.root),
    )
    return { spec: `./${filename}` }
  },
  async 'a git URL'() {
    const copy = await sourceCopy()
    const git = (...args) => run(copy.root, 'git', '-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args)
    for (const args of [
      ['init', '-q'],
      ['add', '-A'],
      ['commit', '-qm', 'Copy', '--no-gpg-sign'],
    ])
      await git(...args)
    return { spec: `git+${pathToFileURL(copy.root)}`, end: copy.remove }
  },
}

for (const [name, prepare] of Object.entries(sources)) {
  test(`installed from ${name}, it answers from the worker on the oldest Node and on this one`, async ({ page }) => {
    test.setTimeout(420_000)
    const folder = makeFolder(
      {
        'package.json': { name: 'scratch', type: 'module', allowScripts: { node: true } },
        'vite.config.js':
          "import entente from 'entente/vite'\nexport default { plugins: [entente({ unmatched: 'reject' })] }",
        'index.html': '<!doctype html><title>Scratch</title>',
        'contracts/agreed.json': cases.flatMap(({ contracts }) => contracts),
        'contracts/more.ts':
          "import { email, get } from 'entente'\nexport default get('/who', () => ({ body: email() }))",
      },
      [],
    )
    const { spec, end } = await prepare(folder)
    const packages = [spec, `vite@${devDependencies.vite}`, `node@${OLDEST_NODE}`]
    const args = ['install', '--no-audit', '--no-fund', '--prefer-offline', ...packages]
    const { stderr } = await promisify(execFile)('npm', args, { cwd: folder.root, env })
    expect(stderr).not.toMatch(/install-scripts.*entente/)
    end?.()
    const oldest = folder.path('node_modules/node/bin/node')
    expect(await run(folder.root, oldest, '--version')).toContain(OLDEST_NODE)

    for (const node of [oldest, process.execPath]) {
      expect(await run(folder.root, node, 'node_modules/.bin/entente', 'check')).toContain('0 errors')
      const vite = spawn(node, ['node_modules/vite/bin/vite.js', '--host', '127.0.0.1', '--port', '0'], {
        cwd: folder.root,
        env: { ...env, NO_COLOR: '1' },
      })
      let output = ''
      for (const stream of [vite.stdout, vite.stderr]) stream.on('data', (chunk) => (output += chunk))
      try {
        await expect.poll(() => output).toMatch(/http:\/\/127\S+/)
        await page.goto(/http:\/\/127\S+/.exec(output)[0])
        const [who] = await Promise.all([page.waitForResponse('**/who'), page.evaluate(() => void fetch('/who'))])
        expect([who.fromServiceWorker(), await who.json()]).toEqual([true, expect.stringContaining('@')])
        for (const request of cases.flatMap((one) => one.ask))
          expect(await page.evaluate(ask, request)).toEqual(request.expect)
        await expect(page.getByRole('button', { name: /^Entente/ })).toBeVisible()
        expect(output).not.toMatch(/\[vite\].*warning/)
      } finally {
        vite.kill()
      }
    }
    folder.remove()
  })
}
