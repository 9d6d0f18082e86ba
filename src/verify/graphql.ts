/** What `verify` sends for a GraphQL agreement, and how it judges a result's `errors`. */
import { exampleVariables, operationOf } from '../catalogue/graphql/operation.ts'
import type { AgreementModel } from '../contract/model.ts'
import type { Difference } from '../values/difference.ts'
import { type Fields, listOf, own, show, showPath, walk } from '../values/json.ts'
import { lookUp } from '../values/template/placeholder.ts'
import { type Scope, UNKNOWN } from '../values/template/scope.ts'
import type { ExampleBody } from './example-body.ts'
import { payloadOf } from './payload.ts'

/** Why it cannot be sent. */
export function unsendable(agreement: AgreementModel): string | undefined {
  if (!agreement.request.graphql) return undefined
  const operation = operationOf(agreement)
  if (!operation) return 'It has no "document" to send.'
  return operation.type === 'subscription' ? 'A subscription is not verified.' : undefined
}

/** Puts the operation in the scope's request too. The variables that have no example go to `missing`. */
export function operationBody(agreement: AgreementModel, scope: Scope, missing: Set<string>): ExampleBody {
  const operation = operationOf(agreement)
  const name = agreement.request.graphql?.name
  const variables: Fields = exampleVariables(agreement, scope)
  walk(variables, (value, path) => value === UNKNOWN && missing.add(showPath(path)))
  for (const required of operation?.requiredVariables ?? [])
    if (lookUp(variables, required) === undefined) missing.add(required)
  const document = operation?.text ?? (name ? undefined : '{ __typename }')
  Object.assign(scope.request, { variables, operation: { name, type: operation?.type, document } })
  const value = { operationName: name, query: document, variables }
  return { ...payloadOf(value, 'application/json', () => false), value }
}

/** `template` is the body that the agreement has. */
export function unexpectedErrors(template: unknown, body: unknown): Difference[] {
  const messages = listOf(own(body, 'errors')).map((error) => own(error, 'message'))
  if (!messages.length || own(own(template, 'of') ?? template, 'errors') !== undefined) return []
  return [{ field: 'body.errors', expected: 'no errors', actual: messages.slice(0, 3).map(show).join(', ') }]
}
