/** What the generator is told, and what it knows of the place in a value where it is at work. */

import type { Difference } from '../../difference.ts'
import type { Fields } from '../../json.ts'
import { isFields } from '../../json.ts'
import { RECORD_KEY } from '../../template/scope.ts'

/** All that is known of a value beyond its schema. */
export interface Hints {
  /** Parts of the value. They are kept where they fit, and fields that the schema does not declare are dropped. */
  known?: unknown
  /** Which record of a collection this is, from 0. The first gets the examples. */
  index?: number
  /** The mock's seed, for a record whose values otherwise follow from its id alone. */
  seed?: number | string
  /** What the value is, such as `pets`, where the schema has no name. */
  name?: string
  /** For a record that is created this moment: the time, in milliseconds. */
  now?: number
  /** A request has no `readOnly` fields, and an answer, which is the default, no `writeOnly` ones. */
  side?: 'request' | 'response'
  /** The request that the value answers. Its ids, its fields and its paging come back. */
  request?: { url: string; path: string; params: Fields; query: Fields; body: unknown }
  /** What a `list` action has bound, such as `total`. */
  paging?: Fields
  /** For the body of a failure: `title` names the status, and `message` says what went wrong, if that is known. */
  failure?: { status: number; title: string; message?: string; differences?: Difference[] }
}

/** One try at a whole value. */
export interface Attempt {
  root: Fields
  hints: Hints
  /** By the path of a place, how often the validator has refused what was made there. */
  refusals: Map<string, number>
  /** Added to each index, so that the names differ from one request to the next. */
  shift: number
}

export interface Place {
  path: string
  name: string
  owner: string
  /** The seed of the record that this place is in. */
  seed: string
  index: number
  record?: Fields
  known?: unknown
  example?: unknown
  /** Whether the example is taken as it is, and not as a model for another row. */
  exact?: boolean
  /** Values from the request or its failure, by the words of the fields that repeat them. */
  echo?: Map<string, unknown>
  /** The same for the fields that describe a page of a list. */
  paging?: Map<string, unknown>
  /** Whether this is the value itself or an envelope around its subject. */
  outermost?: boolean
  /** About how many values may be made here, beyond those that are required. */
  allowance: number
  /** How many records of stores are around it. */
  depth?: number
  /** The object schemas that this place is inside of. */
  trail: unknown[]
  optional?: boolean
}

/** In place of a value: the field is left out. */
export const ABSENT: unique symbol = Symbol('absent')

/** After this many refusals a place gets only what it must have, and an optional one is left out. */
export const PLAINEST = 3

export const refusalsAt = ({ refusals }: Attempt, { path }: Place): number => refusals.get(path) ?? 0

export type Make = (attempt: Attempt, schemas: unknown[], place: Place) => unknown

/** Undefined for a value that is no record of a store. */
export const keyOf = (known: unknown): unknown =>
  isFields(known) ? (known as { [RECORD_KEY]?: unknown })[RECORD_KEY] : undefined
