/** Finds things in a compiled template. */
import type { FieldPath } from '../json.ts'
import { compile } from './compile.ts'
import { MatcherTemplate } from './nodes/matcher.ts'
import type { Placeholder } from './placeholder.ts'
import type { Template } from './template.ts'

/** The nodes that make something, each with its path. */
function* varyingNodes(node: Template, path: FieldPath = []): Generator<[Template, FieldPath]> {
  if (!node.varies) return
  yield [node, path]
  for (const [steps, child] of node.children()) yield* varyingNodes(child, [...path, ...steps])
}

export function placeholdersIn(written: unknown): (Placeholder & { path: FieldPath })[] {
  return [...varyingNodes(compile(written))].flatMap(([node, path]) =>
    node.placeholders().map((placeholder) => ({ ...placeholder, path })),
  )
}

export function matchersIn(written: unknown): [MatcherTemplate, FieldPath][] {
  return [...varyingNodes(compile(written))].filter(
    (found): found is [MatcherTemplate, FieldPath] => found[0] instanceof MatcherTemplate,
  )
}
