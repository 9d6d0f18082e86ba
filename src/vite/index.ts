/** The entry `entente/vite`: the plugin, which gives a page its contracts and starts the mock in it. */

import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import type { Plugin, ResolvedConfig } from 'vite'
import { ContractError, formatFault } from '../contract/fault.ts'
import type { AllowPattern } from '../http/allow.ts'
import { lint } from '../lint/index.ts'
import { Loader } from '../load/loader.ts'
import type { Plugins } from '../load/scripts/app.ts'
import { checkOptions } from '../mock/options.ts'
import { SVELTEKIT_FETCH, withLocalFetch } from '../runtime/app-server/sveltekit.ts'
import { isShipped } from '../runtime/packed/shipped-path.ts'
import { checkPanel, type StartOptions } from '../runtime/page/options.ts'
import { show } from '../values/json.ts'
import { appOf, buildPlugins, devPlugins } from './app.ts'
import { DevContracts } from './dev.ts'
import { siteRoot, startTags } from './html.ts'
import {
  ABSENT_MODULE,
  CLIENT_ID,
  CONTRACTS_ID,
  clientModule,
  contractsModule,
  devUrl,
  resolved,
  START_ID,
  serverModule,
  startModule,
} from './modules.ts'
import { Browsers } from './rendering/browsers.ts'
import { newsTeller, Rendering } from './rendering/index.ts'
import { hostOf, isRendered, isSvelteKit, isTool, NO_DEMO_BUILD, UNKNOWN_SVELTEKIT } from './rendering/set-up.ts'
import { addPanelRoutes } from './routes.ts'
import { GATE_FILE, serveShipped, shippedModule, shippedText, WORKER_FILE } from './shipped.ts'
import { ANNOTATIONS_ID, completeAnnotations, isStorybook } from './storybook.ts'
import { refreshTypes } from './types-file.ts'
import { requireEnvironments } from './versions.ts'
import {
  allowForTests,
  IN_DOM,
  joinVitest,
  SETUP_FILES_MODULE,
  type Tests,
  testConfig,
  type VitestContext,
} from './vitest.ts'

export interface PluginOptions extends StartOptions {
  /** A file or a folder, from Vite's root. @default 'contracts' */
  contracts?: string
  /** Whether `vite build` keeps the mocks, for a demo site. @default false */
  build?: boolean
  /** Keeps the file of `entente types` fresh while the dev server runs. `true` is `entente.d.ts`. */
  types?: boolean | string
  /** With false, the app and its server are as in a production build. @default true */
  enabled?: boolean
  /** With false, the requests that a framework's server sends are left alone. @default true */
  server?: boolean
  /** Under `entente/vitest`, what may reach the network when no agreement matches. */
  allow?: readonly AllowPattern[]
  /** Under `entente/vitest`, the file in which a run notes what the tests have sent, for `entente diff --used`. */
  used?: string
}

