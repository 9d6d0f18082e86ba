/** Contracts once they are normalised: the one form that the engine, `verify` and the commands read. */

import type { Listener, Peer } from '../http/peer.ts'
import type { Conditions, StoreDefinition } from '../records/definition.ts'
import type { FailureName } from '../records/failure.ts'
import type { Models } from '../records/model/models.ts'
import type { Step } from '../records/steps/step.ts'
import type { GraphqlSchema, GraphqlSource } from '../values/graphql/types.ts'
import type { FieldPath, Fields } from '../values/json.ts'
import type { Parameter } from '../values/schema/parameter.ts'
import type { Schema } from '../values/schema/structure.ts'
import type { MockRequest, Operation } from '../values/template/scope.ts'
import type { PathPattern } from './path.ts'
import type { BasicFields, TokenPlace } from './record-types.ts'
import type { FileBody, Handler, Message, Overlay, ResponseFunction, Source } from './types.ts'

export type Pause = number | readonly [number, number]

export interface MessageModel extends Omit<Message, 'schema' | 'delay'> {
  schema?: Schema
  delay?: Pause
}

/** A response or an overlay. Header names are in lower case. */
export interface OverlayModel
  extends Omit<
    Overlay,
    'schema' | 'file' | 'delay' | 'funcs' | 'activate' | 'deactivate' | 'messages' | 'every' | 'replies'
  > {
  messages?: MessageModel[]
  every?: Pause
  replies?: { on?: unknown; messages: MessageModel[] }[]
  schema?: Schema
  file?: FileBody
  delay?: number | readonly [number, number] | 'forever'
  funcs?: Record<string, Operation>
  activate?: string[]
  deactivate?: string[]
}

export interface GraphqlEndpoint {
  schema?: GraphqlSchema
  fields: Fields
  /** By name, the keys to lay over the stores of the schema's types. */
  stores?: Fields
  enforce?: boolean
  around: Surroundings
  /** Whether it has subscriptions. Otherwise a WebSocket to its path is left to the real backend. */
  subscribes: boolean
}

export interface GraphqlModel {
  endpoint: GraphqlEndpoint
  /** The name of the operation. With none, it answers any. */
  name?: string
  variables?: unknown
  document?: GraphqlSource
}

export interface RequestModel {
  /** In upper case. */
  methods: string[]
  host?: string
  path: PathPattern
  /** The agreement answers WebSockets, and no other request. */
  socket?: boolean
  headers: Fields
  query: Fields
  cookies: Fields
  body?: unknown
  values?: Fields
  schema?: Schema
  /** By media type, in place of `schema`. */
  schemas?: Record<string, Schema>
  optionalBody?: boolean
  /** The agreement's description asks for credentials, whether or not the mock does. */
  isSecured?: boolean
  parameters?: readonly Parameter[]
  graphql?: GraphqlModel
  when?: (request: MockRequest) => boolean
}

/** A store with its place in the contracts. */
export interface DeclaredStore extends StoreDefinition {
  source?: Source
  at: FieldPath
}

export interface AuthModel {
  store: string
  cookie?: string
  /** In lower case. */
  header?: string
  /** The word before the token, as a real client sends it. */
  scheme?: string
  /** The key of `localStorage` under which the app keeps its token. */
  storage?: string
  allow?: Conditions
  places?: readonly TokenPlace[]
  basic?: BasicFields
  lenient?: boolean
  anyToken?: boolean
  signsOut?: boolean
  /** Whether a request must have a user, may have one, or is never asked for one. */
  need: 'required' | 'optional' | 'none'
  /** The path within the top-level entry of the `auth` that names the store. */
  at: FieldPath
}

/** The cookie of a description's sign-in that documents no token at all. It is the mock's own, and no promise of the API's. */
export const STAND_IN_COOKIE = 'entente-session'

/** The ways in which an action or a sign-in fails, each with its usual status. */
export const FAILURES: Record<FailureName, number> = {
  missing: 404,
  invalid: 422,
  conflict: 409,
  unauthorized: 401,
  forbidden: 403,
}

