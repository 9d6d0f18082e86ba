/** Finds where the keys of a store are written, or are to be. */
import type { DeclaredStore } from '../../contract/model.ts'
import type { Source } from '../../contract/types.ts'
import { parseData } from '../../files/data.ts'
import { type Document, originOf, sourceOf } from '../../files/origins.ts'
import type { Loaded } from '../../load/loader.ts'
import type { Model } from '../../records/model/model.ts'
import { type FieldPath, type Fields, isFields, isText, own, walk } from '../../values/json.ts'

export interface Place {
  /** A description that no entry names has none. */
  source?: Source
  /** The store's keys go under the `stores` of an `openapi` or `graphql` entry. */
  isInferred: boolean
  /** The paths that may be meant, in the file as it was loaded. */
  find(document: Document): FieldPath[]
}

function pathsTo(document: Document, isMeant: (value: Fields, path: FieldPath) => boolean): FieldPath[] {
  const paths: FieldPath[] = []
  walk(parseData(document).value, (value, path) => isFields(value) && isMeant(value, path) && paths.push(path))
  return paths
}

function inEntry(source: Source | undefined, name: string): Place {
  const find = (document: Document): FieldPath[] => {
    const offset = source && document.offset(source.line, source.column)
    const isEntry = (value: Fields): boolean =>
      ('openapi' in value || 'graphql' in value) && originOf(value)?.spot.offset === offset
    return pathsTo(document, isEntry).map((path) => [...path, 'stores', name])
  }
  return { source, isInferred: true, find }
}

export function placeOf({ definition }: Model, { descriptions, root }: Loaded): Place {
  const { name, source, at } = definition as DeclaredStore
  const description = descriptions.find(({ stores }) => stores.some(({ store }) => own(store, 'name') === name))
  if (description) return inEntry(description.entry && sourceOf(root, description.entry), name)
  if (at.at(-2) === 'stores') return inEntry(source, name)
  const isDeclaration = (value: Fields, path: FieldPath): boolean =>
    ['store', 'resource'].includes(String(path.findLast(isText))) &&
    String(value.name).split('/').findLast(Boolean) === name
  // As `resource: todos`.
  const isShort = ({ resource }: Fields): boolean => isText(resource) && resource.split('/').findLast(Boolean) === name
  const find = (document: Document): FieldPath[] => [
    ...pathsTo(document, isDeclaration),
    ...pathsTo(document, isShort).map((path) => [...path, 'resource']),
  ]
  return { source, isInferred: false, find }
}
