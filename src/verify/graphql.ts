/** Which GraphQL agreements `verify` can send, and how it judges a result's `errors`. */
import { operationOf } from '../catalogue/graphql/operation.ts'
import type { AgreementModel } from '../contract/model.ts'
import type { Difference } from '../values/difference.ts'
import { listOf, own, show } from '../values/json.ts'

/** Why it cannot be sent. */
export function unsendable(agreement: AgreementModel): string | undefined {
  if (!agreement.request.graphql) return undefined
  const operation = operationOf(agreement)
  if (!operation) return 'It has no "document" to send.'
  return operation.type === 'subscription' ? 'A subscription is not verified.' : undefined
}

/** `template` is the body that the agreement has. */
export function unexpectedErrors(template: unknown, body: unknown): Difference[] {
  const messages = listOf(own(body, 'errors')).map((error) => own(error, 'message'))
  if (!messages.length || own(own(template, 'of') ?? template, 'errors') !== undefined) return []
  return [{ field: 'body.errors', expected: 'no errors', actual: messages.slice(0, 3).map(show).join(', ') }]
}
