/**
 * Runs JS and TS contracts. Node's own loader would not do: these files mix `import` with `require` and
 * `module.exports`, import YAML, and must run afresh after an edit.
 */
import { createRequire, isBuiltin } from 'node:module'
import { dirname, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { compileFunction } from 'node:vm'
import * as entente from '../index.ts'
import type { FieldPath } from '../values/json.ts'
import { messageOf } from '../values/thrown.ts'
import { type Content, isDataFile } from './data.ts'
import { type Disk, isScriptFile } from './disk.ts'
import { type Document, mark, Refusal } from './origins.ts'
import { plain } from './plain.ts'
import { Recorder } from './recorder.ts'
import { AGREED_TYPED, createResolver, type Resolve } from './resolver.ts'
import { prepareScript, type Script } from './script.ts'
import { readDocument } from './text.ts'

interface Module {
  exports: unknown
  imports: Set<string>
}

/** A `require` met a module that awaits. That one is run first, and then the importer again. */
class MustWait {
  readonly file: string

  constructor(file: string) {
    this.file = file
  }
}

class NotFound extends Error {}

const PARAMETERS = ['module', 'exports', 'require', '__filename', '__dirname', '__meta', '__at']

export class Modules {
  readonly resolve: Resolve
  readonly recorder: Recorder = new Recorder()
  readonly scripts: Map<string, { document: Document; script: Script }> = new Map()
  /** The first module whose exports reach each function, and the way there. */
  readonly homes: WeakMap<object, { file: string; path: FieldPath }> = new WeakMap()
  readonly #modules = new Map<string, Module>()
  readonly #stamps = new Map<string, string>()
  readonly #disk: Disk
  #failed = false

  constructor(disk: Disk, aliases: Record<string, string>) {
    this.#disk = disk
    this.resolve = createResolver(aliases)
  }

  /** Modules share state, so when one is out of date, all of them are. */
  get isFresh(): boolean {
    return !this.#failed && [...this.#stamps].every(([path, stamp]) => this.#disk.stamp(path) === stamp)
  }

  /** All that `file` imports, directly or not. */
  importsOf(file: string, found: Set<string> = new Set()): Set<string> {
    for (const imported of this.#modules.get(file)?.imports ?? [])
      if (!found.has(imported)) this.importsOf(imported, found.add(imported))
    return found
  }

  async load(file: string, waiting: string[] = []): Promise<Content> {
    for (;;) {
      try {
        this.recorder.on = true
        if (!this.#modules.has(file)) await this.#run(file)
        const document = this.scripts.get(file)?.document as Document
        return { value: this.#modules.get(file)?.exports, origin: { document, spot: { offset: 0 } } }
      } catch (error) {
        if (error instanceof MustWait && !waiting.includes(error.file)) await this.load(error.file, [...waiting, file])
        else {
          this.#failed = true
          throw this.#refusal(error, file)
        }
      } finally {
        this.recorder.on = false
        for (const path of this.recorder.paths) this.#watch(path)
      }
    }
  }

  #watch(path: string): void {
    if (!this.#stamps.has(path)) this.#stamps.set(path, this.#disk.stamp(path))
  }

  #prepared(file: string): { document: Document; script: Script } {
    let known = this.scripts.get(file)
    if (!known) {
      this.#watch(file)
      const document = readDocument(file)
      known = { document, script: prepareScript(document) }
      this.scripts.set(file, known)
    }
    return known
  }

  #run(file: string): Promise<void> | undefined {
    const { document, script } = this.#prepared(file)
    const module: Module = { exports: {}, imports: new Set() }
    const require = Object.assign((name: string) => this.#require(name, file, module), {
      resolve: (name: string) => this.#find(name, file),
      cache: {},
    })
    const meta = { url: pathToFileURL(file).href, filename: file, dirname: dirname(file), env: {} }
    const at = (value: unknown, index: number): unknown =>
      mark(value, { document, spot: script.spots[index] ?? { offset: 0 } })
    const forget = (error: unknown): never => {
      this.#modules.delete(file)
      throw error
    }
    this.#modules.set(file, module)
    try {
      const body = `return (${script.waits ? 'async ' : ''}() => {${script.code}\n})()`
      const result = compileFunction(body, PARAMETERS, { filename: file }).call(
        module.exports,
        module,
        module.exports,
        require,
        file,
        dirname(file),
        meta,
        at,
      )
      if (script.waits) return (result as Promise<void>).then(() => this.#noteFunctions(file, module.exports), forget)
      this.#noteFunctions(file, module.exports)
      return undefined
    } catch (error) {
      return forget(error)
    }
  }

  #find(name: string, from: string): string {
    const path = name.startsWith('.') ? resolve(dirname(from), name) : undefined
    const found = this.resolve(name, from) ?? (path && this.#disk.resolve(path))
    if (!found || !this.#disk.stat(found)?.isFile()) throw new NotFound(`Cannot find "${name}".`)
    return found
  }

  #require(name: string, from: string, importer: Module): unknown {
    const native = createRequire(from)
    if (isBuiltin(name)) return this.recorder.wrap(name.replace(/^node:/, ''), native(name), from)
    if (name === 'entente') return { ...entente, __esModule: true }
    if (AGREED_TYPED.includes(name)) return { convert: (...agreements: unknown[]) => agreements }
    const file = this.#find(name, from)
    const installed =
      /[\\/]node_modules[\\/]/.test(file) && !/(?<!\.d)\.[cm]?ts$/.test(file) && !/node_modules/.test(from)
    if (installed && !/\.(json5|ya?ml)$/i.test(file)) return native(file)
    importer.imports.add(file)
    if (isDataFile(file) && !this.#modules.has(file)) {
      this.#watch(file)
      const { value, origin } = this.#disk.data(file)
      this.#modules.set(file, { exports: plain(value ?? [], origin), imports: new Set() })
    } else if (!this.#modules.has(file)) {
      if (!isScriptFile(file)) throw new NotFound(`"${name}" is no JS, TS, JSON, JSON5 or YAML file.`)
      if (this.#prepared(file).script.waits) throw new MustWait(file)
      this.#run(file)
    }
    return this.#modules.get(file)?.exports
  }

  #noteFunctions(file: string, exports: unknown): void {
    const seen = new Set<unknown>()
    const queue: [unknown, FieldPath][] = [[exports, []]]
    for (const [value, path] of queue) {
      if (typeof value === 'function' && !this.homes.has(value)) this.homes.set(value, { file, path })
      if (typeof value !== 'object' || value === null || seen.has(value) || ArrayBuffer.isView(value)) continue
      seen.add(value)
      for (const [key, item] of Object.entries(value)) if (Object(item) === item) queue.push([item, [...path, key]])
    }
  }

  /** Points at the innermost line of a contract's own in the stack. */
  #refusal(error: unknown, file: string): Refusal {
    if (error instanceof Refusal) return error
    const frames = String((error as Error | undefined)?.stack).matchAll(/^\s+at (?:.*? \()?(.+):(\d+):(\d+)\)?$/gm)
    const [, thrower = file, line = 1, column = 1] = [...frames].find(([, path = '']) => this.scripts.has(path)) ?? []
    const { document, script } = this.#prepared(thrower)
    const written = document.line(+line)
    const moved = +line === 1 || script.code.split('\n')[+line - 1] !== written
    const offset = document.offset(+line, moved ? Math.max(0, written.search(/\S/)) + 1 : +column)
    if (error instanceof NotFound)
      return Refusal.at(document, offset, error.message, 'Check the name, or install the package.')
    const message = error instanceof MustWait ? 'Modules that await import each other' : messageOf(error)
    return Refusal.at(
      document,
      offset,
      `Running this file failed: ${message}`,
      'Mend the code. If this file is no contract, start its name with "_".',
    )
  }
}
