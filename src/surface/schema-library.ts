/** Brings the contracts' schemas to one form: draft 2020-12, with whatever a `$ref` points to under a name. */

import { mark, originOf } from '../files/origins.ts'
import { canonical, type Fields, isFields, listOf, own } from '../values/json.ts'
import { moderniseNode } from '../values/schema/modernise.ts'
import { parseRef, resolveRef } from '../values/schema/ref.ts'
import type { Schema } from '../values/schema/structure.ts'
import { mapSchema } from '../values/schema/structure.ts'

const PREFIX = '#/components/schemas/'

/** The name in the library that a schema refers to. */
export function refName(schema: unknown): string | undefined {
  const ref = own(schema, '$ref')
  return typeof ref === 'string' ? ref.slice(PREFIX.length) : undefined
}

export const COMBINERS: string[] = ['allOf', 'anyOf', 'oneOf']

/** The types that a schema names, or else the one that its keywords imply. */
export function typesOf(schema: Fields): string[] {
  if (schema.type) return listOf(schema.type).map(String)
  const has = (...keys: string[]): boolean => keys.some((key) => key in schema)
  if (has('properties', 'required', 'additionalProperties', 'patternProperties')) return ['object']
  return has('items', 'prefixItems') ? ['array'] : []
}

interface Target {
  schema: unknown
  /** The schema from which its own pointers start. */
  root: unknown
}

function pascalCase(text: string): string {
  const words = text
    .normalize('NFKD')
    .replace(/%[\da-f]{2}|~[01]/gi, ' ')
    .replace(/\p{M}/gu, '')
    .match(/[a-z\d]+/gi)
  const name = (words ?? []).map((word) => word[0]?.toUpperCase() + word.slice(1)).join('')
  return /^[A-Z]/.test(name) ? name : `Schema${name}`
}

export class SchemaLibrary {
  /** Each name is an identifier in TypeScript and a key for OpenAPI's components. */
  readonly named: Map<string, Schema> = new Map()
  /** A document from which the references of its schemas can be followed. */
  readonly root: { components: { schemas: Fields } } = { components: { schemas: {} } }
  readonly #names = new Map<unknown, string>()
  readonly #taken: Set<string>
  readonly #pending: [name: string, Target][] = []

  constructor(reserved: string[] = []) {
    this.#taken = new Set(reserved)
  }

  /** `hint` names the schema if it refers to itself. */
  adopt(root: Schema, hint: string): Schema {
    const adopted = this.#convert({ schema: root, root }, hint)
    // A queue and no recursion, because chains of references run to thousands.
    for (const [name, target] of this.#pending) this.#keep(name, this.#convert(target, hint))
    this.#pending.length = 0
    return this.#names.has(root) && isFields(root) ? { $ref: PREFIX + this.#names.get(root) } : adopted
  }

  /** Names a schema that has no references. `key` tells it from others. */
  define(key: object, hint: string, make: () => Schema): Schema {
    if (!this.#names.has(key)) this.#keep(this.#claim(key, hint), make())
    return { $ref: PREFIX + this.#names.get(key) }
  }

  #keep(name: string, schema: Schema): void {
    this.named.set(name, schema)
    this.root.components.schemas[name] = schema
  }

  #claim(key: unknown, hint: string): string {
    const stem = pascalCase(hint)
    let name = stem
    for (let count = 2; this.#taken.has(name); count++) name = `${stem}${count}`
    this.#taken.add(name)
    this.#names.set(key, name)
    return name
  }

  #nameOf(ref: string, root: unknown, hint: string): string | undefined {
    const target = { schema: resolveRef(root, ref), root: resolveRef(root, `${parseRef(ref).address}#`) }
    if (target.schema === undefined) return undefined
    const stem = ref.split(/[/#]/).findLast(Boolean) ?? hint
    // Files are shared by identity, but each agreement has its own copy of an inline definition.
    const text = ref.startsWith('#/$defs/@') ? '"$ref"' : canonical(target.schema)
    const key = text.includes('"$ref"') ? target.schema : stem + text
    if (!this.#names.has(key)) this.#pending.push([this.#claim(key, stem), target])
    return this.#names.get(key)
  }

  #convert({ schema, root }: Target, hint: string): Schema {
    if (!isFields(schema)) return schema !== false
    const { $defs: _, definitions: __, ...own } = schema
    return mapSchema(mark(own, originOf(schema)), (node, original) => {
      const { $ref, $dynamicRef, ...rest } = node
      for (const key of ['$defs', 'definitions', '$id', '$anchor', '$dynamicAnchor', 'discriminator']) delete rest[key]
      const ref = $ref ?? $dynamicRef
      const name = typeof ref === 'string' && this.#nameOf(ref, root, hint)
      return mark(moderniseNode(name ? { $ref: PREFIX + name, ...rest } : rest, original), originOf(original))
    }) as Schema
  }
}
