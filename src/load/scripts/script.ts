/** Prepares a JS or TS file to run. No step adds or removes a line, so a stack trace points into the file. */

import { type ESTree, parseSync } from 'rolldown/utils'
import { transform } from 'sucrase'
import { type Edit, edited } from '../../files/edits.ts'
import { type Document, Refusal, type Spot } from '../../files/origins.ts'
import { isTypedPackage, keepingLists } from '../../values/agreed.ts'
import { messageOf } from '../../values/thrown.ts'

type Node = ESTree.Node

export interface Script {
  document: Document
  /** The names that it imports or requires, where they are plain strings. */
  imports: string[]
  /** CommonJS, in which `__at(value, n)` wraps what was written at `spots[n]`. */
  code: string
  spots: Spot[]
  /** For a bundler: without types or `__at`, and still ESM if it was written as that. */
  forBundle(): string
  /** Whether it has an `await` at its top level. */
  waits: boolean
  /** Whether it is an ES module through and through, which Vite could run too. */
  isModule: boolean
}

const BUILDERS = ['get', 'post', 'put', 'patch', 'del', 'resource', 'store', 'namespace']
/** The methods with which MSW's handlers are made, as in `http.get(…)`. */
const HANDLER_MAKERS = /^(get|post|put|patch|delete|head|options|all|query|mutation|operation)$/

function buildsEntry({ callee, optional }: ESTree.CallExpression, text: string): boolean {
  if (callee.type === 'Identifier') return BUILDERS.includes(callee.name)
  // A wrapper within an optional chain would end its short circuit.
  if (callee.type !== 'MemberExpression' || optional || text.slice(callee.start, callee.end).includes('?.'))
    return false
  return callee.property.type === 'Identifier' && HANDLER_MAKERS.test(callee.property.name)
}

function visit(node: unknown, enter: (node: Node, inFunction: boolean) => void, inFunction = false): void {
  if (typeof node !== 'object' || node === null) return
  const { type } = node as Node
  if (type) enter(node as Node, inFunction)
  for (const child of Object.values(node)) visit(child, enter, inFunction || /Function/.test(type ?? ''))
}

function spotOf(node: Node, offset = node.start): Spot {
  if (node.type === 'ArrayExpression') {
    return {
      offset,
      children: new Map(node.elements.map((item, at) => [String(at), { offset: item?.start ?? offset }])),
    }
  }
  if (node.type !== 'ObjectExpression') return { offset }
  const children = node.properties.flatMap((property): [string, Spot][] => {
    if (property.type !== 'Property' || property.computed) return []
    const { key, value, start } = property
    const name = key.type === 'Identifier' ? key.name : String((key as { value?: unknown }).value)
    return [[name, value.type === 'ArrayExpression' ? spotOf(value, start) : { offset: start }]]
  })
  return { offset, children: new Map(children) }
}

function parse(document: Document, lang: 'ts' | 'js'): Node {
  const asModule = parseSync(document.file, document.text, { lang, sourceType: 'module' })
  const [error] = asModule.errors
  if (!error) return asModule.program
  const asCommonJs = parseSync(document.file, document.text, { lang, sourceType: 'commonjs' })
  if (!asCommonJs.errors.length) return asCommonJs.program
  const message = `This is not valid ${lang === 'ts' ? 'TypeScript' : 'JavaScript'}: ${error.message}.`
  throw Refusal.at(
    document,
    error.labels[0]?.start ?? 0,
    message,
    error.helpMessage ?? 'Mend the syntax here or just before.',
  )
}

export function prepareScript(document: Document): Script {
  const lang = /\.[cm]?ts$/i.test(document.file) ? 'ts' : 'js'
  const spots: Spot[] = []
  const marks: Edit[] = []
  const shims: Edit[] = document.text.startsWith('#!') ? [{ start: 0, end: 2, text: '//' }] : []
  const uses = { imports: false, exportsObject: false, waits: false }

  visit(parse(document, lang), (node, inFunction) => {
    const { type, start, end } = node
    const builds = type === 'CallExpression' && buildsEntry(node, document.text)
    if (type === 'ObjectExpression' || builds) {
      marks.push({ start, end: start, text: ' __at(' }, { start: end, end, text: `, ${spots.push(spotOf(node)) - 1})` })
    }
    if (type === 'MetaProperty' && node.meta.name === 'import') shims.push({ start, end, text: '__meta' })
    // `const require = createRequire(…)` would hide the one that the imports are turned into.
    if (type === 'VariableDeclarator' && !inFunction && node.id.type === 'Identifier' && node.id.name === 'require') {
      shims.push({ start: node.id.start, end: node.id.end, text: '__unusedRequire' })
    }
    uses.imports ||= /^(Import|Export\w+)Declaration$|^ImportExpression$/.test(type)
    uses.waits ||= !inFunction && (type === 'AwaitExpression' || (type === 'ForOfStatement' && node.await))
    uses.exportsObject ||=
      type === 'TSExportAssignment' ||
      (type === 'MemberExpression' &&
        node.object.type === 'Identifier' &&
        /^(module\.exports|exports\.)/.test(document.text.slice(start, end)))
  })

  const compile = (edits: Edit[], toCommonJs: boolean): string => {
    const text = edited(document.text, edits)
    const transforms = [
      ...(lang === 'ts' ? (['typescript'] as const) : []),
      ...(toCommonJs && (uses.imports || lang === 'ts') ? (['imports'] as const) : []),
    ]
    try {
      return transforms.length ? keepingLists(transform(text, { transforms, disableESTransforms: true }).code) : text
    } catch (error) {
      const { line = 1 } = (error as { loc?: { line: number } }).loc ?? {}
      throw Refusal.at(
        document,
        document.offset(line, 1),
        `This syntax is not supported in a contract: ${messageOf(error)}.`,
        'Write it more plainly.',
      )
    }
  }
  const esm = uses.imports && !uses.exportsObject
  const code = compile([...marks, ...shims], true)
  // From the compiled code, which has lost the imports of types.
  const imports = [...code.matchAll(/\brequire\((['"])(.+?)\1\)/g)].map(([, , name]) => name as string)
  const isModule = esm && !/\b(require\(|__dirname|__filename)/.test(document.text) && !imports.some(isTypedPackage)
  return { document, imports, code, spots, forBundle: () => compile(shims, !esm), waits: uses.waits, isModule }
}
