/** The body of an example request for a GraphQL agreement. */
import { exampleVariables, operationOf } from '../catalogue/graphql/operation.ts'
import { applyPatch } from '../catalogue/overlay.ts'
import type { AgreementModel } from '../contract/model.ts'
import { type Fields, showPath, walk } from '../values/json.ts'
import { lookUp } from '../values/template/placeholder.ts'
import { type Scope, UNKNOWN } from '../values/template/scope.ts'
import type { ExampleBody } from './body.ts'
import { payloadOf } from './payload.ts'

/** Puts the operation in the scope's request too. The variables that have no example go to `missing`. */
export function operationBody(
  agreement: AgreementModel,
  scope: Scope,
  missing: Set<string>,
  given: Fields = {},
): ExampleBody {
  const operation = operationOf(agreement)
  const name = agreement.request.graphql?.name
  const variables = applyPatch(exampleVariables(agreement, scope), given) as Fields
  walk(variables, (value, path) => value === UNKNOWN && missing.add(showPath(path)))
  for (const required of operation?.requiredVariables ?? [])
    if (lookUp(variables, required) === undefined) missing.add(required)
  const document = operation?.text ?? (name ? undefined : '{ __typename }')
  Object.assign(scope.request, { variables, operation: { name, type: operation?.type, document } })
  const value = { operationName: name, query: document, variables }
  return { ...payloadOf(value, 'application/json', () => false), value }
}
