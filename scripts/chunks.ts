import { resolve } from 'node:path'
import type { ChunkingContext, OutputOptions } from 'rolldown'

function importsOf(file: string, context: ChunkingContext): Set<string> {
  const found = new Set([resolve(import.meta.dirname, '..', file)])
  for (const id of found) for (const imported of context.getModuleInfo(id)?.importedIds ?? []) found.add(imported)
  return found
}

/**
 * One chunk for each of these modules, with all that it imports and that no earlier one has. Left alone, the
 * bundler makes a chunk for every set of entries that share a module, and a page waits for a dozen of them.
 */
export function chunksFor(roots: Record<string, string>): OutputOptions['codeSplitting'] {
  let members: [name: string, ids: Set<string>][] | undefined
  return {
    includeDependenciesRecursively: false,
    groups: [
      {
        name(id, context) {
          members ??= Object.entries(roots).map(([name, file]) => [name, importsOf(file, context)])
          return members.find(([, ids]) => ids.has(id))?.[0]
        },
      },
    ],
  }
}
