/** How many values an operation asks for, counted before any is made. */
import { type FieldNode, type GraphQLOutputType, getArgumentValues, getNullableType, isListType } from 'graphql'
import type { Fields } from '../../json.ts'
import { rowFieldsOf } from '../model/record-types.ts'
import type { SelectedField, Selection } from '../selection.ts'
import type { Generating } from '../types.ts'
import { askedBy, usualRows } from './paging.ts'

function depthOf(written: GraphQLOutputType): number {
  const type = getNullableType(written)
  return isListType(type) ? 1 + depthOf(type.ofType) : 0
}

function argumentsOf(...given: Parameters<typeof getArgumentValues>): Fields {
  try {
    return getArgumentValues(...given)
  } catch {
    // The executor reports it as an error of that field.
    return {}
  }
}

/** `variables` have been coerced. */
export function costOf(root: Selection, variables: Fields, size: Generating['size']): number {
  const costs = new Map<Selection, Map<number | undefined, number>>()

  /** `paged` is the number of rows that the connection around this field has. */
  const ofField = (
    { definition, nodes: [node], selection }: SelectedField,
    isRoot: boolean,
    paged?: number,
  ): number => {
    const { limit, last } = askedBy(argumentsOf(definition, node as FieldNode, variables))
    const rows = Math.max(0, limit ?? last ?? paged ?? usualRows(isRoot, size))
    const isPage = rowFieldsOf(definition).length > 0
    const each = selection ? ofSelection(selection, isPage ? rows : undefined) : 0
    return rows ** depthOf(definition.type) * (1 + each)
  }

  const ofSelection = (selection: Selection, paged?: number): number => {
    const known = costs.get(selection) ?? new Map<number | undefined, number>()
    const sum = (fields: SelectedField[]): number =>
      fields.reduce((total, field) => total + ofField(field, selection === root, paged), 0)
    const cost = known.get(paged) ?? Math.max(0, ...selection.branches.map(({ fields }) => sum(fields)))
    costs.set(selection, known.set(paged, cost))
    return cost
  }

  return ofSelection(root)
}
