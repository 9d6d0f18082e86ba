/** Prints the rows of docs/performance.md, each with its target. Name groups to run only those, as in `npm run bench -- engine`. */
import { execFileSync } from 'node:child_process'
import { cpus } from 'node:os'
import { suggest } from '../src/values/suggest.ts'
import type { Row } from './measure.ts'

const GROUPS: Record<string, () => Promise<Row[]>> = {
  engine: async () => (await import('./engine.ts')).engineRows(),
  session: async () => (await import('./session.ts')).sessionRows(),
  stores: async () => (await import('./stores.ts')).storeRows(),
  server: async () => (await import('./server.ts')).serverRows(),
  vitest: async () => (await import('./node-tests.ts')).nodeTestRows(),
  streams: async () => (await import('./streams.ts')).streamRows(),
  start: async () => (await import('./start.ts')).startRows(),
  growth: async () => (await import('./growth.ts')).growthRows(),
  openapi: async () => (await import('./openapi.ts')).openApiRows(),
  world: async () => (await import('./world.ts')).worldRows(),
  graphql: async () => (await import('./graphql.ts')).graphqlRows(),
  fetch: async () => (await import('./fetch.ts')).fetchRows(),
  unmatched: async () => (await import('./unmatched.ts')).unmatchedRows(),
  reload: async () => (await import('./browser.ts')).browserGroups.reload(),
  saved: async () => (await import('./saved.ts')).savedRows(),
  edit: async () => (await import('./browser.ts')).browserGroups.edit(),
}
const [first, ...others] = process.argv.slice(2)

if (first === '--rows') {
  for (const { work, ours, peer, result, target, met } of await (GROUPS[others[0] as string] as () => Promise<Row[]>)())
    console.log(`| ${[work, ours, peer, result, target, met ? 'yes' : '**no**'].join(' | ')} |`)
} else {
  const wanted = first ? [first, ...others] : Object.keys(GROUPS)
  const unknown = wanted.find((name) => !Object.hasOwn(GROUPS, name))
  if (unknown) throw new Error(`There is no group "${unknown}". ${suggest(unknown, Object.keys(GROUPS))}`)
  console.log(`Node ${process.version}, ${cpus().length} cores, ${cpus()[0]?.model}\n`)
  console.log('| Work | Entente | Beside | Result | Target | Met |\n|---|---|---|---|---|---|')
  // A process for each group, so that none pays for the garbage of another.
  for (const name of wanted)
    execFileSync(process.execPath, [...process.execArgv, import.meta.filename, '--rows', name], { stdio: 'inherit' })
}
