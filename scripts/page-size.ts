import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { gzipSync } from 'node:zlib'

const SHIPPED = join(import.meta.dirname, '../dist/browser')

/**
 * The gzipped size of the built files that a page needs to start: the gate, the client, and whatever those import.
 * msw, the kits, the panel and the in-page transport are downloads of their own.
 */
export function pageSize(): number {
  const names = new Set(['entente-gate.js', 'client.js'])
  let size = 0
  for (const name of names) {
    const code = readFileSync(join(SHIPPED, name), 'utf8')
    for (const [, imported] of code.matchAll(/\b(?:from|import)\s*["'`]\.\/([^"'`]+)/g)) names.add(imported as string)
    size += gzipSync(code, { level: 9 }).length
  }
  return size
}
