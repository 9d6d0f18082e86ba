/**
 * The heavy libraries, which only some contracts need. A page downloads them with `loadLibraries` before it answers
 * from such contracts. Node reads one at its first use, since `createMock` and a store's methods cannot wait.
 */
const IMPORTS = {
  faker: () => import('./libraries/faker.ts'),
  graphql: () => import('./libraries/graphql.ts'),
  jsonpath: () => import('./libraries/jsonpath.ts'),
  regex: () => import('./libraries/regex.ts'),
  schema: () => import('./libraries/schema.ts'),
}

export type LibraryName = keyof typeof IMPORTS
type Library<Name extends LibraryName> = Awaited<ReturnType<(typeof IMPORTS)[Name]>>

interface NodeProcess {
  getBuiltinModule?(id: 'node:module'): { createRequire(url: string): Require }
}
type Require = ((id: string) => unknown) & { resolve(id: string): string }

/** For Node, the build also writes each library as CommonJS, beside the file that holds this module. */
const nodeFile = (name: LibraryName): string => `./library-${name}.cjs`

/** Undefined in a browser, and where a bundler has taken this module away from those files. */
function nodeRequire(): Require | undefined {
  try {
    const { process } = globalThis as { process?: NodeProcess }
    const load = process?.getBuiltinModule?.('node:module').createRequire(import.meta.url)
    return load?.resolve(nodeFile('schema')) ? load : undefined
  } catch {
    return undefined
  }
}

const readNow = nodeRequire()
const loaded: Partial<Record<LibraryName, unknown>> = {}

export const isAvailable = (name: LibraryName): boolean => !!readNow || name in loaded

export function library<Name extends LibraryName>(name: Name): Library<Name> {
  if (!isAvailable(name)) throw new Error(`The page is still downloading the ${name} library, which this needs.`)
  return (loaded[name] ??= readNow?.(nodeFile(name))) as Library<Name>
}

/** Undefined when there is nothing to wait for. */
export function loadLibraries(names: Iterable<LibraryName>): Promise<unknown> | undefined {
  const missing = readNow ? [] : [...new Set(names)].filter((name) => !isAvailable(name))
  const load = async (name: LibraryName): Promise<unknown> => (loaded[name] = await IMPORTS[name]())
  return missing.length ? Promise.all(missing.map(load)) : undefined
}

/** For the plugin, which imports what its contracts need ahead of the app's first line. */
export function provideLibraries(modules: { [Name in LibraryName]?: Library<Name> }): void {
  Object.assign(loaded, modules)
}
