import type { MockRequest, Operation } from '../../contract/types.ts'
import type { Fields } from '../json.ts'

/** Stands for a value that only a real request can give. It fits wherever it is. */
export const UNKNOWN: unique symbol = Symbol('unknown')

/** All that a template may draw on. */
export interface Scope {
  request: MockRequest
  values: Fields
  funcs?: Record<string, Operation>
  /** The key from which matchers seed their data. */
  seed(): string
  /** Makes the random operations differ from one hit to the next. */
  hit?: number
  /** A rehearsal with no real request: what is not known comes out as `UNKNOWN`. */
  dry?: boolean
  /** Matchers of the form `value` give their `test` side. */
  testing?: boolean
  /** How many values have been generated so far. */
  generated?: number
}

/** For checking values, which needs no seed. */
export const requestScope = (request: MockRequest, values: Fields = {}): Scope => ({ request, values, seed: () => '' })
