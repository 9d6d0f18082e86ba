/** Tells an OpenAPI description, and an `openapi` entry that names one, and remembers what came from them. */

import type { Note } from '../../import/conversion.ts'
import type { Converted } from '../../import/openapi/agreement.ts'
import { type Fields, isFields } from '../../values/json.ts'

/** In a description `openapi` is a version, and in an entry it is the name of a file. */
export const isDescription = (value: unknown): value is Fields =>
  isFields(value) && /^\d+(\.\d+)*(-\w+)?$/.test(String(value.openapi ?? value.swagger))

export const isOpenApiEntry = (value: unknown): value is Fields =>
  isDescription(value) || (isFields(value) && 'openapi' in value && !('request' in value))

export interface Expansion {
  /** What the description says and the agreements do not. One list is shared by all of its entries. */
  notes: Note[]
  /** Absent for a store. */
  operation?: Converted
}

/** The entries that descriptions have been expanded to. */
export const expansions: WeakMap<object, Expansion> = new WeakMap()

/** Agreements that someone wrote or changed, and whose schemas are a description's. A breach in one is drift. */
export const heldToDescription: WeakSet<object> = new WeakSet()
