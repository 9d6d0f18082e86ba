/**
 * A protocol carries calls of its own over HTTP, as GraphQL does. It takes an exchange apart into those calls and puts
 * their replies together again, and the mock answers each call as it does any request.
 */
import type { AgreementModel } from '../contract/model.ts'
import type { Reply } from '../http/exchange.ts'
import type { ParsedRequest } from '../http/request.ts'
import type { SharedBudget } from '../values/budget.ts'
import type { Recent } from '../values/recent.ts'
import type { MockRequest } from '../values/template/scope.ts'
import type { Base } from './body.ts'
import type { MergedOverlay } from './overlay.ts'
import type { Miss } from './routing/explain.ts'

export interface Missable {
  miss?: Miss
}

/** With neither `reply` nor `failed`, the request goes to the network. */
export interface Answered<Call extends Missable = Missable> {
  call?: Call
  reply?: Reply
  /** A network error. */
  failed?: boolean
}

/** What a mock does for a protocol. */
export interface ProtocolHost<Call extends Missable = Missable> {
  answer(call: ParsedRequest, options?: { signal?: AbortSignal; budget?: SharedBudget }): Promise<Answered<Call>>
  /** Reports a miss that no adapter gets to see, such as one inside a socket. */
  reportMiss(miss: Miss): void
  scenarios: readonly string[]
  tags: readonly string[]
  /** Texts that clients have registered under a name. A reset empties it. */
  registered: Recent<string, string>
}

/** The protocol's own answer to a call that no agreement gets to answer. */
export interface ProtocolRefusal {
  status: number
  headers?: Reply['headers']
  body: object
}

export interface Protocol {
  /** `agreements` are the protocol's at the request's path. Undefined for a request that carries no call. */
  carry<Call extends Missable>(
    parsed: ParsedRequest,
    agreements: AgreementModel[],
    host: ProtocolHost<Call>,
  ): Promise<Answered<Call>> | undefined
  /** Asks the client to send the call again, with more. It counts as no call of the agreement that has matched. */
  askForMore(request: MockRequest, matched?: AgreementModel): ProtocolRefusal | undefined
  /** Refuses a call that a real server would not run. */
  refuse(agreement: AgreementModel, request: MockRequest): ProtocolRefusal | undefined
  /** Whether the call signs its user in or out, where its path cannot say so. */
  signing(agreement: AgreementModel, request: MockRequest): 'in' | 'out' | undefined
  /** The response with what the call itself says of it, such as its schema. */
  complete(base: Base, agreement: AgreementModel, request: MockRequest, over: MergedOverlay): Base
}
