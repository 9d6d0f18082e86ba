/** The package's browser files. They are bundled whole, so Vite has no dependency to find and optimise. */
import { createHash } from 'node:crypto'
import { readFileSync } from 'node:fs'
import type { Connect } from 'vite'
import { shippedPath } from '../runtime/packed/shipped-path.ts'

export const GATE_FILE = 'entente-gate.js'
export const WORKER_FILE = 'entente-worker.js'

export function shippedText(name: string): string {
  return readFileSync(shippedPath(name), 'utf8')
}

/** Vite would add a source map to the file, which is several times its size and which the page reads at each reload. */
export function shippedModule(id: string): { code: string; map: { mappings: '' } } {
  return { code: readFileSync(id.replace(/\?.*/, ''), 'utf8'), map: { mappings: '' } }
}

/** In the URLs of the gate and the worker, so that a browser never keeps those of another release. */
export function shippedVersion(): string {
  return createHash('sha256').update(shippedText(GATE_FILE)).update(shippedText(WORKER_FILE)).digest('hex').slice(0, 8)
}

/** Serves the gate and the worker below `root`. */
export function serveShipped(root: string): Connect.NextHandleFunction {
  return (request, response, next) => {
    // A server that mounts Vite below a path takes that path off `url`.
    const path = (request.originalUrl ?? request.url)?.split('?', 1)[0]
    const name = [GATE_FILE, WORKER_FILE].find((file) => path === root + file)
    if (!name) return next()
    // The gate blocks the page, and its URL has the version. The worker asks for its file to see if we are gone.
    const caching = name === GATE_FILE ? 'max-age=31536000, immutable' : 'no-cache'
    response.writeHead(200, { 'content-type': 'text/javascript', 'cache-control': caching }).end(shippedText(name))
  }
}
