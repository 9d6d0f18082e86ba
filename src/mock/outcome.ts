/** The ways in which a call ends. Each notes it in the journal, and gives the adapter its answer. */

import type { Answered } from '../catalogue/protocol.ts'
import type { AgreementModel } from '../contract/model.ts'
import { showPlace } from '../contract/model.ts'
import { delivered } from '../http/delivery.ts'
import type { Reply } from '../http/exchange.ts'
import { jsonReply } from '../http/exchange.ts'
import { type Difference, plainDifference, showDifference } from '../values/difference.ts'
import { messageOf } from '../values/thrown.ts'
import type { Session } from './session.ts'
import type { Call } from './types.ts'

export interface Answer extends Answered<Call> {
  /** The version of the MSW handler that took the request. MSW keeps its cookies whatever `credentials` says. */
  msw?: 2 | 3
}

export const nameOf = ({ id, source }: AgreementModel): string => `"${id}"${showPlace(source)}`

/** `value` is the reply's body before it became text. */
export function finish(session: Session, call: Call, outcome: Call['outcome'], whole?: Reply, value?: unknown): Answer {
  const reply = whole && delivered(whole, call.request)
  if (reply) session.journal.respond(call, reply, value)
  call.outcome = outcome
  call.duration = Date.now() - call.time
  if (session.journal.has(call)) session.events.emit('entente:call', call)
  return { call, reply, failed: outcome === 'failed' || outcome === 'aborted' }
}

/** An answer of the mock's own, which no agreement wrote. */
export function refuse(session: Session, call: Call, status: number, body: object, headers?: Reply['headers']): Answer {
  return finish(session, call, call.miss ? 'miss' : 'answered', jsonReply(status, body, headers), body)
}

/** Flags an answer that breaks its schema, in the journal and in the console. */
export function noteBreaches(session: Session, call: Call, agreement: AgreementModel, breaches: Difference[]): void {
  if (!breaches.length) return
  call.breaches = breaches.map(plainDifference)
  const lines = breaches.slice(0, 10).map(showDifference)
  session.warnOnce([`The answer of ${nameOf(agreement)} breaks its schema:`, ...lines].join('\n  '))
}

export function crash(session: Session, call: Call, agreement: AgreementModel, thrown: unknown): Answer {
  const error = `The agreement ${nameOf(agreement)} failed: ${messageOf(thrown)}`
  console.error(`[entente] ${error}`)
  return refuse(session, call, 500, { error, agreement: agreement.id })
}

export function missBody({ miss }: Call): object {
  return { error: miss?.message, nearest: miss?.nearest, differences: miss?.differences }
}
