/** What a template draws on when it makes or checks a value. */

import type { Fields } from '../json.ts'
import type { RequestRecords } from '../record-access.ts'

/** Stands for a value that only a real request can give. It fits wherever it is. */
export const UNKNOWN: unique symbol = Symbol.for('entente.unknown')

/** A record that is shown holds its id under this key, for a schema that asks for the id in the record's place. */
export const RECORD_KEY: unique symbol = Symbol.for('entente.key')

/** Where a view has ended a circle with an id, the records behind those ids, for a schema that asks for them. */
export const BEYOND: unique symbol = Symbol.for('entente.beyond')

/** A request as contracts and the journal see it. */
export interface MockRequest {
  method: string
  url: string
  path: string
  params: Record<string, string>
  /** A repeated key gives a list. */
  query: Record<string, string | string[]>
  /** Names are in lower case. */
  headers: Record<string, string>
  cookies: Record<string, string>
  // biome-ignore lint/suspicious/noExplicitAny: as from `response.json()`, the caller knows the shape
  body: any
  /** The body before it was parsed, if there is one. The journal does not keep it. */
  bytes?: Uint8Array<ArrayBuffer>
  /** At a GraphQL endpoint. A persisted query has a `hash`, and may lack the rest. */
  operation?: { name?: string; type?: 'query' | 'mutation' | 'subscription'; document?: string; hash?: string }
  // biome-ignore lint/suspicious/noExplicitAny: as for `body`
  variables?: any
}

// biome-ignore lint/suspicious/noExplicitAny: the arguments are whatever the placeholder names
export type Operation = (...values: any[]) => unknown

export interface Scope {
  request: MockRequest
  values: Fields
  /** The names among `values` that the mock itself has bound. What one of them lacks is left out of an answer. */
  boundNames?: readonly string[]
  funcs?: Record<string, Operation>
  /** The key from which matchers seed their data. */
  seed(): string
  /** Makes the random operations differ from one hit to the next. */
  hit?: number
  /** A dry run, with no real request: what is not known comes out as `UNKNOWN`. */
  dry?: boolean
  /** Matchers of the form `value` give their `test` side. */
  testing?: boolean
  /** The time that `now` gives, in milliseconds. By default the clock's. */
  now?: number
  /** The ids among which `ref` chooses. Only a store can say. */
  idsOf?(store: string): readonly unknown[]
  /** For an answer that is generated from the stores. */
  records?: RequestRecords
}

/** For rendering a template when nobody has asked. */
export function emptyRequest(method = 'GET'): MockRequest {
  return { method, url: '', path: '', params: {}, query: {}, headers: {}, cookies: {}, body: undefined }
}

/** For checking values, which needs no seed. */
export const requestScope = (request: MockRequest, values: Fields = {}): Scope => ({ request, values, seed: () => '' })

export const withoutBytes = ({ bytes: _, ...request }: MockRequest): MockRequest => request
