import { resolve } from 'node:path'
import type { ChunkingContext, OutputOptions } from 'rolldown'

function importsOf(file: string, context: ChunkingContext): Set<string> {
  const found = new Set([resolve(import.meta.dirname, '..', file)])
  for (const id of found) for (const imported of context.getModuleInfo(id)?.importedIds ?? []) found.add(imported)
  return found
}

/** One chunk for a module with all that it imports. */
export function chunkFor(root: string): OutputOptions['codeSplitting'] {
  let members: Set<string> | undefined
  return {
    includeDependenciesRecursively: false,
    groups: [{ name: (id, context) => ((members ??= importsOf(root, context)).has(id) ? 'engine' : undefined) }],
  }
}
