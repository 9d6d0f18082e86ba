/**
 * Without a schema, a document alone says where a written result needs `__typename`. A client such as Apollo reads the
 * fields of a fragment only from an object that names its type.
 */
import { type DocumentNode, type FieldNode, Kind, type SelectionSetNode } from 'graphql'
import { type FieldPath, isFields, mapFields } from '../json.ts'

interface Level {
  /** By the key in the result. */
  fields: Map<string, FieldNode[]>
  /** By the type that a fragment is on, the keys that only such fragments select. */
  conditions: Map<string, string[]>
}

function levelOf(sets: SelectionSetNode[], document: DocumentNode): Level {
  const level: Level = { fields: new Map(), conditions: new Map() }
  const pending = new Map<SelectionSetNode, string | undefined>(sets.map((set) => [set, undefined]))
  for (const [set, condition] of pending) {
    for (const node of set.selections) {
      if (node.kind === Kind.FIELD) {
        const key = (node.alias ?? node.name).value
        level.fields.set(key, [...(level.fields.get(key) ?? []), node])
        if (condition) level.conditions.set(condition, [...(level.conditions.get(condition) ?? []), key])
        continue
      }
      const fragment =
        node.kind === Kind.INLINE_FRAGMENT
          ? node
          : document.definitions
              .filter((one) => one.kind === Kind.FRAGMENT_DEFINITION)
              .find(({ name }) => name.value === node.name.value)
      if (fragment && !pending.has(fragment.selectionSet))
        pending.set(fragment.selectionSet, fragment.typeCondition?.name.value ?? condition)
    }
  }
  return level
}

/** Adds the type of an object's fragments. Where its fields fit several types, `onUnsure` hears of them. */
export function withFragmentTypes(
  data: unknown,
  root: SelectionSetNode,
  document: DocumentNode,
  onUnsure?: (path: FieldPath, types: string[]) => void,
): unknown {
  const visit = (value: unknown, level: Level, path: FieldPath): unknown => {
    if (Array.isArray(value)) return value.map((item, at) => visit(item, level, [...path, at]))
    if (!isFields(value)) return value
    const filled = mapFields(value, (item, key) => {
      const sets = level.fields.get(key)?.flatMap(({ selectionSet }) => selectionSet ?? []) ?? []
      return sets.length ? visit(item, levelOf(sets, document), [...path, key]) : item
    })
    if (value.__typename !== undefined || !level.fields.has('__typename') || !level.conditions.size) return filled
    const all = [...level.conditions.keys()]
    const fitting = all.filter((type) =>
      level.conditions.get(type)?.every((key) => key === '__typename' || key in value),
    )
    const types = all.length === 1 || !fitting.length ? all : fitting
    if (types.length === 1) return { __typename: types[0], ...filled }
    onUnsure?.(path, types)
    return filled
  }
  return visit(data, levelOf([root], document), [])
}
