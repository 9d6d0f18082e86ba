/** The operation that a GraphQL agreement speaks of: the one that a request sent, or else that of its own document. */
import type { AgreementModel, OverlayModel } from '../../contract/model.ts'
import type { Fields } from '../../values/json.ts'
import { isAvailable, library } from '../../values/lazy.ts'
import type { Operation } from '../../values/libraries/graphql.ts'
import { render } from '../../values/template/compile.ts'
import type { MockRequest, Scope } from '../../values/template/scope.ts'

export function operationOf({ request: { graphql } }: AgreementModel, request?: MockRequest): Operation | undefined {
  const source = request?.operation?.document ?? graphql?.document
  // A page that is still downloading the library checks each answer when it is given.
  if (!graphql || source === undefined || !isAvailable('graphql')) return undefined
  return library('graphql').operationIn(source, graphql.name ?? request?.operation?.name, graphql.endpoint.schema)
}

/** Only one that fits the endpoint's schema. */
export function typedOperation(agreement: AgreementModel, request?: MockRequest): Operation | undefined {
  const operation = operationOf(agreement, request)
  return operation?.isTyped ? operation : undefined
}

/** The response with the JSON Schema of the operation's result, so that it is checked as any other answer is. */
export function withResultSchema<Base extends OverlayModel>(
  base: Base,
  agreement: AgreementModel,
  request?: MockRequest,
): Base {
  const operation =
    base.schema === undefined && !base.stream && !(Number(base.status) >= 300) && typedOperation(agreement, request)
  return operation ? { ...base, schema: operation.resultSchema } : base
}

/** A subscription is a stream of results. With no `messages` it sends one generated result, as a message with no `data` does. */
function asSubscription<Base extends OverlayModel>(base: Base, agreement: AgreementModel, request?: MockRequest): Base {
  const operation = operationOf(agreement, request)
  const isStream = operation ? operation.type === 'subscription' : !!agreement.request.graphql && !!base.messages
  if (!isStream || base.body !== undefined) return base
  const schema = operation?.isTyped ? operation.resultSchema : undefined
  const messages = (base.messages ?? [{}]).map((one) => (one.close || !schema ? one : { ...one, schema }))
  return { ...base, stream: 'ndjson', end: base.end ?? 'never', messages }
}

/** The agreement with the schema of its result, or of its messages. */
export function described(agreement: AgreementModel, request?: MockRequest): AgreementModel {
  const response = withResultSchema(asSubscription(agreement.response, agreement, request), agreement, request)
  return response === agreement.response ? agreement : { ...agreement, response }
}

/**
 * The variables of the agreement's pattern and `values`. A schema supplies the rest, and without one those are
 * `UNKNOWN` or absent.
 */
export function exampleVariables(agreement: AgreementModel, scope: Scope): Fields {
  const pattern = agreement.request.graphql?.variables ?? {}
  const given = render(pattern, { ...scope, dry: true, testing: true }, 'variables') as Fields
  const operation = operationOf(agreement)
  const named = operation?.variableNames.filter((name) => scope.values[name] !== undefined) ?? []
  const all = { ...Object.fromEntries(named.map((name) => [name, scope.values[name]])), ...given }
  return operation?.isTyped ? operation.exampleVariables(all, scope.seed()) : all
}
