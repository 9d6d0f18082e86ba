/** The plugin's side of `entente/vitest`: it loads the contracts once for the run, and again when they are edited. */
import { resolve } from 'node:path'
import type { ResolvedConfig, UserConfig } from 'vite'
import type { Loaded, Loader } from '../load/loader.ts'
import { watchContracts } from '../load/watch.ts'
import type { OfflineOptions } from '../mock/offline.ts'
import { pack } from '../runtime/packed/pack.ts'
import { shippedPath } from '../runtime/packed/shipped-path.ts'
import type { StartOptions } from '../runtime/page/options.ts'
import { usedReporter, type VitestRun } from './used-reporter.ts'

/** What is used of the argument of Vitest's hook `configureVitest`. */
export interface VitestContext {
  project: {
    config: { setupFiles: string[]; browser: { enabled: boolean } }
    provide(key: string, value: unknown): void
  }
  vitest: VitestRun & {
    config: { watch: boolean }
    watcher: { onFileChange(file: string): void }
    onClose(listener: () => void): void
  }
}

type TestOptions = OfflineOptions & { used?: string }

/** In Vitest's config, the name of a setup file has become its path. */
const setupFileOf = ({ project }: VitestContext): string | undefined =>
  project.config.setupFiles.find((file) => file === shippedPath('../node/vitest.js'))

async function provideContracts(
  context: VitestContext,
  loader: Loader,
  { used, ...options }: TestOptions,
): Promise<void> {
  const { project, vitest } = context
  const usedFile = used && resolve(loader.root, used)
  if (usedFile) vitest.config.reporters.push(usedReporter(vitest, usedFile))
  const provide = async (loaded: Loaded): Promise<void> =>
    project.provide('entente', { ...(await pack(loaded, loader.root, options)), used: usedFile })
  const first = await loader.load()
  await provide(first)
  if (!vitest.config.watch) return
  let queue = Promise.resolve()
  const { close } = watchContracts(loader, first, (loaded) => {
    const setupFile = setupFileOf(context)
    queue = queue.then(async () => {
      await provide(loaded)
      // Vitest runs every test again when a setup file changes.
      if (setupFile) vitest.watcher.onFileChange(setupFile)
    })
  })
  vitest.onClose(close)
}

/** Vitest has to run the setup file itself, also where another one imports it, for that file to import contracts. */
export function testConfig(config: UserConfig): object | undefined {
  const { test } = config as { test?: { server?: { deps?: { inline?: unknown } } } }
  const inline = [/\/entente\/dist\/node\/vitest\.js/]
  return test && test.server?.deps?.inline !== true ? { test: { server: { deps: { inline } } } } : undefined
}

/** In a DOM, Vitest imports only what the dev server may serve, and `node_modules` may be above the project's root. */
export function allowForTests({ server, plugins }: ResolvedConfig, contracts: string): void {
  if (plugins.some(({ name }) => name.startsWith('vitest')))
    server.fs.allow.push(shippedPath('..'), contracts.replaceAll('\\', '/'))
}

/** How Vitest runs this config's tests. */
export interface Tests {
  hasSetupFile: boolean
  inBrowser: boolean
}

export async function joinVitest(context: VitestContext, loader: Loader, options: TestOptions): Promise<Tests> {
  await provideContracts(context, loader, options)
  return { hasSetupFile: !!setupFileOf(context), inBrowser: context.project.config.browser.enabled }
}

/** `virtual:entente` beside the setup file, which has started the mock already. */
export const SETUP_FILES_MODULE = `export { mock } from 'entente/vitest'
export const { contracts } = globalThis[Symbol.for('entente.vitest')]`

/** A simulated DOM has no service worker, nobody to see a panel, and perhaps no relative URLs. */
export const IN_DOM: { options: StartOptions; prelude(): string } = {
  options: { panel: false, transport: 'page' },
  prelude: () => `import { adaptRequestToDom } from ${JSON.stringify(shippedPath('vitest.js'))}\nadaptRequestToDom()\n`,
}
