import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { makeFolder, REPO } from './folder.ts'

export const CLI = join(REPO, 'dist/node/cli.js')

/** A scratch project that is removed after the test. `run` calls the `entente` command in it. */
export function project(files = {}, packages = undefined) {
  const folder = makeFolder(files, packages)
  onTestFinished(() => folder.remove())
  const run = (args, env = {}) =>
    new Promise((resolve) => {
      const options = { cwd: folder.root, env: { ...process.env, FORCE_COLOR: undefined, ...env }, maxBuffer: 2 ** 26 }
      execFile(process.execPath, [CLI, ...args], options, (error, stdout, stderr) =>
        resolve({ code: error?.code ?? 0, stdout, stderr, output: stdout + stderr }),
      )
    })
  return { ...folder, run }
}
