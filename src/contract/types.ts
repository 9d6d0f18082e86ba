/** The contract format, as users write it. */
import type { Matcher } from '../values/matchers/define.ts'
import type { Parameter } from '../values/schema/parameter.ts'
import type { Schema } from '../values/schema/structure.ts'
import type { MockRequest, Operation } from '../values/template/scope.ts'
import type { StoreName, StoreRecord } from './registry.ts'
import type { Store } from './store-types.ts'

type KnownMethod = 'GET' | 'HEAD' | 'POST' | 'PUT' | 'PATCH' | 'DELETE' | 'OPTIONS'
export type Method = KnownMethod | Lowercase<KnownMethod> | (string & {})

type TextPattern = string | number | boolean | null | Matcher | readonly TextPattern[]

/** Fields stand for keys such as `filter[status]`. */
type QueryPattern = TextPattern | { [field: string]: QueryPattern }

export type Path = string | RegExp | Matcher<string> | readonly (string | number)[]

/** Which requests an agreement answers. */
export interface RequestPattern {
  /** @default 'GET' */
  method?: Method | readonly Method[]
  /** By default any origin. */
  host?: string
  path: Path
  headers?: Record<string, TextPattern>
  query?: Record<string, QueryPattern>
  cookies?: Record<string, TextPattern>
  body?: unknown
  /** An example for each placeholder: what `verify` sends. */
  values?: Record<string, unknown>
  /** A body that breaks it gets a 422. */
  schema?: Schema | string
  /** The request may have no body, although it has a `schema`. */
  optionalBody?: boolean
  /** A request that breaks one gets a 422. They do not change what matches. */
  parameters?: readonly Parameter[]
  when?: (request: MockRequest) => boolean
  /** Describes parameters for `entente types` and `entente docs`. It does not change what matches. */
  'x-parameters'?: readonly {
    name: string
    in: 'path' | 'query' | 'header' | 'cookie'
    required?: boolean
    type?: string
    description?: string
  }[]
}

/** A file's bytes, as the loader puts them in place of its name. */
export interface FileBody {
  name?: string
  type: string
  base64: string
}

type Duration = number | `${number}${'ms' | 's' | 'm' | 'h' | 'd'}`

/** Null leaves a header out, such as the default `content-type`. */
type HeaderValue = string | number | boolean | null | Matcher

export interface ResponseTemplate {
  /** @default 200 */
  status?: number | string | Matcher<number>
  headers?: Record<string, HeaderValue | readonly HeaderValue[]>
  body?: unknown
  values?: Record<string, unknown>
  schema?: Schema | string
  /** Parts of a body that is generated from `schema`. */
  known?: unknown
  funcs?: Record<string, Operation | string>
  notify?: { event?: string; body?: unknown }
  /** The body, byte for byte. */
  file?: string | FileBody
  /** Milliseconds, a range of them, or for ever. */
  delay?: Duration | readonly [Duration, Duration] | 'forever'
  fault?: 'network'
  /** Scenarios to switch on once this has answered. */
  activate?: string | readonly string[]
  deactivate?: string | readonly string[]
}

/** A variation of an answer. `headers` and `values` merge, and the other keys replace. */
export interface Overlay extends ResponseTemplate {
  /** Merged deeply into the rendered body. */
  patch?: unknown
  /** Sends the request to the real backend. */
  live?: boolean
  /** Says that breaking the agreement is meant. */
  unchecked?: boolean
}

export interface ResponseContext {
  store<Name extends StoreName | (string & {})>(name: Name): Store<StoreRecord<Name>>
}

/** The body may also be anything that a Response takes, such as a Blob. */
interface FunctionResult extends Omit<ResponseTemplate, 'headers'> {
  headers?: ResponseTemplate['headers'] | Iterable<readonly [string, string]>
}

export type ResponseFunction = (
  request: MockRequest,
  context: ResponseContext,
) => FunctionResult | Response | Promise<FunctionResult | Response>

export interface Quota {
  limit: number
  /** Milliseconds, or a text such as `30s`, `1m`, `2h` or `1d`. */
  per: number | string
  /** A header: each of its values has a quota of its own. */
  by?: string
}

export interface Source {
  file: string
  line: number
  column: number
}

interface Described {
  title?: string
  /** Markdown. */
  description?: string
  tags?: string | readonly string[]
  /** Where the entry was written. The loader sets it. */
  $source?: Source
}

export interface Agreement extends Described {
  /** By default the method and the path, as in `GET /api/orders/:id`. */
  id?: string
  request: RequestPattern | string
  response: Overlay | ResponseFunction | string
  scenarios?: Record<string, Overlay>
  /** One overlay per hit. */
  sequence?: readonly Overlay[]
  /** What follows the last step of `sequence`. @default 'last' */
  repeat?: 'last' | 'cycle'
  quota?: Quota
}

export interface Namespace extends Described {
  /** A path prefix. */
  namespace: string
  host?: string
  contracts: Contracts
}

export type FieldType =
  | 'string'
  | 'integer'
  | 'float'
  | 'number'
  | 'boolean'
  | 'datetime'
  | 'date'
  | 'text'
  | 'name'
  | 'email'
  | 'phone'
  | 'address'
  | 'uuid4'

export type FieldTemplate = FieldType | Matcher | readonly FieldTemplate[] | { [name: string]: FieldTemplate }

/** One fixed answer of a resource in the explicit form. */
export interface ResourceAnswer {
  /** None means the collection, and `"*"` any record. */
  id?: string | number
  request?: Record<string, unknown>
  response?: Record<string, unknown>
}

export interface ResourceOptions
  extends Partial<Record<'get' | 'post' | 'put' | 'patch' | 'delete' | 'head', readonly ResourceAnswer[]>> {
  name: string
  fields?: Record<string, FieldTemplate>
  /** How many records to generate. */
  count?: number
  records?: readonly object[] | string
  /** Collections below each record. */
  resource?: ResourceOptions | string | readonly (ResourceOptions | string)[]
  /** On a nested resource in the explicit form: the parent's id, or `"*"`. */
  id?: string | number
}

export interface Resource extends Described {
  resource: ResourceOptions | string
  host?: string
  /** They apply to every operation of the resource. */
  scenarios?: Record<string, Overlay>
}

/** A string is a file name, which only the loader can follow. */
export type Entry = Agreement | Namespace | Resource | string
export type Contracts = Entry | readonly Contracts[]
