/** The way of one request through the mock: parse it, find its agreement, apply the choices, and render the reply. */

import type { Base } from '../catalogue/body.ts'
import { streamKind } from '../catalogue/messages.ts'
import type { MergedOverlay } from '../catalogue/overlay.ts'
import { fails, isUnanswered, stack } from '../catalogue/overlay.ts'
import type { Protocol, ProtocolRefusal } from '../catalogue/protocol.ts'
import { protocolOf } from '../catalogue/protocols.ts'
import { explain } from '../catalogue/routing/explain.ts'
import type { Attempt } from '../catalogue/routing/match.ts'
import { ContractThrew, contenders } from '../catalogue/routing/router.ts'
import { usesStore } from '../contract/model.ts'
import type { Incoming } from '../http/exchange.ts'
import { type ParsedRequest, parseHead, readBody } from '../http/request.ts'
import { cancelStream, isStream } from '../http/stream.ts'
import { type SharedBudget, withBudget, withSharedBudget } from '../values/budget.ts'
import { copy, listOf } from '../values/json.ts'
import { library } from '../values/lazy.ts'
import { render } from '../values/template/compile.ts'
import type { MockRequest } from '../values/template/scope.ts'
import { type Decision, decide, decidePlain } from './decide.ts'
import { BYPASS, DECLINED } from './handlers.ts'
import type { Answer } from './outcome.ts'
import { crash, finish, missBody, nameOf, noteBreaches, refuse } from './outcome.ts'
import { CANCELLED } from './pending.ts'
import type { Match, Rendered } from './reply.ts'
import { renderReply, responseFor } from './reply.ts'
import { withRecords } from './request-records.ts'
import { runFunction } from './respond.ts'
import type { Session } from './session.ts'
import { afterAnswer } from './sign-in.ts'
import { UNANSWERED } from './streams/connection.ts'
import { openStream, type RenderedStream, renderStream } from './streams/open.ts'
import type { Call } from './types.ts'

export async function answer(session: Session, incoming: Incoming): Promise<Answer> {
  if (BYPASS.test(incoming.headers.accept ?? '')) return {}
  const parsed = parseHead(incoming)
  if (incoming.body?.length) await readBody(parsed, incoming.body)
  if (session.downloading) await session.downloading
  if (session.importing) await session.importing
  const agreements = session.catalogue.protocolAgreements(parsed.request.path)
  const protocol = agreements[0] && protocolOf(agreements[0])
  const carried = protocol?.carry<Call>(parsed, agreements, {
    answer: (call, { signal = incoming.signal, budget } = {}) =>
      answerParsed(session, call, { ...incoming, socket: call.socket, signal, protocol, budget }),
    reportMiss: (miss) => session.events.emit(UNANSWERED, miss),
    scenarios: incoming.scenarios ?? session.choices.scenarios,
    tags: listOf(session.options.tags),
    registered: session.registered,
  })
  return carried ?? answerParsed(session, parsed, incoming)
}

/** A request, or one of the calls that a protocol has found in it. */
interface Asked extends Incoming {
  protocol?: Protocol
  budget?: SharedBudget
}

const refuseWith = (session: Session, call: Call, { status, body, headers }: ProtocolRefusal): Answer =>
  refuse(session, call, status, body, headers)

async function answerParsed(session: Session, parsed: ParsedRequest, incoming: Asked): Promise<Answer> {
  const open = (fields?: Partial<Call>): Call =>
    session.journal.open(
      {
        outcome: 'pending',
        request: parsed.request,
        values: {},
        ...(incoming.fromServer && { fromServer: true }),
        ...fields,
      },
      incoming.body?.length ?? 0,
    )
  try {
    for (const found of incoming.bypassed ? [] : contenders(session.routing.routers, parsed, session.options)) {
      const first = found[0] as Attempt
      if (found.length > 1)
        return refuse(session, open(), 500, { message: 'Ambiguous Request', candidates: found.map(candidate) })
      const winner = first.agreement.handler
        ? await session.handlers.accept(first, incoming, session.catalogue.sockets)
        : first
      if (!winner) continue
      const { agreement, params, bound } = winner
      const more = incoming.protocol?.askForMore(parsed.request, agreement)
      if (more) return refuseWith(session, open(), more)
      const request = { ...parsed.request, params }
      const call = open({ agreement: agreement.id, request, values: bound })
      try {
        const served = await serve(session, call, winner, request, incoming)
        return agreement.handler ? { ...served, msw: 'dispose' in agreement.handler.msw() ? 3 : 2 } : served
      } catch (error) {
        if (error !== DECLINED) return crash(session, call, agreement, error)
        session.journal.withdraw(call)
      }
    }
    if (incoming.asset) return {}
    const { routers, excluded } = session.routing
    if (!contenders([excluded], parsed, session.options).next().done) return finish(session, open(), 'live')
    const more = incoming.protocol?.askForMore(parsed.request)
    if (more) return refuseWith(session, open(), more)
    const miss = explain(routers, parsed, session.options)
    const call = open({ miss })
    const oversized = parsed.oversized && miss.differences[0]?.field === 'body'
    if (!oversized && session.options.unmatched !== 'reject') return finish(session, call, 'miss')
    return refuse(session, call, oversized ? 413 : 404, missBody(call))
  } catch (error) {
    if (!(error instanceof ContractThrew)) throw error
    return crash(session, open({ agreement: error.agreement.id }), error.agreement, error)
  }
}