export default function entente(options: PluginOptions = {}): Plugin {
  checkOptions(options, ['contracts', 'build', 'types', 'allow', 'used', 'panel', 'transport', 'enabled', 'server'])
  const {
    contracts = 'contracts',
    build = false,
    types,
    allow,
    used,
    enabled = true,
    server: answersServer = true,
    ...startOptions
  } = options
  for (const [name, value] of Object.entries({ enabled, server: answersServer }))
    if (typeof value !== 'boolean') throw new Error(`The option "${name}" cannot be ${show(value)}. Use true or false.`)
  if (used !== undefined && typeof used !== 'string')
    throw new Error(`The option "used" cannot be ${show(used)}. Name a file, such as 'entente-used.json'.`)
  checkPanel(options.panel)
  if (![undefined, 'worker', 'page'].includes(options.transport)) {
    throw new Error(`The option "transport" cannot be ${show(options.transport)}. Use "worker" or "page".`)
  }
  let config: ResolvedConfig
  let loader: Loader
  let plugins: Plugins
  let dev: DevContracts | undefined
  let rendering: Rendering | undefined
  const servers = new WeakMap<ResolvedConfig, DevContracts>()
  let tests: Tests | undefined
  let inStorybook = false
  const isOn = (): boolean => enabled && (config.command === 'serve' || build || inStorybook)

  const configureVitest = async (context: VitestContext): Promise<void> => {
    const { panel: _, transport: __, ...mockOptions } = startOptions
    tests = await joinVitest(context, loader, { ...mockOptions, allow, used })
  }

  return {
    name: 'entente',
    // Vite's types have this hook only where Vitest is installed.
    ...({ configureVitest } as object),

    // Our browser files import nothing, and a second copy of them would be a second mock.
    config: (given) => ({ optimizeDeps: { exclude: ['entente'] }, ...testConfig(given) }),

    configResolved: {
      order: 'pre',
      handler(resolvedConfig) {
        config = resolvedConfig
        requireEnvironments(config)
        inStorybook = isStorybook(config)
        loader = new Loader(contracts, { root: config.root, app: appOf(config, () => plugins) })
        allowForTests(config, loader.path)
        if (isSvelteKit(config))
          for (const one of config.plugins) if (one.name === 'entente') one.transformIndexHtml = undefined
      },
    },

    // Before the other plugins, whose middleware must never see who is asking.
    configureServer: {
      order: 'pre',
      async handler(server) {
        plugins = devPlugins(server)
        if (!enabled) return
        const current = (dev = new DevContracts(server, loader, options.preferQuery))
        servers.set(server.config, dev)
        if (types)
          dev.onLoaded = (loaded) => refreshTypes(loaded, resolve(config.root, types === true ? 'entente.d.ts' : types))
        server.middlewares.use(serveShipped(hostOf(config)?.site ?? config.base))
        if (options.panel !== false && !inStorybook) addPanelRoutes(server, loader)
        if (isTool(config)) return
        const browsers = new Browsers(() => current.catalogue(), startOptions, newsTeller(server))
        await (rendering = new Rendering(server, browsers, answersServer)).start()
      },
    },

    // At a restart the new server is made before the old one closes.
    closeBundle() {
      servers.get(this.environment.getTopLevelConfig())?.close()
    },

    async buildStart() {
      // Not in `configureServer`: scripts may need the other plugins, which are not ready then.
      if (this.environment.name === 'client') await dev?.start()
      const isSite = config.command === 'build' && !config.build.lib && this.environment.config.consumer === 'client'
      if (!isSite || !isOn()) return
      if (isRendered(config) && !existsSync(resolve(config.root, 'index.html')))
        return config.logger.warn(`[entente] ${NO_DEMO_BUILD}`)
      for (const fileName of [GATE_FILE, WORKER_FILE])
        this.emitFile({ type: 'asset', fileName, source: shippedText(fileName) })
      // An entry of its own: within the app's, it would wait for whatever the app's imports await.
      this.emitFile({ type: 'chunk', id: START_ID, name: 'entente', preserveSignature: 'allow-extension' })
    },

    resolveId: (id) =>
      [CLIENT_ID, START_ID, CONTRACTS_ID].map(resolved).find((one) => one === id || one === resolved(id)),

    async load(id, how) {
      if (id === resolved(CLIENT_ID)) {
        if (tests?.hasSetupFile) return SETUP_FILES_MODULE
        if (!isOn()) return ABSENT_MODULE
        return how?.ssr ? serverModule(loader.path, startOptions) : clientModule()
      }
      if (id === resolved(START_ID) && tests && !tests.inBrowser)
        return IN_DOM.prelude() + startModule({ ...startOptions, ...IN_DOM.options }, { isolated: true }, false)
      if (id === resolved(START_ID))
        return startModule(
          startOptions,
          { dev: dev && config.base, isolated: inStorybook, rendered: isRendered(config) },
          !!rendering,
        )
      if (dev && isShipped(id)) return shippedModule(id)
      if (id !== resolved(CONTRACTS_ID)) return null
      if (dev) return { code: await dev.module(), map: { mappings: '' } }
      plugins = buildPlugins(this)
      const loaded = await loader.load()
      for (const path of loaded.paths) if (this.meta.watchMode) this.addWatchFile(path)
      if (loaded.errors.length) throw new ContractError(loaded.errors)
      for (const fault of lint(loaded, options)) config.logger.warn(formatFault({ ...fault, severity: 'warning' }))
      return { code: await contractsModule(loaded, loader.root), map: { mappings: '' } }
    },

    transform: {
      filter: { id: [ANNOTATIONS_ID, SVELTEKIT_FETCH] },
      handler(code, id) {
        if (!SVELTEKIT_FETCH.test(id)) return completeAnnotations(code, id)
        if (!rendering || !answersServer) return undefined
        const changed = withLocalFetch(code)
        if (!changed) config.logger.warn(`[entente] ${UNKNOWN_SVELTEKIT}`)
        return changed && { code: changed, map: null }
      },
    },

    transformIndexHtml: {
      order: 'post',
      handler(_, { path, bundle }) {
        if (!isOn() || tests?.hasSetupFile) return []
        if (rendering) rendering.hasStarted = true
        if (!bundle) return startTags(config.base, devUrl(config.base, START_ID))
        const root = siteRoot(config.base, path)
        const start = Object.values(bundle).find(
          (file) => file.type === 'chunk' && file.facadeModuleId === resolved(START_ID),
        )
        return start ? startTags(root, root + start.fileName) : []
      },
    },
  }
}
