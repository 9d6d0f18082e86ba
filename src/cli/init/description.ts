/** Looks for a project's OpenAPI description, and writes the contract file that serves it. */
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Disk } from '../../files/disk.ts'
import { shownPath } from '../../files/origins.ts'

const SKIPPED = /^\.|^(node_modules|dist|build|coverage|target|vendor|fixtures?)$/
const LIKELY_NAME = /open-?api|swagger|api|spec/i
const VERSION = /(^|[{,]\s*)["']?(openapi|swagger)["']?\s*:\s*["']?[23]\./m
const DEEPEST = 3

function isDescription(file: string): boolean {
  try {
    return VERSION.test(readFileSync(file, 'utf8'))
  } catch {
    return false
  }
}

/** The one nearest to `root`. A file counts if its path suggests it and it has the key `openapi` or `swagger`. */
export function findDescription(root: string): string | undefined {
  const disk = new Disk()
  let folders = [root]
  for (let depth = 0; depth <= DEEPEST; depth++) {
    const entries = folders.flatMap((folder) =>
      disk.list(folder).flatMap((entry) => (SKIPPED.test(entry.name) ? [] : { entry, path: join(folder, entry.name) })),
    )
    const found = entries.find(
      ({ path }) =>
        /\.(json|ya?ml)$/i.test(path) && (!depth || LIKELY_NAME.test(shownPath(root, path))) && isDescription(path),
    )
    if (found) return found.path
    folders = entries.filter(({ entry }) => entry.isDirectory()).map(({ path }) => path)
  }
  return undefined
}

/** The entry for a file in `folder`. */
export function entryFor(description: string, folder: string): string {
  const name = shownPath(folder, description)
  return `- openapi: ${/^[\w./-]+$/.test(name) ? name : JSON.stringify(name)}`
}
