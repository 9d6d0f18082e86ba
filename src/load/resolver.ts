import { dirname } from 'node:path'
import { ResolverFactory } from 'rolldown/experimental'
import { EXTENSIONS } from './disk.ts'

/** Each works without being installed. */
export const AGREED_TYPED: string[] = ['@agreed/typed', 'agreed-typed']

export type Resolve = (name: string, from: string) => string | undefined

/** Finds what a script imports, with the aliases of its tsconfig and those that are given. */
export function createResolver(aliases: Record<string, string>): Resolve {
  const options = {
    extensions: EXTENSIONS,
    extensionAlias: { '.js': ['.js', '.ts'], '.mjs': ['.mjs', '.mts'], '.cjs': ['.cjs', '.cts'] },
    alias: Object.fromEntries(Object.entries(aliases).map(([name, target]) => [name, [target]])),
  }
  const withTsconfig = new ResolverFactory({ ...options, tsconfig: 'auto', conditionNames: ['node', 'require'] })
  // For a package that has only an ES module, and for a project whose tsconfig cannot be read.
  const without = new ResolverFactory({ ...options, conditionNames: ['node', 'require', 'import'] })
  return (name, from) => withTsconfig.resolveFileSync(from, name).path ?? without.sync(dirname(from), name).path
}
