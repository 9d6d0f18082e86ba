import { cpSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { REPO } from '../test/support/folder.ts'

const COPY = join(REPO, 'node_modules/.cache/entente')

rmSync(COPY, { recursive: true, force: true })
for (const name of ['package.json', 'dist']) cpSync(join(REPO, name), join(COPY, name), { recursive: true })

/** The plugin from a copy below node_modules. Vite lets the browser cache such files, as it does for a user. */
export const entente: typeof import('entente/vite').default = (
  await import(pathToFileURL(join(COPY, 'dist/node/vite.js')).href)
).default