export interface AgreementModel {
  id: string
  /** Whether the contract gave the id. */
  named: boolean
  /** The agreement comes from a description or a recording, and no person wrote it. */
  imported?: boolean
  title?: string
  description?: string
  tags: string[]
  source?: Source
  request: RequestModel
  /** Empty for a response function. */
  response: OverlayModel
  respond?: ResponseFunction
  /** An MSW handler decides whether it takes a request, and answers it. `origin` is the one that its URL names. */
  handler?: { msw(): Handler; origin?: string; anyMethod?: boolean }
  /** For one request that WebSocket handlers have taken: gives them the open socket. */
  converse?(peer: Peer): Listener
  action?: Step[]
  auth?: AuthModel
  /** The agreement's answer is generated from the stores, for the user whom this `auth` finds. The catalogue sets it. */
  records?: { auth?: AuthModel }
  /** For each failure that a scenario answers, that scenario's name. */
  failures?: Partial<Record<FailureName, string>>
  /** The models of the agreement's catalogue, which sets them where the agreement uses a store. */
  models?: Models
  /** Made from a resource, so an ordinary agreement wins over it. */
  generated?: boolean
  scenarios: ReadonlyMap<string, OverlayModel>
  sequence: OverlayModel[]
  cycle: boolean
  quota?: { limit: number; ms: number; by?: string }
  /** The agreement's path within the top-level entry, for placing faults. */
  at: readonly (string | number)[]
  /** The same for the namespace of each scenario that it inherits. */
  inherited?: Map<string, FieldPath>
}

/** What the namespaces around an entry give it. */
export interface Surroundings {
  prefix: string
  host?: string
  tags: string[]
  auth?: AuthModel
  /** Each with the path of the entry that wrote it. */
  scenarios?: Map<string, { overlay: OverlayModel; at: FieldPath }>
  source?: Source
  at: readonly (string | number)[]
}

/** The word that a client sends before its token. */
export const authSchemeOf = ({ header, scheme }: AuthModel): string =>
  scheme ?? (header === 'authorization' ? 'Bearer' : '')

/** The name and the value of the header in which a client sends a token. */
export const credentialOf = (auth: AuthModel, token: string): [string, string] =>
  auth.header || !auth.cookie
    ? [auth.header ?? 'authorization', `${authSchemeOf(auth)} ${token}`.trim()]
    : ['cookie', `${auth.cookie}=${token}`]

export const usesStore = ({ action, auth }: AgreementModel): boolean => !!(action ?? auth)

/** The path within the top-level entry of what `agreement` has at `path`. */
export function placeOf({ at, inherited }: AgreementModel, path: FieldPath): FieldPath {
  return [...((path[0] === 'scenarios' && inherited?.get(String(path[1]))) || at), ...path]
}

/** An overlay's own messages and those of its replies, each with its path in the overlay. */
export function messagesOf({ messages = [], replies = [] }: OverlayModel): [FieldPath, MessageModel][] {
  const placed = (list: MessageModel[], ...at: FieldPath): [FieldPath, MessageModel][] =>
    list.map((message, index) => [[...at, 'messages', index], message])
  return [...placed(messages), ...replies.flatMap((reply, at) => placed(reply.messages, 'replies', at))]
}

/** The response and each overlay, with its path in the agreement. */
export function overlaysOf({ response, scenarios, sequence }: AgreementModel): [FieldPath, OverlayModel][] {
  return [
    [['response'], response],
    ...[...scenarios].map(([name, overlay]): [FieldPath, OverlayModel] => [['scenarios', name], overlay]),
    ...sequence.map((overlay, at): [FieldPath, OverlayModel] => [['sequence', at], overlay]),
  ]
}

export function showPlace(source: Pick<Partial<Source>, 'file' | 'line'> | undefined): string {
  return source?.file ? ` (${source.file}:${source.line})` : ''
}

/** A description with no users gives no `auth`, so its import only lists the credentials among the parameters. */
export const namesCredential = ({ description }: { description?: unknown }): boolean =>
  String(description).startsWith('Credentials (')
