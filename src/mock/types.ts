/** The public types of a mock: its options, its methods and its journal. */

import type { AgreementInfo, ScenarioInfo } from '../catalogue/info.ts'
import type { Miss } from '../catalogue/routing/explain.ts'
import type { RequestFilter } from '../catalogue/routing/filter.ts'
import type { MatchOptions } from '../catalogue/routing/match.ts'
import type { AgreementId, Fitting, ScenarioName, ScenarioOf, StoreName, StoreRecord } from '../contract/registry.ts'
import type { Contracts, Message, Overlay } from '../contract/types.ts'
import type { FailureName } from '../records/failure.ts'
import type { RecordId, Store } from '../records/store.ts'
import type { Difference } from '../values/difference.ts'
import type { MockRequest } from '../values/template/scope.ts'

export interface MockOptions extends MatchOptions {
  /** Active from the start, and after `reset`. */
  scenarios?: readonly ScenarioName[]
  /** Another seed gives other generated data. */
  seed?: number | string
  /** For every answer that has no delay of its own. */
  delay?: Overlay['delay']
  /** Only agreements with one of these tags answer. The others' requests go to the network. */
  tags?: readonly string[]
  /** A request that no agreement matches goes to the network, or gets a 404. @default 'pass' */
  unmatched?: 'pass' | 'reject'
  defaultResponseHeaders?: Record<string, string>
}

export interface Override extends Overlay {
  /** Only for requests with these fields. */
  for?: RequestFilter
  /** Only for so many requests. */
  times?: number
}

export interface CallResponse {
  status: number
  headers: Record<string, string>
  /** JSON as a value, text as text, and a short note in place of a file or a huge body. */
  body: unknown
}

/** One message of a stream or a socket. */
export interface CallMessage {
  /** `in` came to the mock. */
  direction: 'in' | 'out'
  /** In milliseconds since 1970. */
  time: number
  /** JSON as a value, text as text, and a short note in place of bytes or a huge message. */
  data: unknown
  event?: string
  id?: string
}

/** One entry of the journal. */
export interface Call {
  /** Counts up from 1. */
  id: number
  /** When it came, in milliseconds since 1970. */
  time: number
  /** In milliseconds. A call that waits for its answer has none, also when the real backend is to give that. */
  duration?: number
  /** `live` went to the real backend on purpose, and `failed` got a network error. */
  outcome: 'pending' | 'answered' | 'miss' | 'live' | 'failed' | 'aborted'
  /** The app's server sent it, while it worked for this browser or test. */
  fromServer?: boolean
  /** The id of the agreement that matched. */
  agreement?: string
  request: MockRequest
  response?: CallResponse
  /** What the request bound to placeholders. */
  values: Record<string, unknown>
  /** In the order in which they applied. */
  overlays: { kind: 'sequence' | 'scenario' | 'pin' | 'override'; name: string }[]
  /** The id of the user who asked, where the agreement has `auth`. */
  user?: RecordId
  /** How its sign-in, its request or its action failed. */
  failure?: FailureName
  /** The latest messages of a stream or a socket, oldest first. */
  messages?: CallMessage[]
  /** Whether that stream or socket is still open. */
  open?: boolean
  /** The call ended as a lost connection does. */
  broken?: boolean
  /** Under `live`, the network failed, or a dev server or a proxy answered in the backend's place. */
  noBackend?: boolean
  miss?: Miss
  /** Where the mock's own answer broke its schema. */
  breaches?: Difference[]
  /** Where the real backend's answer differed from the contract. Empty when it fitted. */
  drift?: Difference[]
}

/** The counts stay exact when the journal drops its oldest entries. */
export interface Counts {
  total: number
  misses: number
  byAgreement: Record<string, number>
  byPath: Record<string, number>
  byStatus: Record<string, number>
}

/** The user that `mock.signIn` chose. */
export interface SignedIn {
  store: string
  id: RecordId
}

export interface MockState {
  scenarios: string[]
  /** Scenario names by agreement id. */
  pins: Record<string, string>
  seed: number | string
  /** Every request counts as this user's. With null, as nobody's. */
  user?: SignedIn | null
  /** The app has signed out, so a request without a token is nobody's even under a lenient `auth`. */
  signedOut?: boolean
}

export interface MockEvents {
  /** A journal entry was added or changed. */
  'entente:call': Call
  /** Something other than the journal's entries changed. */
  'entente:change': 'choices' | 'contracts' | 'stores' | 'reset'
}

export type Undo = () => void

export interface Mock {
  /** Undefined means that the request should go to the network. */
  handle(request: Request): Promise<Response | undefined>
  /** Sets the active scenarios. A later one wins over an earlier one. */
  use(...scenarios: ScenarioName[]): void
  /** A scenario for one agreement. With none, the pin is removed. */
  pin<Id extends AgreementId>(id: Id, scenario?: ScenarioOf<Id> | null): void
  override<Id extends AgreementId, Status extends Override['status'] = 200, Unchecked extends boolean = false>(
    id: Id,
    override: Omit<Override, 'status' | 'unchecked' | 'patch'> & Fitting<Id, Status, Unchecked>,
  ): Undo
  /** These contracts win over the files, and over what was added before. */
  add(...contracts: Contracts[]): Undo
  store<Name extends StoreName>(name: Name): Store<StoreRecord<Name>>
  /** Treats each request as this user's, until `signOut`, `reset`, or the app's own sign-in or sign-out. Takes an id, or fields that the user has. */
  signIn(user: RecordId | Record<string, unknown>): void
  signOut(): void
  /** Sends a message on each open stream or socket of the agreement. Gives how many there were. */
  send(id: AgreementId, message: Message | string): number
  /** Oldest first. With no id, the whole journal, misses included. */
  calls(id?: AgreementId): Call[]
  on<Name extends keyof MockEvents>(event: Name, listener: (detail: MockEvents[Name]) => void): Undo
  /** Listens to what `response.notify` emits. */
  // biome-ignore lint/suspicious/noExplicitAny: the contract decides what the body is
  on(event: string, listener: (body: any) => void): Undo
  /** Back to the files and the options. Listeners stay. */
  reset(): void
  agreements(): readonly AgreementInfo[]
  scenarios(): readonly ScenarioInfo[]
  /** The names of the stores. */
  stores(): string[]
  state(): MockState
  counts(): Counts
}
