/** Finds names of fields that a store does not have. */
import type { Conditions } from '../records/definition.ts'
import type { Model } from '../records/model/model.ts'
import { isKnown, resolvePath } from '../records/model/path.ts'
import { parseSort } from '../records/table/order.ts'
import { type FieldPath, type Fields, listOf } from '../values/json.ts'
import type { Report } from '../values/report.ts'
import { suggest } from '../values/suggest.ts'
import { hasPlaceholder } from '../values/template/placeholder.ts'

export type Finding = [message: string, remedy: string]

/** A name with its place in the contract. */
export type Placed = [name: string, FieldPath]

/** A name such as `author.email` is followed through the reference. A store that names no fields may have any. */
export function unknownField(start: Model | undefined, path: string, isAnswer = false): Finding | undefined {
  for (const segment of start ? resolvePath(start, path).segments : []) {
    const { model, name } = segment
    if (/^\d|^length$/.test(name) && model !== start) return undefined
    if (isAnswer && model.isHidden(name))
      return [`The field "${name}" of "${model.name}" is hidden, so no answer has it.`, 'Take it out of "hidden".']
    // A loose store keeps what it is sent, and what an action sets.
    if (
      isKnown(segment) ||
      model.isOpen ||
      model.definition.loose ||
      (model.definition.hidden.includes(name) && model.definition.schema !== undefined)
    )
      continue
    const known = [...model.fields.keys(), ...model.derived.keys(), ...model.relations.flatMap(({ as }) => as ?? [])]
    return [`The store "${model.name}" has no field "${name}".`, suggest(name, known)]
  }
  return undefined
}

export function lintFields(model: Model | undefined, names: Placed[], fail: Report): void {
  for (const [name, at] of names) {
    const finding = unknownField(model, name)
    if (finding) fail(at, ...finding)
  }
}

export const itemsAt = (names: string | readonly string[] | undefined, ...at: FieldPath): Placed[] =>
  listOf(names).map((name) => [name, at])

/** Each condition with its place. */
export function conditionsAt(
  conditions: Conditions | undefined,
  ...at: FieldPath
): [name: string, FieldPath, value: unknown][] {
  return listOf<Fields>(conditions).flatMap((one, index) =>
    Object.entries(one).map(([name, value]): [string, FieldPath, unknown] => [
      name,
      Array.isArray(conditions) ? [...at, index, name] : [...at, name],
      value,
    ]),
  )
}

export const conditionNames = (conditions: Conditions | undefined, ...at: FieldPath): Placed[] =>
  conditionsAt(conditions, ...at).flatMap(([name, place]) => (hasPlaceholder(name) ? [] : itemsAt(name, ...place)))

export const sortNames = (sort: unknown, ...at: FieldPath): Placed[] =>
  listOf(sort).flatMap((one) =>
    hasPlaceholder(one) ? [] : parseSort(String(one)).flatMap(({ field }) => itemsAt(field, ...at)),
  )
