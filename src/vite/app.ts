/** Shows contract scripts the app as Vite sees it: its variables, constants, aliases and plugins. */
import { readFile } from 'node:fs/promises'
import type { ResolvedConfig, Rollup, ViteDevServer } from 'vite'
import type { App, Plugins } from '../load/scripts/app.ts'

/** Of `define`, the values that are data. Others, such as `window`, name things that only a page has. */
function definedValues({ define = {} }: ResolvedConfig): [string, unknown][] {
  return Object.entries(define).flatMap(([name, value]): [string, unknown][] => {
    try {
      return [[name, typeof value === 'string' ? JSON.parse(value) : value]]
    } catch {
      return []
    }
  })
}

export function appOf(config: ResolvedConfig, plugins: () => Plugins): App {
  const env: App['env'] = { ...config.env, SSR: false }
  const constants: App['constants'] = {}
  for (const [name, value] of definedValues(config)) {
    if (name.startsWith('import.meta.env.')) env[name.slice('import.meta.env.'.length)] = value
    else if (/^[\w$]+$/.test(name) && !(name in globalThis)) constants[name] = value
  }
  return {
    env,
    constants,
    aliases: config.resolve.alias,
    plugins: { resolve: (name, importer) => plugins().resolve(name, importer), compile: (id) => plugins().compile(id) },
  }
}

/** Scripts run in Node, so the server's environment compiles for them: it adds no code for hot updates. */
export function devPlugins(server: ViteDevServer): Plugins {
  const { pluginContainer, moduleGraph } = server.environments.ssr
  return {
    async resolve(name, importer) {
      // In what it has compiled, Vite has turned the names of virtual modules into URLs.
      const id = name.replace(/^\/@id\//, '').replace('__x00__', '\0')
      return id[0] === '\0' ? id : (await pluginContainer.resolveId(id, importer))?.id
    },
    async compile(id) {
      const loaded = (await pluginContainer.load(id)) ?? (await readFile(id.replace(/\?.*/, ''), 'utf8'))
      await moduleGraph.ensureEntryFromUrl(id)
      return (await pluginContainer.transform(typeof loaded === 'string' ? loaded : loaded.code, id)).code
    },
  }
}

export function buildPlugins(context: Rollup.PluginContext): Plugins {
  return {
    resolve: async (name, importer) => (await context.resolve(name, importer))?.id,
    compile: async (id) => (await context.load({ id })).code ?? '',
  }
}
