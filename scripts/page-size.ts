import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'

/** Downloads that a page with plain contracts and a service worker never makes. */
const ON_DEMAND = /^(library-|page-transport|drift)/

/** The gzipped size of each built file that a page with plain contracts downloads, the worker and the panel included. */
export function pageDownloads(shipped: string = join(import.meta.dirname, '../dist/browser')): Map<string, number> {
  const sizes = new Map(['entente-gate.js', 'entente-worker.js', 'client.js'].map((name) => [name, 0]))
  for (const name of sizes.keys()) {
    const code = readFileSync(join(shipped, name), 'utf8')
    sizes.set(name, gzipSync(code, { level: 9 }).length)
    for (const [, imported = ''] of code.matchAll(/\b(?:from|import\(?)\s*["'`]\.\/([^"'`]+)/g))
      if (!ON_DEMAND.test(imported) && !sizes.has(imported)) sizes.set(imported, 0)
  }
  return sizes
}
