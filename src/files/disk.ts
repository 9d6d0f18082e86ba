/** Finds contract files, and tells whether a file has changed. */
import { type Dirent, readdirSync, realpathSync, type Stats, statSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { type Content, isDataFile, parseData } from './data.ts'
import { readDocument } from './text.ts'

/** In the order in which a name with no extension tries them. */
export const EXTENSIONS: string[] = ['.js', '.json', '.json5', '.yaml', '.yml', '.ts', '.cjs', '.mjs', '.cts', '.mts']

export const isScriptFile = (file: string): boolean => /\.[cm]?[jt]s$/i.test(file)

const NO_CONTRACT =
  /^[._]|^node_modules$|\.d\.[cm]?ts$|\.(test|spec)\.[cm]?[jt]s$|^(package(-lock)?|[jt]sconfig(\..+)?)\.json$/i

/** The files as one load sees them. Parsed data is kept for as long as its file stays the same. */
export class Disk {
  #stats = new Map<string, Stats | undefined>()
  #stamps = new Map<string, string>()
  #listings = new Map<string, Dirent[]>()
  readonly #contracts = new Map<string, string[]>()
  readonly #data = new Map<string, { stamp: string; content: Content }>()

  /** Starts a new load. Told which files have changed, it takes the others to be as they were. */
  refresh(changed?: readonly string[]): void {
    if (changed?.every((path) => !this.#stats.get(path)?.isDirectory())) {
      for (const path of changed) this.#forget(path)
      return
    }
    for (const file of this.#data.keys()) if (!this.#stats.has(file)) this.#data.delete(file)
    this.#stats = new Map()
    this.#stamps = new Map()
    this.#listings = new Map()
    this.#contracts.clear()
  }

  #forget(path: string): void {
    const wasFile = this.#stats.get(path)?.isFile()
    for (const known of [this.#stats, this.#stamps, this.#listings]) known.delete(path)
    if (wasFile && this.stat(path)?.isFile()) return
    for (const known of [this.#stats, this.#stamps, this.#listings]) known.delete(dirname(path))
    this.#contracts.clear()
  }

  /** Every path that this load has asked about, present or not. */
  get paths(): string[] {
    return [...this.#stats.keys()]
  }

  stat(path: string): Stats | undefined {
    if (!this.#stats.has(path)) {
      try {
        this.#stats.set(path, statSync(path, { throwIfNoEntry: false }))
      } catch {
        this.#stats.set(path, undefined)
      }
    }
    return this.#stats.get(path)
  }

  /** Changes whenever the file, or a folder's list of names, does. */
  stamp(path: string): string {
    const stamp = this.#stamps.get(path) ?? this.#stampNow(path)
    this.#stamps.set(path, stamp)
    return stamp
  }

  #stampNow(path: string): string {
    const stats = this.stat(path)
    if (stats?.isDirectory())
      return this.list(path)
        .map(({ name }) => name)
        .join('/')
    return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : ''
  }

  list(folder: string): Dirent[] {
    let entries = this.#listings.get(folder)
    if (!entries) {
      entries = this.stat(folder)?.isDirectory() ? readdirSync(folder, { withFileTypes: true }) : []
      this.#listings.set(
        folder,
        entries.sort((a, b) => (a.name < b.name ? -1 : 1)),
      )
    }
    return entries
  }

  data(file: string): Content {
    const stamp = this.stamp(file)
    const known = this.#data.get(file)
    if (known?.stamp === stamp) return known.content
    const content = parseData(readDocument(file))
    this.#data.set(file, { stamp, content })
    return content
  }

  #withExtension(path: string): string | undefined {
    const stem = basename(path)
    const start = `${stem}.`
    const names = this.list(dirname(path))
      .filter(({ name }) => name.startsWith(start))
      .map(({ name }) => name)
    const candidates = EXTENSIONS.flatMap((extension) =>
      names.filter((name) => name.slice(stem.length).toLowerCase() === extension),
    )
    return candidates.map((name) => join(dirname(path), name)).find((file) => this.stat(file)?.isFile())
  }

  /** As `require` does: the file, the file with an extension, the folder's index. Or else the folder. */
  resolve(path: string): string | undefined {
    if (this.stat(path)?.isFile()) return path
    const folder = this.stat(path)?.isDirectory() ? path : undefined
    return this.#withExtension(path) ?? (folder && (this.#withExtension(join(folder, 'index')) ?? folder))
  }

  /** The contract files below a folder, in name order. A folder with an index gives that file alone. */
  contractsIn(folder: string): readonly string[] {
    const files = this.#contracts.get(folder) ?? this.#contractsBelow(folder, [])
    this.#contracts.set(folder, files)
    return files
  }

  #contractsBelow(folder: string, above: string[]): string[] {
    const real = realpathSync(folder)
    if (above.includes(real)) return []
    return this.list(folder).flatMap(({ name }) => {
      const path = join(folder, name)
      const stats = NO_CONTRACT.test(name) ? undefined : this.stat(path)
      if (stats?.isDirectory())
        return this.#withExtension(join(path, 'index')) ?? this.#contractsBelow(path, [...above, real])
      return stats?.isFile() && (isDataFile(name) || isScriptFile(name)) ? [path] : []
    })
  }
}
