/** Edits the text of a config file. It only ever inserts, at offsets that the syntax tree gives. */

import { type ESTree, parseSync } from 'rolldown/utils'
import { edited } from '../../files/edits.ts'

export type Node = ESTree.Node
export type Insertion = [offset: number, text: string]

export type ConfigEdit = { kind: 'present' } | { kind: 'edited'; text: string } | { kind: 'unsafe'; reason: string }

export const COMMON_JS = 'it is CommonJS'

/** Says why a config cannot be edited with certainty. */
export class Unsafe extends Error {}

export function nodesIn(node: unknown, skip: (node: Node) => boolean = () => false, found: Node[] = []): Node[] {
  if (typeof node !== 'object' || node === null) return found
  if ('type' in node && skip(node as Node)) return found
  if ('type' in node) found.push(node as Node)
  for (const child of Object.values(node)) nodesIn(child, skip, found)
  return found
}

export const isNamed = (node: Node | null | undefined, name: string): boolean =>
  node?.type === 'Identifier' && node.name === name
const isFunction = (node: Node): boolean => node.type.includes('Function')

/** The literal that an expression stands for, through types, `defineConfig`, a function and a constant. */
export function literalOf(node: Node | null | undefined, program: ESTree.Program): Node | undefined {
  switch (node?.type) {
    case 'ParenthesizedExpression':
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
      return literalOf(node.expression, program)
    case 'CallExpression':
      return ['defineConfig', 'defineNuxtConfig'].some((name) => isNamed(node.callee, name))
        ? literalOf(node.arguments[0], program)
        : undefined
    case 'ArrowFunctionExpression':
    case 'FunctionExpression':
    case 'FunctionDeclaration': {
      if (node.body?.type !== 'BlockStatement') return literalOf(node.body, program)
      const [only, ...others] = nodesIn(node.body, isFunction).filter((one) => one.type === 'ReturnStatement')
      return others.length ? undefined : literalOf(only?.argument, program)
    }
    case 'Identifier': {
      const nodes = nodesIn(program)
      // With a third use, other code may change the value or share it. A shorthand key is no use.
      const uses = new Set(nodes.filter((one) => isNamed(one, node.name)).map(({ start }) => start))
      const keys = nodes.filter((one) => one.type === 'Property' && !one.shorthand && isNamed(one.key, node.name))
      const declarator = nodes.find((one) => one.type === 'VariableDeclarator' && isNamed(one.id, node.name))
      const isOwn =
        uses.size - keys.length === 2 && declarator?.type === 'VariableDeclarator' && declarator.end <= node.start
      return isOwn ? literalOf(declarator.init, program) : undefined
    }
    default:
      return node ?? undefined
  }
}

/** What stands between two items of a list or an object, as the file has it before `item`. */
function gapBefore(item: Node, text: string): string {
  const lineStart = text.lastIndexOf('\n', item.start) + 1
  const indent = text.slice(lineStart, item.start)
  return indent.trim() ? ' ' : (text.includes('\r\n') ? '\r\n' : '\n') + indent
}

/** First among the items, which leaves every comma and comment where it is. */
function putFirst(holder: Node, first: Node | null | undefined, item: string, text: string): Insertion {
  if (!first) return [holder.start + 1, holder.type === 'ObjectExpression' ? ` ${item} ` : item]
  const gap = gapBefore(first, text)
  const after = holder.start + 1
  if (gap === ' ' || !/^[ \t]*\r?\n/.test(text.slice(after))) return [first.start, `${item},${gap}`]
  return [after, `${gap}${item},`]
}

export const keyOf = ({ key }: { key: Node }): unknown =>
  key.type === 'Identifier' ? key.name : (key as { value?: unknown }).value

/** `item` in a list at the end of `path`, written out as a property. */
export const nested = ([key, ...rest]: string[], item: string): string =>
  `${key}: ${rest.length ? `{ ${nested(rest, item)} }` : `[${item}]`}`

/** Adds `item` to the list at `path` of the exported config, and makes what is missing on the way there. */
export function listInsertions(program: ESTree.Program, path: string[], item: string, text: string): Insertion[] {
  const exported = program.body.find((node) => node.type === 'ExportDefaultDeclaration')
  if (!exported) throw new Unsafe(/\bmodule\.exports\b/.test(text) ? COMMON_JS : 'it has no "export default"')
  let holder = literalOf(exported.declaration, program)
  for (const [at, key] of path.entries()) {
    if (holder?.type !== 'ObjectExpression')
      throw new Unsafe(`its ${at ? `"${path[at - 1]}"` : 'config'} is not one plain object`)
    // The last of these decides: a spread or a computed key may hold the list too.
    const last = holder.properties.findLast((one) => one.type === 'SpreadElement' || one.computed || keyOf(one) === key)
    if (!last) return [putFirst(holder, holder.properties[0], nested(path.slice(at), item), text)]
    if (last.type === 'SpreadElement' || last.computed) throw new Unsafe(`its ${key} may come from another object`)
    holder = literalOf(last.value, program)
  }
  if (holder?.type === 'Literal' && typeof holder.value === 'string')
    return [
      [holder.start, '['],
      [holder.end, `, ${item}]`],
    ]
  if (holder?.type !== 'ArrayExpression') throw new Unsafe(`its "${path.at(-1)}" is not a plain list`)
  const last = holder.elements.at(-1)
  return [last ? [last.end, `,${gapBefore(last, text)}${item}`] : putFirst(holder, undefined, item, text)]
}

/** `plan` gives no insertions when the config has all that it needs. */
export function insertInto(file: string, text: string, plan: (program: ESTree.Program) => Insertion[]): ConfigEdit {
  const { program, errors } = parseSync(file, text)
  if (errors.length) return { kind: 'unsafe', reason: `it has a syntax error (${errors[0]?.message})` }
  try {
    const edits = plan(program).map(([at, added]) => ({ start: at, end: at, text: added }))
    if (!edits.length) return { kind: 'present' }
    const result = edited(text, edits)
    if (parseSync(file, result).errors.length) throw new Unsafe('the change would not parse')
    return { kind: 'edited', text: result }
  } catch (error) {
    if (error instanceof Unsafe) return { kind: 'unsafe', reason: error.message }
    throw error
  }
}
