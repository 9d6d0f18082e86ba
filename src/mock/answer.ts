/** The way of one request through the engine. */

import type { Base } from '../catalogue/body.ts'
import { fails, type Stack, stack } from '../catalogue/overlay.ts'
import type { Attempt } from '../catalogue/routing/match.ts'
import { ContractThrew } from '../catalogue/routing/router.ts'
import { type AgreementModel, refusalBody, showDifference, showPlace } from '../contract/model.ts'
import { type Answer, type Incoming, jsonReply, type Reply, TOO_LARGE } from '../http/exchange.ts'
import { hasFormBody, type ParsedRequest, parseHead, readBody } from '../http/request.ts'
import { downloadKit, withKits } from '../kits/download.ts'
import { kit, withoutPath } from '../kits/registry.ts'
import { copy } from '../values/json.ts'
import { render } from '../values/template/render.ts'
import { messageOf } from '../values/thrown.ts'
import { type Occasion, renderReply } from './reply.ts'
import type { Engine } from './session.ts'
import type { Call } from './types.ts'

const named = ({ id, source }: AgreementModel): string => `"${id}"${showPlace(source)}`

function finish(engine: Engine, call: Call, outcome: Call['outcome'], reply?: Reply, value?: unknown): Answer {
  if (reply) engine.journal.respond(call, reply, value)
  call.outcome = outcome
  call.duration = Date.now() - call.time
  if (engine.journal.has(call)) engine.events.emit('entente:call', call)
  return { call, reply, failed: outcome === 'failed' || outcome === 'aborted' }
}

function refuse(engine: Engine, call: Call, status: number, body: object, headers?: Reply['headers']): Answer {
  const reply = jsonReply(status, body, headers)
  if (call.request.method === 'HEAD') reply.body = null
  return finish(engine, call, call.miss ? 'miss' : 'answered', reply, body)
}

function crash(engine: Engine, call: Call, agreement: AgreementModel, thrown: unknown): Answer {
  const error = `The agreement ${named(agreement)} failed: ${messageOf(thrown)}`
  console.error(`[entente] ${error}`)
  return refuse(engine, call, 500, { error, agreement: agreement.id })
}

async function respond(
  engine: Engine,
  call: Call,
  occasion: Occasion,
  over: Stack,
  incoming: Incoming,
): Promise<Answer> {
  const { agreement } = occasion
  const undone = fails(over)
  const base: Base = !agreement.respond
    ? agreement.response
    : undone
      ? {}
      : await (await downloadKit('full')).resultOf(engine, occasion)
  if (base.live && over.live !== false && agreement.respond) return finish(engine, call, 'live')
  const { reply, value, breaches, scope } = await withKits(() => renderReply(occasion, base, over))

  const delay = over.delay ?? base.delay
  if (delay) {
    engine.events.emit('entente:call', call)
    if (!engine.journal.has(call) || !(await engine.delays.wait(delay, incoming.signal)))
      return finish(engine, call, 'aborted')
  }
  if (over.fault ?? base.fault) return finish(engine, call, 'failed')
  if (breaches.length) {
    call.breaches = breaches.map(withoutPath)
    engine.warnOnce(
      `The answer of ${named(agreement)} breaks its schema:\n  ${breaches.slice(0, 10).map(showDifference).join('\n  ')}`,
    )
  }

  for (const schema of [agreement.request.schema, base.schema]) {
    const problem = schema === undefined ? undefined : (await downloadKit('schema')).problem(schema)
    if (problem) engine.warnOnce(`A schema of ${named(agreement)} is not checked: ${problem}`)
  }

  const { activate, deactivate, notify } = undone ? over : { ...base, ...over }
  if ((activate || deactivate) && engine.journal.has(call)) {
    engine.choices.switch(activate, deactivate)
    engine.changed('choices')
  }
  if (notify) {
    const body = await withKits(() =>
      base.rendered && !over.notify ? notify.body : render(notify.body, scope, 'notify'),
    )
    engine.events.emit(notify.event ?? 'message', copy(body))
  }
  return finish(engine, call, 'answered', reply, value)
}

async function serve(
  engine: Engine,
  call: Call,
  { agreement, bound }: Attempt,
  request: Call['request'],
  incoming: Incoming,
): Promise<Answer> {
  const { overlays, labels, hit } = engine.choices.take(agreement, request, incoming.scenarios)
  const over = stack(overlays)
  call.overlays = labels
  if (over.live ?? agreement.response.live) return finish(engine, call, 'live')

  const { schema } = agreement.request
  const offline = over.fault || over.delay === 'forever'
  const retryAfter = offline ? undefined : engine.quotas.take(agreement, request)
  if (retryAfter)
    return refuse(engine, call, 429, { error: 'Too Many Requests' }, [['retry-after', String(retryAfter)]])
  if (schema !== undefined && !offline) {
    const { validate, fromForm } = await downloadKit('schema')
    const breaches = validate(schema, hasFormBody(request) ? fromForm(schema, request.body) : request.body, 'body')
    if (breaches.length) return refuse(engine, call, 422, refusalBody(breaches.map(withoutPath)))
  }
  const defaultHeaders = engine.options.defaultResponseHeaders
  return respond(engine, call, { agreement, request, bound, seed: engine.seed, hit, defaultHeaders }, over, incoming)
}

function winners(engine: Engine, parsed: ParsedRequest): Attempt[] {
  for (const router of engine.catalogue.routers) {
    const found = router.match(parsed)
    if (found.length) return found
  }
  return []
}

function candidate({ agreement: { id, request, response } }: Attempt): object {
  const { methods, path, ...rest } = request
  return { id, request: { method: methods.join(), path: path.text, ...rest }, response }
}

/** It changes nothing until it has all the kits that it needs to decide, so it can be run again. */
function route(engine: Engine, parsed: ParsedRequest, incoming: Incoming): Answer | Promise<Answer> {
  const { body } = incoming
  const open = (fields?: Partial<Call>): Call =>
    engine.journal.open({ outcome: 'pending', request: parsed.request, values: {}, ...fields }, body?.length ?? 0)
  try {
    const found = winners(engine, parsed)
    const [winner] = found
    if (found.length > 1)
      return refuse(engine, open(), 500, { message: 'Ambiguous Request', candidates: found.map(candidate) })
    if (winner) {
      const request = { ...parsed.request, params: winner.params }
      const call = open({ agreement: winner.agreement.id, request, values: winner.bound })
      return serve(engine, call, winner, request, incoming).catch((error) =>
        crash(engine, call, winner.agreement, error),
      )
    }
    if (incoming.asset) return {}
    if (engine.catalogue.excluded.match(parsed).length) return finish(engine, open(), 'live')
    const miss = kit('full').explain(engine.catalogue.routers, parsed)
    const call = open({ miss })
    const oversized = body === TOO_LARGE && miss.differences[0]?.field === 'body'
    if (!oversized && engine.options.unmatched !== 'reject') return finish(engine, call, 'miss')
    return refuse(engine, call, oversized ? 413 : 404, missBody(call))
  } catch (error) {
    if (!(error instanceof ContractThrew)) throw error
    return crash(engine, open({ agreement: error.agreement.id }), error.agreement, error)
  }
}

export async function answer(engine: Engine, incoming: Incoming): Promise<Answer> {
  const parsed = await withKits(() => parseHead(incoming))
  if (incoming.body?.length) await readBody(parsed, incoming.body)
  if (engine.pending) await engine.pending
  return withKits(() => route(engine, parsed, incoming))
}

export function missBody({ miss }: Call): object {
  return { error: miss?.message, nearest: miss?.nearest, differences: miss?.differences }
}
