import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { stripVTControlCharacters } from 'node:util'
import { REPO } from '../../test/support/folder.ts'

export const PLAYWRIGHT = join(REPO, 'node_modules/@playwright/test/cli.js')

/** Runs Playwright in a scratch project, with nothing of this run's environment. */
export function runPlaywright(cwd, args, more = {}) {
  const kept = Object.entries(process.env).filter(([name]) => !/^(PW_|TEST_|PLAYWRIGHT_TEST|FORCE_COLOR)/.test(name))
  const env = { ...Object.fromEntries(kept), ...more }
  return new Promise((resolve) =>
    execFile(process.execPath, [PLAYWRIGHT, ...args], { cwd, env }, (error, stdout, stderr) =>
      resolve({ code: error?.code ?? 0, output: stripVTControlCharacters(stdout + stderr) }),
    ),
  )
}
