/** The contract format, as users write it. */

import type { RecordId, Store } from '../records/store.ts'
import type { GraphqlSchema, GraphqlSource } from '../values/graphql/types.ts'
import type { Matcher } from '../values/matchers/define.ts'
import type { Parameter } from '../values/schema/parameter.ts'
import type { Schema } from '../values/schema/structure.ts'
import type { MockRequest, Operation } from '../values/template/scope.ts'
import type { Action, Auth, ResourceOptions, StoreOptions } from './record-types.ts'
import type { StoreName, StoreRecord } from './registry.ts'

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
  /** In place of `schema`, for a body of another media type, such as `multipart/form-data`. */
  schemas?: Record<string, Schema | string>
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

type Pause = Duration | readonly [Duration, Duration]

/** One piece of a stream, or one message of a WebSocket. */
export interface Message {
  /** Text is sent as it is, and anything else as JSON. */
  data?: unknown
  /** With no `data`, that is generated from it. */
  schema?: Schema | string
  event?: string
  /** An EventSource resumes after it. */
  id?: string | number | Matcher
  /** How many milliseconds an EventSource waits before it reconnects. */
  retry?: number
  /** The pause before it. */
  delay?: Pause
  /** Closes the stream. For a WebSocket, this is the close code. */
  close?: number
  reason?: string
}

export interface ResponseTemplate {
  /** Sends `messages` one by one, in place of a body. */
  stream?: 'sse' | 'ndjson' | 'text' | 'websocket'
  /** Text stands for `{ data: text }`. Only a function may give an iterable that is no list. */
  messages?: Iterable<Message | string> | AsyncIterable<Message | string>
  /** The pause before each message that has no `delay`. @default 0 */
  every?: Pause
  /** By default `close`, and for a WebSocket `never`. With `break`, the connection is lost. */
  end?: 'close' | 'never' | 'repeat' | 'break'
  /** What a WebSocket answers. `on` is matched as a request's body is. */
  replies?: readonly { on?: unknown; messages?: readonly (Message | string)[] }[]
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
  /** The signed-in user, without hidden fields. Null unless the agreement has `auth` and the request has a user. */
  // biome-ignore lint/suspicious/noExplicitAny: the contract decides which store has the users
  user: any
  /** What the agreement's action has bound, such as `record` or `total`. The function runs after the action. */
  // biome-ignore lint/suspicious/noExplicitAny: the action decides what they are
  bound: Record<string, any>
  store<Name extends StoreName | (string & {})>(name: Name): Store<StoreRecord<Name>>
  /** The token with which this user is signed in. It takes the user, or the user's id. */
  token(user: RecordId | object): string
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
}

export interface Agreement extends Described {
  /** By default the method and the path, as in `GET /api/orders/:id`. */
  id?: string
  /** No person wrote it, so `entente verify` does not take it as consent to send a write. */
  imported?: boolean
  request: RequestPattern | string
  response: Overlay | ResponseFunction | string
  action?: Action
  auth?: Auth
  /** For each failure, the scenario that answers it. By default that is the scenario of the same name. */
  failures?: { [Name in 'missing' | 'invalid' | 'conflict' | 'unauthorized' | 'forbidden']?: string }
  scenarios?: Record<string, Overlay>
  /** One overlay per hit. */
  sequence?: readonly Overlay[]
  /** What follows the last step of `sequence`. @default 'last' */
  repeat?: 'last' | 'cycle'
  quota?: Quota
}

/** With an action the response may be left out, and the records are sent. */
export interface ActionAgreement extends Omit<Agreement, 'response' | 'action'> {
  action: Action
  response?: undefined
}

export interface Namespace extends Described {
  /** A path prefix. */
  namespace: string
  host?: string
  auth?: Auth
  /** Each of its agreements has them, unless it has its own of that name. */
  scenarios?: Record<string, Overlay>
  contracts: Contracts
}

/** Records with no routes. An agreement reads and writes them with `action`. */
export interface StoreEntry extends Described {
  store: StoreOptions
}

export interface Resource extends Described {
  resource: ResourceOptions | string
  host?: string
  auth?: Auth
  /** These scenarios apply to every operation of the resource. */
  scenarios?: Record<string, Overlay>
}

/** An `http` or `graphql` handler of msw 2 or 3. */
export interface Handler {
  info: { header: string }
  run(given: never): Promise<unknown>
}

/** Keys of an agreement, for an operation whose schema says the rest. */
type DescribedOperation<Request> = Partial<Omit<Agreement, 'request'>> & { request?: Request }

/** Answers from an OpenAPI description. Only the loader can follow its file name. */
export interface OpenApiEntry {
  openapi: string
  /** In place of the first server's path. */
  base?: string
  /** Whether writes are remembered. @default true */
  state?: boolean
  /** Refuses requests with no token, unknown users and unknown ids, as the backend would. */
  enforce?: boolean
  /** Keys to lay over the inferred sign-in. With false, nobody is asked for a token. */
  auth?: Exclude<Auth, true | 'optional'>
  /** Keys to lay over the stores that were inferred, by their names. */
  stores?: Record<string, Partial<Omit<StoreOptions, 'name'>>>
  /** By `operationId`, or as in `GET /orders/{id}`. */
  operations?: Record<string, DescribedOperation<Partial<RequestPattern>>>
}

/** Which calls of a GraphQL operation an agreement answers. */
export interface OperationPattern extends Pick<RequestPattern, 'headers' | 'query' | 'cookies' | 'values' | 'when'> {
  variables?: Record<string, unknown>
  /** The operation, or the names of its files. Answers are checked against it at load, and `verify` sends it. */
  document?: GraphqlSource
}

/** A GraphQL endpoint, whose requests are matched by their operation. */
export interface GraphqlEntry extends Omit<Namespace, 'namespace' | 'contracts'> {
  /** The endpoint's path or its URL. */
  graphql: string
  /** With it, every valid operation is answered. */
  schema?: GraphqlSchema
  /** In place of generated values, for a field such as `User.name` or a scalar such as `DateTime`. */
  fields?: Record<string, unknown>
  /** Keys to lay over the store of a type, by its name, such as `users` for `User`. */
  stores?: Record<string, Partial<Omit<StoreOptions, 'name'>>>
  /** Refuses unknown ids and users, and a mutation with no token, as the backend would. */
  enforce?: boolean
  /** By the operation's name, which is the agreement's id. */
  operations?: Record<string, DescribedOperation<OperationPattern> | readonly DescribedOperation<OperationPattern>[]>
}

/** A string is a file name, which only the loader can follow. */
export type Entry =
  Handler | Agreement | ActionAgreement | Namespace | Resource | StoreEntry | OpenApiEntry | GraphqlEntry | string
export type Contracts = Entry | readonly Contracts[]
