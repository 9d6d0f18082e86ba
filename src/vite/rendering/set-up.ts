/** What kind of app the dev server has, and what the user must know where the plugin cannot do all of its work. */
import type { ResolvedConfig, ViteDevServer } from 'vite'

/** What `entente/nuxt` tells the plugin, as the `api` of a plugin with this name. */
export const HOST_PLUGIN = 'entente:host'

/** A framework that renders in another thread, and has Vite serve only its modules. */
export interface Host {
  /** The path below which its pages are. */
  site: string
  /** The paths that its own proxy sends elsewhere. */
  proxied: string[]
}

const hasPlugin = ({ plugins }: ResolvedConfig, prefix: string): boolean =>
  plugins.some(({ name }) => name.startsWith(prefix))

export const hostOf = ({ plugins }: ResolvedConfig): Host | undefined =>
  plugins.find(({ name }) => name === HOST_PLUGIN)?.api

/** These tools run Vite for pages of their own, whatever the app is. */
export const isTool = (config: ResolvedConfig): boolean =>
  hasPlugin(config, 'storybook:') || hasPlugin(config, 'vitest')

/** Whether a framework writes the HTML. */
export const isRendered = (config: ResolvedConfig): boolean => config.appType === 'custom' && !isTool(config)

/** SvelteKit warns of each plugin with a hook for HTML, which it never calls. */
export const isSvelteKit = (config: ResolvedConfig): boolean =>
  hasPlugin(config, 'vite-plugin-sveltekit') && !isTool(config)

/** By the rule of Vite's own proxy. */
export function isProxied(config: ResolvedConfig, url: string): boolean {
  const keys = [...Object.keys(config.server.proxy ?? {}), ...(hostOf(config)?.proxied ?? [])]
  return keys.some((key) => (key[0] === '^' ? new RegExp(key).test(url) : url.startsWith(key)))
}

export function warningFor({ config, environments }: ViteDevServer, answersServer: boolean): string | undefined {
  if (Reflect.get(config.experimental, 'bundledDev'))
    return "With Vite's experimental.bundledDev, the page's requests are not mocked. Turn that option off to use Entente."
  if (!isRendered(config) || hostOf(config)) return undefined
  if (hasPlugin(config, 'nuxt:'))
    return "The plugin cannot start in Nuxt. Take it out, and add 'entente/nuxt' to the modules in nuxt.config."
  const isElsewhere = Object.values(environments).some((one) => one.config.consumer === 'server' && !('runner' in one))
  return answersServer && isElsewhere
    ? "This app's server runs outside Vite's thread, so only the page's requests are mocked. Point the server at `entente serve`, and set the option server: false to end this warning."
    : undefined
}

export const FOREIGN_HTML: string =
  "A page has loaded Vite's client, but its HTML did not come through this dev server, so nothing is mocked in it. Call start() from 'entente/browser' there."

export const NO_DEMO_BUILD: string =
  'The option "build" needs an index.html, and this build has none, so nothing is mocked in it. To mock a built server, run it with: node --import entente/preload'

export const UNKNOWN_SVELTEKIT: string =
  "In this version of SvelteKit, a load function's requests to the app's own origin are not mocked on the server."
