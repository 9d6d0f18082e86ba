/** The generator cannot end a cycle validly, so it gets a finite schema with no `$ref`. */
import { type Fields, isFields, listOf, mapFields } from '../json.ts'
import { resolveRef } from './ref.ts'

/** A part that has no finite value from here. Whatever can do without it, does. */
const CUT = Symbol('cut')
const MOST_NODES = 20_000

/** Optional parts that refer to another schema are kept down to `depth` references. */
export function unfold(root: unknown, depth: number): unknown {
  let nodes = 0

  function visit(schema: unknown, trail: unknown[], needed: boolean): unknown {
    if (!isFields(schema)) return schema
    if (++nodes > MOST_NODES) return CUT
    const { $ref, $defs: _, definitions: __, ...node } = schema
    const inner = (child: unknown, isNeeded = needed): unknown => visit(child, trail, isNeeded)

    if (isFields(node.properties)) {
      const required = listOf(node.required)
      const properties = mapFields(node.properties, (child, key) => inner(child, required.includes(key)))
      if (required.some((key) => properties[key as string] === CUT)) return CUT
      node.properties = Object.fromEntries(Object.entries(properties).filter(([, child]) => child !== CUT))
    }
    for (const key of ['allOf', 'prefixItems']) {
      if (Array.isArray(node[key])) node[key] = node[key].map((child) => inner(child))
      if (listOf(node[key]).includes(CUT)) return CUT
    }
    for (const key of ['anyOf', 'oneOf']) {
      if (!Array.isArray(node[key])) continue
      node[key] = node[key].map((child) => inner(child)).filter((child) => child !== CUT)
      if (!listOf(node[key]).length) return CUT
    }
    for (const key of ['items', 'additionalProperties', 'contains', 'not', 'if', 'then', 'else', 'propertyNames']) {
      if (key in node)
        node[key] = inner(node[key], key === 'items' ? Number(node.minItems) > 0 || trail.length < 2 : false)
      if (node[key] !== CUT) continue
      if (key === 'items' && Number(node.minItems) > 0) return CUT
      if (key === 'items') node.maxItems = listOf(node.prefixItems).length
      delete node[key]
    }
    if (isFields(node.patternProperties)) {
      node.patternProperties = mapFields(node.patternProperties, (child) => inner(child, false))
      if (Object.values(node.patternProperties as Fields).includes(CUT)) delete node.patternProperties
    }

    const target = typeof $ref === 'string' ? resolveRef(root, $ref) : undefined
    if (target === undefined) return node
    const isSimple = isFields(target) && ['string', 'number', 'integer', 'boolean'].includes(String(target.type))
    if (trail.includes(target) || (!needed && !isSimple && trail.length > depth)) return CUT
    const unfolded = visit(target, [...trail, target], needed)
    if (!isFields(unfolded)) return unfolded
    return Object.keys(node).some((key) => key in unfolded && key !== 'description')
      ? { allOf: [unfolded, node] }
      : { ...unfolded, ...node }
  }

  const unfolded = visit(root, [root], true)
  return unfolded === CUT || nodes > MOST_NODES ? undefined : unfolded
}
