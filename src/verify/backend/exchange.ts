/** One request of a run, from its plan to its answer. */
import type { ExampleRequest } from '../../examples/request.ts'
import type { StreamKind } from '../../http/framing.ts'
import type { Api } from '../api/api.ts'
import type { Body, BodyField } from '../api/body.ts'
import type { Operation } from '../api/operation.ts'
import type { Place, RequestParts } from '../api/places.ts'
import type { Observed } from '../compare.ts'
import type { Client, User } from './client.ts'
import type { Ledger, Row } from './ledger.ts'
import type { Values } from './values.ts'

export interface Aim {
  /** The record that the request is about. */
  subject?: Row
  /** Records to use wherever the request names one of their kind. */
  within?: Row[]
  /** A read takes the backend's own records in place of the run's. */
  found?: boolean
  /** The field that names the subject, while the run is still finding out which does. */
  source?: string
}

export interface Address {
  parts: RequestParts
  /** The records that it names. */
  rows: Row[]
  /** The one of them that the operation acts on. */
  subject?: Row
  slots: Map<string, unknown>
  /** Some value is an example, the setup hook's or a guess, so the backend need not have such a record. */
  isUnsure: boolean
}

/** Which body to send. With neither key, it is the least that the operation takes. */
export interface Choice {
  /** The optional fields that it has. */
  optional?: BodyField[]
  /** Values in place of made-up ones. A field with `undefined` is left out, even a required one. */
  values?: Map<BodyField, unknown>
}

export interface Draft {
  parts: RequestParts
  sent: Map<BodyField, unknown>
  /** The records that the body names. */
  referred: Row[]
}

export interface Plan extends Aim, Choice {
  scenario?: string
  /** In place of the user whom the run has signed in. */
  user?: User
  /** The request breaks the contract on purpose. */
  isWrong?: boolean
  /** Values for other places of the request, such as a list's page. */
  places?: [Place, unknown][]
  /** Says before the request is sent whether its answer is a stream. */
  streamOf?(request: ExampleRequest): Promise<StreamKind | undefined>
}

export interface Exchange {
  operation: Operation
  plan: Plan
  address: Address
  draft: Draft
  user?: User
  request: ExampleRequest
  actual: Observed
  /** The record that a create has made. */
  row?: Row
  /** Why the record that a create has answered with is not taken as the run's own. */
  doubt?: string
  /** The read of that record which followed. */
  readBack?: Exchange
}

/** An exchange before its answer. */
export type Sent = Omit<Exchange, 'actual'>

/** What the parts of a `Backend` need of it. To prepare one request, they send others. */
export interface Requester {
  api: Api
  client: Client
  /** The operations that the filters have chosen. */
  chosen: Set<Operation>
  ledger: Ledger
  values: Values
  /** By slot, the field whose value has been seen to find a record there. */
  sources: Map<string, string>
  /** Whether `--write` lets it change what it finds. */
  mayWrite(operation: Operation): boolean
  bodyOf(operation: Operation): Body
  /** Counts the bodies that are made for an operation. */
  nextTurn(operation: Operation): number
  /** Throws a `Skip` when the request cannot or may not be sent, and `NoAnswer` when the backend gives none. */
  perform(operation: Operation, plan?: Plan): Promise<Exchange>
  /** For a request that only prepares a check. Undefined when it cannot be sent or gets no answer. */
  attempt(operation: Operation, plan?: Plan): Promise<Exchange | undefined>
  /** The operation that reads a record by itself. */
  readerOf(row: Row): Operation | undefined
  /** Undefined when no operation reads it, or the read cannot be sent. */
  read(row: Row, plan?: Plan): Promise<Exchange | undefined>
}
