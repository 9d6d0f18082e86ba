/** The entry `entente/nuxt`: a module that adds the plugin, and lets it answer the thread in which Nuxt renders. */
import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import entente, { type PluginOptions } from '../index.ts'
import { HOST_PLUGIN, type Host } from '../rendering/set-up.ts'

/** As much of Nuxt as is used here, so that its types are no dependency. */
interface Nuxt {
  options: {
    dev: boolean
    rootDir: string
    app: { baseURL: string }
    nitro: { plugins?: string[]; devProxy?: object }
    entente?: PluginOptions
  }
  hook(name: 'vite:extend', listener: (context: { config: { plugins?: unknown[] } }) => void): void
}

/** The module takes the plugin's options, inline or under the key `entente` of the config. A build is left alone. */
export default function ententeModule(inline: PluginOptions, nuxt: unknown): void {
  const { options, hook } = nuxt as Nuxt
  if (!options.dev) return
  const given = { ...options.entente, ...inline }
  // Vite's root is Nuxt's `app` folder.
  const contracts = resolve(options.rootDir, given.contracts ?? 'contracts')
  const types = given.types && resolve(options.rootDir, given.types === true ? 'entente.d.ts' : given.types)
  const api: Host = { site: options.app.baseURL, proxied: Object.keys(options.nitro.devProxy ?? {}) }
  hook('vite:extend', ({ config }) => {
    config.plugins = [...(config.plugins ?? []), { name: HOST_PLUGIN, api }, entente({ ...given, contracts, types })]
  })
  if (given.server === false) return
  options.nitro.plugins = [fileURLToPath(new URL('nuxt-server.js', import.meta.url)), ...(options.nitro.plugins ?? [])]
}
