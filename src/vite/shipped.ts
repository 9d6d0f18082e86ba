/** The package's browser files. They are bundled whole, so Vite has no dependency to find and optimise. */
import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'

const FOLDER = join(dirname(createRequire(import.meta.url).resolve('entente/package.json')), 'dist/browser')

export const GATE_FILE = 'entente-gate.js'
export const WORKER_FILE = 'entente-worker.js'

export function shippedPath(name: string): string {
  return join(FOLDER, name).replaceAll('\\', '/')
}

export function shippedText(name: string): string {
  return readFileSync(shippedPath(name), 'utf8')
}

/** In the URLs of the gate and the worker, so that a browser never keeps those of another release. */
export function shippedVersion(): string {
  return createHash('sha256').update(shippedText(GATE_FILE)).update(shippedText(WORKER_FILE)).digest('hex').slice(0, 8)
}
