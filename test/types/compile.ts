import { execFile } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { REPO } from '../support/folder.ts'

/** Files of `project/`, by name. */
export const fixtures = (...names) =>
  Object.fromEntries(names.map((name) => [name, readFileSync(join(import.meta.dirname, 'project', name), 'utf8')]))

/** Runs the compiler on a scratch project, and gives its errors. */
export function compile(folder, options = {}) {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: 'nodenext',
    target: 'es2023',
    types: [],
    skipDefaultLibCheck: true,
    ...options,
  }
  folder.write({ 'package.json': { type: 'module' }, 'tsconfig.json': { compilerOptions } })
  const args = [join(REPO, 'node_modules/typescript/bin/tsc'), '--pretty', 'false']
  return new Promise((resolve) => {
    execFile(process.execPath, args, { cwd: folder.root }, (_, stdout, stderr) =>
      resolve((stdout + stderr).split(/\n(?! )/).filter(Boolean)),
    )
  })
}
