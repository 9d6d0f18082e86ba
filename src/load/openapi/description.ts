/** Tells an OpenAPI description, and an `openapi` entry that names one. */

import type { Origin } from '../../files/origins.ts'
import type { Note } from '../../import/conversion.ts'
import type { Converted } from '../../import/openapi/agreement.ts'
import { type Fields, isFields } from '../../values/json.ts'

/** In a description `openapi` is a version, and in an entry it is the name of a file. */
export const isDescription = (value: unknown): value is Fields =>
  isFields(value) && /^\d+(\.\d+)*(-\w+)?$/.test(String(value.openapi ?? value.swagger))

export const isOpenApiEntry = (value: unknown): value is Fields =>
  isDescription(value) || (isFields(value) && 'openapi' in value && !('request' in value))

/** What a description has been expanded to. */
export interface Description {
  title?: string
  version?: string
  /** The origin of the description's first server. */
  origin?: string
  /** The description's agreements, each with the operation that it stands for. */
  operations: Map<Fields, Converted>
  /** The agreements that the entry's `operations` has changed. A breach of a schema in one is drift. */
  changed: Set<Fields>
  stores: Fields[]
  /** Where the `openapi` entry that names it is written. A description that stands by itself has none. */
  entry?: Origin
  /** What the description says and the agreements do not. */
  notes: Note[]
  /** The same description beside other entries. It has as many entries, in the same order. */
  among(neighbours: Neighbours): Promise<Description>
}

export interface Neighbours {
  /** The names of other stores. */
  taken: string[]
  /** A namespace around it has an `auth`, which holds in place of an inferred one. */
  hasSignIn: boolean
}

export const entriesOf = ({ operations, stores }: Description): Fields[] => [...operations.keys(), ...stores]
