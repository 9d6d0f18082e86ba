/** Contracts once they are normalised: the one form that the engine, `verify` and the commands read. */

import type { Difference } from '../values/difference.ts'
import { showDifference } from '../values/difference.ts'
import type { FieldPath, Fields } from '../values/json.ts'
import type { Parameter } from '../values/schema/parameter.ts'
import type { Schema } from '../values/schema/structure.ts'
import type { MockRequest, Operation } from '../values/template/scope.ts'
import type { PathPattern } from './path.ts'
import type { FileBody, Overlay, ResponseFunction, Source } from './types.ts'

/** A response or an overlay. Header names are in lower case. */
export interface Layer extends Omit<Overlay, 'schema' | 'file' | 'delay' | 'funcs' | 'activate' | 'deactivate'> {
  schema?: Schema
  file?: FileBody
  delay?: number | readonly [number, number] | 'forever'
  funcs?: Record<string, Operation>
  activate?: string[]
  deactivate?: string[]
}

export interface RequestModel {
  /** In upper case. */
  methods: string[]
  host?: string
  path: PathPattern
  headers: Fields
  query: Fields
  cookies: Fields
  body?: unknown
  values?: Fields
  schema?: Schema
  optionalBody?: boolean
  parameters?: readonly Parameter[]
  when?: (request: MockRequest) => boolean
}

export interface Collection {
  /** The name of its store. */
  name: string
  /** The path of its list, such as `/posts/:postId/comments`. */
  path: string
  /** A template of one record, `id` included. */
  fields: Fields
  /** The fields that the contract declares, and so those whose types are enforced. */
  declared: string[]
  count: number
  records?: Fields[]
  /** `key` names the path parameter and the field that hold the parent's id. */
  parent?: { collection: Collection; key: string }
}

export type ResourceOperation = 'list' | 'get' | 'create' | 'replace' | 'patch' | 'delete'

export interface AgreementModel {
  id: string
  /** Whether the contract gave the id. */
  named: boolean
  title?: string
  description?: string
  tags: string[]
  source?: Source
  request: RequestModel
  /** For a resource, a template of what it answers. Empty for a response function. */
  response: Layer
  respond?: ResponseFunction
  resource?: { collection: Collection; operation: ResourceOperation }
  /** Made from a resource, so an ordinary agreement wins over it. */
  generated?: boolean
  scenarios: Map<string, Layer>
  sequence: Layer[]
  cycle: boolean
  quota?: { limit: number; ms: number; by?: string }
  /** Its path within the top-level entry, for placing faults. */
  at: readonly (string | number)[]
}

/** What the namespaces around an entry give it. */
export interface Surroundings {
  prefix: string
  host?: string
  tags: string[]
  source?: Source
  at: readonly (string | number)[]
}

/** Whether its answer is worked out by code, and not written in `response`. */
export const isComputed = ({ respond, resource }: AgreementModel): boolean => !!(respond ?? resource)

/** The response and each overlay, with its path in the agreement. */
export function layersOf({ response, scenarios, sequence }: AgreementModel): [FieldPath, Layer][] {
  return [
    [['response'], response],
    ...[...scenarios].map(([name, layer]): [FieldPath, Layer] => [['scenarios', name], layer]),
    ...sequence.map((layer, at): [FieldPath, Layer] => [['sequence', at], layer]),
  ]
}

/** The body of an answer that refuses a request for its fields. */
export function refusalBody(differences: Difference[]): object {
  return { error: differences.map(showDifference).join('; '), differences }
}

export function showPlace(source: Pick<Partial<Source>, 'file' | 'line'> | undefined): string {
  return source?.file ? ` (${source.file}:${source.line})` : ''
}
