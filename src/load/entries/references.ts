import { basename, dirname, resolve } from 'node:path'
import { type Content, isDataFile } from '../../files/data.ts'
import { type Disk, isScriptFile } from '../../files/disk.ts'
import { type Origin, Refusal } from '../../files/origins.ts'
import { isFields } from '../../values/json.ts'
import { closest } from '../../values/suggest.ts'
import type { Modules } from '../scripts/modules.ts'

export interface Environment {
  /** The folder that files are shown from. */
  root: string
  /** The entry's folder: the second place where a name is looked for. */
  base: string
  disk: Disk
  modules(): Promise<Modules>
}

/** A module's default export, where it has one. */
export function defaultOf(exports: unknown): unknown {
  return isFields(exports) && (exports.__esModule ? 'default' in exports : Object.keys(exports).join() === 'default')
    ? exports.default
    : exports
}

/** Follows the file names in one contract file, and remembers where they led. */
export class References {
  /** What the result depends on, each with its stamp. */
  readonly stamps: Map<string, string> = new Map()
  /** Files that the contract names. A folder does not load these as contracts again. */
  readonly named: Set<string> = new Set()
  readonly imported: Set<string> = new Set()
  /** The scripts that were run, if any. */
  modules?: Modules
  readonly #environment: Environment

  constructor(environment: Environment) {
    this.#environment = environment
  }

  exists(path: string): boolean {
    const stamp = this.#environment.disk.stamp(path)
    this.stamps.set(path, stamp)
    return !!this.#environment.disk.stat(path)
  }

  isFile(path: string): boolean {
    return this.exists(path) && !!this.#environment.disk.stat(path)?.isFile()
  }

  /** A data file that a description refers to. */
  data(file: string): Content {
    this.named.add(file)
    return this.#environment.disk.data(file)
  }

  find(name: string, origin: Origin, ...otherFolders: string[]): string {
    const { disk, base } = this.#environment
    const paths = [dirname(origin.document.file), base, ...otherFolders].map((folder) =>
      resolve(folder, name.replaceAll('\\', '/')),
    )
    for (const path of paths) {
      const found = disk.resolve(path)
      if (!found) continue
      this.exists(found)
      this.named.add(found)
      return found
    }
    const near = closest(
      basename(name),
      disk.list(dirname(paths[0] as string)).map((entry) => entry.name),
    )
    const remedy = near
      ? `Did you mean "${name.slice(0, -basename(name).length)}${near}"?`
      : "A name is relative to this file's folder."
    throw new Refusal(origin, `There is no file "${name}".`, remedy)
  }

  /** A data file's value, or all of a script's exports. */
  async exportsOf(file: string, from?: Origin): Promise<Content> {
    this.exists(file)
    if (from) this.named.add(file)
    if (from && !isDataFile(file) && !isScriptFile(file)) {
      throw new Refusal(
        from,
        `"${basename(file)}" is no JSON, JSON5, YAML, JS or TS file.`,
        'To send a file as the body, name it in response.file.',
      )
    }
    if (!isScriptFile(file)) return this.#environment.disk.data(file)
    this.modules = await this.#environment.modules()
    const content = await this.modules.load(file)
    this.modules.importsOf(file, this.imported)
    return content
  }

  async read(file: string, from: Origin): Promise<Content> {
    const { value, origin } = await this.exportsOf(file, from)
    return { value: isScriptFile(file) ? defaultOf(value) : value, origin }
  }

  /** Takes on what a file that this one lists has found. */
  absorb(other: References): void {
    for (const [path, stamp] of other.stamps) this.stamps.set(path, stamp)
    for (const file of other.named) this.named.add(file)
    for (const file of other.imported) this.imported.add(file)
    this.modules ??= other.modules
  }

  isFresh(modules: Modules | undefined): boolean {
    if (this.modules && this.modules !== modules) return false
    for (const [path, stamp] of this.stamps) if (this.#environment.disk.stamp(path) !== stamp) return false
    return true
  }
}
