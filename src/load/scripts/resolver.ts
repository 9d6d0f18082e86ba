/** Finds the file that a script imports, with the aliases of the app and of the tsconfig. */
import { dirname } from 'node:path'
import { ResolverFactory } from 'rolldown/experimental'
import { EXTENSIONS } from '../../files/disk.ts'
import type { App } from './app.ts'

export type Resolve = (name: string, from: string) => string | undefined

export function createResolver(aliases: App['aliases'] = []): Resolve {
  const options = {
    extensions: EXTENSIONS,
    extensionAlias: { '.js': ['.js', '.ts'], '.mjs': ['.mjs', '.mts'], '.cjs': ['.cjs', '.cts'] },
  }
  const withTsconfig = new ResolverFactory({ ...options, tsconfig: 'auto', conditionNames: ['node', 'require'] })
  // For a package that has only an ES module, and for a project whose tsconfig cannot be read.
  const without = new ResolverFactory({ ...options, conditionNames: ['node', 'require', 'import'] })
  const resolve: Resolve = (name, from) =>
    withTsconfig.resolveFileSync(from, name).path ?? without.sync(dirname(from), name).path
  return (name, from) => {
    const alias = aliases.find(({ find }) =>
      typeof find === 'string' ? `${name}/`.startsWith(`${find}/`) : name.search(find) >= 0,
    )
    return (alias && resolve(name.replace(alias.find, alias.replacement), from)) ?? resolve(name, from)
  }
}
