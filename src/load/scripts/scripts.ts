/** The scripts of one load, read and ready to run, and the files that their imports name. */
import { isBuiltin } from 'node:module'
import { dirname, isAbsolute, resolve } from 'node:path'
import { stripVTControlCharacters } from 'node:util'
import { isDataFile } from '../../files/data.ts'
import { type Disk, isScriptFile } from '../../files/disk.ts'
import { Document, Refusal } from '../../files/origins.ts'
import { readDocument } from '../../files/text.ts'
import { isTypedPackage } from '../../values/agreed.ts'
import { messageOf } from '../../values/thrown.ts'
import { type App, appFromEnvFiles } from './app.ts'
import { createResolver, type Resolve } from './resolver.ts'
import { prepareScript, type Script } from './script.ts'

/** An import that leads to nothing that can be read. */
export class NotFound extends Error {}

/** A package's own JavaScript, which Node runs. */
export const isInstalled = (file: string, from: string): boolean =>
  /[\\/]node_modules[\\/]/.test(file) &&
  !/((?<!\.d)\.[cm]?ts|\.json5|\.ya?ml)$/i.test(file) &&
  !/node_modules/.test(from)

export class Scripts {
  readonly app: App
  readonly #byId = new Map<string, Script>()
  /** What the app's plugins made of an import, by importer and name. */
  readonly #pluginIds = new Map<string, string>()
  readonly #linked = new Set<string>()
  readonly #stamps = new Map<string, string>()
  readonly #resolve: Resolve
  readonly #disk: Disk

  constructor(disk: Disk, base: string, app?: App) {
    this.#disk = disk
    this.app = app ?? appFromEnvFiles(base, disk, (path) => this.watch(path))
    this.#resolve = createResolver(this.app.aliases)
  }

  get isFresh(): boolean {
    return [...this.#stamps].every(([path, stamp]) => this.#disk.stamp(path) === stamp)
  }

  /** Notes that the result depends on a file or folder. */
  watch(path: string): void {
    if (!this.#stamps.has(path)) this.#stamps.set(path, this.#disk.stamp(path))
  }

  get(id: string): Script | undefined {
    return this.#byId.get(id)
  }

  read(file: string): Script {
    this.watch(file)
    const script = this.#byId.get(file) ?? prepareScript(readDocument(file))
    this.#byId.set(file, script)
    return script
  }

  find(name: string, from: string): string | undefined {
    const compiled = this.#pluginIds.get(`${from}\n${name}`)
    if (compiled) return compiled
    const path = name.startsWith('.') ? resolve(dirname(from), name) : undefined
    const found = this.#resolve(name, from) ?? (path && this.#disk.resolve(path))
    return found && this.#disk.stat(found)?.isFile() ? found : undefined
  }

  /** Plugins are asynchronous and `require` is not, so all that a script needs of them is compiled before it runs. */
  async link(id: string): Promise<void> {
    if (!this.app.plugins || this.#linked.has(id)) return
    this.#linked.add(id)
    const { document, imports } = this.read(id)
    if (/import\.meta\.glob\b/.test(document.text)) await this.#compile(id, document, 'import.meta.glob')
    for (const name of this.get(id)?.imports ?? imports) {
      if (isBuiltin(name) || name === 'entente' || isTypedPackage(name)) continue
      const file = this.find(name, id)
      if (file && (isDataFile(file) || (isInstalled(file, id) && isScriptFile(file)))) continue
      const imported = file && isScriptFile(file) ? file : await this.app.plugins.resolve(name, id)
      if (!imported) continue
      this.#pluginIds.set(`${id}\n${name}`, imported)
      const isOnDisk = this.#disk.stat(imported)?.isFile()
      if (isOnDisk && isDataFile(imported)) continue
      if (!(isOnDisk && isScriptFile(imported)) && !this.get(imported)) await this.#compile(imported, document, name)
      if (!isInstalled(imported, id) || this.get(imported)) await this.link(imported)
    }
  }

  async #compile(id: string, importer: Document, name: string): Promise<void> {
    if (isAbsolute(id)) this.watch(id.replace(/\?.*/, ''))
    try {
      this.#byId.set(id, prepareScript(new Document(id, (await this.app.plugins?.compile(id)) ?? '')))
    } catch (error) {
      const message = `Vite could not compile "${name}": ${stripVTControlCharacters(messageOf(error))}`
      throw Refusal.at(importer, importer.text.indexOf(name), message, 'Check that the app itself can import it.')
    }
  }
}
