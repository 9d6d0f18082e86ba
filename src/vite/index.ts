/** The entry `entente/vite`: the plugin, which gives a page its contracts and starts the mock in it. */
import { resolve } from 'node:path'
import type { Plugin, ResolvedConfig } from 'vite'
import type { StartOptions } from '../browser/options.ts'
import { ContractError, formatFault } from '../contract/fault.ts'
import type { Plugins } from '../load/app.ts'
import { Loader } from '../load/loader.ts'
import { checkOptions } from '../mock/options.ts'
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
import { addPanelRoutes } from './routes.ts'
import { GATE_FILE, shippedText, WORKER_FILE } from './shipped.ts'
import { completeAnnotations, isStorybook } from './storybook.ts'
import { refreshTypes } from './types-file.ts'

export interface PluginOptions extends StartOptions {
  /** A file or a folder, from Vite's root. @default 'contracts' */
  contracts?: string
  /** Whether `vite build` keeps the mocks, for a demo site. @default false */
  build?: boolean
  /** Keeps the file of `entente types` fresh while the dev server runs. `true` is `entente.d.ts`. */
  types?: boolean | string
}

const BUNDLED_DEV =
  "[entente] With Vite's experimental.bundledDev, the page's requests are not mocked. Turn that option off to use Entente."

export default function entente(options: PluginOptions = {}): Plugin {
  checkOptions(options, ['contracts', 'build', 'types', 'panel', 'transport'])
  const { contracts = 'contracts', build = false, types, ...startOptions } = options
  if (![undefined, 'worker', 'page'].includes(options.transport)) {
    throw new Error(`The option "transport" cannot be ${show(options.transport)}. Use "worker" or "page".`)
  }
  let config: ResolvedConfig
  let loader: Loader
  let plugins: Plugins
  let dev: DevContracts | undefined
  const servers = new WeakMap<ResolvedConfig, DevContracts>()
  let inStorybook = false
  const isOn = (): boolean => config.command === 'serve' || build || inStorybook

  return {
    name: 'entente',

    // Our browser files import nothing, and a second copy of them would be a second mock.
    config: () => ({ optimizeDeps: { exclude: ['entente'] } }),

    configResolved(resolvedConfig) {
      config = resolvedConfig
      inStorybook = isStorybook(config)
      if (config.command === 'serve' && Reflect.get(config.experimental, 'bundledDev')) config.logger.warn(BUNDLED_DEV)
      loader = new Loader(contracts, { root: config.root, app: appOf(config, () => plugins) })
    },

    configureServer(server) {
      plugins = devPlugins(server)
      dev = new DevContracts(server, loader, options.preferQuery)
      servers.set(server.config, dev)
      server.middlewares.use((request, response, next) => {
        // A server that mounts Vite below a path takes that path off `url`.
        const path = (request.originalUrl ?? request.url)?.split('?', 1)[0]
        const name = [GATE_FILE, WORKER_FILE].find((file) => path === config.base + file)
        if (!name) return next()
        // The gate blocks the page, and its URL has the version. The worker asks for its file to see if we are gone.
        const caching = name === GATE_FILE ? 'max-age=31536000, immutable' : 'no-cache'
        response.writeHead(200, { 'content-type': 'text/javascript', 'cache-control': caching }).end(shippedText(name))
      })
      if (options.panel !== false && !inStorybook) addPanelRoutes(server, loader)
      if (types)
        dev.onLoaded = (loaded) => refreshTypes(loaded, resolve(config.root, types === true ? 'entente.d.ts' : types))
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
      for (const fileName of [GATE_FILE, WORKER_FILE])
        this.emitFile({ type: 'asset', fileName, source: shippedText(fileName) })
      // An entry of its own: within the app's, it would wait for whatever the app's imports await.
      this.emitFile({ type: 'chunk', id: START_ID, name: 'entente', preserveSignature: 'allow-extension' })
    },

    resolveId: (id) =>
      [CLIENT_ID, START_ID, CONTRACTS_ID].map(resolved).find((one) => one === id || one === resolved(id)),

    async load(id, how) {
      if (id === resolved(CLIENT_ID)) {
        if (!isOn()) return ABSENT_MODULE
        return how?.ssr ? serverModule(loader.path, startOptions) : clientModule()
      }
      if (id === resolved(START_ID))
        return startModule(startOptions, { dev: dev && config.base, isolated: inStorybook })
      if (id !== resolved(CONTRACTS_ID)) return null
      if (dev) return { code: await dev.module(), map: { mappings: '' } }
      plugins = buildPlugins(this)
      const loaded = await loader.load()
      for (const path of loaded.paths) if (this.meta.watchMode) this.addWatchFile(path)
      if (loaded.errors.length) throw new ContractError(loaded.errors)
      for (const fault of loaded.lint(options)) config.logger.warn(formatFault({ ...fault, severity: 'warning' }))
      return { code: await contractsModule(loaded, loader.root), map: { mappings: '' } }
    },

    transform: { filter: { id: /project-annotations/ }, handler: completeAnnotations },

    transformIndexHtml: {
      order: 'post',
      handler(_, { path, bundle }) {
        if (!isOn()) return []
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
