/**
 * Runs JS and TS contracts. Node's own loader would not do: these files mix `import` with `require` and
 * `module.exports`, import YAML, and must run afresh after an edit.
 */
import { createRequire, isBuiltin } from 'node:module'
import { dirname } from 'node:path'
import { pathToFileURL } from 'node:url'
import { compileFunction } from 'node:vm'
import { entryOf, type HandlerEntry, isHandler, type MswHandler, withEventSource } from '../../contract/handler.ts'
import { type Content, isDataFile } from '../../files/data.ts'
import { type Disk, isScriptFile } from '../../files/disk.ts'
import { mark, Refusal } from '../../files/origins.ts'
import { plain } from '../../files/plain.ts'
import * as entente from '../../index.ts'
import { convert, isTypedPackage } from '../../values/agreed.ts'
import type { FieldPath } from '../../values/json.ts'
import { messageOf } from '../../values/thrown.ts'
import type { App } from './app.ts'
import { valuesIn } from './exports.ts'
import { Recorder } from './recorder.ts'
import { isInstalled, NotFound, Scripts } from './scripts.ts'
import { UnsetVariables } from './unset-variables.ts'

export interface ExportPath {
  file: string
  path: FieldPath
  /** The function is not the export itself, but one that gives it. */
  gives?: boolean
}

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

export class Modules {
  readonly scripts: Scripts
  readonly recorder: Recorder = new Recorder()
  /** For each function and MSW handler, the first module whose exports reach it. */
  readonly exportPaths: WeakMap<object, ExportPath> = new WeakMap()
  readonly #modules = new Map<string, Module>()
  /** For each of those, every module whose exports reach it. */
  readonly #exporters = new WeakMap<object, Set<string>>()
  readonly #disk: Disk
  readonly #unset: UnsetVariables
  #failed = false

  constructor(disk: Disk, base: string, app?: App) {
    this.#disk = disk
    this.scripts = new Scripts(disk, base, app)
    this.#unset = new UnsetVariables(this.scripts.app.env)
  }

  /** Modules share state, so when one is out of date, all of them are. */
  get isFresh(): boolean {
    return !this.#failed && this.scripts.isFresh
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
        await this.scripts.link(file)
        this.recorder.on = true
        if (!this.#modules.has(file)) await withEventSource(async () => this.#run(file))
        const { document } = this.scripts.read(file)
        const content = { value: this.#modules.get(file)?.exports, origin: { document, spot: { offset: 0 } } }
        if (!waiting.length) this.#unset.check(content)
        return content
      } catch (error) {
        if (error instanceof MustWait && !waiting.includes(error.file)) await this.load(error.file, [...waiting, file])
        else {
          this.#failed = true
          throw this.#refusal(error, file)
        }
      } finally {
        this.recorder.on = false
        for (const path of this.recorder.paths) this.scripts.watch(path)
      }
    }
  }

  entryFor(handler: MswHandler): HandlerEntry {
    const entry = entryOf(handler)
    const place = this.exportPaths.get(handler)
    if (place) this.exportPaths.set(entry.msw, { ...place, gives: true })
    this.#exporters.set(entry.msw, this.#exporters.get(handler) ?? new Set())
    return entry
  }

  filesExporting(functions: object[]): Set<string> {
    return new Set(functions.flatMap((func) => [...(this.#exporters.get(func) ?? [])]))
  }

  /** The `import.meta` of a script. */
  metaOf(file: string): object {
    return { url: pathToFileURL(file).href, filename: file, dirname: dirname(file), env: this.#unset.env }
  }

  #run(file: string): Promise<void> | undefined {
    const { document, code, spots, waits } = this.scripts.read(file)
    const module: Module = { exports: {}, imports: new Set() }
    const require = Object.assign((name: string) => this.#require(name, file, module), {
      resolve: (name: string) => this.#find(name, file),
      cache: {},
    })
    const scope = {
      ...this.scripts.app.constants,
      module,
      exports: module.exports,
      require,
      __filename: file,
      __dirname: dirname(file),
      __meta: this.metaOf(file),
      __at: (value: unknown, index: number) => mark(value, { document, spot: spots[index] ?? { offset: 0 } }),
    }
    const forget = (error: unknown): never => {
      this.#modules.delete(file)
      throw error
    }
    this.#modules.set(file, module)
    this.recorder.answers.delete(file)
    try {
      const body = `return (${waits ? 'async ' : ''}() => {${code}\n})()`
      const run = compileFunction(body, Object.keys(scope), { filename: file.replace('\0', '') })
      const result = run.apply(module.exports, Object.values(scope))
      if (waits) return (result as Promise<void>).then(() => this.#noteFunctions(file, module.exports), forget)
      this.#noteFunctions(file, module.exports)
      return undefined
    } catch (error) {
      return forget(error)
    }
  }

  #find(name: string, from: string): string {
    const found = this.scripts.find(name, from)
    if (!found) throw new NotFound(`Cannot find "${name}".`)
    return found
  }

  #require(name: string, from: string, importer: Module): unknown {
    const native = createRequire(import.meta.url)
    if (isBuiltin(name)) return this.recorder.wrap(name.replace(/^node:/, ''), native(name), from)
    if (name === 'entente') return { ...entente, __esModule: true }
    if (isTypedPackage(name)) return { convert }
    const file = this.#find(name, from)
    const isCompiled = !!this.scripts.get(file)
    if (!isCompiled && isInstalled(file, from)) return native(file)
    importer.imports.add(file)
    if (!isCompiled && isDataFile(file) && !this.#modules.has(file)) {
      this.scripts.watch(file)
      const { value, origin } = this.#disk.data(file)
      this.#modules.set(file, { exports: plain(value ?? [], origin), imports: new Set() })
    } else if (!this.#modules.has(file)) {
      if (!isCompiled && !isScriptFile(file)) throw new NotFound(`"${name}" is no JS, TS, JSON, JSON5 or YAML file.`)
      if (this.scripts.read(file).waits) throw new MustWait(file)
      this.#run(file)
    }
    return this.#modules.get(file)?.exports
  }

  #noteFunctions(file: string, exports: unknown): void {
    for (const [value, path] of valuesIn(exports)) {
      if (typeof value !== 'function' && !isHandler(value)) continue
      if (!this.exportPaths.has(value)) this.exportPaths.set(value, { file, path })
      this.#exporters.set(value, (this.#exporters.get(value) ?? new Set<string>()).add(file))
    }
  }

  /** Points at the innermost line of a contract's own in the stack. */
  #refusal(error: unknown, file: string): Refusal {
    if (error instanceof Refusal) return error
    const frames = String((error as Error | undefined)?.stack).matchAll(/^\s+at (?:.*? \()?(.+):(\d+):(\d+)\)?$/gm)
    const [, thrower = file, line = 1, column = 1] = [...frames].find(([, path = '']) => this.scripts.get(path)) ?? []
    const { document, code } = this.scripts.read(thrower)
    const written = document.line(+line)
    const moved = +line === 1 || code.split('\n')[+line - 1] !== written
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
