/** Adds the plugin, and Vitest's setup file, to the text of a config. */

import { type ESTree, parseSync } from 'rolldown/utils'
import {
  type ConfigEdit,
  type Insertion,
  insertInto,
  isNamed,
  keyOf,
  listInsertions,
  literalOf,
  type Node,
  nodesIn,
  Unsafe,
} from './syntax.ts'

const PLUGIN = 'entente/vite'
export const NUXT_MODULE = 'entente/nuxt'
const SETUP_FILE = 'entente/vitest'

function importInsertion(program: ESTree.Program, text: string): Insertion {
  const newline = text.includes('\r\n') ? '\r\n' : '\n'
  const last = program.body.findLast((node) => node.type === 'ImportDeclaration')
  const quote = last ? text[last.source.start] : "'"
  const line = `import entente from ${quote}${PLUGIN}${quote}${last && text[last.end - 1] === ';' ? ';' : ''}`
  if (last) {
    const rest = /^[ \t]*(\/\/.*)?(?=\r?\n|$)/.exec(text.slice(last.end))
    return rest ? [last.end + rest[0].length, newline + line] : [last.start, `${line.replace(/;?$/, ';')} `]
  }
  // A comment just above the first statement belongs to it, so the import goes above that too.
  const header = /^\ufeff?(#!.*\r?\n)?(\/\/(\/| @ts-).*\r?\n)*/.exec(text)?.[0] ?? ''
  return [header.length, line + newline + newline]
}

function importOf({ body }: ESTree.Program): ESTree.ImportDeclaration | undefined {
  return body.filter((node) => node.type === 'ImportDeclaration').find(({ source }) => source.value === PLUGIN)
}

const isText = (node: Node | null | undefined, text: string): boolean => node?.type === 'Literal' && node.value === text

/** `call` is what goes in the list of plugins, and `path` leads to that list. */
export function addPlugin(file: string, text: string, call: string, path: string[]): ConfigEdit {
  return insertInto(file, text, (program) => {
    const imported = importOf(program)
    const local = imported?.specifiers[0]?.local.name
    const others = nodesIn(program, (node) => node === imported)
    if (others.some((node) => (local ? isNamed(node, local) : isText(node, PLUGIN)))) return []
    if (!local && others.some((node) => isNamed(node, 'entente'))) throw new Unsafe('the name "entente" is taken in it')
    const item = local ? call.replace('entente', () => local) : call
    return [...listInsertions(program, path, item, text), ...(local ? [] : [importInsertion(program, text)])]
  })
}

/** For Nuxt, whose config names a module and imports nothing. */
export function addModule(file: string, text: string, item: string, path: string[]): ConfigEdit {
  return insertInto(file, text, (program) =>
    nodesIn(program).some((node) => isText(node, NUXT_MODULE)) ? [] : listInsertions(program, path, item, text),
  )
}

export function addSetupFile(file: string, text: string): ConfigEdit {
  return insertInto(file, text, (program) => {
    const nodes = nodesIn(program)
    if (nodes.some((node) => isText(node, SETUP_FILE))) return []
    if (nodes.some((node) => node.type === 'Property' && isNamed(node.key, 'projects')))
      throw new Unsafe('each of its projects has setup files of its own')
    const quote = /\bfrom (['"])/.exec(text)?.[1] ?? "'"
    const insertions = listInsertions(program, ['test', 'setupFiles'], quote + SETUP_FILE + quote, text)
    if (!/ts$/.test(file) || text.includes('vitest')) return insertions
    // Without this, Vite's own types refuse the key `test`.
    const reference = `/// <reference types="vitest/config" />${text.includes('\r\n') ? '\r\n' : '\n'}`
    return [...insertions, [/^\ufeff?(#!.*\r?\n)?/.exec(text)?.[0].length ?? 0, reference]]
  })
}

/** Each is undefined when the config does not set it, and null when only running the config would tell. */
export interface Folders {
  /** Vite's root, from which the plugin looks for the contracts. */
  root?: string | null
  /** The plugin's option. */
  contracts?: string | null
}

function textIn(holder: Node | undefined, key: string): string | null | undefined {
  const property =
    holder?.type === 'ObjectExpression'
      ? holder.properties.findLast((one) => one.type === 'Property' && isNamed(one.key, key))
      : undefined
  if (property?.type !== 'Property') return undefined
  return property.value.type === 'Literal' ? String(property.value.value) : null
}

export function foldersIn(file: string, text: string): Folders {
  const { program } = parseSync(file, text)
  const exported = program.body.find((node) => node.type === 'ExportDefaultDeclaration')
  const local = importOf(program)?.specifiers[0]?.local.name ?? 'entente'
  const call = nodesIn(program).find(
    (node): node is ESTree.CallExpression => node.type === 'CallExpression' && isNamed(node.callee, local),
  )
  // Nuxt has a module's options beside its name, or under its key.
  const [inNuxt] = nodesIn(program).flatMap((node) => {
    if (node.type === 'ArrayExpression' && isText(node.elements[0], NUXT_MODULE))
      return node.elements[1]?.type === 'ObjectExpression' ? node.elements[1] : []
    return node.type === 'Property' && keyOf(node) === 'entente' ? node.value : []
  })
  return {
    root: textIn(literalOf(exported?.declaration, program), 'root'),
    contracts: textIn(call?.arguments[0] ?? inNuxt, 'contracts'),
  }
}
