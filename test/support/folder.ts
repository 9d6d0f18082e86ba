import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'

export const REPO = join(import.meta.dirname, '../..')

/** A scratch project. An object among `files` is written as JSON. `packages` are linked from this repository. */
export function makeFolder(files = {}, packages = ['entente']) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'entente-')))
  const write = (more) => {
    for (const [name, content] of Object.entries(more)) {
      mkdirSync(dirname(join(root, name)), { recursive: true })
      const isRaw = typeof content === 'string' || content instanceof Uint8Array
      writeFileSync(join(root, name), isRaw ? content : JSON.stringify(content, null, 2))
    }
  }
  for (const name of packages) {
    const link = join(root, 'node_modules', name)
    mkdirSync(dirname(link), { recursive: true })
    symlinkSync(name === 'entente' ? REPO : join(REPO, 'node_modules', name), link, 'junction')
  }
  write(files)
  return {
    root,
    write,
    path: (name) => join(root, name),
    remove: (name = '') => rmSync(join(root, name), { recursive: true, force: true, maxRetries: 5 }),
  }
}
