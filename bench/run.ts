/** Prints the table of docs/performance.md. Name groups to run only those, as in `npm run bench -- engine`. */
import { cpus } from 'node:os'
import { browserGroups } from './browser.ts'
import { engineRows } from './engine.ts'
import { growthRows } from './growth.ts'
import { serverRows } from './server.ts'

const GROUPS = { engine: engineRows, server: serverRows, growth: growthRows, ...browserGroups }
const wanted = process.argv.slice(2)

console.log(`Node ${process.version}, ${cpus().length} cores, ${cpus()[0]?.model}\n`)
console.log('| Work | Entente | Beside | Result | Target | Met |\n|---|---|---|---|---|---|')
for (const [name, rows] of Object.entries(GROUPS)) {
  if (wanted.length && !wanted.includes(name)) continue
  for (const { work, ours, peer, result, target, met } of await rows())
    console.log(`| ${[work, ours, peer, result, target, met ? 'yes' : '**no**'].join(' | ')} |`)
}
