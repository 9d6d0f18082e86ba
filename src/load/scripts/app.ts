/** What contract scripts see of the app around them: the Vite plugin gives Vite's view, and `.env` files stand in for it elsewhere. */
import { dirname, join } from 'node:path'
import { parseEnv } from 'node:util'
import type { Disk } from '../../files/disk.ts'
import { readDocument } from '../../files/text.ts'

export interface App {
  /** `import.meta.env`. */
  env: Record<string, unknown>
  /** Global constants, as from Vite's `define`. */
  constants?: Record<string, unknown>
  aliases?: { find: string | RegExp; replacement: string }[]
  /** For the imports that only a bundler can read, such as virtual modules and `?raw`. */
  plugins?: Plugins
}

export interface Plugins {
  resolve(name: string, importer: string): Promise<string | undefined>
  /** The text of an ES module. */
  compile(id: string): Promise<string>
}

/** As Vite's dev server reads them: each wins over those before it. */
const ENV_FILES = ['.env', '.env.local', '.env.development', '.env.development.local']

/** The `.env` files of the project that holds `folder`, under the variables of the process. */
export function appFromEnvFiles(folder: string, disk: Disk, watch: (path: string) => void): App {
  const holds = (name: string): boolean => !!disk.stat(join(folder, name))?.isFile()
  if (![...ENV_FILES, 'package.json'].some(holds) && dirname(folder) !== folder)
    return appFromEnvFiles(dirname(folder), disk, watch)
  for (const name of ENV_FILES) watch(join(folder, name))
  const files = ENV_FILES.filter(holds).map((name) => parseEnv(readDocument(join(folder, name)).text))
  const written: Record<string, string> = Object.assign({}, ...files)
  const expanded = (name: string, outer: string[] = []): string | undefined => {
    if (name in process.env || outer.includes(name)) return process.env[name]
    return written[name]?.replace(/\\\$|\$\{(\w+)(?::?-([^}]*))?\}|\$(\w+)/g, (text, braced, fallback = '', bare) =>
      text === '\\$' ? '$' : expanded(braced ?? bare, [...outer, name]) || fallback,
    )
  }
  const names = [...Object.keys(written), ...Object.keys(process.env).filter((name) => name.startsWith('VITE_'))]
  const variables = Object.fromEntries(names.map((name) => [name, expanded(name)]))
  return { env: { ...variables, BASE_URL: '/', MODE: 'development', DEV: true, PROD: false, SSR: false } }
}
