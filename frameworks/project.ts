/** One of the apps in this folder as a user has it: copied out of the repository, installed, and run by its own commands. */
import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync } from 'node:fs'
import { createServer } from 'node:net'
import { delimiter, join } from 'node:path'
import { promisify } from 'node:util'
import { expect } from '@playwright/test'
import { makeFolder } from '../test/support/folder.ts'

const QUIET = {
  NO_COLOR: '1',
  DO_NOT_TRACK: '1',
  ASTRO_TELEMETRY_DISABLED: '1',
  NUXT_TELEMETRY_DISABLED: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  STORYBOOK_DISABLE_TELEMETRY: '1',
}

/** From a process of its own, since under the fixture the test's mock answers this one's `fetch`. */
export async function getAsOtherClient(url) {
  const code =
    'fetch(process.argv[1]).then(async (one) => console.log(JSON.stringify({ status: one.status, text: await one.text() })))'
  return JSON.parse((await promisify(execFile)(process.execPath, ['-e', code, url])).stdout)
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address()
  await once(server.close(), 'close')
  return String(port)
}

/** `packages` are installed beside the app's own, for an app that is tried with several versions of them. */
export async function install(name, packages = []) {
  const folder = makeFolder({}, [])
  cpSync(join(import.meta.dirname, name), folder.root, { recursive: true })
  cpSync(join(import.meta.dirname, 'common'), folder.path('src/common'), { recursive: true })
  cpSync(join(import.meta.dirname, 'contracts'), folder.path('contracts'), { recursive: true })
  const PORT = await freePort()
  const url = `http://127.0.0.1:${PORT}`
  // What npm and Playwright set for this repository must not reach the app.
  const inherited = Object.entries(process.env).filter(
    ([key]) => !/^(npm_(package|lifecycle|config_(local_)?prefix)|FORCE_COLOR|NODE_ENV|TEST_|PW_)/i.test(key),
  )
  const PATH = folder.path('node_modules/.bin') + delimiter + process.env.PATH
  const env = { ...Object.fromEntries(inherited), ...QUIET, PATH, PORT, HOST: '127.0.0.1', ORIGIN: url }
  const options = { cwd: folder.root, env, maxBuffer: 2 ** 26 }
  const words = (line) => line.replace('$PORT', PORT).split(' ')
  const exec = (command, ...args) =>
    promisify(execFile)(command, args, options).catch((error) => {
      // Some tools write why they failed to stdout.
      throw Object.assign(error, { message: error.message + error.stdout })
    })
  await exec('npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', process.env.ENTENTE_TARBALL, ...packages)

  /** Runs `work` while the server of that command is up. `work` can read what the server has printed. */
  async function serving(line, more, work) {
    const [command, ...args] = words(line)
    // In a group of its own, since some of these servers start others.
    const server = spawn(command, args, { ...options, env: { ...env, ...more }, detached: true })
    const closed = once(server, 'close')
    let output = ''
    for (const stream of [server.stdout, server.stderr]) stream.on('data', (chunk) => (output += chunk))
    try {
      await expect.poll(() => getAsOtherClient(url).then(({ status }) => status, String), { timeout: 90_000 }).toBe(200)
      await work(() => output)
    } catch (error) {
      console.error(output)
      throw error
    } finally {
      if (server.exitCode === null) process.kill(-server.pid, 'SIGKILL')
      await closed
    }
  }
  return { ...folder, url, serving, run: (line) => exec(...words(line)) }
}
