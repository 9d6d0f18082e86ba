/** Turns a file or folder of contracts into self-contained entries, with every fault that they have. */

import { realpathSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { ContractError, type Fault } from '../contract/fault.ts'
import type { Entry } from '../contract/types.ts'
import { Disk } from '../files/disk.ts'
import { shownPath } from '../files/origins.ts'
import { loadBudget, withSharedBudget } from '../values/budget.ts'
import { EntryReader } from './entries/reader.ts'
import type { Environment } from './entries/references.ts'
import { type Inspection, Inspector } from './inspect.ts'
import type { Description } from './openapi/description.ts'
import { HandWritten } from './openapi/hand-written.ts'
import type { App } from './scripts/app.ts'
import type { Modules } from './scripts/modules.ts'

export interface LoaderOptions {
  /** The folder that `path` is relative to, and that files are shown from. By default the working folder. */
  root?: string
  /** What scripts see of the app. By default, its `.env` files. */
  app?: App
}

export interface Loaded {
  /** Self-contained entries. One whose files are unchanged is the same object as in the load before. */
  entries: Entry[]
  /** With any of these, the entries must not be used. */
  errors: Fault[]
  /** How many agreements they make. */
  count(): number
  /** Whether there is anything at the path. */
  found: boolean
  /** The folder that files are shown from. */
  root: string
  /** What each entry holds. */
  inspections: Inspection[]
  descriptions: Description[]
  /** Every path whose change could change the result. */
  paths: string[]
  modules?: Modules
}

/** Scripts resolve their imports to real paths, so every other path must be real too. */
function real(path: string): string {
  try {
    return realpathSync(path)
  } catch {
    return dirname(path) === path ? path : join(real(dirname(path)), basename(path))
  }
}

/** Loads one path again and again, and does anew only what has changed. */
export class Loader {
  readonly root: string
  readonly path: string
  readonly #environment: Environment
  readonly #reader: EntryReader
  readonly #inspector: Inspector
  readonly #handWritten = new HandWritten()
  #modules?: Modules
  #queue: Promise<unknown> = Promise.resolve()

  constructor(path: string, { root = process.cwd(), app }: LoaderOptions = {}) {
    const disk = new Disk()
    this.root = real(resolve(root))
    this.path = real(resolve(root, path))
    this.#environment = {
      root: this.root,
      base: this.path,
      disk,
      // Data files need no parser of JavaScript, so it is loaded with the first script.
      modules: async () =>
        (this.#modules ??= new (await import('./scripts/modules.ts')).Modules(disk, this.#environment.base, app)),
    }
    this.#reader = new EntryReader(this.#environment)
    this.#inspector = new Inspector(this.root)
  }

  /** With `changed`, no other file is looked at. */
  load(changed?: readonly string[]): Promise<Loaded> {
    const loaded = this.#queue.then(() => this.#load(changed))
    this.#queue = loaded.catch(() => {})
    return loaded
  }

  /** Loads the same contracts with scripts that have run afresh, so their modules hold no state. */
  runScriptsAgain(): Promise<Loaded> {
    this.#modules = undefined
    return this.load([])
  }

  async #load(changed?: readonly string[]): Promise<Loaded> {
    const { disk, root } = this.#environment
    disk.refresh(changed)
    if (!this.#modules?.isFresh) this.#modules = undefined
    const entry = disk.resolve(this.path)
    if (!entry) {
      const message = `There is no file or folder "${shownPath(root, this.path)}".`
      const errors: Fault[] = [
        { severity: 'error', message, remedy: 'Name the folder or file of your contracts, or run "npx entente init".' },
      ]
      const nothing = { entries: [], inspections: [], descriptions: [], count: () => 0 }
      return { ...nothing, errors, found: false, root, paths: disk.paths }
    }
    this.#environment.base = disk.stat(entry)?.isDirectory() ? entry : dirname(entry)
    this.#reader.refresh(this.#modules)
    const { entries: written, descriptions: expanded, refusals } = await this.#reader.read(entry)
    const { entries, descriptions, held } = await this.#handWritten.settle(written, expanded)
    const inspections = withSharedBudget(loadBudget(), () => entries.map((one) => this.#inspector.inspect(one, held)))
    return {
      entries: entries as Entry[],
      errors: this.#inspector.errors(inspections, refusals),
      count: () => inspections.reduce((sum, { agreements }) => sum + agreements.length, 0),
      found: true,
      root,
      inspections,
      descriptions,
      paths: disk.paths,
      modules: this.#modules,
    }
  }
}

/** Reads a contract file or a folder of them. Throws one error that lists every fault. */
export async function loadContracts(path = 'contracts'): Promise<Entry[]> {
  const { entries, errors } = await new Loader(path).load()
  if (errors.length) throw new ContractError(errors)
  return entries
}
