/** What the contract says of one value of a body, by its template and by its schema. */

import type { Fields } from '../../values/json.ts'
import { listOf, own } from '../../values/json.ts'
import type { Schema } from '../../values/schema/structure.ts'
import { admitsNull, childSchemas, schemasFor } from '../../values/schema/structure.ts'
import { ListTemplate } from '../../values/template/nodes/list.ts'
import { ABSENT } from '../../values/template/nodes/literal.ts'
import { MatcherTemplate } from '../../values/template/nodes/matcher.ts'
import { ObjectTemplate } from '../../values/template/nodes/object.ts'
import type { Scope } from '../../values/template/scope.ts'
import type { Template } from '../../values/template/template.ts'

/** What limits the changes that a built-in scenario may make to a body. */
export interface Constraints {
  template: Template
  schema?: Schema
  scope: Scope
}

/** An example list may be long, and its first rows say enough. */
const ROWS_READ = 50

const unwrap = (template: Template): Template[] => [template, ...(template.traits.same?.flatMap(unwrap) ?? [])]

export class Place {
  readonly constraints: Constraints
  readonly #templates: Template[]
  readonly #schemas: unknown[]
  /** The schema from which the references in `#schemas` start. */
  readonly #root: unknown

  constructor(
    constraints: Constraints,
    templates = [constraints.template],
    schemas: unknown[] = listOf(constraints.schema),
    root: unknown = constraints.schema,
  ) {
    this.constraints = constraints
    this.#templates = templates.flatMap(unwrap)
    const held = this.#templates.find(({ traits }) => traits.schema)?.traits.schema
    this.#schemas = held ? [held] : schemas
    this.#root = held ?? root
  }

  get matchers(): Template[] {
    return this.#templates.filter((template) => template instanceof MatcherTemplate)
  }

  schemasOf(value: unknown): Fields[] {
    return schemasFor(this.#root, this.#schemas, value)
  }

  /** The place of a field or an item of `value`. */
  child(value: unknown, key: string | number): Place {
    const templates = this.#templates.flatMap((template) => {
      if (template instanceof ListTemplate) return typeof key === 'number' ? template.items.slice(0, ROWS_READ) : []
      if (template instanceof ObjectTemplate) return template.fields.get(String(key)) ?? ABSENT
      return template.traits.list?.item ?? []
    })
    return new Place(this.constraints, templates, childSchemas(this.schemasOf(value), key), this.#root)
  }

  /** How many items a list here may have. */
  size(list: unknown[]): { least: number; most: number } {
    const schemas = this.schemasOf(list)
    const tuples = schemas.map(
      ({ prefixItems, items }) => listOf(prefixItems ?? (Array.isArray(items) ? items : [])).length,
    )
    const lists = this.matchers.flatMap(({ traits }) => traits.list ?? [])
    return {
      least: Math.max(0, ...lists.map(({ min = 0 }) => min), ...schemas.map(({ minItems = 0 }) => Number(minItems))),
      most: Math.min(
        this.isComputed || tuples.some(Boolean) ? list.length : Infinity,
        ...lists.map(({ max = Infinity }) => max),
        ...schemas.map(({ maxItems = Infinity }) => Number(maxItems)),
      ),
    }
  }

  /** Whether the place's value follows from the request, so no other would be valid. */
  get isComputed(): boolean {
    return this.matchers.some(({ traits }) => traits.computed)
  }

  get isNullable(): boolean {
    if (this.matchers.some(({ traits }) => traits.nullable)) return true
    if (this.#root === undefined) return this.#templates.some(({ written }) => written === null)
    return (!this.matchers.length || this.#root !== this.constraints.schema) && admitsNull(this.#root, this.#schemas)
  }

  mayLack(fields: Fields, key: string): boolean {
    const child = this.child(fields, key)
    const schemas = this.schemasOf(fields)
    const required = schemas.some(
      (schema) => listOf(schema.required).includes(key) || own(own(schema.properties, key), 'required') === true,
    )
    if (required) return false
    if (child.matchers.length) return !!child.matchers[0]?.traits.optional
    // Without a schema, a field that some of the example's rows lack is optional.
    return schemas.length > 0 || (child.#templates.length > 1 && child.#templates.some(({ traits }) => traits.optional))
  }
}
