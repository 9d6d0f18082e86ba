/** Tells the dev server's terminal of what lint finds, each thing once, without ever holding up an edit or a page. */
import type { Logger } from 'vite'
import { formatFault } from '../contract/fault.ts'
import { lint, prepareLint } from '../lint/index.ts'
import type { Loaded } from '../load/loader.ts'
import { messageOf } from '../values/thrown.ts'

const WAIT_MS = 300
const SHOWN = 10

export class Warnings {
  readonly #logger: Logger
  readonly #options: { preferQuery?: boolean }
  #told = new Set<string>()
  #running?: AbortController

  constructor(logger: Logger, options: { preferQuery?: boolean }) {
    this.#logger = logger
    this.#options = options
  }

  /** Lints a moment from now, unless newer contracts come first. `first` is other work that may wait as long. */
  schedule(loaded: Loaded, first?: (loaded: Loaded) => Promise<void>): void {
    this.cancel()
    const { signal } = (this.#running = new AbortController())
    const report = (error: unknown): void => this.#logger.error(`[entente] ${messageOf(error)}`)
    setTimeout(() => {
      if (signal.aborted) return
      first?.(loaded).catch(report)
      this.#tell(loaded, signal).catch(report)
    }, WAIT_MS).unref()
  }

  cancel(): void {
    this.#running?.abort()
  }

  async #tell(loaded: Loaded, signal: AbortSignal): Promise<void> {
    await prepareLint(loaded, signal)
    if (signal.aborted) return
    const warnings = lint(loaded, this.#options).map((fault) => formatFault({ ...fault, severity: 'warning' }))
    const fresh = warnings.filter((warning) => !this.#told.has(warning))
    this.#told = new Set(warnings)
    const more = fresh.length > SHOWN ? ['Run "npx entente check" for the rest.'] : []
    if (fresh.length) this.#logger.warn(`[entente]\n${[...fresh.slice(0, SHOWN), ...more].join('\n\n')}\n`)
  }
}
