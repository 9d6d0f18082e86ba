/** Makes the body of an answer from a response and its overlays. */

import type { AgreementModel, MessageModel, OverlayModel } from '../contract/model.ts'
import type { Reply } from '../http/exchange.ts'
import { statusText } from '../http/status.ts'
import { isStream } from '../http/stream.ts'
import type { Difference } from '../values/difference.ts'
import { type Fields, isFields, isText } from '../values/json.ts'
import { library } from '../values/lazy.ts'
import { seeded } from '../values/random.ts'
import type { Schema } from '../values/schema/structure.ts'
import { compile, render } from '../values/template/compile.ts'
import { type Scope, UNKNOWN } from '../values/template/scope.ts'
import { matchersIn } from '../values/template/search.ts'
import { bodyShape } from './bindings.ts'
import { operationOf } from './graphql/operation.ts'
import { generateResult, varyResult, withTypenames } from './graphql/result.ts'
import { applyPatch, fails, isSuccess, type MergedOverlay } from './overlay.ts'
import { vary } from './variations/vary.ts'

/** A response, or what a response function returned. The latter is `rendered`: its text is no template. */
export interface Base extends OverlayModel {
  rendered?: boolean
  /** From a Response: its JSON as it was written, which is sent unless an overlay changes the body. */
  verbatim?: string
  encoded?: Reply['encoded']
  statusText?: string
  /** A function's messages, where they are no list. */
  source?: AsyncIterable<MessageModel>
  /** A protocol's check of the body, or of each message. `root` names the value in each difference. */
  check?(value: unknown, root: string): Difference[]
}

/**
 * What placeholders draw on, weakest first. As in agreed, the request's examples beat the response's values
 * only where the path has no parameter.
 */
export function valuesOf(
  { request }: AgreementModel,
  base: OverlayModel,
  over: OverlayModel,
  bound: Fields,
  scope: Scope,
): Fields {
  const ordered = request.path.keys.length ? [request.values, base.values] : [base.values, request.values]
  if (!ordered[0] && !ordered[1] && !over.values) return bound
  const written: Fields = { ...ordered[0], ...ordered[1], ...over.values }
  scope.values = { ...written, ...bound }
  // Values are data. Only matchers among them, and lists or objects, which may hold some, are rendered.
  const made = Object.entries(written).flatMap(([key, value]) =>
    Object.hasOwn(bound, key) || typeof value !== 'object' || !matchersIn(value).length
      ? []
      : [[key, render(value, scope, `values.${key}`)]],
  )
  return made.length ? { ...scope.values, ...Object.fromEntries(made) } : scope.values
}

/** The schema that speaks of this answer. The response's does not cover an overlay's other kind of status. */
export function schemaOf(base: OverlayModel, over: OverlayModel): Schema | undefined {
  const sameKind =
    over.status === undefined || over.status === base.status || (isSuccess(over.status) && isSuccess(base.status))
  return over.schema ?? (sameKind ? base.schema : undefined)
}

function knownOf(base: Base, over: MergedOverlay, scope: Scope): unknown {
  const written = over.known ?? (over.replaced ? undefined : base.known)
  return base.rendered && written === base.known ? written : render(written, scope, 'known')
}

/** A dry run has no records, so what they would give is generated. */
function withoutUnknown(known: unknown): unknown {
  if (Array.isArray(known)) return known.map(withoutUnknown)
  if (!isFields(known)) return known === UNKNOWN ? undefined : known
  const entries = Object.entries(known).filter(([, value]) => value !== UNKNOWN)
  return Object.fromEntries(entries.map(([key, value]) => [key, withoutUnknown(value)]))
}

/** A body that fits the schema, with what the contract, the request and the status say of it. */
function generate(schema: Schema, base: Base, over: MergedOverlay, scope: Scope): unknown {
  const { request, values } = scope
  const known = scope.dry ? withoutUnknown(knownOf(base, over, scope)) : knownOf(base, over, scope)
  const status = Number(over.status ?? base.status)
  const message = isText(values.error) ? values.error : undefined
  const differences = Array.isArray(values.differences) ? values.differences.filter((one) => isText(one?.field)) : []
  const failure = status >= 400 ? { status, title: statusText(status), message, differences } : undefined
  return library('schema').sample(schema, seeded(scope.seed()), { known, request, failure, paging: values })
}

export function renderBody(agreement: AgreementModel, base: Base, over: MergedOverlay, scope: Scope): unknown {
  const schema = schemaOf(base, over)
  const template = over.replaced ? over.body : base.body
  let body = base.rendered && !over.replaced ? template : render(template, scope)
  if (isStream(body)) return body
  if (ArrayBuffer.isView(body)) {
    if (over.edits.some((edit) => !edit.vary)) throw new Error('a patch needs JSON, and its body is other bytes')
    return body
  }
  const selected = isSuccess(over.status ?? base.status) ? operationOf(agreement, scope.request) : undefined
  const operation = selected?.isTyped ? selected : undefined
  const isResultMade = body === undefined && schema !== undefined && !!operation
  if (isResultMade) body = generateResult(agreement, operation, knownOf(base, over, scope), over, scope)
  else if (body === undefined && schema !== undefined) body = generate(schema, base, over, scope)
  const own: MergedOverlay['edits'] =
    base.patch === undefined || over.replaced || fails(over) ? [] : [{ patch: base.patch }]
  for (const { patch, vary: variation } of [...own, ...over.edits]) {
    if (!variation) body = applyPatch(body, render(patch, scope, 'patch'))
    else if (isSuccess(over.status ?? base.status)) {
      const written = bodyShape(agreement) ?? over.body ?? base.body
      if (!agreement.request.graphql) body = vary(variation, body, { template: compile(written), schema, scope })
      else if (!isResultMade || variation !== 'long') body = varyResult(variation, body, written, operation, scope)
    }
  }
  return selected ? withTypenames(body, selected) : body
}
