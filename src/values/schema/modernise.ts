/** Rewrites drafts 3, 4 and 7, and OpenAPI's `nullable`, as draft 2020-12, so that one validator serves them all. */
import { type Fields, listOf, own } from '../json.ts'
import { mapSchema } from './structure.ts'

export function modernise(schema: unknown): unknown {
  return mapSchema(schema, moderniseNode)
}

/** One schema, whose parts are rewritten already. */
export function moderniseNode({ $schema: _, ...node }: Fields, original: Fields): Fields {
  if (typeof node.id === 'string') {
    if (node.id.startsWith('#')) node.$id = node.id
    delete node.id
  }
  if (typeof node.$id === 'string' && /^#/.test(node.$id)) {
    if (/^#[a-z_][\w.-]*$/i.test(node.$id)) node.$anchor = node.$id.slice(1)
    delete node.$id
  }
  exclusiveBound(node, 'exclusiveMinimum', 'minimum')
  exclusiveBound(node, 'exclusiveMaximum', 'maximum')
  if (Array.isArray(node.items)) {
    node.prefixItems = node.items
    node.items = node.additionalItems ?? true
  }
  delete node.additionalItems
  dropDraft3(node, original)
  return nullable(node)
}

/** Draft 3 has the type `any`, and marks each required property by itself. */
export function dropDraft3(node: Fields, { properties }: Fields): void {
  if (node.type === 'any') delete node.type
  if (typeof node.required === 'boolean') delete node.required
  const marked = Object.keys(properties ?? {}).filter((key) => own(own(properties, key), 'required') === true)
  if (marked.length || Array.isArray(node.required)) node.required = [...new Set([...listOf(node.required), ...marked])]
}

function exclusiveBound(node: Fields, flag: string, bound: string): void {
  if (typeof node[flag] !== 'boolean') return
  if (node[flag] && node[bound] !== undefined) {
    node[flag] = node[bound]
    delete node[bound]
  } else delete node[flag]
}

function nullable(node: Fields): Fields {
  if (typeof node.nullable !== 'boolean') return node
  const { nullable: allowed, ...rest } = node
  if (!allowed) return rest
  if (!rest.type || rest.$ref || rest.allOf) {
    const { $defs, definitions, ...inner } = rest
    return { ...($defs ? { $defs } : {}), ...(definitions ? { definitions } : {}), anyOf: [inner, { type: 'null' }] }
  }
  const withNull = (items: unknown, item: unknown): unknown[] => [...new Set([...listOf(items), item])]
  return { ...rest, type: withNull(rest.type, 'null'), ...(rest.enum ? { enum: withNull(rest.enum, null) } : {}) }
}
