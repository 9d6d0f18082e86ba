/** Where the package's browser files are, for the modules that we write. */
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'

const FOLDER = join(dirname(createRequire(import.meta.url).resolve('entente/package.json')), 'dist/browser')

export function shippedPath(name: string): string {
  return join(FOLDER, name).replaceAll('\\', '/')
}

const PREFIX = shippedPath('/')

export const isShipped = (file: string): boolean => file.startsWith(PREFIX)
