import { readdirSync, readFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import { createMock } from 'entente'
import { loadContracts, serve, verify } from 'entente/node'
import { expect } from 'vitest'
import { project } from '../support/project.ts'
import { send } from '../support/send.ts'

export const fixture = (name) => join(import.meta.dirname, '../fixtures/import', name)

/** The text of each file below a folder, by its path. */
export function filesIn(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile())
  const paths = files.map((entry) => join(entry.parentPath, entry.name)).sort()
  return Object.fromEntries(
    paths.map((path) => [relative(folder, path).replaceAll('\\', '/'), readFileSync(path, 'utf8')]),
  )
}

/** Imports `input`. Every result must pass `check` with no warning, and `verify` against its own `serve`. */
export async function imported(input, files = {}) {
  const app = project(files)
  const { code, output } = await app.run(['import', input, '--out', 'out'])
  expect(code, output).toBe(0)
  expect((await app.run(['check', 'out'])).output).toMatch(/^\d+ agreements?, 0 errors, 0 warnings/)
  const contracts = await loadContracts(app.path('out'))
  const server = await serve(contracts, { port: 0 })
  const { ok, results } = await verify(contracts, { target: server.url, write: 'all' }).finally(() => server.close())
  expect(results.filter(({ outcome }) => outcome === 'failed')).toEqual([])
  expect(ok).toBe(true)
  const mock = createMock(contracts)
  return { output, contracts, mock, files: filesIn(app.path('out')), ask: (line, init) => send(mock, line, init) }
}
