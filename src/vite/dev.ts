/** The dev server's side: it keeps the last good contracts, and tells open pages of each edit. */

import { join } from 'node:path'
import type { ErrorPayload, ViteDevServer } from 'vite'
import { Catalogue } from '../catalogue/catalogue.ts'
import { type Fault, formatFault } from '../contract/fault.ts'
import type { Loaded, Loader } from '../load/loader.ts'
import { type Watch, watchContracts } from '../load/watch.ts'
import { toWire } from '../runtime/packed/to-wire.ts'
import type { Update } from '../runtime/packed/wire.ts'
import { CONTRACTS_ID, contractsModule, resolved } from './modules.ts'
import { pageLinks } from './served.ts'
import { Warnings } from './warnings.ts'

export class DevContracts {
  readonly loader: Loader
  /** Hears of each revision that loaded without errors. */
  onLoaded?: (loaded: Loaded) => Promise<void>
  readonly #server: ViteDevServer
  readonly #warnings: Warnings
  readonly #keys = new WeakMap<object, number>()
  #nextKey = 0
  #good: Pick<Loaded, 'entries' | 'modules'> = { entries: [] }
  #catalogue?: Catalogue
  #version = ''
  #errors: Fault[] = []
  #watch?: Watch
  #started?: Promise<void>

  constructor(server: ViteDevServer, loader: Loader, preferQuery?: boolean) {
    this.loader = loader
    this.#server = server
    this.#warnings = new Warnings(server.config.logger, { preferQuery })
  }

  /** Loads the contracts and follows their edits. Only the first call does anything. */
  start(): Promise<void> {
    return (this.#started ??= this.#start())
  }

  async #start(): Promise<void> {
    const { watcher, ws } = this.#server
    const first = await this.loader.load()
    this.#take(first)
    void this.#warmUp(first)
    if (this.#server.config.server.watch === null) return
    this.#watch = watchContracts(this.loader, first, (loaded) => this.#take(loaded))
    // Where the system sends no file events, Vite's own watcher has been told to poll.
    if (this.#server.config.server.watch?.usePolling) watcher.add(this.loader.path).on('all', this.#watch.rescan)
    ws.on('entente:hello', ({ version }: { version: string }, client) => {
      if (version !== this.#version) client.send('entente:update', { version: this.#version, keys: [] })
      if (this.#errors.length) client.send(this.#overlay())
    })
  }

  /** Vite then finds the packages that the served modules import before a page does, which would cost a reload. */
  async #warmUp({ entries, modules }: Loaded): Promise<void> {
    const { files } = await pageLinks(modules ? toWire(entries).functions : [], modules).catch(() => ({ files: [] }))
    for (const file of files) void this.#server.environments.client.warmupRequest(file)
  }

  close(): void {
    this.#warnings.cancel()
    this.#watch?.close()
  }

  async module(): Promise<string> {
    await this.start()
    return contractsModule(this.#good, this.loader.root, {
      version: this.#version,
      keys: this.#keysOf(this.#good.entries),
    })
  }

  /** The last good contracts, for the mocks that run in this process. */
  async catalogue(): Promise<Catalogue> {
    await this.start()
    return (this.#catalogue ??= Catalogue.ofLoaded(this.#good.entries))
  }

  #keysOf(entries: unknown[]): number[] {
    return (entries as object[]).map((entry) => {
      if (!this.#keys.has(entry)) this.#keys.set(entry, this.#nextKey++)
      return this.#keys.get(entry) as number
    })
  }

  #overlay(): ErrorPayload {
    const [{ file = '', line = 1, column = 1, message, remedy, excerpt }, ...others] = this.#errors as [
      Fault,
      ...Fault[],
    ]
    const id = join(this.loader.root, file)
    const text = [`${message}\n${remedy}`, ...others.map(formatFault)].join('\n\n')
    return {
      type: 'error',
      err: { plugin: 'entente', message: text, stack: '', id, loc: { file: id, line, column }, frame: excerpt },
    }
  }

  #take(loaded: Loaded): void {
    const { config, ws, moduleGraph } = this.#server
    const mended = this.#errors.length > 0
    this.#errors = loaded.found ? loaded.errors : []
    if (!loaded.found) config.logger.warn(`[entente] ${loaded.errors[0]?.message} Nothing is mocked until it is there.`)
    if (this.#errors.length) {
      config.logger.error(
        `[entente] The last good contracts keep answering.\n\n${this.#errors.map(formatFault).join('\n\n')}\n`,
      )
      // With no page open, Vite would keep this for the next one, mended or not.
      if (ws.clients.size) ws.send(this.#overlay())
      return
    }
    const fresh = loaded.entries.filter((entry) => !this.#keys.has(entry as object))
    const isFirst = !this.#version
    this.#good = loaded
    this.#catalogue = undefined
    this.#version = `${Date.now()}-${Math.random()}`
    const module = moduleGraph.getModuleById(resolved(CONTRACTS_ID))
    if (module) moduleGraph.invalidateModule(module)
    const keys = this.#keysOf(loaded.entries)
    if (!isFirst || mended) {
      const { wire, functions } = toWire(fresh)
      const update: Update = {
        version: this.#version,
        keys,
        mended,
        fresh: functions.length ? undefined : { ...wire, keys: this.#keysOf(fresh) },
      }
      ws.send('entente:update', update)
    }
    this.#warnings.schedule(loaded, this.onLoaded)
  }
}
