/** What the contract says of one value of a body, by its template and by its schema. */

import type { Constraints } from '../../kits/registry.ts'
import { type Fields, isFields, listOf, own } from '../../values/json.ts'
import { isMatcher, type MatcherData } from '../../values/matchers/types.ts'
import { admitsNull, childSchemas, schemasFor } from '../../values/schema/structure.ts'

const WRAPPED: Record<string, (matcher: MatcherData) => unknown[]> = {
  optional: ({ of }) => [of],
  like: ({ of }) => [of],
  value: ({ stub }) => [stub],
  anyOf: ({ values = [] }) => values.filter((choice) => typeof choice === 'object'),
}

function unwrap(template: unknown): unknown[] {
  return isMatcher(template) ? [template, ...(WRAPPED[template.$is]?.(template).flatMap(unwrap) ?? [])] : [template]
}

export class Place {
  readonly constraints: Constraints
  readonly #templates: unknown[]
  readonly #schemas: unknown[]

  constructor(
    constraints: Constraints,
    templates = [constraints.template],
    schemas: unknown[] = listOf(constraints.schema),
  ) {
    this.constraints = constraints
    this.#templates = templates.flatMap(unwrap)
    this.#schemas = schemas
  }

  get matchers(): MatcherData[] {
    return this.#templates.filter(isMatcher)
  }

  schemasOf(value: unknown): Fields[] {
    return schemasFor(this.constraints.schema, this.#schemas, value)
  }

  /** The place of a field or an item of `value`. */
  child(value: unknown, key: string | number): Place {
    const templates = this.#templates.flatMap((template) => {
      if (isMatcher(template)) return template.$is === 'list' ? [template.of] : []
      if (Array.isArray(template)) return typeof key === 'number' ? template.slice(0, 50) : []
      return isFields(template) ? [own(template, key)] : []
    })
    return new Place(this.constraints, templates, childSchemas(this.schemasOf(value), key))
  }

  /** How many items a list here may have. */
  size(list: unknown[]): { least: number; most: number } {
    const schemas = this.schemasOf(list)
    const tuples = schemas.map(
      ({ prefixItems, items }) => listOf(prefixItems ?? (Array.isArray(items) ? items : [])).length,
    )
    const lists = this.matchers.filter(({ $is }) => $is === 'list')
    return {
      least: Math.max(0, ...lists.map(({ min = 0 }) => min), ...schemas.map(({ minItems = 0 }) => Number(minItems))),
      most: Math.min(
        this.isComputed || tuples.some(Boolean) ? list.length : Infinity,
        ...lists.map(({ max = Infinity }) => max),
        ...schemas.map(({ maxItems = Infinity }) => Number(maxItems)),
      ),
    }
  }

  /** Its value follows from the request, so no other would be valid. */
  get isComputed(): boolean {
    return this.matchers.some(({ $is }) => $is === 'jsonpath' || $is === 'evalContext')
  }

  get isNullable(): boolean {
    if (this.matchers.some(({ $is, values }) => $is === 'anyOf' && values?.includes(null))) return true
    if (this.constraints.schema === undefined) return this.#templates.includes(null)
    return !this.matchers.length && admitsNull(this.constraints.schema, this.#schemas)
  }

  mayLack(fields: Fields, key: string): boolean {
    const child = this.child(fields, key)
    const schemas = this.schemasOf(fields)
    const required = schemas.some(
      (schema) => listOf(schema.required).includes(key) || own(own(schema.properties, key), 'required') === true,
    )
    if (required) return false
    if (child.matchers.length) return child.matchers[0]?.$is === 'optional'
    // Without a schema, a field that some of the example's rows lack is optional.
    return schemas.length > 0 || (child.#templates.length > 1 && child.#templates.includes(undefined))
  }
}
