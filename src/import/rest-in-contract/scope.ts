/** What a contract's functions need from the file around them. */
import { type ESTree, parseSync } from 'rolldown/utils'
import type { Document } from '../../files/origins.ts'
import { Unconvertible } from '../foreign.ts'
import { DSL } from './run.ts'

type Node = ESTree.Node

function nodesIn(node: unknown, found: Node[] = []): Node[] {
  if (typeof node !== 'object' || node === null) return found
  const { type, computed } = node as { type?: string; computed?: boolean }
  if (type) found.push(node as Node)
  for (const [key, child] of Object.entries(node)) {
    // The name of a field is no variable.
    if (computed || (key !== 'key' && key !== 'property')) nodesIn(child, found)
  }
  return found
}

const namesIn = (node: unknown): string[] => nodesIn(node).flatMap((one) => (one.type === 'Identifier' ? one.name : []))

/** The variables, functions and parameters that are declared anywhere in it. */
function declaredIn(node: unknown): string[] {
  return nodesIn(node).flatMap((one) => {
    const { id, params, param } = one as { id?: Node; params?: Node[]; param?: Node }
    return namesIn([id, params, param])
  })
}

function freeIn(node: unknown): string[] {
  const declared = declaredIn(node)
  return namesIn(node).filter((name) => !declared.includes(name))
}

export interface Needs {
  /** Top-level statements of the file, in its order. */
  statements: string[]
  /** The names that they and the functions leave to the DSL or to the runtime. */
  free: Set<string>
}

/** `functions` are source texts from the document. */
export function needsOf(functions: string[], { file, text }: Document): Needs {
  const { body } = parseSync(file, text, { lang: 'js' }).program
  const sourceOf = ({ start, end }: Node): string => text.slice(start, end)
  const own = body.filter((node) => !sourceOf(node).includes(DSL) && !/^[^(]*=\s*\w+\.functions\b/.test(sourceOf(node)))
  const provided = (node: Node): string[] => {
    if (node.type === 'VariableDeclaration') return namesIn(node.declarations.map(({ id }) => id))
    return node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration' ? namesIn(node.id) : []
  }
  const wanted = new Set(functions.flatMap((source) => freeIn(parseSync(file, `(${source})`, { lang: 'js' }).program)))
  const needed = new Set<Node>()
  const free = new Set<string>()
  const inner = declaredIn(own)
  for (const name of wanted) {
    const declaration = own.find((node) => provided(node).includes(name))
    if (!declaration && inner.includes(name)) {
      const message = `A function uses "${name}", which only exists while the script runs. Declare it at the top of the file.`
      throw new Unconvertible(undefined, undefined, message)
    }
    if (!declaration) free.add(name)
    // Statements such as `prices.tea = 3` fill what a declaration has begun.
    const fills = (node: Node): boolean =>
      !provided(node).length && !/\bexports?\b/.test(sourceOf(node)) && freeIn(node).includes(name)
    for (const node of declaration ? [declaration, ...own.filter(fills)] : []) {
      needed.add(node)
      for (const other of freeIn(node)) wanted.add(other)
    }
  }
  return { statements: own.filter((node) => needed.has(node)).map(sourceOf), free }
}