function candidate({ agreement: { id, request, response } }: Attempt): object {
  const { methods, path, ...rest } = request
  return { id, request: { method: methods.join(), path: path.text, ...rest }, response }
}

function note(session: Session, call: Call, { match, user, failure, ignored = [] }: Decision): void {
  if (user !== undefined) call.user = user as Call['user']
  if (failure) call.failure = failure
  for (const key of ignored) session.warnOnce(`${nameOf(match.agreement)} ignores the query key "${key}".`)
}

/** Applies the choices, the quota, the sign-in and the action, and runs a function if there is one. */
async function serve(
  session: Session,
  call: Call,
  { agreement, bound }: Attempt,
  request: MockRequest,
  incoming: Asked,
): Promise<Answer> {
  const { overlays, labels, hit } = session.choices.take(agreement, request, incoming.scenarios)
  const over = stack(overlays)
  call.overlays = labels
  if (over.live ?? agreement.response.live) return finish(session, call, 'live')

  const retryAfter = isUnanswered(over) ? undefined : session.quotas.take(agreement, request)
  if (retryAfter)
    return refuse(session, call, 429, { error: 'Too Many Requests' }, [['retry-after', String(retryAfter)]])

  const refusal = isUnanswered(over) ? undefined : protocolOf(agreement)?.refuse(agreement, request)
  if (refusal) return refuseWith(session, call, refusal)

  const defaultHeaders = session.options.defaultResponseHeaders
  const matched: Match = { agreement, request, bound, seed: session.seed, hit, defaultHeaders }
  const decision = usesStore(agreement)
    ? await session.guardStores(() => decide(matched, overlays, session.stores, session.signIn))
    : decidePlain(matched, overlays, over)
  note(session, call, decision)
  const { match } = decision
  if (decision.base) return send(session, call, match, decision.base, decision.over, incoming)
  const base = await runFunction(session, match, incoming.signal)
  if (base === CANCELLED) return finish(session, call, 'aborted')
  let sent: Answer | undefined
  try {
    if (base.live && over.live !== false) return finish(session, call, 'live')
    return (sent = await send(session, call, match, base, over, incoming))
  } finally {
    if (isStream(base.body) && sent?.reply?.body !== base.body) cancelStream(base.body)
  }
}

/** Renders the reply, waits for its delay, and sets off what follows from it. */
async function send(
  session: Session,
  call: Call,
  match: Match,
  given: Base,
  over: MergedOverlay,
  incoming: Asked,
): Promise<Answer> {
  const { agreement } = match
  const base = responseFor(match, given, over)
  const kind = streamKind(base, over)
  if (kind && (kind === 'websocket') !== !!incoming.socket)
    throw new Error(`its stream is "${kind}", and the request is ${incoming.socket ? 'a' : 'no'} WebSocket`)
  const rendering = (): [RenderedStream | undefined, Rendered] => {
    const asked = agreement.records ? withRecords(match, session, call) : match
    const stream = kind && renderStream(kind, asked, base, over)
    return [stream, stream ?? withSharedBudget(incoming.budget, () => withBudget(() => renderReply(asked, base, over)))]
  }
  const [stream, { reply, value, breaches, scope }] = agreement.records
    ? await session.guardStores(rendering)
    : rendering()
  const delay = over.delay ?? base.delay ?? session.delay
  if (delay) {
    session.events.emit('entente:call', call)
    if (!session.journal.has(call) || !(await session.pending.wait(delay, incoming.signal, incoming.sentAt)))
      return finish(session, call, 'aborted')
  }
  if (over.fault ?? base.fault) return finish(session, call, 'failed')

  noteBreaches(session, call, agreement, breaches)
  for (const schema of [agreement.request.schema, given.schema]) {
    const problem = schema === undefined ? undefined : library('schema').problem(schema)
    if (problem) session.warnOnce(`A schema of ${nameOf(agreement)} is not checked: ${problem}`)
  }

  const { activate, deactivate, notify } = fails(over) ? over : { ...base, ...over }
  if ((activate || deactivate) && session.journal.has(call)) {
    session.choices.switch(activate, deactivate)
    session.changed('choices')
  }
  const signIn = afterAnswer(session.signIn, agreement, call, reply)
  if (signIn !== session.signIn && session.journal.has(call)) {
    session.signIn = signIn
    session.changed('choices')
  }
  if (notify) {
    const body = base.rendered && !over.notify ? notify.body : render(notify.body, scope, 'notify')
    session.events.emit(notify.event ?? 'message', copy(body))
  }
  return finish(
    session,
    call,
    'answered',
    stream ? openStream(session, call, match, stream, incoming.signal) : reply,
    value,
  )
}
